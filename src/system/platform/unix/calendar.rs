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
        let (mut parts, mut plain) = (Vec::new(), Vec::new());
        let end_plain = |plain: &mut Vec<u8>, parts: &mut Vec<Part>| {
            if !plain.is_empty()
                && let Ok(text) = CString::new([plain, &b" "[..]].concat())
            {
                parts.push(Part::Library(text));
            }
            plain.clear();
        };
        while let Some(&first) = format.first() {
            let modifiers = format[1..]
                .iter()
                .take_while(|it| b"-_^#:EO0123456789".contains(it));
            let length = if first == b'%' {
                2 + modifiers.count()
            } else {
                1
            };
            let (directive, rest) = format.split_at(length.min(format.len()));
            match Part::own(directive, &parts) {
                Some(part) => {
                    end_plain(&mut plain, &mut parts);
                    parts.push(part);
                }
                None if cfg!(target_env = "musl") => plain.extend(for_musl(directive)),
                None => plain.extend(directive),
            }
            format = rest;
        }
        end_plain(&mut plain, &mut parts);
        Self(parts)
    }

    /// Writes nothing and returns `None` for a time that the calendar cannot hold.
    pub fn write(&self, time: Timestamp, out: &mut Vec<u8>) -> Option<()> {
        let date = local(time.seconds)?;
        locale::within(|| self.0.iter().for_each(|part| part.write(time, &date, out)));
        Some(())
    }
}

impl Part {
    fn own(directive: &[u8], earlier: &[Self]) -> Option<Self> {
        Some(match directive {
            b"%b" if !earlier.iter().any(|it| matches!(it, Self::Month(_))) => {
                Self::Month(months()?.into())
            }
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
                let (hours, minutes) = (offset / 3600, offset / 60 % 60);
                let text = format!("{sign}{hours:02}:{minutes:02}:{:02}", offset % 60);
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
    let is_known = || {
        let (format, mut out) = (CString::new([directive, b" "].concat()).ok()?, Vec::new());
        strftime(&format, &local(0)?, &mut out);
        Some(!out.is_empty())
    };
    match directive {
        b"%k" => b"%_H".into(),
        b"%l" => b"%_I".into(),
        b"%-k" => b"%-H".into(),
        b"%-l" => b"%-I".into(),
        [b'%', ..] if is_known() != Some(true) => {
            let between_percents: Vec<_> = directive.split(|&byte| byte == b'%').collect();
            between_percents.join(&b"%%"[..])
        }
        _ => directive.into(),
    }
}

fn months() -> Option<[Vec<u8>; 12]> {
    let (mut date, mut names) = (local(0)?, <[Vec<u8>; 12]>::default());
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

fn local(seconds: i64) -> Option<libc::tm> {
    #[allow(clippy::useless_conversion, reason = "narrower on some systems")]
    let seconds = seconds.try_into().ok()?;
    // SAFETY: all zeros are a valid `tm`, and both pointers are valid for the call. It returns `date` or null.
    unsafe {
        let mut date = std::mem::zeroed();
        libc::localtime_r(&seconds, &mut date).as_ref().copied()
    }
}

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
