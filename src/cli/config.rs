//! The user's config file. It is only ever read, and a fault in it never stops a listing.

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

/// A cause and its byte offset in the text.
type Fault = (usize, String);

impl Config {
    /// A file with a fault is reported and set aside whole, since half of it may mislead.
    pub fn load(line: &CommandLine, env: &Environment, report: &mut Report) -> Self {
        let named = env.var("WODILIST_CONFIG").map(PathBuf::from);
        let is_named = named.is_some();
        let wanted = named.or_else(|| usual_place(env));
        let Some(file) = wanted.filter(|_| !line.has(|flag| matches!(flag, Flag::NoConfig))) else {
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

fn read<T, E: std::fmt::Display>(
    key: &str,
    values: &[Spanned<String>],
    parse: impl Fn(&str) -> Result<T, E>,
) -> Result<Vec<T>, Fault> {
    let read = |value: &Spanned<String>| {
        let (offset, shown) = (value.span().start, quoted(value.get_ref().as_bytes()));
        parse(value.get_ref()).map_err(|problem| (offset, format!("{shown} in {key}: {problem}")))
    };
    values.iter().map(read).collect()
}

fn defaults(values: &[Spanned<String>]) -> Result<Vec<Flag>, Fault> {
    let words = Vec::from_iter(values.iter().map(|value| value.get_ref().as_str()));
    if words.is_empty() {
        return Ok(Vec::new());
    }
    parse::parse_defaults(&words).or_else(|problem| {
        // To name the bad word's line, skip what parses: a flag alone, or a flag and its value.
        let are_flags = |words| parse::parse_defaults(words).is_ok();
        let parses = |at, length| words.get(at..at + length).is_some_and(are_flags);
        let mut at = 0;
        while let Some(length) = [1, 2].into_iter().find(|&length| parses(at, length)) {
            at += length;
        }
        let bad = at.min(values.len() - 1);
        read("defaults", &values[bad..], |_| Err(&problem))
    })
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
