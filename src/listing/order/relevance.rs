//! Highest score, then newest burst, then natural name order.

use super::grouping::grouped;
use super::key::{Key, sorted_keys};
use super::natural;
use crate::entry::timestamp::Timestamp;
use crate::listing::row::{Row, Time};
use crate::system::parallel;

const NEVER: Timestamp = Timestamp {
    seconds: i64::MIN,
    nanos: 0,
};

/// The indices of `rows` by relevance, and by name alone. Numbers the bursts on the way.
pub fn order(rows: &mut [Row], time: Time) -> (Vec<u32>, Vec<u32>) {
    let (by_name, (bursts, shortfalls)) = parallel::join(
        parallel::is_worth_sharing(rows.len()),
        || natural::order(rows),
        || (bursts(rows, time), shortfalls(rows)),
    );
    for (row, &burst) in rows.iter_mut().zip(&bursts) {
        row.burst = burst;
    }
    (grouped(&grouped(&by_name, &bursts), &shortfalls), by_name)
}

/// The points that each row has less than the best.
fn shortfalls(rows: &[Row]) -> Vec<u32> {
    let scores = rows.iter().map(|row| row.score.total());
    let best = scores.clone().max().unwrap_or(0);
    scores.map(|score| best.abs_diff(score).into()).collect()
}

/// The burst of each row, counted from the newest.
fn bursts(rows: &[Row], time: Time) -> Vec<u32> {
    let key = |row: &Row, index| {
        let time = match time {
            Time::Activity => row.activity(),
            Time::Own(_) => row.entry.modified(),
        };
        Key::newest_first(time.unwrap_or(NEVER), index)
    };
    let keys = sorted_keys(rows, key);
    let mut numbers = vec![0; rows.len()];
    let bursts = keys.chunk_by(|newer, older| !older.time().is_long_before(newer.time()));
    for (keys, number) in bursts.zip(0..) {
        keys.iter()
            .for_each(|key| numbers[key.index() as usize] = number);
    }
    numbers
}
