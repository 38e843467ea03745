//! Shares work between threads, where there is enough of it.

mod in_order;
mod overlap;
mod threads;

use std::cmp::Ordering;
use std::ops::Range;

use rayon::prelude::*;

pub use in_order::try_in_order;
pub use overlap::{all_at_once, overlap};
use threads::pool;
pub use threads::{beside, cores, detach, lock};

/// Below this many rows, sharing work that is done in memory costs more than it saves.
const ROWS_WORTH_SHARING: usize = 4096;

/// The same for sorting, which does less to each.
const SORT_WORTH_SHARING: usize = 16_384;

/// How many rows a thread takes at a time. This many fit into the processor's cache.
pub const ROWS_PER_RUN: usize = 512;

/// Work is cut into more pieces than there are threads, so that they finish at about the same time.
const PIECES_PER_THREAD: usize = 8;

pub fn is_worth_sharing(rows: usize) -> bool {
    rows >= ROWS_WORTH_SHARING
}

/// Runs both closures: on two threads if `is_worth_it`, and otherwise one after the other.
pub fn join<A: Send, B: Send>(
    is_worth_it: bool,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    match pool(is_worth_it) {
        Some(pool) => pool.join(first, second),
        None => (first(), second()),
    }
}

/// One value for each of `count` jobs, in order.
pub fn map<T: Send>(is_worth_it: bool, count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let Some(pool) = pool(is_worth_it) else {
        return (0..count).map(&work).collect();
    };
    let jobs_per_piece = count.div_ceil(PIECES_PER_THREAD * cores());
    let jobs = (0..count).into_par_iter().with_max_len(jobs_per_piece);
    pool.install(|| jobs.map(&work).collect())
}

/// One value for each of `count` rows, in order.
pub fn map_rows<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    map(is_worth_sharing(count), count, work)
}

/// One value for each run of [`ROWS_PER_RUN`] rows, in order.
pub fn map_runs<R: Sync, T: Send>(rows: &[R], work: impl Fn(&[R]) -> T + Sync) -> Vec<T> {
    let runs: Vec<&[R]> = rows.chunks(ROWS_PER_RUN).collect();
    map(is_worth_sharing(rows.len()), runs.len(), |index| {
        work(runs[index])
    })
}

/// The positions of `count` rows, in runs of [`ROWS_PER_RUN`].
pub fn runs(count: usize) -> impl Iterator<Item = Range<usize>> {
    (0..count)
        .step_by(ROWS_PER_RUN)
        .map(move |start| start..count.min(start + ROWS_PER_RUN))
}

/// Sorts a long list on several threads, and a short one on this one.
pub fn sort<T: Send>(items: &mut [T], compare: &(impl Fn(&T, &T) -> Ordering + Sync)) {
    match pool(items.len() >= SORT_WORTH_SHARING) {
        Some(pool) => pool.install(|| items.par_sort_unstable_by(compare)),
        None => items.sort_unstable_by(compare),
    }
}

/// Sorts a list that is probably in order already. If it is, this takes one comparison for each item.
pub fn sort_nearly_sorted<T: Send>(
    items: &mut [T],
    compare: &(impl Fn(&T, &T) -> Ordering + Sync),
) {
    match pool(is_worth_sharing(items.len())) {
        Some(pool) => pool.install(|| items.par_sort_by(compare)),
        None => items.sort_by(compare),
    }
}
