//! A moment in time, over the whole range that a filesystem can hold.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

pub const MINUTE: i64 = 60;
pub const HOUR: i64 = 60 * MINUTE;
pub const DAY: i64 = 24 * HOUR;
pub const WEEK: i64 = 7 * DAY;

const NANOS_PER_SECOND: i128 = 1_000_000_000;

/// A burst is a run of files written in one go, as by a clone, a pull or unpacking an archive.
/// This is the longest pause inside one, in seconds.
const BURST_GAP: i64 = 2;

/// Seconds since 1970, rounded down, and the nanoseconds after that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
// Packing drops four bytes of padding here, which makes an `Entry` a quarter smaller.
#[repr(Rust, packed(4))]
pub struct Timestamp {
    pub seconds: i64,
    pub nanos: u32,
}

impl Timestamp {
    /// Before 1970, macOS rounds the seconds up and gives negative nanoseconds.
    pub fn new(seconds: i64, nanos: i64) -> Self {
        const SECOND: i64 = NANOS_PER_SECOND as i64;
        Self {
            seconds: seconds.saturating_add(nanos.div_euclid(SECOND)),
            nanos: nanos.rem_euclid(SECOND) as u32,
        }
    }

    pub const fn at(seconds: i64) -> Self {
        Self { seconds, nanos: 0 }
    }

    pub fn as_nanos(self) -> i128 {
        i128::from(self.seconds) * NANOS_PER_SECOND + i128::from(self.nanos)
    }

    pub fn as_float(self) -> f64 {
        self.seconds as f64 + f64::from(self.nanos) / 1e9
    }

    /// Whole seconds from `self` to `now`; negative for the future.
    /// Up to a day ahead is clock skew and counts as now.
    pub fn age(self, now: Self) -> i64 {
        let borrow = i64::from(now.nanos < self.nanos);
        let age = now
            .seconds
            .saturating_sub(self.seconds)
            .saturating_sub(borrow);
        if (-DAY..0).contains(&age) { 0 } else { age }
    }

    /// Whether more than this many `seconds` passed from `earlier` to `self`.
    pub fn is_later_by(self, seconds: i64, earlier: Self) -> bool {
        self.as_nanos() - earlier.as_nanos() > i128::from(seconds) * NANOS_PER_SECOND
    }

    /// Whether too much time passed from `self` to `later` for one burst.
    pub fn is_long_before(self, later: Self) -> bool {
        later.is_later_by(BURST_GAP, self)
    }

    /// Whether `self` lies at most `span` before `now`. A time more than a day ahead does not.
    pub fn is_within(self, span: Duration, now: Self) -> bool {
        self.age(now) >= 0 && now.as_nanos() - self.as_nanos() <= span.as_nanos() as i128
    }
}

impl From<SystemTime> for Timestamp {
    fn from(time: SystemTime) -> Self {
        match time.duration_since(UNIX_EPOCH) {
            Ok(after) => Self::new(after.as_secs() as i64, after.subsec_nanos().into()),
            Err(error) => {
                let before = error.duration();
                let seconds = 0i64.saturating_sub_unsigned(before.as_secs());
                Self::new(seconds, -i64::from(before.subsec_nanos()))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_before_1970_rounds_down() {
        let time = Timestamp::from(UNIX_EPOCH - Duration::from_millis(1500));
        assert_eq!(
            time,
            Timestamp {
                seconds: -2,
                nanos: 500_000_000
            }
        );
        assert_eq!(time.as_float(), -1.5);
        assert_eq!(Timestamp::new(-1, -500_000_000), time);
    }

    #[test]
    fn up_to_a_day_ahead_is_now() {
        let now = Timestamp::at(0);
        assert_eq!(Timestamp::at(DAY).age(now), 0);
        assert_eq!(Timestamp::at(DAY + 1).age(now), -DAY - 1);
    }

    #[test]
    fn the_ends_of_time_do_not_overflow() {
        let now = Timestamp::at(1_700_000_000);
        assert_eq!(Timestamp::at(i64::MIN).age(now), i64::MAX);
        assert!(!Timestamp::at(i64::MAX).is_within(Duration::MAX, now));
    }
}
