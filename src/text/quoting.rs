//! The ways to spell a name: those of `ls --quoting-style`, and two of our own.

use std::borrow::Cow;
use std::fmt::Write;

use super::escape::{Charset, Piece, is_hazard, is_plain_ascii, pieces, visible};
use super::width;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Quoting {
    /// The bytes as they are.
    #[default]
    Literal,
    /// Ours, `a\nb`: hazards escaped, no quotes.
    Visible,
    /// Ours, `'a b'` or `$'a\nb'`.
    Pasteable,
    /// `a?b`.
    Masked,
    /// `'a b'`, `"it's"` or `'a'$'\n''b'`.
    Shell(Quotes, Controls),
    /// `"a\nb"`.
    C(Quotes),
    /// `a\ b`.
    Backslash,
    /// `‘a\nb’`, with this quote where there is only ASCII.
    Locale(char),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quotes {
    IfNeeded,
    Always,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Controls {
    Raw,
    Masked,
    Escaped,
}

impl Quoting {
    pub fn lets_controls_through(self) -> bool {
        matches!(self, Self::Literal | Self::Shell(_, Controls::Raw))
    }

    /// The same quoting, but with `?` for each control character that it would let through.
    pub fn masked(self) -> Self {
        match self {
            Self::Literal => Self::Masked,
            Self::Shell(quotes, Controls::Raw) => Self::Shell(quotes, Controls::Masked),
            safe => safe,
        }
    }
}

/// A quoting, with all else that the spelling depends on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Quoter {
    pub quoting: Quoting,
    pub charset: Charset,
    /// Characters that need quoting because they could be taken for an indicator, as of `ls -F`.
    pub signs: &'static str,
    /// Whether names stand beneath each other, so that their first letters should line up.
    pub lines_up: bool,
}

impl Quoter {
    /// Borrowed text is plain ASCII, unless the quoting is literal.
    pub fn name(self, name: &[u8]) -> Cow<'_, [u8]> {
        match self.quoting {
            Quoting::Literal => name.into(),
            Quoting::Visible | Quoting::Masked if is_plain_ascii(name) => name.into(),
            Quoting::Pasteable | Quoting::Shell(Quotes::IfNeeded, _) if is_shell_safe(name) => {
                name.into()
            }
            _ => self.spell(name, " ").into(),
        }
    }

    pub fn heading(self, name: &[u8]) -> Vec<u8> {
        Self { signs: ":", ..self }.spell(name, "")
    }

    /// Whether `name` gets a quote in front that others lack, which `ls` then indents.
    pub fn sticks_out(self, name: &[u8]) -> bool {
        if !self.lines_up {
            return false;
        }
        match self.quoting {
            Quoting::Shell(Quotes::IfNeeded, controls) => {
                !is_shell_safe(name) && self.shell_needs_quotes(name, controls)
            }
            Quoting::C(Quotes::IfNeeded) => self.c_needs_quotes(name),
            _ => false,
        }
    }

    pub fn width(self, name: &[u8]) -> usize {
        width::in_charset(&self.name(name), self.charset)
    }

    /// `separator` has what stands between names, which [`Quoting::Backslash`] escapes.
    fn spell(self, name: &[u8], separator: &str) -> Vec<u8> {
        let between = |left: char, right: char, signs: &str| {
            let is_reserved = |character| character == right || signs.contains(character);
            let inside = c_style(name, self.charset, is_reserved);
            format!("{left}{inside}{right}")
        };
        let text = match self.quoting {
            Quoting::Literal => return name.to_vec(),
            Quoting::Shell(quotes, controls) => return self.shell(name, quotes, controls),
            Quoting::Visible => visible(name),
            Quoting::Pasteable => pasteable(name),
            Quoting::Masked => pieces(name, self.charset).map(masked).collect(),
            Quoting::C(Quotes::Always) => between('"', '"', self.signs),
            Quoting::C(Quotes::IfNeeded) if self.c_needs_quotes(name) => between('"', '"', ""),
            Quoting::C(Quotes::IfNeeded) => return name.to_vec(),
            Quoting::Backslash => c_style(name, self.charset, |character| {
                separator.contains(character) || self.signs.contains(character)
            }),
            Quoting::Locale(_) if self.charset == Charset::Utf8 => between('‘', '’', self.signs),
            Quoting::Locale(quote) => between(quote, quote, self.signs),
        };
        text.into_bytes()
    }

    fn c_needs_quotes(self, name: &[u8]) -> bool {
        pieces(name, self.charset).any(|piece| match piece {
            Piece::Printable(character) => character == '"' || self.signs.contains(character),
            Piece::Hazard(_) => true,
        })
    }

    fn shell_needs_quotes(self, name: &[u8], controls: Controls) -> bool {
        let is_special = |piece| match piece {
            Piece::Printable(character) => {
                " !\"$&'()*;<=>?[\\^`|".contains(character) || self.signs.contains(character)
            }
            Piece::Hazard(bytes) => {
                controls == Controls::Escaped || matches!(bytes, b"\t" | b"\n" | b"\r")
            }
        };
        // A brace is special only alone, and `#` and `~` only at the start.
        matches!(name, [] | [b'{' | b'}'] | [b'#' | b'~', ..])
            || pieces(name, self.charset).any(is_special)
    }

    fn shell(self, name: &[u8], quotes: Quotes, controls: Controls) -> Vec<u8> {
        let is_quoted = quotes == Quotes::Always || self.shell_needs_quotes(name, controls);
        let suits_double_quotes = |(index, piece)| match piece {
            Piece::Printable('#' | '~') => index == 0,
            Piece::Printable(character) => !"!\"$&()*;<=>?[\\^`{|}".contains(character),
            Piece::Hazard(_) => false,
        };
        // As in `ls`, a name with an apostrophe gets double quotes where they are safe: `"it's"`.
        if name.contains(&b'\'')
            && pieces(name, self.charset)
                .enumerate()
                .all(suits_double_quotes)
        {
            let signs = match quotes {
                Quotes::Always => self.signs,
                Quotes::IfNeeded => "",
            };
            let double_quoter = Self {
                quoting: Quoting::C(Quotes::Always),
                signs,
                ..self
            };
            return double_quoter.spell(name, "");
        }

        let quote: &[u8] = if is_quoted { b"'" } else { b"" };
        let mut out = quote.to_vec();
        // Whether the output is inside `$'...'`, as in the middle of `'a'$'\n''b'`.
        let mut is_escaping = false;
        for piece in pieces(name, self.charset) {
            let was_escaping = std::mem::take(&mut is_escaping);
            match (piece, controls) {
                (Piece::Printable('\''), _) => out.extend(br"'\''"),
                (Piece::Printable(character), _) => {
                    if was_escaping {
                        out.extend(b"''");
                    }
                    out.extend(character.encode_utf8(&mut [0; 4]).bytes());
                }
                (Piece::Hazard(bytes), Controls::Raw) => out.extend(bytes),
                (Piece::Hazard(_), Controls::Masked) => out.push(b'?'),
                (Piece::Hazard(bytes), Controls::Escaped) => {
                    if !was_escaping {
                        out.extend(b"'$'");
                    }
                    out.extend(c_style(bytes, self.charset, |_| false).bytes());
                    is_escaping = true;
                }
            }
        }
        out.extend(quote);
        out
    }
}

/// A quick test that most names pass. A name that fails it may still need no quotes.
fn is_shell_safe(name: &[u8]) -> bool {
    // A table, since a name's mix of letters and digits defeats branch prediction.
    static SAFE: [bool; 256] = {
        let mut safe = [false; 256];
        let mut byte = 0u8;
        while byte.is_ascii() {
            safe[byte as usize] =
                byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_' | b'-' | b'/');
            byte += 1;
        }
        safe
    };
    !name.is_empty() && name.iter().all(|&byte| SAFE[usize::from(byte)])
}

fn masked(piece: Piece) -> char {
    match piece {
        Piece::Printable(character) => character,
        Piece::Hazard(_) => '?',
    }
}

fn c_style(name: &[u8], charset: Charset, is_reserved: impl Fn(char) -> bool) -> String {
    let mut out = String::with_capacity(name.len());
    for piece in pieces(name, charset) {
        match piece {
            Piece::Printable(character) if character == '\\' || is_reserved(character) => {
                out.extend(['\\', character])
            }
            Piece::Printable(character) => out.push(character),
            // The bytes 7 to 13 have letters, from `\a` to `\r`.
            Piece::Hazard(&[control @ 7..=13]) => {
                out.extend(['\\', b"abtnvfr"[usize::from(control - 7)].into()]);
            }
            Piece::Hazard(bytes) => {
                for byte in bytes {
                    let _ = write!(out, "\\{byte:03o}");
                }
            }
        }
    }
    out
}

pub fn pasteable(name: &[u8]) -> String {
    // os_display lets balanced bidi controls through, and leaves `!` open to history expansion.
    let has_bang = name.contains(&b'!');
    if let Ok(text) = str::from_utf8(name) {
        // With an apostrophe it would choose double quotes, in which `!` is still expanded.
        let needs_escapes = text.contains(is_hazard) || (has_bang && text.contains('\''));
        if !needs_escapes {
            return os_display::Quoted::native(text).force(has_bang).to_string();
        }
    }
    let inside = c_style(name, Charset::Utf8, |character| character == '\'');
    format!("$'{inside}'")
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::text::arbitrary::{awkward_bytes, seeded};

    fn shown(quoting: Quoting, name: &[u8], charset: Charset) -> String {
        let quoter = Quoter {
            quoting,
            charset,
            ..Quoter::default()
        };
        String::from_utf8(quoter.name(name).into_owned()).unwrap()
    }

    #[test]
    fn each_style_spells_an_awkward_name_its_own_way() {
        let name = b"caf\xc3\xa9 \n\x1b\xff";
        assert_eq!(
            shown(Quoting::Visible, name, Charset::Utf8),
            r"café \n\x1b\xff"
        );
        assert_eq!(
            shown(Quoting::Pasteable, name, Charset::Utf8),
            r"$'café \n\033\377'"
        );
        assert_eq!(shown(Quoting::Masked, name, Charset::Utf8), "café ???");
        assert_eq!(shown(Quoting::Masked, name, Charset::Ascii), "caf?? ???");
        assert_eq!(
            shown(Quoting::C(Quotes::Always), name, Charset::Utf8),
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
        assert_eq!(shown(Quoting::Pasteable, b"a!b", Charset::Utf8), "'a!b'");
        assert_eq!(
            shown(Quoting::Pasteable, b"it's!", Charset::Utf8),
            r"$'it\'s!'"
        );
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn no_style_for_a_terminal_lets_a_hazard_through(name in awkward_bytes()) {
            use Quoting::*;
            let shell = [Controls::Masked, Controls::Escaped]
                .map(|controls| Shell(Quotes::IfNeeded, controls));
            let others = [Visible, Pasteable, Masked, C(Quotes::Always), C(Quotes::IfNeeded), Backslash, Locale('"')];
            for quoting in shell.into_iter().chain(others) {
                prop_assert!(!shown(quoting, &name, Charset::Utf8).contains(is_hazard));
            }
        }
    }
}
