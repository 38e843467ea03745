//! Sizes. They round up, as in `ls -h`, so the table and `-lh` agree.

use crate::options::{Scale, Units};
use crate::text::numerals::{Numerals, integer};

#[derive(Clone, Copy)]
pub struct Sizes<'a> {
    /// `None` leaves the choice to the format.
    pub size_units: Option<&'a Units>,
    /// `None` for KiB.
    pub block_units: Option<&'a Units>,
    pub numerals: &'a Numerals,
}

impl Sizes<'_> {
    /// `913B`, `4.2K`, `118M`.
    pub fn for_table(self, bytes: u64, out: &mut Vec<u8>) {
        static USUAL: Units = Units {
            scale: Scale::Binary,
            is_grouped: false,
        };
        let units = self.size_units.unwrap_or(&USUAL);
        self.write(bytes, units, out);
        let has_suffix = !out.last().is_some_and(u8::is_ascii_digit);
        let counts_larger_units = matches!(units.scale, Scale::Fixed { bytes: 2.., .. });
        if !has_suffix && !counts_larger_units {
            out.push(b'B');
        }
    }

    /// The same for a sentence.
    pub fn text(self, bytes: u64) -> String {
        let mut text = Vec::new();
        self.for_table(bytes, &mut text);
        String::from_utf8_lossy(&text).into_owned()
    }

    pub fn for_ls(self, bytes: u64, out: &mut Vec<u8>) {
        match self.size_units {
            Some(units) => self.write(bytes, units, out),
            None => integer(bytes, out),
        }
    }

    /// Space on disk, given in units of 512 bytes and by default shown in KiB.
    pub fn blocks(self, blocks: u64, out: &mut Vec<u8>) {
        match self.block_units {
            Some(units) => self.write(blocks.saturating_mul(512), units, out),
            None => integer(blocks.div_ceil(2), out),
        }
    }

    fn write(self, bytes: u64, units: &Units, out: &mut Vec<u8>) {
        match &units.scale {
            Scale::Binary => self.write_scaled(bytes, 1024, b"KMGTPE", units, out),
            Scale::Decimal => self.write_scaled(bytes, 1000, b"kMGTPE", units, out),
            Scale::Fixed {
                bytes: unit,
                suffix,
            } => {
                self.write_whole(bytes.div_ceil(*unit), units, out);
                out.extend_from_slice(suffix.as_bytes());
            }
        }
    }

    /// In the smallest power of `base` that keeps the number below `base`. A number below 10 gets
    /// one decimal.
    fn write_scaled(
        self,
        bytes: u64,
        base: u64,
        suffixes: &[u8],
        units: &Units,
        out: &mut Vec<u8>,
    ) {
        if bytes < base {
            self.write_whole(bytes, units, out);
            return;
        }
        let mut unit = base;
        let mut power = 0;
        while bytes.div_ceil(unit) >= base {
            unit *= base;
            power += 1;
        }
        // In two parts, since `bytes * 10` could overflow.
        let tenths = bytes / unit * 10 + (bytes % unit * 10).div_ceil(unit);
        if tenths < 100 {
            out.push(b'0' + (tenths / 10) as u8);
            out.extend_from_slice(&self.numerals.point);
            out.push(b'0' + (tenths % 10) as u8);
        } else {
            self.write_whole(bytes.div_ceil(unit), units, out);
        }
        out.push(suffixes[power]);
    }

    fn write_whole(self, number: u64, units: &Units, out: &mut Vec<u8>) {
        let start = out.len();
        integer(number, out);
        if units.is_grouped {
            self.numerals.group(start, out);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_change_unit_before_they_reach_1024() {
        for (bytes, expected) in [
            (0, "0B"),
            (1023, "1023B"),
            (1024, "1.0K"),
            (4300, "4.2K"),
            (10_137, "9.9K"),
            (10_138, "10K"),
            (1023 << 10, "1023K"),
            ((1 << 20) - 1, "1.0M"),
            (118 << 20, "118M"),
            (1 << 40, "1.0T"),
            (u64::MAX, "16E"),
        ] {
            let mut out = Vec::new();
            let sizes = Sizes {
                size_units: None,
                block_units: None,
                numerals: &Numerals::default(),
            };
            sizes.for_table(bytes, &mut out);
            assert_eq!(String::from_utf8(out).unwrap(), expected);
        }
    }
}
