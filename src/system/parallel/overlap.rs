//! Makes one filesystem call for each of many entries, and many at once if they are slow.
//!
//! On a network mount a call is all waiting, so the number of cores does not matter.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use super::threads::lock;

/// The limit on helper threads in the whole process, so that we do not flood a server that others
/// use too. Each thread that calls [`overlap`] makes calls as well, on top of this number.
const MOST_HELPERS: usize = 31;

/// How many helper threads are running.
static HELPERS: AtomicUsize = AtomicUsize::new(0);

/// The result of `call` for each item, in the order of the items. Fast calls start no thread.
pub fn overlap<T: Sync, R: Send>(items: &[T], call: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let mut results = Vec::with_capacity(items.len());
    let mut pace = Pace::start();
    for item in items {
        results.push(call(item));
        if pace.is_slow_after_call() {
            let remaining = &items[results.len()..];
            results.extend(all_at_once(remaining, &call));
            break;
        }
    }
    results
}

/// Like [`overlap`], but starts threads at once, for calls that are known to be slow.
pub fn all_at_once<T: Sync, R: Send>(items: &[T], call: &(dyn Fn(&T) -> R + Sync)) -> Vec<R> {
    let mut results: Vec<Option<R>> = items.iter().map(|_| None).collect();
    let jobs = Mutex::new(items.iter().zip(&mut results));
    let do_next_job = || {
        let Some((item, result)) = lock(&jobs).next() else {
            return false;
        };
        *result = Some(call(item));
        true
    };
    // This thread takes one of the items itself.
    let helpers = items.len().saturating_sub(1).min(MOST_HELPERS);
    with_helpers(helpers, &do_next_job);
    results.into_iter().flatten().collect()
}

/// Calls `do_next_job` on this thread and on up to `wanted` helpers, until it returns false.
fn with_helpers(mut wanted: usize, do_next_job: &(dyn Fn() -> bool + Sync)) {
    thread::scope(|scope| {
        // Another caller may hold all the permits at first, so we try again after each job.
        loop {
            while wanted > 0
                && let Some(permit) = HelperPermit::take()
            {
                let help = move || {
                    while do_next_job() {}
                    drop(permit);
                };
                match thread::Builder::new().spawn_scoped(scope, help) {
                    Ok(_) => wanted -= 1,
                    Err(_) => wanted = 0,
                }
            }
            if !do_next_job() {
                return;
            }
        }
    });
}

/// Counts towards [`MOST_HELPERS`] until it is dropped.
struct HelperPermit;

impl HelperPermit {
    /// `None` if all permits are taken. Waiting for one could deadlock nested calls of [`overlap`].
    fn take() -> Option<Self> {
        if HELPERS.fetch_add(1, Relaxed) < MOST_HELPERS {
            Some(Self)
        } else {
            HELPERS.fetch_sub(1, Relaxed);
            None
        }
    }
}

impl Drop for HelperPermit {
    fn drop(&mut self) {
        HELPERS.fetch_sub(1, Relaxed);
    }
}

/// A local call takes a few microseconds, and a few dozen under `strace`.
const SLOW_CALL: Duration = Duration::from_micros(200);

/// One or two slow rounds may only mean that another process had the core for a while.
const SLOW_ROUNDS_IN_A_ROW: u32 = 3;

const MOST_CALLS_PER_ROUND: u32 = 16;

/// Tells slow calls from fast ones. Calls are timed in rounds, which grow while they are fast, so
/// that on a local disk the clock is read only once in [`MOST_CALLS_PER_ROUND`] calls.
struct Pace {
    round_start: Instant,
    calls_per_round: u32,
    calls_left: u32,
    slow_rounds: u32,
}

impl Pace {
    fn start() -> Self {
        Self {
            round_start: Instant::now(),
            calls_per_round: 1,
            calls_left: 1,
            slow_rounds: 0,
        }
    }

    /// Counts one finished call.
    fn is_slow_after_call(&mut self) -> bool {
        self.calls_left -= 1;
        self.calls_left == 0 && self.is_slow_after_round(Instant::now())
    }

    fn is_slow_after_round(&mut self, now: Instant) -> bool {
        if now - self.round_start >= SLOW_CALL * self.calls_per_round {
            self.slow_rounds += 1;
        } else {
            self.slow_rounds = 0;
            self.calls_per_round = MOST_CALLS_PER_ROUND.min(2 * self.calls_per_round);
        }
        self.round_start = now;
        self.calls_left = self.calls_per_round;
        self.slow_rounds >= SLOW_ROUNDS_IN_A_ROW
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The tests share the helpers, so they take turns.
    static TURN: Mutex<()> = Mutex::new(());

    #[derive(Default)]
    struct Server {
        in_flight: AtomicUsize,
        most_in_flight: AtomicUsize,
    }

    impl Server {
        fn echo(&self, number: usize) -> usize {
            let in_flight = self.in_flight.fetch_add(1, Relaxed) + 1;
            self.most_in_flight.fetch_max(in_flight, Relaxed);
            thread::sleep(Duration::from_millis(1 + number as u64 % 4));
            self.in_flight.fetch_sub(1, Relaxed);
            number
        }

        #[track_caller]
        fn assert_overlapped(self, callers: usize) {
            let most = self.most_in_flight.into_inner();
            assert!(callers < most && most <= callers + MOST_HELPERS, "{most}");
        }
    }

    fn numbers(count: usize) -> Vec<usize> {
        (0..count).collect()
    }

    #[test]
    fn slow_calls_overlap_and_keep_their_order() {
        let _turn = lock(&TURN);
        let server = Server::default();
        for count in [0, 1, 3, 4, 5, 500] {
            let numbers = numbers(count);
            assert_eq!(overlap(&numbers, |&number| server.echo(number)), numbers);
        }
        server.assert_overlapped(1);
    }

    #[test]
    fn one_slow_call_among_fast_ones_starts_no_thread() {
        let _turn = lock(&TURN);
        let threads = overlap(&numbers(200), |&number| {
            if number == 0 {
                thread::sleep(Duration::from_millis(50));
            }
            thread::current().id()
        });
        assert_eq!(threads, [thread::current().id(); 200]);
    }

    #[test]
    fn nested_calls_on_several_threads_share_the_bound() {
        let _turn = lock(&TURN);
        let server = Server::default();
        let numbers = numbers(20);
        let inner = |_: &usize| overlap(&numbers, |&number| server.echo(number));
        thread::scope(|scope| {
            for _ in 0..3 {
                scope.spawn(|| assert_eq!(overlap(&numbers, inner), [&numbers[..]; 20]));
            }
        });
        server.assert_overlapped(3);
    }

    /// After how many of a thousand calls they count as slow.
    fn calls_until_slow(micros_of_call: impl Fn(u32) -> u32) -> Option<u32> {
        let mut pace = Pace::start();
        let mut calls = 0;
        while calls < 1000 {
            let round = calls..calls + pace.calls_per_round;
            calls = round.end;
            let micros: u32 = round.map(&micros_of_call).sum();
            if pace.is_slow_after_round(pace.round_start + Duration::from_micros(micros.into())) {
                return Some(calls);
            }
        }
        None
    }

    #[test]
    fn three_slow_calls_are_enough() {
        assert_eq!(calls_until_slow(|_| 1000), Some(3));
    }

    #[test]
    fn a_long_pause_now_and_then_is_not() {
        let preempted = |call| if call % 50 < 2 { 100_000 } else { 2 };
        assert_eq!(calls_until_slow(preempted), None);
    }

    #[test]
    fn slow_calls_are_noticed_after_cached_ones_and_among_them() {
        let after = |call| if call < 500 { 2 } else { 1000 };
        let among = |call| if call % 2 == 0 { 2 } else { 1000 };
        assert_eq!(calls_until_slow(after), Some(543));
        assert_eq!(calls_until_slow(among), Some(7));
    }
}
