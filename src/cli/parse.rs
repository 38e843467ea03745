//! Turns arguments into a [`CommandLine`].

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::ArgMatches;

use super::command_line::{CommandLine, Flag, Meaning};
use super::definition::{AS_LS, LITERAL_OPERANDS, OPERANDS, command};
use super::usage;
use crate::view::View;

/// Parses the arguments after the program's name. The error is a usage message.
pub fn parse(args: &[OsString]) -> Result<CommandLine, String> {
    if asks_for_short_help(args) {
        return Ok(command_line([], [], vec![Meaning::ShortHelp]));
    }
    // Most command lines have no flag, or only the `--as-ls` of the alias. They do not need clap.
    let (meanings, words) = match args {
        [first, rest @ ..] if first == AS_LS => (vec![Flag::AsLs.into()], rest),
        _ => (Vec::new(), args),
    };
    let is_flag = |word: &OsString| word.as_encoded_bytes().starts_with(b"-");
    if !words.iter().any(is_flag) {
        return Ok(command_line(words, [], meanings));
    }
    let matches = matches(args)?;
    let operands = |id| matches.get_many(id).into_iter().flatten();
    Ok(command_line(
        operands(OPERANDS),
        operands(LITERAL_OPERANDS),
        meanings_in(&matches),
    ))
}

/// `-h` asks for help if it stands alone or beside a view. Beside a path or another flag it means
/// human-readable sizes, as in `ls`.
fn asks_for_short_help(args: &[OsString]) -> bool {
    let is_view = |arg: &OsString| View::named(arg).is_some();
    match args {
        [only] => only == "-h",
        [first, second] => (first == "-h" && is_view(second)) || (is_view(first) && second == "-h"),
        _ => false,
    }
}

/// Reads the config file's `defaults`, which may hold only flags that shape a listing.
pub fn parse_defaults(args: &[&str]) -> Result<Vec<Flag>, String> {
    let args: Vec<OsString> = args.iter().map(OsString::from).collect();
    let matches = matches(&args)?;
    if matches.contains_id(OPERANDS) || matches.contains_id(LITERAL_OPERANDS) {
        return Err("only flags can be defaults, not a view or a path".to_owned());
    }
    let mut flags = Vec::new();
    for meaning in meanings_in(&matches) {
        match meaning {
            Meaning::Flag(flag) if flag.can_be_default() => flags.push(flag),
            Meaning::Refused(message) => return Err(message),
            _ => return Err("this flag works only on the command line".to_owned()),
        }
    }
    Ok(flags)
}

fn matches(args: &[OsString]) -> Result<ArgMatches, String> {
    let mut command = command();
    command
        .try_get_matches_from_mut(args)
        .map_err(|error| usage::message(&error, &command))
}

/// Every flag that was given, from left to right.
fn meanings_in(matches: &ArgMatches) -> Vec<Meaning> {
    let mut placed = Vec::new();
    for id in matches.ids().map(clap::Id::as_str) {
        // This fails for operands, whose values are not of type `Meaning`, and so skips them.
        if let Ok(Some(values)) = matches.try_get_many(id)
            && let Some(places) = matches.indices_of(id)
        {
            placed.extend(places.zip(values.cloned()));
        }
    }
    placed.sort_by_key(|(place, _)| *place);
    placed.into_iter().map(|(_, meaning)| meaning).collect()
}

/// `words` are the operands before `--`, and the first of them may name a view. `literal` are those
/// after `--`, which are always paths.
fn command_line<'a>(
    words: impl IntoIterator<Item = &'a OsString>,
    literal: impl IntoIterator<Item = &'a OsString>,
    meanings: Vec<Meaning>,
) -> CommandLine {
    let mut line = CommandLine::default();
    for meaning in meanings {
        match meaning {
            Meaning::Flag(flag) => line.flags.push(flag),
            // Of `--help`, `--version` and the like, the first one wins.
            other => line.instead = line.instead.or(Some(other)),
        }
    }
    let mut words = words.into_iter().peekable();
    // Behind the alias, `ls large` lists a file of that name if there is one.
    let is_behind_alias = line.has(|flag| matches!(flag, Flag::AsLs));
    if let Some(first) = words.peek()
        && let Some(view) = View::named(first)
        && !(is_behind_alias && Path::new(first).symlink_metadata().is_ok())
    {
        line.view = view;
        words.next();
    }
    line.operands = words.chain(literal).map(PathBuf::from).collect();
    line
}
