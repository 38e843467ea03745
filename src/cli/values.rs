//! Reads the values that flags take.

use std::ffi::OsStr;
use std::time::Duration;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Arg, Command};

use super::line::{Artifact, Flag, Meaning, When};
use super::usage;
use crate::entry::{Kind, TimeField};
use crate::listing::Time;
use crate::listing::order::Sort;
use crate::options::{Indicator, TimeStyle};
use crate::text::escape::quoted;
use crate::text::glob::Glob;
use crate::text::pattern::Pattern;

pub const IGNORE: Parser = Parser::free(|text| Ok(Flag::Ignore(Glob::new(text)).into()));
pub const MATCH: Parser =
    Parser::free(|text| Ok(Flag::Match(Pattern::glob_or_substring(text)?).into()));
pub const TOP: Parser = Parser::free(|text| Ok(Flag::Top(top(text)?).into()));
pub const WIDTH: Parser = Parser::free(|text| Ok(Flag::Width(number(text)?).into()));
pub const SINCE: Parser = Parser::free(|text| Ok(Flag::Since(duration(text)?).into()));
pub const GIT_TIMEOUT: Parser = Parser::free(|text| Ok(Flag::GitTimeout(duration(text)?).into()));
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
pub const TIME_STYLE: Parser = Parser::among(
    || TIME_STYLES.names(),
    |text| Ok(Flag::TimeStyle(time_style(text)?).into()),
);
pub const ONLY: Parser =
    Parser::among(|| KINDS.names(), |text| Ok(Flag::Only(kinds(text)?).into()));
pub const GENERATE: Parser = Parser::among(
    || ARTIFACTS.names(),
    |text| ARTIFACTS.pick(text).map(Meaning::Generate),
);
pub const REFUSED: Parser = Parser {
    read: None,
    choices: Vec::new,
};

const WHEN: Choices<When> = Choices(&[
    ("always yes force", When::Always),
    ("auto tty if-tty", When::Auto),
    ("never no none", When::Never),
]);
const SORTS: Choices<Sort> = Choices(&[
    ("kind", Sort::Kind),
    ("relevance", Sort::Relevance),
    ("name", Sort::Name),
    ("time", Sort::Time),
    ("size", Sort::Size),
    ("extension", Sort::Extension),
    ("version", Sort::Version),
    ("none", Sort::None),
]);
const TIMES: Choices<Time> = Choices(&[
    ("mtime modification", Time::Own(TimeField::Modified)),
    ("atime access use", Time::Own(TimeField::Accessed)),
    ("ctime status", Time::Own(TimeField::Changed)),
    ("birth creation", Time::Own(TimeField::Born)),
    ("activity", Time::Activity),
]);
const INDICATORS: Choices<Indicator> = Choices(&[
    ("none", Indicator::None),
    ("slash", Indicator::Slash),
    ("classify", Indicator::Classify),
]);
const TIME_STYLES: Choices<fn() -> TimeStyle> = Choices(&[
    ("full-iso", TimeStyle::full_iso),
    ("long-iso", || {
        TimeStyle::dates("%Y-%m-%d %H:%M", "%Y-%m-%d %H:%M")
    }),
    ("iso", || TimeStyle::dates("%Y-%m-%d ", "%m-%d %H:%M")),
    ("locale", TimeStyle::locale),
    ("relative", || TimeStyle::Relative),
]);
const KINDS: Choices<Kind> = Choices(&[
    ("dirs", Kind::Dir),
    ("files", Kind::File),
    ("execs", Kind::Exec),
    ("links", Kind::Link),
]);
const ARTIFACTS: Choices<Artifact> = Choices(&[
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
    /// `None` for a flag of `ls` that is refused.
    read: Option<Read>,
    choices: fn() -> Vec<&'static str>,
}

impl Parser {
    const fn free(read: Read) -> Self {
        Self::among(Vec::new, read)
    }

    const fn among(choices: fn() -> Vec<&'static str>, read: Read) -> Self {
        Self {
            read: Some(read),
            choices,
        }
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
        let flag = || {
            arg.map_or("", |arg| arg.get_id().as_str())
                .replace(' ', "/")
        };
        let value = value.as_encoded_bytes();
        let meaning = match self.read {
            Some(read) => read(value).map_err(|problem| {
                format!("invalid value {} for {}: {problem}", quoted(value), flag())
            }),
            None => Err(usage::refusal(&flag())),
        };
        meaning.map_err(|message| clap::Error::raw(ErrorKind::ValueValidation, message))
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let choices = (self.choices)();
        (!choices.is_empty()).then(|| Box::new(choices.into_iter().map(PossibleValue::new)) as _)
    }
}

/// Values by their names, synonyms after the first. As in `ls`, a name may be cut short as long
/// as only one value fits.
struct Choices<T: 'static>(&'static [(&'static str, T)]);

impl<T: Copy> Choices<T> {
    fn names(&self) -> Vec<&'static str> {
        self.0
            .iter()
            .filter_map(|(names, _)| names.split(' ').next())
            .collect()
    }

    fn pick(&self, text: &[u8]) -> Result<T, String> {
        let fits = |names: &str| {
            names
                .split(' ')
                .any(|name| name.as_bytes().starts_with(text))
        };
        let mut fitting = self.0.iter().filter(|(names, _)| fits(names));
        match (fitting.next(), fitting.next()) {
            (Some((_, value)), None) => Ok(*value),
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
    // Too large to count to is as good as no limit.
    Ok(String::from_utf8_lossy(text).parse().unwrap_or(usize::MAX))
}

fn top(text: &[u8]) -> Result<Option<usize>, String> {
    let count = (text != b"all").then(|| number(text)).transpose();
    count.map_err(|expected| format!("{expected}, or all"))
}

pub fn duration(text: &[u8]) -> Result<Duration, &'static str> {
    // The table's `mo` is the one unit that humantime lacks.
    let text = String::from_utf8_lossy(text)
        .replace("month", "mo")
        .replace("mo", "month");
    humantime::parse_duration(&text)
        .map_err(|_| "expected a duration such as 250ms, 2s, 30min, 2h, 3d, 1w or 6mo")
}

fn time(text: &[u8]) -> Result<Time, String> {
    // As in `ls`, which has no activity.
    TIMES.pick(if matches!(text, b"a" | b"ac") {
        b"access"
    } else {
        text
    })
}

fn kinds(text: &[u8]) -> Result<Vec<Kind>, String> {
    text.split(|&byte| byte == b',')
        .map(|name| KINDS.pick(name))
        .collect()
}

fn time_style(text: &[u8]) -> Result<TimeStyle, String> {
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

pub fn time_style_variable(value: &OsStr) -> Result<TimeStyle, String> {
    let value = value.as_encoded_bytes();
    time_style(value.strip_prefix(b"posix-").unwrap_or(value))
        .map_err(|problem| format!("invalid TIME_STYLE {}: {problem}", quoted(value)))
}
