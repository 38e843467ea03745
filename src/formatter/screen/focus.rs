//! Chooses the rows of a crowded directory that stay in sight.

use crate::git::Mark;
use crate::listing::{Row, Section};
use crate::scorer::Signal;

/// Why a row may be in the focus, the strongest claim first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Conflict,
    /// A mark, or a repository that is unfinished or gave no answer.
    Change,
    Points,
    Newness,
}

/// The positions of the chosen rows, in order. `fits` judges such a choice, of at most `room` rows.
pub fn choose(section: &Section, room: usize, fits: impl Fn(&[u32]) -> bool) -> Vec<u32> {
    let rank = |row: &Row| {
        let (claim, (score, burst)) = (claim(row, section)?, row.standing());
        let age = if claim == Claim::Newness { burst } else { 0 };
        Some((claim, age, score, burst))
    };
    let ranks: Vec<_> = section.rows.unordered().iter().map(rank).collect();
    let candidate = |position| Some((ranks[section.rows.index_at(position)]?, position as u32));
    let mut candidates: Vec<_> = (0..ranks.len()).filter_map(candidate).collect();
    candidates.sort();

    // The start of the alphabet is no ranking, so a tie without marks goes in whole or not at all.
    let ties = candidates.chunk_by(|(a, _), (b, _)| a == b && a.0 >= Claim::Points);
    let (mut chosen, mut has_passed_over) = (Vec::new(), false);
    for tie in ties {
        let ((claim, ..), _) = tie[0];
        // What is left is called the newest, which it no longer would be.
        if chosen.len() >= room || (has_passed_over && claim == Claim::Newness) {
            break;
        }
        let with_tie = (chosen.len() + tie.len() <= room).then(|| {
            let mut with_tie = chosen.clone();
            with_tie.extend(tie.iter().map(|&(_, position)| position));
            with_tie.sort_unstable();
            with_tie
        });
        match with_tie.filter(|it| fits(it)) {
            Some(with_tie) => chosen = with_tie,
            // One large unpacked archive should not push out the README.
            None if claim == Claim::Points && tie.len() > 1 => has_passed_over = true,
            None => break,
        }
    }
    chosen
}

fn claim(row: &Row, section: &Section) -> Option<Claim> {
    let has = |signal| row.score.has(signal);
    let is_unknown = || {
        section
            .repository(row)
            .is_some_and(|it| it.summary().is_err())
    };
    Some(match row.mark {
        Some(Mark::Conflict) => Claim::Conflict,
        None | Some(Mark::Untracked) if row.is_noise() => return None,
        Some(_) => Claim::Change,
        None if has(Signal::Unfinished) || is_unknown() => Claim::Change,
        None if [
            Signal::LastHour,
            Signal::LastDay,
            Signal::LastWeek,
            Signal::EntryPoint,
        ]
        .into_iter()
        .any(has) =>
        {
            Claim::Points
        }
        None => Claim::Newness,
    })
}
