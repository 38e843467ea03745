//! Shell patterns for one name, as `fnmatch` reads them.
//!
//! The glob crates cannot stand in for `ls -I`: `glob` takes only UTF-8, in `fast-glob` a `?`
//! is one byte, and neither knows `[[:digit:]]`.

use super::escape::first_char;

/// A character, or a byte that is not part of one. Such bytes are numbered after `char::MAX`.
type Unit = u32;

#[derive(Clone, Debug)]
pub struct Glob {
    tokens: Vec<Token>,
    has_unclosed_bracket: bool,
}

#[derive(Clone, Debug)]
enum Token {
    Star,
    Any,
    Exactly(Unit),
    Set { negated: bool, members: Vec<Member> },
}

#[derive(Clone, Debug)]
enum Member {
    Range(Unit, Unit),
    Class(fn(char) -> bool),
}

impl Glob {
    /// Every pattern means something: a `[` that is never closed is an ordinary character.
    pub fn new(mut pattern: &[u8]) -> Self {
        let mut glob = Self {
            tokens: Vec::new(),
            has_unclosed_bracket: false,
        };
        while let Some((unit, rest)) = split_escaped(pattern) {
            let (token, rest) = match pattern[0] {
                b'*' => (Token::Star, rest),
                b'?' => (Token::Any, rest),
                b'[' => parse_set(rest).unwrap_or_else(|| {
                    glob.has_unclosed_bracket = true;
                    (Token::Exactly(unit), rest)
                }),
                _ => (Token::Exactly(unit), rest),
            };
            glob.tokens.push(token);
            pattern = rest;
        }
        glob
    }

    pub fn has_unclosed_bracket(&self) -> bool {
        self.has_unclosed_bracket
    }

    /// As in a shell, where only a dot matches a leading dot.
    pub fn matches_as_shell(&self, name: &[u8]) -> bool {
        let starts_plainly = matches!(self.tokens.first(), Some(Token::Exactly(_)));
        (starts_plainly || !name.starts_with(b".")) && self.matches(name)
    }

    pub fn matches(&self, mut name: &[u8]) -> bool {
        let mut tokens = &self.tokens[..];
        // After a mismatch, the latest star takes one more unit and matching goes on from there.
        // Earlier stars never need to, which keeps the time polynomial. This holds the tokens after
        // that star, and the part of the name that it has not taken.
        let mut latest_star = None;
        loop {
            match (tokens.split_first(), split_unit(name)) {
                (None, None) => return true,
                (Some((Token::Star, after)), _) => {
                    latest_star = Some((after, name));
                    tokens = after;
                }
                (Some((token, after)), Some((unit, rest))) if token.accepts(unit) => {
                    tokens = after;
                    name = rest;
                }
                _ => {
                    let Some((after, taken_from)) = latest_star else {
                        return false;
                    };
                    let Some((_, rest)) = split_unit(taken_from) else {
                        return false;
                    };
                    latest_star = Some((after, rest));
                    tokens = after;
                    name = rest;
                }
            }
        }
    }
}

impl Token {
    fn accepts(&self, unit: Unit) -> bool {
        match self {
            Self::Star | Self::Any => true,
            Self::Exactly(expected) => unit == *expected,
            Self::Set { negated, members } => {
                let is_member = members.iter().any(|member| match *member {
                    Member::Range(low, high) => (low..=high).contains(&unit),
                    Member::Class(test) => char::from_u32(unit).is_some_and(test),
                });
                is_member != *negated
            }
        }
    }
}

/// Reads what follows a `[`, up to and including its `]`.
fn parse_set(pattern: &[u8]) -> Option<(Token, &[u8])> {
    let negated = matches!(pattern.first(), Some(b'!' | b'^'));
    let mut rest = &pattern[usize::from(negated)..];
    let mut members = Vec::new();
    // A `]` in first place is a member, and does not close the set.
    while members.is_empty() || !rest.starts_with(b"]") {
        let (member, after) = parse_class(rest).or_else(|| parse_range(rest))?;
        members.push(member);
        rest = after;
    }
    Some((Token::Set { negated, members }, &rest[1..]))
}

/// Reads a range such as `a-z`, or a single character.
fn parse_range(pattern: &[u8]) -> Option<(Member, &[u8])> {
    let (low, rest) = split_escaped(pattern)?;
    let (high, rest) = match rest {
        [b'-', next, ..] if *next != b']' => split_escaped(&rest[1..])?,
        _ => (low, rest),
    };
    Some((Member::Range(low, high), rest))
}

/// Reads a class such as `[:digit:]`.
fn parse_class(pattern: &[u8]) -> Option<(Member, &[u8])> {
    let pattern = pattern.strip_prefix(b"[:")?;
    let name_length = pattern.iter().position(|&byte| byte == b':')?;
    let (name, rest) = pattern.split_at(name_length);
    let test: fn(char) -> bool = match name {
        b"alnum" => char::is_alphanumeric,
        b"alpha" => char::is_alphabetic,
        b"blank" => |c| c == ' ' || c == '\t',
        b"cntrl" => char::is_control,
        b"digit" => |c| c.is_ascii_digit(),
        b"graph" => |c| !c.is_control() && !c.is_whitespace(),
        b"lower" => char::is_lowercase,
        b"print" => |c| !c.is_control(),
        b"punct" => |c| c.is_ascii_punctuation(),
        b"space" => char::is_whitespace,
        b"upper" => char::is_uppercase,
        b"xdigit" => |c| c.is_ascii_hexdigit(),
        _ => return None,
    };
    Some((Member::Class(test), rest.strip_prefix(b":]")?))
}

/// Like [`split_unit`], but a backslash stands for the unit after it.
fn split_escaped(pattern: &[u8]) -> Option<(Unit, &[u8])> {
    match pattern {
        [b'\\', escaped @ ..] if !escaped.is_empty() => split_unit(escaped),
        _ => split_unit(pattern),
    }
}

fn split_unit(bytes: &[u8]) -> Option<(Unit, &[u8])> {
    let (&first, rest) = bytes.split_first()?;
    if first.is_ascii() {
        return Some((first.into(), rest));
    }
    Some(match first_char(bytes) {
        Some(character) => (character.into(), &bytes[character.len_utf8()..]),
        None => (Unit::from(char::MAX) + Unit::from(first), rest),
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::text::arbitrary::{awkward_bytes, bytes_from, seeded};

    #[test]
    fn patterns_mean_what_they_do_in_a_shell() {
        for (pattern, name, expected) in [
            ("*.rs", "main.rs", true),
            ("*.rs", "main.rst", false),
            ("*a*b", "xaxbxb", true),
            ("caf?", "café", true),
            ("[a-c]x", "bx", true),
            ("[!a-c]x", "bx", false),
            ("[]-]", "]", true),
            ("[[:digit:]]*", "9lives", true),
            (r"\*", "*", true),
            (r"\*", "a", false),
            ("a[", "a[", true),
            ("*rc", ".bashrc", false),
            (".*rc", ".bashrc", true),
        ] {
            let matched = Glob::new(pattern.as_bytes()).matches_as_shell(name.as_bytes());
            assert_eq!(matched, expected, "{pattern} on {name}");
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn a_leading_star_only_widens_any_pattern(
            pattern in bytes_from(&["*", "?", "[", "]", "!", "-", "\\", "[:alpha:]", "a", "é"]),
            name in awkward_bytes(),
        ) {
            let wider = Glob::new(&[b"*", &*pattern].concat());
            prop_assert!(wider.matches(&name) || !Glob::new(&pattern).matches(&name));
        }
    }
}
