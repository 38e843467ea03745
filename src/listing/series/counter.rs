//! The numbers in a name. A date, such as `2026-03-01` or `20260301`, is one number that counts days.

use std::ops::Range;
use std::time::{Duration, UNIX_EPOCH};

use crate::entry::timestamp::DAY;

/// The length of `2026-03-01`.
const SEPARATED_DATE: usize = 10;

/// The length of `20260301`.
const COMPACT_DATE: usize = 8;

/// How the counter of a series is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// Padded with zeros to at least this many digits.
    Digits { width: usize },
    /// A day, with this between its year, month and day.
    Date { separator: Option<char> },
}

impl Notation {
    /// The notation of a date, if `text` is one.
    pub fn of_date(text: &[u8]) -> Option<Self> {
        days_since_1970(text)?;
        let separator = if text.len() == SEPARATED_DATE {
            Some(char::from(text[4]))
        } else {
            None
        };
        Some(Self::Date { separator })
    }

    pub fn is_date(self) -> bool {
        matches!(self, Self::Date { .. })
    }

    /// The value of a counter. `None` for an invalid date, or a number too large for a `u64`.
    pub fn read(self, text: &[u8]) -> Option<u64> {
        match self {
            Self::Digits { .. } => value_of_digits(text),
            Self::Date { .. } => days_since_1970(text),
        }
    }

    pub fn spell(self, number: u64) -> String {
        match self {
            Self::Digits { width } => format!("{number:0width$}"),
            Self::Date { separator } => {
                let midnight = UNIX_EPOCH + Duration::from_secs(number * DAY.unsigned_abs());
                let time = humantime::format_rfc3339_seconds(midnight).to_string();
                let separator = separator.map(String::from).unwrap_or_default();
                time[..SEPARATED_DATE].replace('-', &separator)
            }
        }
    }
}

pub fn value_of_digits(digits: &[u8]) -> Option<u64> {
    str::from_utf8(digits).ok()?.parse().ok()
}

/// Where the numbers in a name are.
pub fn places(name: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + name[end..].iter().position(u8::is_ascii_digit)?;
        let rest = &name[start..];
        let length = if starts_with_separated_date(rest) {
            SEPARATED_DATE
        } else {
            rest.iter().take_while(|byte| byte.is_ascii_digit()).count()
        };
        end = start + length;
        Some(start..end)
    })
}

fn starts_with_separated_date(text: &[u8]) -> bool {
    let Some((date, rest)) = text.split_at_checked(SEPARATED_DATE) else {
        return false;
    };
    days_since_1970(date).is_some() && !rest.first().is_some_and(u8::is_ascii_digit)
}

fn days_since_1970(date: &[u8]) -> Option<u64> {
    let (year, month, day) = if date.len() == COMPACT_DATE {
        (&date[..4], &date[4..6], &date[6..])
    } else if date.len() == SEPARATED_DATE && b"-_.".contains(&date[4]) && date[4] == date[7] {
        (&date[..4], &date[5..7], &date[8..])
    } else {
        return None;
    };
    let midnight = [year, b"-", month, b"-", day, b"T00:00:00Z"].concat();
    let time = humantime::parse_rfc3339(str::from_utf8(&midnight).ok()?).ok()?;
    Some(time.duration_since(UNIX_EPOCH).ok()?.as_secs() / DAY.unsigned_abs())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbers(name: &str) -> Vec<&str> {
        places(name.as_bytes()).map(|place| &name[place]).collect()
    }

    #[test]
    fn only_a_valid_date_is_one_number() {
        assert_eq!(numbers("db-2024-02-29_v2.gz"), ["2024-02-29", "2"]);
        assert_eq!(numbers("2026_03_01"), ["2026_03_01"]);
        assert_eq!(numbers("2026-02-29"), ["2026", "02", "29"]);
        assert_eq!(numbers("2026-03-011"), ["2026", "03", "011"]);
        assert_eq!(numbers("2026-03.01"), ["2026", "03", "01"]);
    }

    #[test]
    fn the_day_after_a_date_is_spelled_like_it() {
        for (date, next) in [
            ("1970-01-01", "1970-01-02"),
            ("20240228", "20240229"),
            ("2100.02.28", "2100.03.01"),
            ("9999_12_30", "9999_12_31"),
        ] {
            let notation = Notation::of_date(date.as_bytes()).unwrap();
            let day = notation.read(date.as_bytes()).unwrap();
            assert_eq!(notation.spell(day + 1), next);
        }
    }
}
