//! The one place that decides which bytes from the filesystem or from git are safe to show.

use std::path::Path;

/// What the locale can display. Only `ls`'s quoting flags and its grid look at it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Charset {
    Ascii,
    #[default]
    Utf8,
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
    let is_plain = |block: &[u8]| {
        block
            .iter()
            .fold(true, |plain, byte| plain & is_printable_ascii(byte))
    };
    let Some(last) = bytes.last_chunk::<8>() else {
        return is_plain(bytes);
    };
    // The last eight bytes cover whatever is left over after the whole blocks.
    let (blocks, _) = bytes.as_chunks::<8>();
    blocks
        .iter()
        .fold(is_plain(last), |plain, block| plain & is_plain(block))
}

/// `None` if `bytes` is empty or starts with a byte that is not UTF-8.
pub fn first_char(bytes: &[u8]) -> Option<char> {
    let head = &bytes[..bytes.len().min(4)];
    head.utf8_chunks().next()?.valid().chars().next()
}

pub fn is_printable_ascii(byte: &u8) -> bool {
    matches!(byte, b' '..=b'~')
}

#[derive(Clone, Copy)]
pub enum Piece<'a> {
    Printable(char),
    /// One unprintable character, or one byte that is no character.
    Hazard(&'a [u8]),
}

/// Splits `bytes` into the characters that are safe to print and the bytes that are not.
pub fn pieces(mut bytes: &[u8], charset: Charset) -> impl Iterator<Item = Piece<'_>> {
    std::iter::from_fn(move || {
        let character =
            first_char(bytes).filter(|character| charset == Charset::Utf8 || character.is_ascii());
        let length = character.map_or(1, char::len_utf8);
        let (taken, rest) = bytes.split_at_checked(length)?;
        bytes = rest;
        match character {
            Some(character) if !is_hazard(character) => Some(Piece::Printable(character)),
            _ => Some(Piece::Hazard(taken)),
        }
    })
}
