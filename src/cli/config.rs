//! The user's config file. It is only ever read, and a fault in it never stops a listing.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Deserialize;
use toml::Spanned;

use super::command_line::{CommandLine, Flag};
use super::{parse, values};
use crate::scorer::{Roles, Rule};
use crate::system::environment::Environment;
use crate::system::report::{Report, cause};
use crate::system::{bounded_read, path};
use crate::text::escape::{quoted, visible};

#[derive(Debug, Default)]
pub struct Config {
    pub defaults: Vec<Flag>,
    pub roles: Roles,
    pub timeout: Option<Duration>,
    pub trusted: Vec<PathBuf>,
    pub skipped: Vec<PathBuf>,
}

/// The stored format. Keys may be added; none may be renamed or change its meaning.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct File {
    defaults: Vec<Spanned<String>>,
    noise: Vec<Spanned<String>>,
    entry: Vec<Spanned<String>>,
    git: GitTable,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a table")]
struct GitTable {
    timeout: Option<Spanned<String>>,
    trust: Vec<Spanned<String>>,
    skip: Vec<Spanned<String>>,
}

/// A byte offset in the text, and what is wrong there.
type Fault = (usize, String);

impl Config {
    /// A file with a fault is reported and set aside whole, since half of it may mislead.
    pub fn load(line: &CommandLine, env: &Environment, report: &mut Report) -> Self {
        if line.has(|flag| matches!(flag, Flag::NoConfig)) {
            return Self::default();
        }
        let named = env.var("WODILIST_CONFIG").map(PathBuf::from);
        let is_named = named.is_some();
        let Some(file) = named.or_else(|| usual_place(env)) else {
            return Self::default();
        };
        let config = match bounded_read::read(&file) {
            Ok(Some(bytes)) => {
                Self::parse(&bytes, env).map_err(|(line, why)| format!(":{line}: {why}"))
            }
            Ok(None) if is_named => Err(": WODILIST_CONFIG names no such file".to_owned()),
            Ok(None) => Ok(Self::default()),
            Err(error) => Err(format!(": {}", cause(&error))),
        };
        config.unwrap_or_else(|fault| {
            let file = visible(path::bytes(&file));
            report.notice(format!("{file}{fault} (config not used)"));
            Self::default()
        })
    }

    /// Fails with a line number and a cause.
    fn parse(bytes: &[u8], env: &Environment) -> Result<Self, (usize, String)> {
        let advice = "not UTF-8 or UTF-16; save the file as UTF-8";
        let text = decode(bytes).map_err(|line| (line, advice.to_owned()))?;
        let file = toml::from_str(&text).map_err(|error| {
            let cause = visible(error.message().replace('\n', ", ").as_bytes());
            (error.span().unwrap_or_default().start, cause)
        });
        file.and_then(|file| Self::from_file(file, env))
            .map_err(|(offset, cause)| (line_at(text.as_bytes(), offset), cause))
    }

    fn from_file(file: File, env: &Environment) -> Result<Self, Fault> {
        let directory = |text: &str| match env.expand_home(Path::new(text)) {
            Some(dir) if dir.is_absolute() => Ok(dir),
            _ => Err("expected an absolute path, or one that starts with ~/"),
        };
        let duration = |text: &str| values::duration(text.as_bytes());
        Ok(Self {
            defaults: defaults(&file.defaults)?,
            roles: Roles {
                noise: read("noise", &file.noise, Rule::parse)?,
                entry: read("entry", &file.entry, Rule::parse)?,
            },
            timeout: read("timeout", file.git.timeout.as_slice(), duration)?.pop(),
            trusted: read("trust", &file.git.trust, directory)?,
            skipped: read("skip", &file.git.skip, directory)?,
        })
    }
}

fn usual_place(env: &Environment) -> Option<PathBuf> {
    Some(env.config_home()?.join("wodilist").join("config.toml"))
}

fn read<T, E: Display>(
    key: &str,
    values: &[Spanned<String>],
    parse: impl Fn(&str) -> Result<T, E>,
) -> Result<Vec<T>, Fault> {
    values
        .iter()
        .map(|value| parse(value.get_ref()).map_err(|problem| fault_in(key, value, problem)))
        .collect()
}

fn fault_in(key: &str, value: &Spanned<String>, problem: impl Display) -> Fault {
    let shown = quoted(value.get_ref().as_bytes());
    (value.span().start, format!("{shown} in {key}: {problem}"))
}

fn defaults(values: &[Spanned<String>]) -> Result<Vec<Flag>, Fault> {
    let words: Vec<&str> = values
        .iter()
        .map(|value| value.get_ref().as_str())
        .collect();
    if words.is_empty() {
        return Ok(Vec::new());
    }
    parse::parse_defaults(&words).map_err(|problem| {
        let bad = &values[first_bad_word(&words)];
        fault_in("defaults", bad, problem)
    })
}

/// Skips what parses: a flag alone, or a flag and its value.
fn first_bad_word(words: &[&str]) -> usize {
    let parses = |start: usize, length: usize| {
        let some = words.get(start..start + length);
        some.is_some_and(|some| parse::parse_defaults(some).is_ok())
    };
    let mut start = 0;
    while let Some(length) = [1, 2].into_iter().find(|&length| parses(start, length)) {
        start += length;
    }
    start.min(words.len() - 1)
}

/// The text, however an editor saved it, or the line where it stops being readable.
fn decode(bytes: &[u8]) -> Result<String, usize> {
    let text = match bytes {
        // UTF-32, whose little-endian mark starts like that of UTF-16.
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => return Err(1),
        // Without a mark, the zero half of the first character tells the byte order.
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, _, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => str::from_utf8(bytes)
            .map_err(|error| line_at(bytes, error.valid_up_to()))?
            .to_owned(),
    };
    Ok(text
        .trim_start_matches('\u{feff}')
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

fn line_at(text: &[u8], offset: usize) -> usize {
    let before = text.iter().take(offset);
    1 + before.filter(|&&byte| byte == b'\n').count()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, usize> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::new();
    let last_line = |text: &str| line_at(text.as_bytes(), text.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(character.map_err(|_| last_line(&text))?);
    }
    if odd_byte.is_empty() {
        Ok(text)
    } else {
        Err(last_line(&text))
    }
}
