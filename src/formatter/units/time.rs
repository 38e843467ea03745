//! Ages and dates.

use crate::entry::timestamp::{DAY, HOUR, MINUTE, Timestamp};
use crate::system::platform::DateFormat;
use crate::text::escape::Charset;
use crate::text::numerals::integer;
use crate::text::width::{self, pad};

const MONTH: i64 = 30 * DAY;
const YEAR: i64 = 365 * DAY;

/// Half of a mean Gregorian year, within which `ls` shows the time of day.
const SIX_MONTHS: i64 = 31_556_952 / 2;

/// The clock is read before the scan, so a file written meanwhile lies a moment in the future.
/// Up to this many seconds, it still counts as recent.
const RUNNING_TIME: i64 = 2;

/// The formats for times outside and inside the last six months.
pub struct Dates {
    pub old: DateFormat,
    pub recent: DateFormat,
}

pub struct Clock<'a> {
    pub now: Timestamp,
    /// `None` if times are shown as ages, like `3d ago`.
    pub dates: Option<&'a Dates>,
}

impl Clock<'_> {
    pub fn write(&self, time: Timestamp, out: &mut Vec<u8>) {
        let Some(Dates { old, recent }) = self.dates else {
            write_age(time.age(self.now), out);
            return;
        };
        let age = self.now.seconds.saturating_sub(time.seconds);
        let is_recent = (-RUNNING_TIME..SIX_MONTHS).contains(&age);
        let format = if is_recent { recent } else { old };
        if format.write(time, out).is_none() {
            self.stand_in(itoa::Buffer::new().format(time.seconds), out);
        }
    }

    /// Writes `text` where a time would be, as wide as a date usually is.
    pub fn stand_in(&self, text: &str, out: &mut Vec<u8>) {
        if let Some(dates) = self.dates {
            let mut sample = Vec::new();
            dates.old.write(Timestamp::default(), &mut sample);
            let usual = width::in_charset(&sample, Charset::Utf8);
            pad(usual.saturating_sub(text.len()), out);
        }
        out.extend_from_slice(text.as_bytes());
    }
}

/// `47m ago`, `in 3d`, or `now` for less than a minute.
fn write_age(seconds: i64, out: &mut Vec<u8>) {
    let span = seconds.saturating_abs();
    let (amount, unit): (_, &[u8]) = match span {
        ..MINUTE => {
            out.extend_from_slice(b"now");
            return;
        }
        MINUTE..HOUR => (span / MINUTE, b"m"),
        HOUR..DAY => (span / HOUR, b"h"),
        DAY..MONTH => (span / DAY, b"d"),
        MONTH..YEAR => (span / MONTH, b"mo"),
        YEAR.. => (span / YEAR, b"y"),
    };
    if seconds < 0 {
        out.extend_from_slice(b"in ");
    }
    integer(amount, out);
    out.extend_from_slice(unit);
    if seconds > 0 {
        out.extend_from_slice(b" ago");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(clock: &Clock, seconds: i64) -> String {
        let mut out = Vec::new();
        clock.write(Timestamp::at(seconds), &mut out);
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn an_age_is_in_its_largest_whole_unit() {
        let clock = Clock {
            dates: None,
            now: Timestamp::at(0),
        };
        for (age, expected) in [
            (59, "now"),
            (47 * MINUTE, "47m ago"),
            (3 * HOUR - 1, "2h ago"),
            (12 * DAY, "12d ago"),
            (100 * DAY, "3mo ago"),
            (2 * YEAR, "2y ago"),
            (-DAY, "now"),
            (-3 * DAY, "in 3d"),
        ] {
            assert_eq!(written(&clock, -age), expected);
        }
    }

    #[test]
    fn a_date_beyond_the_calendar_is_shown_in_seconds() {
        let old = DateFormat::new(b"%Y and many more letters");
        let recent = DateFormat::new(b"");
        let dates = Dates { old, recent };
        let clock = Clock {
            now: Timestamp::at(0),
            dates: Some(&dates),
        };
        assert_eq!(written(&clock, -YEAR * 3 / 2), "1968 and many more letters");
        assert_eq!(written(&clock, 1 << 60), "       1152921504606846976");
    }
}
