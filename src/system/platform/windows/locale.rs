//! Dates and numbers in English, since there is no C library here whose locale `ls` would use.

use jiff::fmt::strtime::{BrokenDownTime, Config, PosixCustom};
use jiff::tz::TimeZone;

use crate::entry::timestamp::Timestamp;
use crate::text::numerals::Numerals;

pub struct DateFormat {
    format: Vec<u8>,
    zone: TimeZone,
}

impl DateFormat {
    pub fn new(format: &[u8]) -> Self {
        Self {
            format: format.to_vec(),
            zone: TimeZone::system(),
        }
    }

    pub fn write(&self, time: Timestamp, out: &mut Vec<u8>) -> Option<()> {
        let moment = jiff::Timestamp::new(time.seconds, time.nanos.try_into().ok()?).ok()?;
        let config = Config::new().custom(PosixCustom::new()).lenient(true);
        BrokenDownTime::from(&moment.to_zoned_datetime(self.zone.clone()))
            .format_with_config(&config, &self.format, out)
            .ok()
    }
}

pub fn has_locale() -> Option<bool> {
    None
}

pub fn collate(a: &[u8], b: &[u8]) -> std::cmp::Ordering {
    a.cmp(b)
}

pub fn numerals() -> Numerals {
    Numerals::default()
}

pub fn date_format_of_ls(english: &str) -> Vec<u8> {
    english.into()
}
