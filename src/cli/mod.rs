//! The front-end: turns arguments into a [`CommandLine`] and decides nothing else.

mod flags;
mod generate;
mod help;
mod usage;
mod values;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};

use generate::Artifact;
pub use values::{duration, time_style_variable};

use crate::options::{CommandLine, Flag, View};

const NAME: &str = env!("CARGO_PKG_NAME");
const VERSION: &str = env!("CARGO_PKG_VERSION");

const OPERANDS: &str = "PATH";
const LITERAL_OPERANDS: &str = "literal";

pub enum Invocation {
    List(CommandLine),
    Print(Vec<u8>),
}

/// What one occurrence of a flag stands for.
#[derive(Clone, Debug)]
pub enum Meaning {
    Flag(Flag),
    Help,
    Version,
    Generate(Artifact),
}

/// Fails with a usage message.
pub fn parse(args: Vec<OsString>) -> Result<Invocation, String> {
    let is_view = |arg: &OsString| View::named(arg).is_some();
    match &*args {
        [only] if only == "-h" => return Ok(Invocation::Print(help::short())),
        [a, b] if (a == "-h" && is_view(b)) || (is_view(a) && b == "-h") => {
            return Ok(Invocation::Print(help::short()));
        }
        // Building the parser is a tenth of a small listing's time.
        _ if !args
            .iter()
            .any(|arg| arg.as_encoded_bytes().starts_with(b"-")) =>
        {
            return Ok(Invocation::List(command_line(args, Vec::new(), Vec::new())));
        }
        _ => {}
    }

    let mut matches = matches(args)?;
    let mut flags = Vec::new();
    for meaning in meanings(&matches) {
        match meaning {
            Meaning::Flag(flag) => flags.push(flag),
            Meaning::Help => return Ok(Invocation::Print(help::long())),
            Meaning::Version => return Ok(Invocation::Print(format!("{NAME} {VERSION}\n").into())),
            Meaning::Generate(artifact) => return Ok(Invocation::Print(artifact.render())),
        }
    }
    let mut take = |id| matches.remove_many(id).into_iter().flatten().collect();
    Ok(Invocation::List(command_line(
        take(OPERANDS),
        take(LITERAL_OPERANDS),
        flags,
    )))
}

/// Reads the config file's `defaults`, which may hold only flags that shape a listing.
pub fn parse_defaults(args: &[&str]) -> Result<Vec<Flag>, String> {
    let matches = matches(args.iter().map(OsString::from).collect())?;
    if matches.contains_id(OPERANDS) || matches.contains_id(LITERAL_OPERANDS) {
        return Err("only flags can be defaults, not a view or a path".to_owned());
    }
    let flag = |meaning| match meaning {
        Meaning::Flag(flag) if !matches!(flag, Flag::Raw | Flag::Json | Flag::NoConfig) => Ok(flag),
        _ => Err("this flag works only on the command line".to_owned()),
    };
    meanings(&matches).into_iter().map(flag).collect()
}

/// The one definition behind parsing, help, completions and the manual.
fn command() -> Command {
    let operands = |id| {
        Arg::new(id)
            .action(ArgAction::Append)
            .value_parser(value_parser!(OsString))
    };
    Command::new(NAME)
        .version(VERSION)
        .about("List a directory by what matters right now: git state, recency and role")
        .override_usage("wodilist [recent|large|dirty|entry] [PATH]... [FLAGS]")
        .no_binary_name(true)
        .disable_help_flag(true)
        .disable_version_flag(true)
        .infer_long_args(true)
        .arg(
            operands(OPERANDS)
                .value_hint(ValueHint::AnyPath)
                .help("A view, then what to list"),
        )
        .arg(operands(LITERAL_OPERANDS).last(true).hide(true))
        .args(flags::all())
}

fn matches(args: Vec<OsString>) -> Result<ArgMatches, String> {
    let mut command = command();
    command
        .try_get_matches_from_mut(&args)
        .map_err(|error| usage::message(&error, &command))
}

/// Every flag that was given, from left to right.
fn meanings(matches: &ArgMatches) -> Vec<Meaning> {
    let mut placed = Vec::new();
    for id in matches.ids().map(clap::Id::as_str) {
        if let (Ok(Some(values)), Some(places)) = (matches.try_get_many(id), matches.indices_of(id))
        {
            placed.extend(places.zip(values.cloned()));
        }
    }
    placed.sort_by_key(|(place, _)| *place);
    placed.into_iter().map(|(_, meaning)| meaning).collect()
}

fn command_line(words: Vec<OsString>, literal: Vec<OsString>, flags: Vec<Flag>) -> CommandLine {
    let view = words.first().and_then(|word| View::named(word));
    let operands = words.into_iter().skip(view.is_some().into()).chain(literal);
    CommandLine {
        view: view.unwrap_or_default(),
        operands: operands.map(PathBuf::from).collect(),
        flags,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_definition_is_consistent() {
        command().debug_assert();
    }

    #[test]
    fn every_flag_is_in_the_docs() {
        let docs = [
            include_str!("../../docs/usage.md"),
            include_str!("../../docs/ls.md"),
        ]
        .concat();
        let code = docs.split('`').skip(1).step_by(2);
        let words: Vec<_> = code
            .flat_map(|span| span.split([' ', '=', '[', '\n']))
            .collect();
        let command = command();
        let missing: Vec<_> = flags::spellings(&command)
            .filter(|it| !words.contains(&&**it))
            .collect();
        assert_eq!(missing, [""; 0]);
    }
}
