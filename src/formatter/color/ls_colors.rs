//! Reads `LS_COLORS`. The `lscolors` crate builds two automata on every run, which takes longer
//! than a small listing.

use std::borrow::Cow;
use std::cell::LazyCell;

/// The colours that `ls` uses for the keys that the variable leaves out.
const DEFAULTS_OF_LS: &[u8] =
    b"di=01;34:ln=01;36:pi=33:so=01;35:bd=01;33:cd=01;33:ex=01;32:su=37;41:sg=30;43:st=37;44:ow=34;42:tw=30;42";

/// Our colours when the variable is not set. They avoid yellow and bold green, which are hard to
/// read on a light theme.
const OUR_DEFAULTS: &[u8] =
    b"di=34;1:ln=36:pi=35:so=35:bd=35;1:cd=35;1:ex=32:su=37;41:sg=30;43:ow=30;42:tw=30;42";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Key {
    Left,
    Right,
    End,
    Reset,
    Erase,
    Normal,
    File,
    Directory,
    Link,
    Orphan,
    Missing,
    Fifo,
    Socket,
    BlockDevice,
    CharDevice,
    Executable,
    HardLinked,
    Setuid,
    Setgid,
    Sticky,
    OtherWritable,
    StickyOtherWritable,
}

/// In the order of [`Key`].
const KEYS: [[u8; 2]; 22] = [
    *b"lc", *b"rc", *b"ec", *b"rs", *b"cl", *b"no", *b"fi", *b"di", *b"ln", *b"or", *b"mi", *b"pi",
    *b"so", *b"bd", *b"cd", *b"ex", *b"mh", *b"su", *b"sg", *b"st", *b"ow", *b"tw",
];

#[derive(Default)]
pub struct LsColors<'a> {
    values: [Option<Text<'a>>; KEYS.len()],
    /// `ln=target`: a link takes the colour of what it leads to.
    pub links_as_targets: bool,
    pub endings: Endings<'a>,
}

impl<'a> LsColors<'a> {
    /// Entries that are malformed or unknown are skipped.
    pub fn parse(variable: Option<&'a [u8]>) -> Self {
        let mut colors = Self::default();
        let layers = match variable {
            Some(variable) => [DEFAULTS_OF_LS, variable],
            None => [OUR_DEFAULTS, b""],
        };
        let pairs = layers
            .into_iter()
            .flat_map(|layer| layer.split(|&byte| byte == b':'))
            .filter_map(key_and_value);
        // A colour is digits and semicolons, unless `lc` replaces the escape sequence around it.
        let has_own_codes = LazyCell::new(|| pairs.clone().any(|(key, _)| key == b"lc"));
        for (key, value) in pairs.clone() {
            if value.iter().all(|byte| matches!(byte, b'0'..=b'9' | b';')) {
                colors.set(key, value.into());
            } else if key == b"ln" && value == b"target" {
                colors.links_as_targets = true;
            } else if matches!(key, b"rc" | b"ec" | b"cl") || *has_own_codes {
                colors.set(key, unescape(value));
            }
        }
        colors
    }

    fn set(&mut self, key: &'a [u8], value: Text<'a>) {
        if let [b'*', ending @ ..] = key {
            self.endings.add(unescape(ending), value);
        } else if let Some(index) = KEYS.iter().position(|known| known == key) {
            self.values[index] = Some(value);
            if index == Key::Link as usize {
                self.links_as_targets = false;
            }
        }
    }

    pub fn get(&self, key: Key) -> Option<&[u8]> {
        if let Some(value) = &self.values[key as usize] {
            return Some(value);
        }
        match key {
            Key::Left => Some(b"\x1b["),
            Key::Right => Some(b"m"),
            Key::Reset => Some(b"0"),
            Key::Erase => Some(b"\x1b[K"),
            _ => None,
        }
    }

    pub fn is_colored(&self, key: Key) -> bool {
        !matches!(self.get(key), None | Some(b"" | b"0" | b"00"))
    }
}

/// Splits `di=01;34` at its last `=`.
fn key_and_value(entry: &[u8]) -> Option<(&[u8], &[u8])> {
    let equals = entry.iter().rposition(|&byte| byte == b'=')?;
    Some((&entry[..equals], &entry[equals + 1..]))
}

type Text<'a> = Cow<'a, [u8]>;

const BUCKETS: usize = 32;

/// The colours that go by the end of a name, such as `*.tar`, filed by their last letter.
#[derive(Default)]
pub struct Endings<'a> {
    buckets: [Vec<Ending<'a>>; BUCKETS],
}

struct Ending<'a> {
    text: Text<'a>,
    color: Text<'a>,
    /// The last four bytes of `text`. Comparing these first rules out most names at once.
    tail: u32,
    /// The bits of `tail` that count, since `text` may be shorter than four bytes.
    mask: u32,
}

impl Ending<'_> {
    /// Whether `name` has this ending, in any letter case.
    fn matches(&self, name: &[u8], name_tail: u32) -> bool {
        if self.tail != name_tail & self.mask {
            return false;
        }
        let Some(start) = name.len().checked_sub(self.text.len()) else {
            return false;
        };
        name[start..].eq_ignore_ascii_case(&self.text)
    }
}

impl<'a> Endings<'a> {
    pub fn add(&mut self, text: Text<'a>, color: Text<'a>) {
        let mask = text.iter().fold(0, |mask, _| mask << 8 | 0xff);
        self.buckets[bucket(&text)].push(Ending {
            tail: tail(&text),
            mask,
            text,
            color,
        });
    }

    /// Letter case is ignored, except that an exact match wins. Otherwise the last one given does.
    pub fn color(&self, name: &[u8]) -> Option<&[u8]> {
        let name_tail = tail(name);
        let best = self.buckets[bucket(name)]
            .iter()
            .filter(|ending| ending.matches(name, name_tail))
            .max_by_key(|ending| name.ends_with(&ending.text))?;
        Some(&best.color)
    }
}

/// A name can only match the endings that share its last letter, in either case.
fn bucket(text: &[u8]) -> usize {
    text.last().map_or(0, |&byte| usize::from(byte) % BUCKETS)
}

/// The last four bytes, the same in either case.
fn tail(text: &[u8]) -> u32 {
    let last = text[text.len().saturating_sub(4)..].iter();
    last.fold(0, |tail, &byte| tail << 8 | u32::from(byte | 0x20))
}

/// The notation of `dircolors`: `\e`, `\033`, `\x1b`, `^[`, and `\_` for a space.
fn unescape(mut text: &[u8]) -> Text<'_> {
    if !text.iter().any(|byte| matches!(byte, b'\\' | b'^')) {
        return text.into();
    }
    let mut bytes = Vec::new();
    while let Some((byte, rest)) = unescape_first(text) {
        bytes.push(byte);
        text = rest;
    }
    bytes.into()
}

/// The first byte that `text` stands for, and the rest of `text`.
fn unescape_first(text: &[u8]) -> Option<(u8, &[u8])> {
    match text {
        [] => None,
        [b'\\', b'0'..=b'7', ..] => Some(leading_number(&text[1..], 8)),
        [b'\\', b'x' | b'X', rest @ ..] => Some(leading_number(rest, 16)),
        [b'\\', letter, rest @ ..] => Some((escaped_letter(*letter), rest)),
        [b'^', letter @ b'?'..=b'~', rest @ ..] => Some((letter.to_ascii_uppercase() ^ 0x40, rest)),
        [byte, rest @ ..] => Some((*byte, rest)),
    }
}

/// The number at the start of `text`, modulo 256, and the rest of `text`.
fn leading_number(mut text: &[u8], radix: u8) -> (u8, &[u8]) {
    let mut number = 0u8;
    while let [first, rest @ ..] = text
        && let Some(digit) = char::from(*first).to_digit(radix.into())
    {
        number = number.wrapping_mul(radix).wrapping_add(digit as u8);
        text = rest;
    }
    (number, text)
}

/// What `letter` means after a backslash.
fn escaped_letter(letter: u8) -> u8 {
    match letter {
        b'a' => 0x07,
        b'b' => 0x08,
        b'e' => 0x1b,
        b'f' => 0x0c,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'v' => 0x0b,
        b'?' => 0x7f,
        b'_' => b' ',
        other => other,
    }
}
