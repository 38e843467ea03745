//! Reads the values that flags take.

use std::ffi::OsStr;
use std::num::NonZeroU64;
use std::time::Duration;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Arg, Command};

use super::command_line::{Artifact, Flag, FormatChoice, Meaning, When};
use crate::entry::{Kind, TimeField};
use crate::git::Base;
use crate::listing::Time;
use crate::listing::order::Sort;
use crate::options::{Flow, Indicator, Scale, TimeStyle, Units};
use crate::system::platform;
use crate::text::escape::quoted;
use crate::text::glob::Glob;
use crate::text::pattern::Pattern;
use crate::text::quoting::{Controls, Quotes, Quoting};

/// What clap hands over for `--base` without `=`. No argument can hold it.
pub const NO_VALUE: &str = "\0";

pub const IGNORE: Parser = Parser::free(|text| Ok(Flag::Ignore(Glob::new(text)).into()));
pub const HIDE: Parser = Parser::free(|text| Ok(Flag::Hide(Glob::new(text)).into()));
pub const MATCH: Parser =
    Parser::free(|text| Ok(Flag::Match(Pattern::glob_or_substring(text)?).into()));
pub const TOP: Parser = Parser::free(|text| Ok(Flag::Top(top(text)?).into()));
pub const WIDTH: Parser = Parser::free(|text| Ok(Flag::Width(number(text)?).into()));
pub const TAB_SIZE: Parser = Parser::free(|text| Ok(Flag::TabSize(number(text)?).into()));
pub const BLOCK_SIZE: Parser = Parser::free(|text| Ok(Flag::Units(block_size(text)?).into()));
pub const FORMAT: Parser =
    Parser::among(|| FORMATS.names(), |text| FORMATS.flag(text, Flag::Format));
pub const QUOTING: Parser = Parser::among(
    || QUOTINGS.names(),
    |text| QUOTINGS.flag(text, Flag::Quoting),
);
pub const SINCE: Parser = Parser::free(|text| Ok(Flag::Since(duration(text)?).into()));
pub const GIT_TIMEOUT: Parser = Parser::free(|text| Ok(Flag::GitTimeout(duration(text)?).into()));
pub const BASE: Parser = Parser::free(|text| Ok(Flag::Base(base(text)?).into()));
pub const CLASSIFY: Parser = Parser::among(|| WHEN.names(), |text| WHEN.flag(text, Flag::Classify));
pub const COLOR: Parser = Parser::among(|| WHEN.names(), |text| WHEN.flag(text, Flag::Color));
pub const HYPERLINK: Parser =
    Parser::among(|| WHEN.names(), |text| WHEN.flag(text, Flag::Hyperlink));
pub const SORT: Parser = Parser::among(|| SORTS.names(), |text| SORTS.flag(text, Flag::Sort));
pub const TIME: Parser = Parser::among(|| TIMES.names(), |text| Ok(Flag::Time(time(text)?).into()));
pub const INDICATOR: Parser = Parser::among(
    || INDICATORS.names(),
    |text| INDICATORS.flag(text, Flag::Indicator),
);
pub const TIME_STYLE: Parser =
    Parser::among(|| TIME_STYLES.names(), |text| Ok(time_style(text)?.into()));
pub const ONLY: Parser =
    Parser::among(|| KINDS.names(), |text| Ok(Flag::Only(kinds(text)?).into()));
pub const GENERATE: Parser = Parser::among(
    || ARTIFACTS.names(),
    |text| ARTIFACTS.pick(text).map(Meaning::Generate),
);

const WHEN: Words<When> = Words(&[
    ("always yes force", When::Always),
    ("auto tty if-tty", When::Auto),
    ("never no none", When::Never),
]);
const SORTS: Words<Sort> = Words(&[
    ("kind", Sort::Kind),
    ("relevance", Sort::Relevance),
    ("name", Sort::Name),
    ("time", Sort::Time),
    ("size", Sort::Size),
    ("extension", Sort::Extension),
    ("version", Sort::Version),
    ("width", Sort::Width),
    ("none", Sort::None),
]);
const TIMES: Words<Time> = Words(&[
    ("mtime modification", Time::Own(TimeField::Modified)),
    ("atime access use", Time::Own(TimeField::Accessed)),
    ("ctime status", Time::Own(TimeField::Changed)),
    ("birth creation", Time::Own(TimeField::Born)),
    ("activity", Time::Activity),
    ("commit", Time::Commit),
]);
const INDICATORS: Words<Indicator> = Words(&[
    ("none", Indicator::None),
    ("slash", Indicator::Slash),
    ("file-type", Indicator::FileType),
    ("classify", Indicator::Classify),
]);
const FORMATS: Words<FormatChoice> = Words(&[
    ("long verbose", FormatChoice::Long),
    ("single-column", FormatChoice::Names),
    ("vertical", FormatChoice::Grid(Flow::Down)),
    ("across horizontal", FormatChoice::Grid(Flow::Across)),
    ("commas", FormatChoice::Commas),
]);
#[rustfmt::skip]
const QUOTINGS: Words<Quoting> = Words(&[
    ("literal", Quoting::Literal),
    ("shell", Quoting::Shell(Quotes::IfNeeded, Controls::Raw)),
    ("shell-always", Quoting::Shell(Quotes::Always, Controls::Raw)),
    ("shell-escape", Quoting::Shell(Quotes::IfNeeded, Controls::Escaped)),
    ("shell-escape-always", Quoting::Shell(Quotes::Always, Controls::Escaped)),
    ("c", Quoting::C(Quotes::Always)),
    ("c-maybe", Quoting::C(Quotes::IfNeeded)),
    ("escape", Quoting::Backslash),
    ("locale", Quoting::Locale('\'')),
    ("clocale", Quoting::Locale('"')),
]);
const TIME_STYLES: Words<fn() -> TimeStyle> = Words(&[
    ("full-iso", TimeStyle::full_iso),
    ("long-iso", || {
        TimeStyle::dates("%Y-%m-%d %H:%M", "%Y-%m-%d %H:%M")
    }),
    ("iso", || TimeStyle::dates("%Y-%m-%d ", "%m-%d %H:%M")),
    ("locale", || TimeStyle::Locale),
    ("relative", || TimeStyle::Relative),
]);
const KINDS: Words<Kind> = Words(&[
    ("dirs", Kind::Dir),
    ("files", Kind::File),
    ("execs", Kind::Exec),
    ("links", Kind::Link),
]);
const ARTIFACTS: Words<Artifact> = Words(&[
    ("bash", Artifact::Bash),
    ("zsh", Artifact::Zsh),
    ("fish", Artifact::Fish),
    ("powershell", Artifact::PowerShell),
    ("man", Artifact::Manual),
]);

/// Fails with what was expected instead.
type Read = fn(&[u8]) -> Result<Meaning, String>;

#[derive(Clone)]
pub struct Parser {
    read: Read,
    choices: fn() -> Vec<&'static str>,
}

impl Parser {
    const fn free(read: Read) -> Self {
        Self::among(Vec::new, read)
    }

    const fn among(choices: fn() -> Vec<&'static str>, read: Read) -> Self {
        Self { read, choices }
    }

    /// `source` names the flag or the variable, for the message.
    pub fn read(&self, value: &OsStr, source: &str) -> Result<Meaning, String> {
        let value = value.as_encoded_bytes();
        (self.read)(value)
            .map_err(|problem| format!("invalid value {} for {source}: {problem}", quoted(value)))
    }
}

impl TypedValueParser for Parser {
    type Value = Meaning;

    fn parse_ref(
        &self,
        _: &Command,
        arg: Option<&Arg>,
        value: &OsStr,
    ) -> Result<Meaning, clap::Error> {
        let names = arg.map_or("", |arg| arg.get_id().as_str());
        let meaning = self.read(value, &names.replace(' ', "/"));
        meaning.map_err(|message| clap::Error::raw(ErrorKind::ValueValidation, message))
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let choices = (self.choices)();
        if choices.is_empty() {
            return None;
        }
        Some(Box::new(choices.into_iter().map(PossibleValue::new)))
    }
}

/// Values by their names, synonyms after the first. As in `ls`, a name may be cut short as long
/// as only one value fits.
struct Words<T: 'static>(&'static [(&'static str, T)]);

impl<T: Copy> Words<T> {
    fn names(&self) -> Vec<&'static str> {
        self.0
            .iter()
            .filter_map(|(names, _)| names.split(' ').next())
            .collect()
    }

    fn pick(&self, text: &[u8]) -> Result<T, String> {
        let mut abbreviated = Vec::new();
        for &(names, value) in self.0 {
            let names = || names.split(' ').map(str::as_bytes);
            if names().any(|name| name == text) {
                return Ok(value);
            }
            if names().any(|name| name.starts_with(text)) {
                abbreviated.push(value);
            }
        }
        match abbreviated[..] {
            [only] => Ok(only),
            _ => Err(format!("expected one of {}", self.names().join(", "))),
        }
    }

    fn flag(&self, text: &[u8], flag: fn(T) -> Flag) -> Result<Meaning, String> {
        Ok(flag(self.pick(text)?).into())
    }
}

fn number(text: &[u8]) -> Result<usize, &'static str> {
    if text.is_empty() || !text.iter().all(u8::is_ascii_digit) {
        return Err("expected a whole number, 0 or more");
    }
    // A number that overflows means no limit.
    Ok(String::from_utf8_lossy(text).parse().unwrap_or(usize::MAX))
}

fn top(text: &[u8]) -> Result<Option<usize>, String> {
    if text == b"all" {
        return Ok(None);
    }
    let count = number(text).map_err(|expected| format!("{expected}, or all"))?;
    Ok(Some(count))
}

pub fn duration(text: &[u8]) -> Result<Duration, &'static str> {
    // The table shows `3mo ago`, so `mo` has to work too. humantime knows only `month`.
    let text = String::from_utf8_lossy(text)
        .replace("month", "mo")
        .replace("mo", "month");
    humantime::parse_duration(&text)
        .map_err(|_| "expected a duration such as 250ms, 2s, 30min, 2h, 3d, 1w or 6mo")
}

fn base(text: &[u8]) -> Result<Option<Base>, &'static str> {
    match text {
        b"" => Err("expected a branch, a tag or a commit; without '=' it is the trunk"),
        b"HEAD" => Ok(None),
        _ if text == NO_VALUE.as_bytes() => Ok(Some(Base::Trunk)),
        _ => Ok(Some(Base::Named(platform::os_str(text).into_owned()))),
    }
}

fn time(text: &[u8]) -> Result<Time, String> {
    // `ls` takes these as short for `access`, and our `activity` must not make them ambiguous.
    match text {
        b"a" | b"ac" => TIMES.pick(b"access"),
        _ => TIMES.pick(text),
    }
}

fn kinds(text: &[u8]) -> Result<Vec<Kind>, String> {
    text.split(|&byte| byte == b',')
        .map(|name| KINDS.pick(name))
        .collect()
}

fn time_style(text: &[u8]) -> Result<Flag, String> {
    match text.strip_prefix(b"posix-") {
        Some(style) => plain_time_style(style).map(Flag::PosixTimeStyle),
        None => plain_time_style(text).map(Flag::TimeStyle),
    }
}

fn plain_time_style(text: &[u8]) -> Result<TimeStyle, String> {
    let Some(formats) = text.strip_prefix(b"+") else {
        return TIME_STYLES
            .pick(text)
            .map(|style| style())
            .map_err(|names| names + ", +FORMAT");
    };
    let formats = str::from_utf8(formats).map_err(|_| "expected a format in UTF-8")?;
    match formats.split('\n').collect::<Vec<_>>()[..] {
        [both] => Ok(TimeStyle::dates(both, both)),
        [old, recent] => Ok(TimeStyle::dates(old, recent)),
        _ => Err("expected at most two lines, for old and for recent times".to_owned()),
    }
}

/// `512`, `4K`, `MB`, `'1`, `si`.
fn block_size(text: &[u8]) -> Result<Units, &'static str> {
    let text = String::from_utf8_lossy(text);
    let ungrouped = text.strip_prefix('\'');
    let scale = match ungrouped.unwrap_or(&text) {
        "" => None,
        word if "human-readable".starts_with(word) => Some(Scale::Binary),
        word if "si".starts_with(word) => Some(Scale::Decimal),
        size => fixed_scale(size),
    };
    Ok(Units {
        scale: scale.ok_or("expected a size such as 512, 4K, M or MB, or human-readable, or si")?,
        is_grouped: ungrouped.is_some(),
    })
}

fn fixed_scale(size: &str) -> Option<Scale> {
    let unit = size.trim_start_matches(|character: char| character.is_ascii_digit());
    let count = &size[..size.len() - unit.len()];
    let (mut bytes, mut suffix) = size_unit(unit)?;
    if !count.is_empty() {
        let count: NonZeroU64 = count.parse().ok()?;
        bytes = bytes.checked_mul(count.get())?;
        // As in `ls`, `--block-size=K` prints the `K` after each size, and `1K` does not.
        suffix.clear();
    }
    Some(Scale::Fixed { bytes, suffix })
}

/// The bytes in a unit such as `k` or `MB`, and how `ls` spells it.
fn size_unit(text: &str) -> Option<(u64, String)> {
    if text.is_empty() {
        return Some((1, String::new()));
    }
    let (prefix, ending) = text.split_at_checked(1)?;
    let prefix = prefix.to_ascii_uppercase();
    let base: u64 = match ending {
        "" | "iB" => 1024,
        "B" => 1000,
        _ => return None,
    };
    let power = "KMGTPE".find(&prefix)? as u32 + 1;
    Some((base.pow(power), (prefix + ending).replace("KB", "kB")))
}
