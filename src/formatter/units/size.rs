//! Sizes. They round up, as in `ls -h`, so the table and `-lh` agree.

use super::digits::integer;
use crate::options::Units;

/// `913B`, `4.2K`, `118M`.
pub fn for_table(bytes: u64, units: Option<Units>, out: &mut Vec<u8>) {
    if !scaled(bytes, units.unwrap_or(Units::Binary), out) {
        out.push(b'B');
    }
}

pub fn for_ls(bytes: u64, units: Option<Units>, out: &mut Vec<u8>) {
    match units {
        Some(units) => _ = scaled(bytes, units, out),
        None => integer(bytes, out),
    }
}

/// Space on disk, given in units of 512 bytes and shown in KiB.
pub fn blocks(blocks: u64, units: Option<Units>, out: &mut Vec<u8>) {
    for_ls(
        if units.is_some() {
            blocks.saturating_mul(512)
        } else {
            blocks.div_ceil(2)
        },
        units,
        out,
    );
}

/// Returns whether the number is large enough to have a suffix.
fn scaled(bytes: u64, units: Units, out: &mut Vec<u8>) -> bool {
    let (base, suffixes) = match units {
        Units::Binary => (1024, b"KMGTPE"),
        Units::Decimal => (1000, b"kMGTPE"),
    };
    if bytes < base {
        integer(bytes, out);
        return false;
    }
    let (mut unit, mut power) = (base, 0);
    while bytes.div_ceil(unit) >= base {
        (unit, power) = (unit * base, power + 1);
    }
    match bytes / unit * 10 + (bytes % unit * 10).div_ceil(unit) {
        tenths @ ..100 => {
            out.extend([b'0' + (tenths / 10) as u8, b'.', b'0' + (tenths % 10) as u8])
        }
        _ => integer(bytes.div_ceil(unit), out),
    }
    out.push(suffixes[power]);
    true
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
            for_table(bytes, None, &mut out);
            assert_eq!(String::from_utf8(out).unwrap(), expected);
        }
    }
}
