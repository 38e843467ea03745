//! The one place that decides how bytes from the filesystem or from git are shown.

use std::borrow::Cow;
use std::io::Write;
use std::path::Path;

/// What the locale can display. Only `ls`'s quoting flags and its grid look at it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charset {
    Ascii,
    Utf8,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Quoting {
    /// The bytes as they are.
    #[default]
    Literal,
    /// `a\nb`: hazards escaped, no quotes.
    Visible,
    /// `'a b'`, `$'a\nb'`: ready to paste into a shell.
    Shell,
    /// `a?b`, as `ls -q`.
    Masked,
    /// `"a\nb"`, as `ls -Q`.
    C,
    /// `a\ b`, as `ls -b`.
    Backslash,
}

/// Where a name stands, which decides what else `-b` and `-Q` escape in it.
#[derive(Clone, Copy)]
pub enum Place {
    Row,
    BeforeIndicator,
    Heading,
}

impl Quoting {
    pub fn apply(self, name: &[u8], charset: Charset, place: Place) -> Cow<'_, [u8]> {
        let (reserved, separator) = match place {
            Place::Row => ("", Some(' ')),
            Place::BeforeIndicator => ("=>@|", Some(' ')),
            Place::Heading => (":", None),
        };
        match self {
            Self::Literal => name.into(),
            Self::Visible | Self::Masked if is_plain_ascii(name) => name.into(),
            Self::Visible => visible(name).into_bytes().into(),
            Self::Masked => masked(name, charset).into(),
            Self::Shell if name.iter().all(is_shell_safe) && !name.is_empty() => name.into(),
            Self::Shell => shell(name).into_bytes().into(),
            Self::C => [b"\"", &*c_style(name, charset, Some('"'), reserved), b"\""]
                .concat()
                .into(),
            Self::Backslash => c_style(name, charset, separator, reserved).into(),
        }
    }
}

/// Characters that steer a terminal, break a line or reorder the text around them.
pub fn is_hazard(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
        )
}

/// Text that is safe on a terminal, with everything else spelled as an escape.
pub fn visible(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for piece in pieces(bytes, Charset::Utf8) {
        match piece {
            Piece::Printable(character) => text.push(character),
            Piece::Hazard(bytes) => text.extend(bytes.escape_ascii().map(char::from)),
        }
    }
    text
}

/// A name for a message: always in quotes.
pub fn quoted(bytes: &[u8]) -> String {
    format!("'{}'", visible(bytes))
}

pub fn quoted_path(path: &Path) -> String {
    quoted(path.as_os_str().as_encoded_bytes())
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn is_plain_ascii(bytes: &[u8]) -> bool {
    // Eight bytes at a time and with no early exit, so that there is little to mispredict.
    let all = |block: &[u8]| {
        block
            .iter()
            .fold(true, |plain, byte| plain & is_printable_ascii(byte))
    };
    match bytes.last_chunk::<8>() {
        Some(last) => bytes
            .as_chunks::<8>()
            .0
            .iter()
            .fold(all(last), |plain, block| plain & all(block)),
        None => all(bytes),
    }
}

/// `None` if `bytes` is empty or starts with a byte that is not UTF-8.
pub fn first_char(bytes: &[u8]) -> Option<char> {
    let head = &bytes[..bytes.len().min(4)];
    head.utf8_chunks().next()?.valid().chars().next()
}

pub fn is_printable_ascii(byte: &u8) -> bool {
    matches!(byte, b' '..=b'~')
}

fn is_shell_safe(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_' | b'-' | b'/')
}

enum Piece<'a> {
    Printable(char),
    /// One unprintable character, or one byte that is no character.
    Hazard(&'a [u8]),
}

fn pieces(mut bytes: &[u8], charset: Charset) -> impl Iterator<Item = Piece<'_>> {
    std::iter::from_fn(move || {
        let character = first_char(bytes).filter(|c| charset == Charset::Utf8 || c.is_ascii());
        let (taken, rest) = bytes.split_at_checked(character.map_or(1, char::len_utf8))?;
        bytes = rest;
        Some(
            character
                .filter(|&c| !is_hazard(c))
                .map_or(Piece::Hazard(taken), Piece::Printable),
        )
    })
}

fn masked(name: &[u8], charset: Charset) -> Vec<u8> {
    let mask = |piece| {
        if let Piece::Printable(character) = piece {
            character
        } else {
            '?'
        }
    };
    pieces(name, charset)
        .map(mask)
        .collect::<String>()
        .into_bytes()
}

fn c_style(name: &[u8], charset: Charset, delimiter: Option<char>, reserved: &str) -> Vec<u8> {
    let mut out = Vec::with_capacity(name.len());
    for piece in pieces(name, charset) {
        match piece {
            Piece::Printable(character) => {
                if character == '\\' || Some(character) == delimiter || reserved.contains(character)
                {
                    out.push(b'\\');
                }
                out.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
            }
            Piece::Hazard(&[control @ 7..=13]) => {
                out.extend([b'\\', b"abtnvfr"[usize::from(control - 7)]]);
            }
            Piece::Hazard(bytes) => bytes.iter().for_each(|byte| {
                let _ = write!(out, "\\{byte:03o}");
            }),
        }
    }
    out
}

fn shell(name: &[u8]) -> String {
    // os_display lets balanced bidi controls through, and leaves `!` open to history expansion.
    let has_bang = name.contains(&b'!');
    match str::from_utf8(name) {
        Ok(text) if !(text.contains(is_hazard) || has_bang && text.contains('\'')) => {
            os_display::Quoted::native(text).force(has_bang).to_string()
        }
        _ => {
            let escaped = c_style(name, Charset::Utf8, Some('\''), "");
            format!("$'{}'", String::from_utf8_lossy(&escaped))
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::text::arbitrary::{awkward_bytes, seeded};

    fn shown(quoting: Quoting, name: &[u8], charset: Charset) -> String {
        String::from_utf8(quoting.apply(name, charset, Place::Row).into_owned()).unwrap()
    }

    #[test]
    fn each_style_spells_an_awkward_name_its_own_way() {
        let name = b"caf\xc3\xa9 \n\x1b\xff";
        assert_eq!(
            shown(Quoting::Visible, name, Charset::Utf8),
            r"café \n\x1b\xff"
        );
        assert_eq!(
            shown(Quoting::Shell, name, Charset::Utf8),
            r"$'café \n\033\377'"
        );
        assert_eq!(shown(Quoting::Masked, name, Charset::Utf8), "café ???");
        assert_eq!(shown(Quoting::Masked, name, Charset::Ascii), "caf?? ???");
        assert_eq!(
            shown(Quoting::C, name, Charset::Utf8),
            r#""café \n\033\377""#
        );
        assert_eq!(
            shown(Quoting::Backslash, name, Charset::Ascii),
            r"caf\303\251\ \n\033\377"
        );
    }

    #[cfg(unix)]
    #[test]
    fn shell_quoting_guards_against_history_expansion() {
        assert_eq!(shown(Quoting::Shell, b"a!b", Charset::Utf8), "'a!b'");
        assert_eq!(shown(Quoting::Shell, b"it's!", Charset::Utf8), r"$'it\'s!'");
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn no_style_but_literal_lets_a_hazard_through(name in awkward_bytes()) {
            use Quoting::*;
            for quoting in [Visible, Shell, Masked, C, Backslash] {
                prop_assert!(!shown(quoting, &name, Charset::Utf8).contains(is_hazard));
            }
        }
    }
}
