//! Ages and dates.

use std::borrow::Cow;

use jiff::fmt::strtime::{BrokenDownTime, Config, PosixCustom};
use jiff::tz::TimeZone;

use super::digits::{integer, pad};
use crate::entry::timestamp::{DAY, HOUR, MINUTE, Timestamp};
use crate::options::TimeStyle;

const MONTH: i64 = 30 * DAY;
const YEAR: i64 = 365 * DAY;

/// Half of a mean Gregorian year, within which `ls` shows the time of day.
const SIX_MONTHS: i64 = 31_556_952 / 2;

/// The clock was read before the scan, so what is written meanwhile is a moment ahead of it.
const RUNNING_TIME: i64 = 2;

pub enum Clock<'a> {
    Ages {
        now: Timestamp,
    },
    Dates {
        now: Timestamp,
        zone: &'a TimeZone,
        old: &'a str,
        recent: &'a str,
    },
}

impl<'a> Clock<'a> {
    pub fn new(style: Option<&'a TimeStyle>, now: Timestamp, zone: Option<&'a TimeZone>) -> Self {
        match (style, zone) {
            (Some(TimeStyle::Dates { old, recent }), Some(zone)) => Self::Dates {
                now,
                zone,
                old,
                recent,
            },
            _ => Self::Ages { now },
        }
    }

    pub fn write(&self, time: Timestamp, out: &mut Vec<u8>) {
        match *self {
            Self::Ages { now } => age(time.age(now), out),
            Self::Dates {
                now,
                zone,
                old,
                recent,
            } => {
                let is_recent =
                    (-RUNNING_TIME..SIX_MONTHS).contains(&now.seconds.saturating_sub(time.seconds));
                if date(time, zone, if is_recent { recent } else { old }, out).is_none() {
                    self.stand_in(itoa::Buffer::new().format(time.seconds), out);
                }
            }
        }
    }

    /// Writes `text` where a time would be, as wide as a date usually is.
    pub fn stand_in(&self, text: &str, out: &mut Vec<u8>) {
        if let Self::Dates { zone, old, .. } = *self {
            let mut sample = Vec::new();
            date(Timestamp::default(), zone, old, &mut sample);
            pad(sample.len().saturating_sub(text.len()), out);
        }
        out.extend_from_slice(text.as_bytes());
    }
}

/// `None` for a time that the calendar cannot hold, beyond the year 9999.
fn date(time: Timestamp, zone: &TimeZone, format: &str, out: &mut Vec<u8>) -> Option<()> {
    let moment = jiff::Timestamp::new(time.seconds, time.nanos.try_into().ok()?).ok()?;
    let zoned = moment.to_zoned_datetime(zone.clone());
    let format = as_in_ls(format, time.seconds, zoned.offset().seconds());
    let config = Config::new().custom(PosixCustom::new()).lenient(true);
    BrokenDownTime::from(&zoned)
        .format_with_config(&config, &*format, out)
        .ok()
}

/// Fills in what jiff writes otherwise for old dates: `ls` rounds `%s` down before 1970, and
/// drops the odd seconds of a zone's historical offset.
fn as_in_ls(format: &str, seconds: i64, offset: i32) -> Cow<'_, str> {
    if seconds >= 0 && offset % 60 == 0 {
        return format.into();
    }
    let sign = if offset < 0 { '-' } else { '+' };
    let (hours, minutes) = (offset.abs() / 3600, offset.abs() / 60 % 60);
    let fill = |part: &str| {
        part.replace("%s", &seconds.to_string())
            .replace("%z", &format!("{sign}{hours:02}{minutes:02}"))
            .replace("%:z", &format!("{sign}{hours:02}:{minutes:02}"))
    };
    format
        .split("%%")
        .map(fill)
        .collect::<Vec<_>>()
        .join("%%")
        .into()
}

fn age(seconds: i64, out: &mut Vec<u8>) {
    let span = seconds.saturating_abs();
    let (amount, unit): (_, &[u8]) = match span {
        ..MINUTE => return out.extend_from_slice(b"now"),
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
        let clock = Clock::Ages {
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
    fn old_dates_have_the_seconds_and_offsets_of_ls() {
        let zone = TimeZone::fixed(jiff::tz::Offset::from_seconds(-2670).unwrap());
        let mut out = Vec::new();
        date(
            Timestamp {
                seconds: -2,
                nanos: 5,
            },
            &zone,
            "%s %z %:z %%s",
            &mut out,
        );
        assert_eq!(out, b"-2 -0044 -00:44 %s");
    }

    #[test]
    fn a_date_beyond_the_calendar_is_shown_in_seconds() {
        let clock = Clock::Dates {
            now: Timestamp::at(0),
            zone: &TimeZone::UTC,
            old: "%F %T",
            recent: "",
        };
        assert_eq!(written(&clock, -YEAR), "1969-01-01 00:00:00");
        assert_eq!(written(&clock, 1 << 40), "      1099511627776");
    }
}
