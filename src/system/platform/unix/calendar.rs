//! Dates by the C library, so that `TZ` and the locale mean what they mean to `ls`.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString};
use std::io::Write;

use super::locale;
use crate::entry::timestamp::Timestamp;
use crate::text::escape::Charset;
use crate::text::width;

/// A `strftime` format, with what `ls` adds to it.
pub struct DateFormat(Vec<Part>);

enum Part {
    /// `strftime` returns 0 both for empty output and for a failure, so this ends in a space,
    /// which is stripped afterwards.
    Library(CString),
    /// The first `%b`, for which `ls` makes all months equally wide.
    Month(Box<[Vec<u8>; 12]>),
    Year,
    Quarter,
    Seconds,
    Fraction {
        digits: usize,
    },
    Offset {
        colons: usize,
    },
}

impl DateFormat {
    pub fn new(mut format: &[u8]) -> Self {
        let mut parts = Vec::new();
        // Text and directives for `strftime`, gathered until a part of our own interrupts them.
        let mut pending = Vec::new();
        while !format.is_empty() {
            let (directive, rest) = split_first_directive(format);
            if let Some(part) = Part::own(directive, &parts) {
                parts.extend(Part::library(&pending));
                pending.clear();
                parts.push(part);
            } else if cfg!(target_env = "musl") {
                pending.extend(for_musl(directive));
            } else {
                pending.extend(directive);
            }
            format = rest;
        }
        parts.extend(Part::library(&pending));
        Self(parts)
    }

    /// Writes nothing and returns `None` for a time that the calendar cannot hold.
    pub fn write(&self, time: Timestamp, out: &mut Vec<u8>) -> Option<()> {
        let date = local(time.seconds)?;
        locale::within(|| {
            for part in &self.0 {
                part.write(time, &date, out);
            }
        });
        Some(())
    }
}

/// Splits off a directive such as `%-d`, or else one byte of plain text. `format` is not empty.
fn split_first_directive(format: &[u8]) -> (&[u8], &[u8]) {
    const MODIFIERS: &[u8] = b"-_^#:EO0123456789";
    let Some(after_percent) = format.strip_prefix(b"%") else {
        return format.split_at(1);
    };
    let modifiers = after_percent
        .iter()
        .take_while(|byte| MODIFIERS.contains(byte))
        .count();
    // The percent sign, the modifiers and one letter.
    let length = 1 + modifiers + 1;
    format.split_at(length.min(format.len()))
}

impl Part {
    /// The part that hands `format` to `strftime`. `None` if it is empty or holds a NUL.
    fn library(format: &[u8]) -> Option<Self> {
        if format.is_empty() {
            return None;
        }
        let with_space = CString::new([format, b" "].concat()).ok()?;
        Some(Self::Library(with_space))
    }

    /// The part for a directive that we write ourselves. `None` leaves it to `strftime`.
    fn own(directive: &[u8], earlier: &[Self]) -> Option<Self> {
        let has_month = earlier.iter().any(|part| matches!(part, Self::Month(_)));
        Some(match directive {
            b"%b" if !has_month => Self::Month(months()?.into()),
            b"%Y" => Self::Year,
            b"%q" => Self::Quarter,
            b"%s" => Self::Seconds,
            b"%N" => Self::Fraction { digits: 9 },
            &[b'%', digit @ b'1'..=b'9', b'N'] => Self::Fraction {
                digits: (digit - b'0').into(),
            },
            b"%:z" | b"%::z" | b"%:::z" => Self::Offset {
                colons: directive.len() - 2,
            },
            _ => return None,
        })
    }

    fn write(&self, time: Timestamp, date: &libc::tm, out: &mut Vec<u8>) {
        let _ = match *self {
            Self::Library(ref format) => return strftime(format, date, out),
            Self::Month(ref months) => out.write_all(&months[date.tm_mon as usize]),
            Self::Year => write!(out, "{:04}", i64::from(date.tm_year) + 1900),
            Self::Quarter => write!(out, "{}", date.tm_mon / 3 + 1),
            Self::Seconds => write!(out, "{}", { time.seconds }),
            Self::Fraction { digits } => write!(
                out,
                "{:0digits$}",
                time.nanos / 10u32.pow(9 - digits as u32)
            ),
            Self::Offset { colons } => {
                let sign = if date.tm_gmtoff < 0 { '-' } else { '+' };
                let offset = date.tm_gmtoff.abs();
                let hours = offset / 3600;
                let minutes = offset / 60 % 60;
                let seconds = offset % 60;
                let text = format!("{sign}{hours:02}:{minutes:02}:{seconds:02}");
                // `%:z` gives +05:00, `%::z` gives +05:00:00, and `%:::z` gives +05.
                let shown = match colons {
                    1 => &text[..6],
                    2 => &text,
                    _ => text.trim_end_matches(":00"),
                };
                out.write_all(shown.as_bytes())
            }
        };
    }
}

/// musl writes nothing at all for a format with a directive that it lacks, so such a directive is
/// spelled another way, or else shown as it stands.
fn for_musl(directive: &[u8]) -> Vec<u8> {
    match directive {
        b"%k" => b"%_H".into(),
        b"%l" => b"%_I".into(),
        b"%-k" => b"%-H".into(),
        b"%-l" => b"%-I".into(),
        [b'%', ..] if !is_known_to_library(directive) => {
            // Doubling each `%` makes `strftime` print the directive as text.
            let between_percents: Vec<_> = directive.split(|&byte| byte == b'%').collect();
            between_percents.join(&b"%%"[..])
        }
        _ => directive.into(),
    }
}

/// Tries the directive on a date, to see whether `strftime` writes anything for it.
fn is_known_to_library(directive: &[u8]) -> bool {
    let Ok(format) = CString::new([directive, b" "].concat()) else {
        return false;
    };
    let Some(date) = local(0) else {
        return false;
    };
    let mut out = Vec::new();
    strftime(&format, &date, &mut out);
    !out.is_empty()
}

/// The locale's short names of the months, padded to one width. As in `ls`, a name that starts
/// with a digit is aligned to the right.
fn months() -> Option<[Vec<u8>; 12]> {
    let mut date = local(0)?;
    let mut names: [Vec<u8>; 12] = Default::default();
    for (name, month) in names.iter_mut().zip(0..) {
        date.tm_mon = month;
        locale::within(|| strftime(c"%b ", &date, name));
    }
    let cells = |name: &Vec<u8>| width::in_charset(name, Charset::Utf8);
    let widest = names.iter().map(cells).max()?;
    Some(names.map(|name| {
        let padding = vec![b' '; widest - cells(&name)];
        match name.first() {
            Some(b'0'..=b'9') => [padding, name].concat(),
            _ => [name, padding].concat(),
        }
    }))
}

/// The date in the local time zone, or `None` if it is out of range.
fn local(seconds: i64) -> Option<libc::tm> {
    #[allow(clippy::useless_conversion, reason = "narrower on some systems")]
    let seconds = seconds.try_into().ok()?;
    // SAFETY: all zeros are a valid `tm`, and both pointers are valid for the call. It returns `date` or null.
    unsafe {
        let mut date = std::mem::zeroed();
        libc::localtime_r(&seconds, &mut date).as_ref().copied()
    }
}

/// Appends the formatted date to `out`. `format` must end in a space, which is left out.
fn strftime(format: &CStr, date: &libc::tm, out: &mut Vec<u8>) {
    let start = out.len();
    for room in [64, 1 << 10, 1 << 20] {
        out.resize(start + room, 0);
        let buffer = out[start..].as_mut_ptr().cast();
        // SAFETY: at most `room` bytes are written, and `date` comes from the C library.
        let length = unsafe { libc::strftime(buffer, room, format.as_ptr(), date) };
        out.truncate(start + length.saturating_sub(1));
        if length > 0 {
            return;
        }
    }
}
