//! What is worth a row below a grid of names: the newest entries, and the numbered series.

use std::cmp::Reverse;

use super::row::Row;
use super::series::Series;
use crate::entry::timestamp::{MINUTE, Timestamp, WEEK};
use crate::scorer::Signal;

const MOST_NEWEST: usize = 3;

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
    pub fn of(rows: &[Row], series: Vec<Series>, now: Timestamp) -> Self {
        let mut membership = vec![None; rows.len()];
        for (series, number) in series.iter().zip(0..) {
            for &member in &series.members {
                membership[member as usize] = Some(number);
            }
        }
        let alone = (0..).zip(&membership).filter(|(_, it)| it.is_none());
        let candidates = alone.map(|(index, _)| index);
        let candidates = candidates.chain(series.iter().map(|it| it.newest));
        Self {
            newest: newest(rows, candidates, now),
            series,
            membership,
        }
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

/// The three newest of the last week, less any that are within a minute of the fourth: of many
/// that were written together, it would mislead to pick a few.
fn newest(rows: &[Row], candidates: impl Iterator<Item = u32>, now: Timestamp) -> Vec<u32> {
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
        time.age(now) < WEEK && fourth.is_none_or(|fourth| time.is_later_by(MINUTE, fourth))
    });
    best.into_iter().map(|(.., index)| index).collect()
}
