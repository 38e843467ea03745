//! Works on a stream of jobs side by side, and keeps the results in its order.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use rayon::ThreadPool;

use super::threads::{lock, pool};

/// Threads take turns at `jobs`, `work` on them side by side, and hand the results to `consume`
/// in the order of the jobs. The first error from `consume` stops them.
///
/// If `is_worth_it` is false, everything runs on this thread.
pub fn try_in_order<J, T: Send, E: Send>(
    is_worth_it: bool,
    mut jobs: impl Iterator<Item = J> + Send,
    work: impl Fn(J) -> T + Sync,
    mut consume: impl FnMut(T) -> Result<(), E> + Send,
) -> Result<(), E> {
    match pool(is_worth_it) {
        Some(pool) => side_by_side(pool, jobs, &work, consume),
        None => jobs.try_for_each(|job| consume(work(job))),
    }
}

fn side_by_side<J, T: Send, E: Send>(
    pool: &ThreadPool,
    jobs: impl Iterator<Item = J> + Send,
    work: &(dyn Fn(J) -> T + Sync),
    consume: impl FnMut(T) -> Result<(), E> + Send,
) -> Result<(), E> {
    let jobs = Mutex::new(jobs.fuse().enumerate());
    let queue = Mutex::new(Queue {
        next: 0,
        early: BTreeMap::new(),
        consume,
        outcome: Ok(()),
    });
    on_every_thread(pool, &|| {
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

fn on_every_thread(pool: &ThreadPool, worker: &(dyn Fn() + Sync)) {
    pool.in_place_scope(|scope| {
        // The calling thread is one of the pool's, so it needs no spawn.
        for _ in 1..pool.current_num_threads() {
            scope.spawn(|_| worker());
        }
        worker();
    });
}

/// Holds results that finished early until their turn comes.
struct Queue<T, F, E> {
    /// The turn of the result that `consume` gets next.
    next: usize,
    early: BTreeMap<usize, T>,
    consume: F,
    outcome: Result<(), E>,
}

impl<T, F: FnMut(T) -> Result<(), E>, E> Queue<T, F, E> {
    /// Consumes every result whose turn has come. Returns false once `consume` has failed.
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

#[cfg(test)]
mod tests {
    use std::convert::Infallible;
    use std::thread;

    use rayon::ThreadPoolBuilder;

    use super::*;

    fn four_threads() -> ThreadPool {
        ThreadPoolBuilder::new().num_threads(4).build().unwrap()
    }

    #[test]
    fn results_arrive_in_the_order_of_the_jobs() {
        let mut seen = Vec::new();
        let uneven_work = |job| {
            for _ in 0..job % 7 {
                thread::yield_now();
            }
            job
        };
        let Ok(()) = side_by_side(&four_threads(), 0..2000, &uneven_work, |job| {
            seen.push(job);
            Ok::<_, Infallible>(())
        });
        assert_eq!(seen, (0..2000).collect::<Vec<_>>());
    }

    #[test]
    fn an_error_ends_endless_jobs() {
        let consume = |job| if job < 10 { Ok(()) } else { Err(job) };
        assert_eq!(
            side_by_side(&four_threads(), 0.., &|job: u64| job, consume),
            Err(10)
        );
    }
}
