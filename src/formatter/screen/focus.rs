//! The focus: the few rows of the table that follow a grid of names, and stay in sight.

use std::cmp::Reverse;

use crate::formatter::formats::table;
use crate::formatter::renderer::Renderer;
use crate::git::Mark;
use crate::listing::order::by_natural_name;
use crate::listing::{Row, Section};
use crate::repos::Checked;
use crate::scorer::Signal;
use crate::system::environment::Screen;

/// Why a row may be in the focus, the strongest claim first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    Conflict,
    /// A mark, or a repository that is unfinished or gave no answer.
    Change,
    /// With `--base`, committed on this branch.
    Committed,
    /// A repository that is behind its upstream, or on another branch than its trunk.
    BehindOrOffTrunk,
    EntryPoint,
    Newest,
}

/// The focus as a table of at most `room` lines.
pub fn render(renderer: &Renderer, section: &Section, screen: Screen, room: usize) -> Vec<u8> {
    let (claims, rows): (Vec<_>, Vec<_>) = candidates(section).into_iter().unzip();
    let table_of = |chosen: &[usize]| {
        let mut entries: Vec<Row> = chosen.iter().map(|&index| rows[index]).collect();
        if section.has_marks() {
            let order = renderer.order.first(&entries, usize::MAX);
            entries = order.iter().map(|&index| entries[index as usize]).collect();
        }
        table::render(renderer, section, &entries)
    };
    let lines_of = |chosen: &[usize]| screen.lines(&table_of(chosen));
    table_of(&choose(&claims, room, lines_of))
}

/// Which of the `claims` get a row, in their own order. The strongest are served first, until
/// one does not fit. `lines_of` tells how many lines a choice takes.
pub fn choose(claims: &[Claim], room: usize, lines_of: impl Fn(&[usize]) -> usize) -> Vec<usize> {
    let mut chosen: Vec<usize> = (0..claims.len()).collect();
    chosen.sort_by_key(|&index| claims[index]);
    chosen.truncate(room);
    loop {
        let mut in_order = chosen.clone();
        in_order.sort_unstable();
        if chosen.is_empty() || lines_of(&in_order) <= room {
            return in_order;
        }
        chosen.pop();
    }
}

/// Every row that may be in the focus. Among equal claims, the earlier row is served first.
fn candidates<'a>(section: &'a Section) -> Vec<(Claim, Row<'a>)> {
    let rows = section.rows.unordered();
    let digest = &section.digest;
    let mut candidates = Vec::new();
    let mut newest = digest.newest.clone();
    if section.has_marks() {
        for (index, row) in rows.iter().enumerate() {
            if digest.speaks_for(index, row).is_none()
                && let Some(claim) = claim_of(row, section)
            {
                newest.retain(|&other| other as usize != index);
                candidates.push((claim, *row));
            }
        }
        candidates = by_score_and_name(&candidates);
    }
    for index in newest {
        candidates.push((Claim::Newest, rows[index as usize]));
    }
    candidates
}

fn by_score_and_name<'a>(candidates: &[(Claim, Row<'a>)]) -> Vec<(Claim, Row<'a>)> {
    let rows: Vec<Row> = candidates.iter().map(|&(_, row)| row).collect();
    let mut sorted: Vec<_> = by_natural_name(&rows)
        .into_iter()
        .map(|index| candidates[index as usize])
        .collect();
    sorted.sort_by_key(|(_, row)| Reverse(row.score.total()));
    sorted
}

/// The claim that a row has because of what git says about it, or because of its role.
fn claim_of(row: &Row, section: &Section) -> Option<Claim> {
    if row.is_noise() && matches!(row.mark, None | Some(Mark::Untracked)) {
        return None;
    }
    let repository = section.repository(row);
    let work = repository.and_then(|checked| checked.answer.local_work());
    let needs_attention =
        |checked: &Checked| checked.is_unfinished() || checked.verdict.failure().is_some();
    if row.mark == Some(Mark::Conflict) {
        Some(Claim::Conflict)
    } else if row.mark.is_some() || repository.is_some_and(needs_attention) {
        Some(Claim::Change)
    } else if row.committed.is_some() {
        Some(Claim::Committed)
    } else if work.is_some_and(|(branch, work)| branch.behind().is_some() || work.is_off_trunk) {
        Some(Claim::BehindOrOffTrunk)
    } else if row.score.has(Signal::EntryPoint) {
        Some(Claim::EntryPoint)
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::Claim::*;
    use super::*;

    #[test]
    fn the_strongest_claims_get_the_room_and_keep_their_order() {
        // Each claim with the lines of its row, then the room and what is chosen.
        type Case = (&'static [(Claim, usize)], usize, &'static [usize]);
        let cases: [Case; 9] = [
            (&[], 5, &[]),
            (&[(EntryPoint, 1), (Newest, 1)], 0, &[]),
            (&[(EntryPoint, 1), (Newest, 1)], 9, &[0, 1]),
            (&[(Newest, 1), (Newest, 1), (Newest, 1)], 1, &[0]),
            (&[(Newest, 1), (Newest, 1), (EntryPoint, 1)], 2, &[0, 2]),
            (&[(EntryPoint, 1), (Change, 1), (Conflict, 1)], 2, &[1, 2]),
            (&[(Change, 1), (Committed, 1), (Conflict, 1)], 2, &[0, 2]),
            (&[(Change, 2), (Change, 2), (EntryPoint, 1)], 4, &[0, 1]),
            // A weaker row in the place of a change would hide that there is one.
            (&[(Change, 3), (EntryPoint, 1)], 2, &[]),
        ];
        for (rows, room, expected) in cases {
            let (claims, lines): (Vec<Claim>, Vec<usize>) = rows.iter().copied().unzip();
            let lines_of = |chosen: &[usize]| chosen.iter().map(|&index| lines[index]).sum();
            assert_eq!(
                choose(&claims, room, lines_of),
                expected,
                "{rows:?} in {room}"
            );
        }
    }
}
