//! What is worth telling below the names: the newest entries, and the numbered series.

use std::cmp::Reverse;

use super::row::Row;
use super::series::Series;
use crate::entry::timestamp::{DAY, MINUTE, Timestamp, WEEK};
use crate::scorer::Signal;
use crate::system::path;

const MOST_NEWEST: usize = 3;

/// The alias points out the newest files only among at least this many names. With fewer, a new
/// one is easy to spot.
const FEWEST_NAMES: usize = 5;

/// Which entries can be among the newest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Recent {
    /// For the focus below a crowded table.
    EntriesOfTheWeek,
    /// For the news below the alias's grid. A directory counts only as the newest of a series.
    FilesOfTheDay,
}

/// It refers to each row by its index in [`Rows::unordered`](super::rows::Rows::unordered).
#[derive(Default)]
pub struct Digest {
    /// The newest first.
    pub newest: Vec<u32>,
    pub series: Vec<Series>,
    /// For each row, which of `series` it belongs to.
    membership: Vec<Option<u8>>,
}

impl Digest {
    pub fn of(rows: &[Row], series: Vec<Series>, recent: Option<Recent>, now: Timestamp) -> Self {
        let mut membership = vec![None; rows.len()];
        for (series, number) in series.iter().zip(0..) {
            for &member in &series.members {
                membership[member as usize] = Some(number);
            }
        }
        let mut digest = Self {
            newest: Vec::new(),
            series,
            membership,
        };
        if let Some(recent) = recent
            && (recent == Recent::EntriesOfTheWeek || !has_few_names(rows))
        {
            digest.newest = digest.find_newest(rows, recent, now);
        }
        digest
    }

    fn find_newest(&self, rows: &[Row], recent: Recent, now: Timestamp) -> Vec<u32> {
        let span = match recent {
            Recent::EntriesOfTheWeek => WEEK,
            Recent::FilesOfTheDay => DAY,
        };
        let includes_directories = recent == Recent::EntriesOfTheWeek;
        let outside_series = (0..rows.len() as u32).filter(|&index| {
            let index = index as usize;
            let is_wanted = includes_directories || !rows[index].entry.is_dir();
            is_wanted && self.membership[index].is_none()
        });
        // A series competes with its newest member only. It has none if its last members were
        // written together.
        let newest_members = self.series.iter().filter_map(|series| {
            let members = series.members.iter().copied();
            newest(rows, members, span, now).first().copied()
        });
        newest(rows, outside_series.chain(newest_members), span, now)
    }

    pub fn is_empty(&self) -> bool {
        self.newest.is_empty() && self.series.is_empty()
    }

    /// The series that `row` belongs to, unless git says something about the row that the line of
    /// the series does not show.
    pub fn speaks_for(&self, index: usize, row: &Row) -> Option<&Series> {
        let number = self.membership.get(index).copied().flatten()?;
        let series = &self.series[usize::from(number)];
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
    // The four newest so far, in order.
    let mut best = Vec::new();
    for index in candidates {
        let row = &rows[index as usize];
        let Some(time) = row.activity() else { continue };
        let is_in_the_future = time.age(now) < 0;
        if is_in_the_future || row.is_noise() || row.score.has(Signal::Hidden) {
            continue;
        }
        let candidate = (Reverse(time), row.name, index);
        if best.get(MOST_NEWEST).is_none_or(|last| candidate < *last) {
            let place = best.partition_point(|other| *other < candidate);
            best.insert(place, candidate);
            best.truncate(MOST_NEWEST + 1);
        }
    }
    let fourth = best.get(MOST_NEWEST).map(|(Reverse(time), ..)| *time);
    best.retain(|&(Reverse(time), ..)| {
        time.age(now) < span && fourth.is_none_or(|fourth| time.is_later_by(MINUTE, fourth))
    });
    best.into_iter().map(|(.., index)| index).collect()
}
