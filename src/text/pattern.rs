//! The patterns of `--match` and of the config file.

use super::glob::Glob;

/// Bounds what `{a,b}{c,d}...` can multiply into.
const MOST_ALTERNATIVES: usize = 1024;

#[derive(Clone, Debug)]
pub enum Pattern {
    /// One glob for each choice among its braces.
    Globs(Vec<Glob>),
    /// Held in lower case.
    Substring(String),
}

impl Pattern {
    /// A glob if `text` has glob characters, else a substring that ignores case.
    pub fn glob_or_substring(text: &[u8]) -> Result<Self, &'static str> {
        if text.iter().any(|byte| b"*?[{".contains(byte)) {
            return Self::glob(text);
        }
        match str::from_utf8(text) {
            Ok(text) => Ok(Self::Substring(lower_case(text))),
            // Stray bytes have no case, and a glob compares them exactly.
            Err(_) => Self::glob(&[b"*", text, b"*"].concat()),
        }
    }

    pub fn glob(text: &[u8]) -> Result<Self, &'static str> {
        if text.contains(&b'/') {
            return Err("a pattern matches one name, so it cannot hold '/'");
        }
        let globs: Vec<_> = expand_braces(text)?
            .iter()
            .map(|text| Glob::new(text))
            .collect();
        if globs.iter().any(Glob::has_unclosed_bracket) {
            return Err(r"a '[' is never closed; write '\[' for the character");
        }
        Ok(Self::Globs(globs))
    }

    pub fn has_slash(&self) -> bool {
        matches!(self, Self::Substring(part) if part.contains('/'))
    }

    pub fn matches(&self, name: &[u8]) -> bool {
        match self {
            Self::Globs(globs) => globs.iter().any(|glob| glob.matches(name)),
            Self::Substring(part) => lower_case(&String::from_utf8_lossy(name)).contains(part),
        }
    }
}

/// Letter by letter, so that a part of a name lowers as it does inside the whole.
fn lower_case(text: &str) -> String {
    text.chars().flat_map(char::to_lowercase).collect()
}

/// Turns `*.{png,jpg}` into `*.png` and `*.jpg`, in no particular order.
fn expand_braces(text: &[u8]) -> Result<Vec<Vec<u8>>, &'static str> {
    let mut done = Vec::new();
    let mut pending = vec![text.to_vec()];
    while let Some(text) = pending.pop() {
        let cuts = first_group(&text)?;
        let (Some(&open), Some(&close)) = (cuts.first(), cuts.last()) else {
            done.push(text);
            continue;
        };
        let choices = cuts.len() - 1;
        if done.len() + pending.len() + choices > MOST_ALTERNATIVES {
            return Err("its braces make more than 1024 patterns");
        }
        for choice in cuts.windows(2).map(|pair| &text[pair[0] + 1..pair[1]]) {
            pending.push([&text[..open], choice, &text[close + 1..]].concat());
        }
    }
    Ok(done)
}

/// The positions of the first `{`, of its own commas and of its `}`. Empty if there is no `{`.
fn first_group(text: &[u8]) -> Result<Vec<usize>, &'static str> {
    let mut cuts = Vec::new();
    let mut depth = 0;
    let mut bytes = text.iter().enumerate();
    while let Some((index, byte)) = bytes.next() {
        match byte {
            b'\\' => {
                let _escaped = bytes.next();
            }
            b'{' => {
                if depth == 0 {
                    cuts.push(index);
                }
                depth += 1;
            }
            b',' if depth == 1 => cuts.push(index),
            b'}' if depth == 1 => {
                cuts.push(index);
                return Ok(cuts);
            }
            b'}' if depth > 1 => depth -= 1,
            _ => {}
        }
    }
    if depth == 0 {
        Ok(cuts)
    } else {
        Err(r"a '{' is never closed; write '\{' for the character")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matches(pattern: &str, name: &str) -> bool {
        Pattern::glob_or_substring(pattern.as_bytes())
            .unwrap()
            .matches(name.as_bytes())
    }

    #[test]
    fn plain_text_is_a_substring_in_any_case() {
        assert!(matches("read", "README.md"));
        assert!(matches("ÉT", "l'été"));
        assert!(!matches("read", "Cargo.toml"));
    }

    #[test]
    fn a_glob_covers_the_whole_name_and_minds_case() {
        assert!(matches("*.{png,jp{e,}g}", "a.jpeg"));
        assert!(matches("*.{png,jp{e,}g}", ".a.jpg"));
        assert!(!matches("*.{png,jpg}", "a.PNG"));
        assert!(!matches("a?", "abc"));
        assert!(matches(r"\{a,b}*", "{a,b}c"));
    }

    #[test]
    fn a_broken_glob_is_refused_with_its_cause() {
        for (pattern, cause) in [
            ("a[b", "'['"),
            ("{a,b", "'{'"),
            ("src/*", "'/'"),
            (&"{a,b}".repeat(11), "1024"),
        ] {
            assert!(
                Pattern::glob(pattern.as_bytes())
                    .unwrap_err()
                    .contains(cause),
                "{pattern}"
            );
        }
    }
}
