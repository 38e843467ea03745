//! The focus: the few rows of the table that follow a grid of names, and stay in sight.

use crate::formatter::formats::table;
use crate::formatter::renderer::Renderer;
use crate::git::{Answer, Mark};
use crate::listing::order::by_natural_name;
use crate::listing::{Row, Section, Series};
use crate::scorer::Signal;
use crate::system::environment::Screen;

/// Why a row may be in the focus, the strongest claim first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    Conflict,
    /// Its members are not in the grid.
    LongSeries,
    /// A mark, or a repository that is unfinished or gave no answer.
    Change,
    /// With `--base`, committed on this branch.
    Committed,
    /// Only a repository can be.
    BehindOrOffTrunk,
    EntryPoint,
    SeriesWithFault,
    Newest,
    Series,
}

impl Claim {
    pub fn of_series(series: &Series) -> Self {
        if series.is_long() {
            Self::LongSeries
        } else if series.has_fault() {
            Self::SeriesWithFault
        } else {
            Self::Series
        }
    }
}

/// The focus as a table of at most `room` lines. Series come last.
pub fn render(renderer: &Renderer, section: &Section, screen: Screen, room: usize) -> Vec<u8> {
    let (claims, rows): (Vec<_>, Vec<_>) = candidates(section).into_iter().unzip();
    let table_of = |chosen: &[usize]| {
        let all = chosen.iter().map(|&it| rows[it]);
        let (series, mut entries): (Vec<_>, Vec<_>) =
            all.partition(|row| section.series(row).is_some());
        if section.has_marks() {
            let order = renderer.order.first(&entries, usize::MAX);
            entries = order.iter().map(|&it| entries[it as usize]).collect();
        }
        table::render(renderer, section, &[entries, series].concat())
    };
    table_of(&choose(&claims, room, |it| screen.lines(&table_of(it))))
}

/// Which of the `claims` get a row, in their own order. The strongest are served first, until
/// one does not fit. `lines_of` tells how many lines a choice takes.
pub fn choose(claims: &[Claim], room: usize, lines_of: impl Fn(&[usize]) -> usize) -> Vec<usize> {
    let mut chosen = Vec::from_iter(0..claims.len());
    chosen.sort_by_key(|&it| claims[it]);
    chosen.truncate(room);
    loop {
        let mut in_order = chosen.clone();
        in_order.sort_unstable();
        if lines_of(&in_order) <= room || chosen.pop().is_none() {
            return in_order;
        }
    }
}

/// Of equal claims, the earlier is the better.
fn candidates<'a>(section: &'a Section) -> Vec<(Claim, Row<'a>)> {
    let (rows, digest) = (section.rows.unordered(), &section.digest);
    let mut candidates = Vec::new();
    let mut newest = digest.newest.clone();
    if section.has_marks() {
        for (row, index) in rows.iter().zip(0..) {
            let is_spoken_for = digest.speaks_for(index as usize, row).is_some();
            if let Some(claim) = claim_of(row, section).filter(|_| !is_spoken_for) {
                newest.retain(|&it| it != index);
                candidates.push((claim, *row));
            }
        }
        let by_name = by_natural_name(&Vec::from_iter(candidates.iter().map(|it| it.1)));
        candidates = by_name.iter().map(|&it| candidates[it as usize]).collect();
        candidates.sort_by_key(|(_, row)| -row.score.total());
    }
    candidates.extend(newest.iter().map(|&it| (Claim::Newest, rows[it as usize])));
    for series in &digest.series {
        let row = series.row(rows);
        let mut claim = Claim::of_series(series);
        if row.mark.is_some() {
            claim = claim.min(Claim::Change);
        }
        candidates.push((claim, row));
    }
    candidates
}

/// For what git says about the row, or for its role.
fn claim_of(row: &Row, section: &Section) -> Option<Claim> {
    if row.is_noise() && matches!(row.mark, None | Some(Mark::Untracked)) {
        return None;
    }
    let repository = section.repository(row);
    let work = repository.and_then(Answer::local_work);
    if row.mark == Some(Mark::Conflict) {
        Some(Claim::Conflict)
    } else if row.mark.is_some()
        || repository.is_some_and(|it| it.is_unfinished() || it.failure().is_some())
    {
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
            (&[(Newest, 1), (Series, 1)], 0, &[]),
            (&[(Newest, 1), (Series, 1)], 9, &[0, 1]),
            (&[(Newest, 1), (Newest, 1), (Series, 1)], 1, &[0]),
            (
                &[(Newest, 1), (Newest, 1), (SeriesWithFault, 1)],
                2,
                &[0, 2],
            ),
            (&[(EntryPoint, 1), (Change, 1), (Conflict, 1)], 2, &[1, 2]),
            (&[(Change, 1), (Committed, 1), (LongSeries, 1)], 2, &[0, 2]),
            (&[(Change, 2), (Change, 2), (EntryPoint, 1)], 4, &[0, 1]),
            // A weaker row in the place of a change would hide that there is one.
            (&[(Change, 3), (EntryPoint, 1)], 2, &[]),
        ];
        for (rows, room, expected) in cases {
            let claims = Vec::from_iter(rows.iter().map(|it| it.0));
            let lines_of = |chosen: &[usize]| chosen.iter().map(|&it| rows[it].1).sum();
            assert_eq!(
                choose(&claims, room, lines_of),
                expected,
                "{rows:?} in {room}"
            );
        }
    }
}
