//! Tells slow calls from fast ones by the time that they take.
//!
//! Calls are timed in rounds. Rounds grow while they are fast, so a local disk seldom pays for a
//! look at the clock.

use std::time::{Duration, Instant};

/// A local call takes a few microseconds, and a few dozen under `strace`.
const SLOW_CALL: Duration = Duration::from_micros(200);

/// Fewer may only mean that another process had the core.
const SLOW_ROUNDS_IN_A_ROW: u32 = 3;

const MOST_CALLS_PER_ROUND: u32 = 16;

pub struct Pace {
    round_start: Instant,
    calls_per_round: u32,
    calls_left: u32,
    slow_rounds: u32,
}

impl Pace {
    pub fn start() -> Self {
        Self {
            round_start: Instant::now(),
            calls_per_round: 1,
            calls_left: 1,
            slow_rounds: 0,
        }
    }

    /// Counts one finished call.
    #[inline]
    pub fn is_slow_after_call(&mut self) -> bool {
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

    /// After how many of a thousand calls they count as slow.
    fn calls_until_slow(micros_of_call: impl Fn(u32) -> u32) -> Option<u32> {
        let (mut pace, mut calls) = (Pace::start(), 0);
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
