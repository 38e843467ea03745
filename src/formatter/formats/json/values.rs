//! Writes JSON values that are safe on a terminal.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Serialize;

use crate::text::escape::{is_hazard, is_plain_ascii};

/// Writes `parts` as one string, and returns whether that lost nothing.
pub fn text(parts: &[&[u8]], out: &mut Vec<u8>) -> bool {
    let needs_no_escape =
        |part: &&[u8]| is_plain_ascii(part) && !part.contains(&b'"') && !part.contains(&b'\\');
    if parts.iter().all(needs_no_escape) {
        out.push(b'"');
        parts.iter().for_each(|part| out.extend_from_slice(part));
        out.push(b'"');
        return true;
    }
    let bytes = parts.concat();
    let text = String::from_utf8_lossy(&bytes);
    value(&text, out);
    matches!(text, Cow::Borrowed(_))
}

pub fn value(value: &impl Serialize, out: &mut Vec<u8>) {
    let mut serializer = serde_json::Serializer::with_formatter(out, TerminalSafe);
    value
        .serialize(&mut serializer)
        .expect("plain values always serialize into memory");
}

/// Also escapes the hazards that JSON allows in a string, since the output may go to a terminal.
struct TerminalSafe;

impl serde_json::ser::Formatter for TerminalSafe {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        text.chars().try_for_each(|character| match character {
            hazard if is_hazard(hazard) => write!(out, "\\u{:04x}", u32::from(hazard)),
            plain => out.write_all(plain.encode_utf8(&mut [0; 4]).as_bytes()),
        })
    }
}
