//! Shares work between threads, and carries on with one when no thread can start.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::convert::Infallible;
use std::io;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, Scope, ScopedJoinHandle};

use super::platform;

/// More threads than this only queue on the directory and on stdout.
const MOST_THREADS: usize = 8;

/// Below this many rows, starting a thread costs more than it saves on work done in memory.
const ROWS_WORTH_A_THREAD: usize = 4096;

/// The same for sorting, which does less to each.
const ITEMS_WORTH_A_THREAD: usize = 16_384;

/// Few enough to stay in the cache while they are worked on.
const ROWS_PER_RUN: usize = 1024;

pub fn cores() -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    *CORES.get_or_init(|| thread::available_parallelism().map_or(1, |n| n.get().min(MOST_THREADS)))
}

fn threads_for_rows(rows: usize) -> usize {
    if rows < ROWS_WORTH_A_THREAD {
        1
    } else {
        cores()
    }
}

/// Runs `here` on this thread and `beside` on another.
pub fn join<A, B: Send>(here: impl FnOnce() -> A, beside: impl FnOnce() -> B + Send) -> (A, B) {
    let job = Mutex::new(Some(beside));
    let run_job = || run_once(&job);
    thread::scope(|scope| {
        let helper = spawn(scope, run_job);
        let first = here();
        let second = match helper {
            Ok(helper) => helper
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => run_job(),
        };
        (first, second.expect("the job is taken once"))
    })
}

/// As [`join`], where `count` rows are worth a thread.
pub fn join_for_rows<A, B: Send>(
    count: usize,
    here: impl FnOnce() -> A,
    beside: impl FnOnce() -> B + Send,
) -> (A, B) {
    match threads_for_rows(count) {
        1 => (here(), beside()),
        _ => join(here, beside),
    }
}

/// Starts work that the caller can walk away from, since a stalled mount may never let it end.
/// Where no thread can start, the work is done here.
pub fn detach(work: impl FnOnce() + Send + 'static) {
    let job = Arc::new(Mutex::new(Some(work)));
    let shared = Arc::clone(&job);
    match thread::Builder::new().spawn(on_another_core(move || run_once(&shared))) {
        Ok(_) => thread::yield_now(),
        Err(_) => _ = run_once(&job),
    }
}

/// A failed spawn drops its closure, so a job waits where both threads can reach it.
fn run_once<T>(job: &Mutex<Option<impl FnOnce() -> T>>) -> Option<T> {
    lock(job).take().map(|job| job())
}

/// Threads take turns at `jobs`, `work` on them side by side, and hand the results to `consume`
/// in the order of the jobs. The first error from `consume` stops them.
pub fn try_in_order<J, T: Send, E: Send>(
    threads: usize,
    jobs: impl Iterator<Item = J> + Send,
    work: impl Fn(J) -> T + Sync,
    consume: impl FnMut(T) -> Result<(), E> + Send,
) -> Result<(), E> {
    let jobs = Mutex::new(jobs.fuse().enumerate());
    let queue = Mutex::new(Queue {
        next: 0,
        early: BTreeMap::new(),
        consume,
        outcome: Ok(()),
    });
    run_on(threads, &|| {
        loop {
            let Some((turn, job)) = lock(&jobs).next() else {
                return;
            };
            let result = work(job);
            if !lock(&queue).submit(turn, result) {
                return;
            }
        }
    });
    queue
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner)
        .outcome
}

/// Works on `count` rows a run at a time, on several threads if there are enough of them.
pub fn try_over_rows<T: Send, E: Send>(
    count: usize,
    work: impl Fn(Range<usize>) -> T + Sync,
    consume: impl FnMut(T) -> Result<(), E> + Send,
) -> Result<(), E> {
    let runs = (0..count)
        .step_by(ROWS_PER_RUN)
        .map(|start| start..count.min(start + ROWS_PER_RUN));
    try_in_order(threads_for_rows(count), runs, work, consume)
}

pub fn over_rows<T: Send>(
    count: usize,
    work: impl Fn(Range<usize>) -> T + Sync,
    mut consume: impl FnMut(T) + Send,
) {
    let Ok(()) = try_over_rows(count, work, |result| {
        consume(result);
        Ok::<_, Infallible>(())
    });
}

/// One value for each of `count` rows, in order.
pub fn map_rows<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let mut all = Vec::with_capacity(count);
    let of_run = |run: Range<usize>| Vec::from_iter(run.map(&work));
    over_rows(count, of_run, |run| all.extend(run));
    all
}

/// Splits a long list at its median, so that two threads can sort a half each.
pub fn sort<T: Send>(items: &mut [T], compare: &(impl Fn(&T, &T) -> Ordering + Sync)) {
    if items.len() < ITEMS_WORTH_A_THREAD || cores() == 1 {
        return items.sort_unstable_by(compare);
    }
    let (lower, _, upper) = items.select_nth_unstable_by(items.len() / 2, compare);
    join(
        || lower.sort_unstable_by(compare),
        || upper.sort_unstable_by(compare),
    );
}

fn run_on(threads: usize, worker: &(dyn Fn() + Sync)) {
    thread::scope(|scope| {
        for _ in 1..threads {
            if spawn(scope, worker).is_err() {
                break;
            }
        }
        worker();
    });
}

fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> io::Result<ScopedJoinHandle<'scope, T>> {
    let helper = thread::Builder::new().spawn_scoped(scope, on_another_core(work));
    thread::yield_now();
    helper
}

/// The scheduler may queue a new thread behind its parent for milliseconds, which is longer than
/// most of our work takes. So the parent yields, and the thread moves away.
fn on_another_core<T>(work: impl FnOnce() -> T + Send) -> impl FnOnce() -> T + Send {
    let parents_core = platform::current_core();
    move || {
        platform::leave_core(parents_core);
        work()
    }
}

/// Holds results that finished early until their turn comes.
struct Queue<T, F, E> {
    next: usize,
    early: BTreeMap<usize, T>,
    consume: F,
    outcome: Result<(), E>,
}

impl<T, F: FnMut(T) -> Result<(), E>, E> Queue<T, F, E> {
    /// Returns whether more results are welcome.
    fn submit(&mut self, turn: usize, result: T) -> bool {
        self.early.insert(turn, result);
        while self.outcome.is_ok()
            && let Some(result) = self.early.remove(&self.next)
        {
            self.outcome = (self.consume)(result);
            self.next += 1;
        }
        self.outcome.is_ok()
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_arrive_in_the_order_of_the_jobs() {
        let mut seen = Vec::new();
        let uneven_work = |job| {
            (0..job % 7).for_each(|_| thread::yield_now());
            job
        };
        let Ok(()) = try_in_order(4, 0..2000, uneven_work, |job| {
            seen.push(job);
            Ok::<_, Infallible>(())
        });
        assert_eq!(seen, (0..2000).collect::<Vec<_>>());
    }

    #[test]
    fn an_error_ends_endless_jobs() {
        let consume = |job| if job < 10 { Ok(()) } else { Err(job) };
        assert_eq!(try_in_order(4, 0.., |job: u64| job, consume), Err(10));
    }
}
