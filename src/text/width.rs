//! How much of a terminal a text takes. Characters count one by one, as in glibc's `wcswidth`.

use std::borrow::Cow;

use unicode_width::UnicodeWidthChar;

use super::escape::{Charset, first_char, is_plain_ascii, is_printable_ascii};

const ESCAPE: u8 = 0x1b;

/// The cells that `text` takes. Control characters take none, and a stray byte takes one
/// in UTF-8 and none in ASCII, which is how `ls` counts.
pub fn in_charset(text: &[u8], charset: Charset) -> usize {
    if is_plain_ascii(text) {
        return text.len();
    }
    match charset {
        Charset::Ascii => text.iter().filter(|byte| is_printable_ascii(byte)).count(),
        Charset::Utf8 => text
            .utf8_chunks()
            .map(|chunk| of(chunk.valid()) + chunk.invalid().len())
            .sum(),
    }
}

pub fn of(text: &str) -> usize {
    text.chars().map(of_char).sum()
}

/// The exceptions are where `unicode-width` differs from glibc and terminals. Most are vowel signs,
/// which it counts as part of their letter, and to which they give a cell.
#[rustfmt::skip]
fn of_char(character: char) -> usize {
    match u32::from(character) {
        0x2d7f | 0xfff9..=0xfffb | 0x13430..=0x13438 => 0,
        0xad | 0x605 | 0x70f | 0x890 | 0x891 | 0x8e2 | 0x9be | 0x9d7 | 0xb3e | 0xb57 | 0xbbe | 0xbd7
        | 0xcc0 | 0xcc2 | 0xcc7 | 0xcc8 | 0xcca | 0xccb | 0xcd5 | 0xcd6 | 0xd3e | 0xd4e | 0xd57
        | 0xdcf | 0xddf | 0x1715 | 0x1734 | 0x17a4 | 0x17d8 | 0x1b35 | 0x1b3b | 0x1b3d | 0x1b43
        | 0x1b44 | 0x1baa | 0x1bf2 | 0x1bf3 | 0xa8fa | 0xa953 | 0xa9c0 | 0xffa0 | 0x111c0 | 0x111c2
        | 0x111c3 | 0x11235 | 0x1133e | 0x1134d | 0x11357 | 0x114b0 | 0x114bd | 0x115af | 0x116b6
        | 0x11930 | 0x1193d | 0x1193f | 0x11941 | 0x11a84..=0x11a89 | 0x11d46 | 0x1d165 | 0x1d166
        | 0x1d16d..=0x1d172 => 1,
        0x302e | 0x302f | 0x3164 | 0x3248..=0x324f | 0x16ff0 | 0x16ff1 => 2,
        _ => character.width().unwrap_or(0),
    }
}

pub fn pad(columns: usize, out: &mut Vec<u8>) {
    out.resize(out.len() + columns, b' ');
}

/// The sign for text that was left out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ellipsis {
    #[default]
    Character,
    /// For a terminal that may not know UTF-8.
    ThreeDots,
}

impl Ellipsis {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Character => "…",
            Self::ThreeDots => "...",
        }
    }

    pub fn width(self) -> usize {
        of(self.as_str())
    }
}

/// Shortens safe text to `room` cells, ending in an ellipsis if anything was cut.
pub fn clip(text: &str, room: usize, ellipsis: Ellipsis) -> Cow<'_, str> {
    if of(text) <= room {
        return text.into();
    }
    let mut used = ellipsis.width();
    let fits = |character: &char| {
        used += of_char(*character);
        used <= room
    };
    let kept: String = text.chars().take_while(fits).collect();
    if kept.is_empty() {
        return "".into();
    }
    (kept + ellipsis.as_str()).into()
}

/// Like [`clip`], but keeps the end.
pub fn clip_start(text: &str, room: usize, ellipsis: Ellipsis) -> String {
    let reversed: String = text.chars().rev().collect();
    clip(&reversed, room, ellipsis).chars().rev().collect()
}

/// The lines that `output` moves a terminal of this `width` down by, counted no further than
/// `limit`. Colours and hyperlinks take no room.
pub fn lines(mut output: &[u8], width: usize, limit: usize) -> usize {
    // Line ends alone are far quicker to count, and as a rule settle it.
    if output.split(|&byte| byte == b'\n').nth(limit).is_some() {
        return limit;
    }
    let mut lines = 0;
    let mut column = 0;
    while lines < limit {
        let (length, cells) = match output {
            [] => break,
            // A colour ends in a letter, and a hyperlink in a backslash.
            [ESCAPE, b'[', ..] => (sequence_length(output, u8::is_ascii_alphabetic), 0),
            [ESCAPE, b']', ..] => (sequence_length(output, |&byte| byte == b'\\'), 0),
            [b'\n', ..] => {
                lines += 1;
                column = 0;
                (1, 0)
            }
            [b' '..=b'~', ..] => (1, 1),
            _ => match first_char(output) {
                Some(character) => (character.len_utf8(), of_char(character)),
                None => (1, 1),
            },
        };
        let wraps = cells > 0 && column > 0 && column + cells > width;
        if wraps {
            lines += 1;
            column = 0;
        }
        column += cells;
        output = &output[length..];
    }
    lines
}

/// The length of the escape sequence that `output` starts with: two opening bytes, and then
/// everything up to and including the first byte that `is_end`.
fn sequence_length(output: &[u8], is_end: fn(&u8) -> bool) -> usize {
    match output[2..].iter().position(is_end) {
        Some(position) => 2 + position + 1,
        None => output.len(),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::text::arbitrary::{awkward_bytes, seeded};
    use crate::text::escape::visible;

    #[test]
    fn width_counts_cells_as_wcswidth_does() {
        for (text, cells) in [
            ("日本", 4),
            ("e\u{301}", 1),
            ("👩‍💻", 4),
            ("a\tb", 2),
            ("বাংলা", 5),
            ("لا", 2),
        ] {
            assert_eq!(in_charset(text.as_bytes(), Charset::Utf8), cells, "{text}");
        }
    }

    #[test]
    fn clipping_never_splits_a_wide_character() {
        assert_eq!(clip("日本語", 6, Ellipsis::Character), "日本語");
        assert_eq!(clip("日本語", 4, Ellipsis::Character), "日…");
        assert_eq!(clip("日本語", 2, Ellipsis::Character), "");
        assert_eq!(clip("日本語", 5, Ellipsis::ThreeDots), "日...");
    }

    #[test]
    fn a_line_wraps_only_when_the_next_character_does_not_fit() {
        let lines = |output: &str| lines(output.as_bytes(), 3, 9);
        assert_eq!(["abc\n", "abcd\n", "日本語\n"].map(lines), [1, 2, 3]);
        assert_eq!(lines("\x1b[1;34m\x1b]8;;file://a\x1b\\abc\x1b[0m\n"), 1);
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn clipped_text_fits(name in awkward_bytes(), room in 0..20usize) {
            for ellipsis in [Ellipsis::Character, Ellipsis::ThreeDots] {
                prop_assert!(of(&clip(&visible(&name), room, ellipsis)) <= room);
            }
        }
    }
}
