//! `--raw`: `git_status name kind size_bytes mtime_unix`, separated by tabs. Frozen for scripts.

use std::io;

use crate::entry::timestamp::Timestamp;
use crate::formatter::sink::Sink;
use crate::git::ShownMark;
use crate::listing::Section;
use crate::text::escape::visible;
use crate::text::numerals::integer;

pub fn write(sections: &[Section], on_terminal: bool, sink: &mut Sink) -> io::Result<()> {
    for section in sections {
        let prefix = section.qualifier();
        sink.rows(&section.rows, |row, out| {
            out.push(row.shown_mark().map_or('-', ShownMark::letter) as u8);
            out.push(b'\t');
            write_name(&prefix, on_terminal, out);
            write_name(row.name, on_terminal, out);
            out.push(b'\t');
            out.extend_from_slice(row.entry.kind().name().as_bytes());
            out.push(b'\t');
            match row.entry.content_size().zip(row.entry.modified()) {
                Some((size, modified)) => {
                    integer(size, out);
                    out.push(b'\t');
                    write_time(modified, out);
                }
                None => out.extend_from_slice(b"-\t-"),
            }
            out.push(b'\n');
        })?;
    }
    Ok(())
}

/// Escapes what would break the fields or the lines, and for a terminal whatever could control it.
fn write_name(name: &[u8], on_terminal: bool, out: &mut Vec<u8>) {
    let start = out.len();
    for &byte in name {
        match byte {
            b'\t' | b'\n' | b'\r' | b'\\' => out.extend(byte.escape_ascii()),
            _ => out.push(byte),
        }
    }
    if on_terminal {
        let unsafe_text = out.split_off(start);
        out.extend_from_slice(visible(&unsafe_text).as_bytes());
    }
}

/// Seconds, rounded to three decimals.
fn write_time(time: Timestamp, out: &mut Vec<u8>) {
    let millis = (time.as_nanos() + 500_000).div_euclid(1_000_000);
    if millis < 0 {
        out.push(b'-');
    }
    let seconds = millis.unsigned_abs() / 1000;
    let fraction = millis.unsigned_abs() % 1000;
    integer(seconds as u64, out);
    out.push(b'.');
    let digits = [fraction / 100, fraction / 10 % 10, fraction % 10];
    out.extend(digits.map(|digit| b'0' + digit as u8));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_round_to_three_decimals_on_both_sides_of_1970() {
        for (seconds, nanos, expected) in [
            (1_714_000_123, 455_999_851, "1714000123.456"),
            (1, 999_600_000, "2.000"),
            (-2, 750_000_000, "-1.250"),
            (-1, 995_000_000, "-0.005"),
            (-1, 999_999_999, "0.000"),
            (i64::MIN, 0, "-9223372036854775808.000"),
        ] {
            let mut out = Vec::new();
            write_time(Timestamp { seconds, nanos }, &mut out);
            assert_eq!(String::from_utf8(out).unwrap(), expected);
        }
    }
}
