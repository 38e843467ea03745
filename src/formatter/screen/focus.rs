//! Chooses the rows of a crowded directory that stay in sight.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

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

/// Lowest is best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    claim: Claim,
    /// 0 unless newness is the claim, which puts the burst before the score.
    burst: u32,
    standing: (Reverse<i16>, u32),
}

/// The positions of the chosen rows, in order. `fits` judges such a choice, of at most `room` rows.
pub fn choose(section: &Section, room: usize, fits: impl Fn(&[u32]) -> bool) -> Vec<u32> {
    let (mut chosen, mut has_passed_over) = (Vec::new(), false);
    for (claim, tie) in ties(section) {
        // What is left is called the newest, which it no longer would be.
        if chosen.len() >= room || (has_passed_over && claim == Claim::Newness) {
            break;
        }
        let with_tie = (chosen.len() + tie.len() <= room).then(|| {
            let mut with_tie = [&chosen[..], &tie].concat();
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

/// The candidates, best first. The start of the alphabet is no ranking, so those that tie without
/// a mark come together. Few are ever asked for, which spares sorting the rest.
fn ties(section: &Section) -> impl Iterator<Item = (Claim, Vec<u32>)> {
    let candidate = |(index, position)| Some(Reverse((rank(index, section)?, position)));
    let mut candidates = Vec::with_capacity(section.rows.len());
    candidates.extend(
        section
            .rows
            .positions()
            .into_iter()
            .enumerate()
            .filter_map(candidate),
    );
    let mut candidates = BinaryHeap::from(candidates);
    std::iter::from_fn(move || {
        let Reverse((rank, position)) = candidates.pop()?;
        let mut tie = vec![position];
        while rank.claim >= Claim::Points
            && let Some(&Reverse((next, position))) = candidates.peek()
            && next == rank
        {
            tie.push(position);
            candidates.pop();
        }
        Some((rank.claim, tie))
    })
}

fn rank(index: usize, section: &Section) -> Option<Rank> {
    let claim = claim(&section.rows.unordered()[index], section)?;
    Some(Rank {
        claim,
        burst: if claim == Claim::Newness {
            section.rows.bursts()[index]
        } else {
            0
        },
        standing: section.rows.standing(index),
    })
}

fn claim(row: &Row, section: &Section) -> Option<Claim> {
    let has = |signal| row.score.has(signal);
    let is_unknown = || {
        section
            .repository(row)
            .is_some_and(|it| it.repository().is_err())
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
