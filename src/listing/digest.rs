//! What is worth a row below a grid of names: the newest entries, and the numbered series.

use std::cmp::Reverse;

use super::row::Row;
use super::series::Series;
use crate::entry::timestamp::{DAY, MINUTE, Timestamp, WEEK};
use crate::scorer::Signal;
use crate::system::path;

const MOST_NEWEST: usize = 3;

/// Among fewer names, the eye finds what is new without help.
const FEWEST_NAMES: usize = 5;

/// Which entries can be among the newest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Recent {
    /// For the focus below a crowded table.
    EntriesOfTheWeek,
    /// For the alias, which adds only news. A directory counts only as the newest of a series.
    FilesOfTheDay,
}

/// Rows are named by their indices among the unordered ones.
#[derive(Default)]
pub struct Digest {
    /// The newest first.
    pub newest: Vec<u32>,
    pub series: Vec<Series>,
    /// For each row, which of `series` it belongs to.
    membership: Vec<Option<u8>>,
}

impl Digest {
    pub fn of(rows: &[Row], series: Vec<Series>, recent: Recent, now: Timestamp) -> Self {
        let mut membership = vec![None; rows.len()];
        for (series, number) in series.iter().zip(0..) {
            for &member in &series.members {
                membership[member as usize] = Some(number);
            }
        }
        let can_stand_alone = |index: &u32| {
            let index = *index as usize;
            let is_wanted = recent == Recent::EntriesOfTheWeek || !rows[index].entry.is_dir();
            is_wanted && membership[index].is_none()
        };
        let alone = (0..).take(rows.len()).filter(can_stand_alone);
        let span = match recent {
            Recent::EntriesOfTheWeek => WEEK,
            Recent::FilesOfTheDay => DAY,
        };
        // A series counts as one entry, unless its newest members too were written together.
        let newest_member = |series: &Series| {
            let members = series.members.iter().copied();
            newest(rows, members, span, now).first().copied()
        };
        let candidates = alone.chain(series.iter().filter_map(newest_member));
        let newest = if recent == Recent::FilesOfTheDay && has_few_names(rows) {
            Vec::new()
        } else {
            newest(rows, candidates, span, now)
        };
        Self {
            newest,
            series,
            membership,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.newest.is_empty() && self.series.is_empty()
    }

    /// The series whose row tells all that git has to say about this one.
    pub fn speaks_for(&self, index: usize, row: &Row) -> Option<&Series> {
        let series = &self.series[usize::from((*self.membership.get(index)?)?)];
        let has_own_change = match row.shown_mark() {
            Some(mark) => Some(mark) != series.mark,
            None => row.score.has(Signal::Unfinished),
        };
        if has_own_change { None } else { Some(series) }
    }

    /// Whether the row is left out of the grid.
    pub fn folds(&self, index: usize, row: &Row) -> bool {
        self.speaks_for(index, row).is_some_and(Series::is_long)
    }
}

fn has_few_names(rows: &[Row]) -> bool {
    let names = rows.iter().filter(|row| !path::is_dot_entry(row.name));
    names.take(FEWEST_NAMES).count() < FEWEST_NAMES
}

/// The three newest of the last `span` seconds, less any that are within a minute of the fourth:
/// of many that were written together, it would mislead to pick a few.
fn newest(
    rows: &[Row],
    candidates: impl Iterator<Item = u32>,
    span: i64,
    now: Timestamp,
) -> Vec<u32> {
    let mut best = Vec::new();
    for index in candidates {
        let row = &rows[index as usize];
        if let Some(time) = row.activity()
            && time.age(now) >= 0
            && !row.is_noise()
        {
            let candidate = (Reverse(time), row.name, index);
            if best.get(MOST_NEWEST).is_none_or(|last| candidate < *last) {
                best.insert(best.partition_point(|it| *it < candidate), candidate);
                best.truncate(MOST_NEWEST + 1);
            }
        }
    }
    let fourth = best.get(MOST_NEWEST).map(|(Reverse(time), ..)| *time);
    best.retain(|&(Reverse(time), ..)| {
        time.age(now) < span && fourth.is_none_or(|fourth| time.is_later_by(MINUTE, fourth))
    });
    best.into_iter().map(|(.., index)| index).collect()
}
