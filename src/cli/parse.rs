//! Turns arguments into a [`CommandLine`].

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::ArgMatches;

use super::command_line::{CommandLine, Flag, Meaning};
use super::definition::{AS_LS, LITERAL_OPERANDS, OPERANDS, command};
use super::usage;
use crate::view::View;

/// Fails with a usage message.
pub fn parse(args: &[OsString]) -> Result<CommandLine, String> {
    // Beside a path or another flag, `-h` is that of `ls`, for sizes.
    let is_view = |arg: &OsString| View::named(arg).is_some();
    let asks_for_help = match args {
        [only] => only == "-h",
        [first, second] => (first == "-h" && is_view(second)) || (is_view(first) && second == "-h"),
        _ => false,
    };
    if asks_for_help {
        return Ok(command_line([], [], vec![Meaning::ShortHelp]));
    }
    // Most commands have no flags, and need no parser.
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

/// Reads the config file's `defaults`, which may hold only flags that shape a listing.
pub fn parse_defaults(args: &[&str]) -> Result<Vec<Flag>, String> {
    let args: Vec<OsString> = args.iter().map(OsString::from).collect();
    let matches = matches(&args)?;
    if matches.contains_id(OPERANDS) || matches.contains_id(LITERAL_OPERANDS) {
        return Err("only flags can be defaults, not a view or a path".to_owned());
    }
    let flag = |meaning| match meaning {
        Meaning::Flag(flag) if flag.can_be_default() => Ok(flag),
        Meaning::Refused(message) => Err(message),
        _ => Err("this flag works only on the command line".to_owned()),
    };
    meanings_in(&matches).into_iter().map(flag).collect()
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
        // Operands have another type, and are passed over.
        if let Ok(Some(values)) = matches.try_get_many(id)
            && let Some(places) = matches.indices_of(id)
        {
            placed.extend(places.zip(values.cloned()));
        }
    }
    placed.sort_by_key(|(place, _)| *place);
    placed.into_iter().map(|(_, meaning)| meaning).collect()
}

/// `words` may start with a view. `literal` are the operands after `--`, which never are one.
fn command_line<'a>(
    words: impl IntoIterator<Item = &'a OsString>,
    literal: impl IntoIterator<Item = &'a OsString>,
    meanings: Vec<Meaning>,
) -> CommandLine {
    let mut line = CommandLine::default();
    for meaning in meanings {
        match meaning {
            Meaning::Flag(flag) => line.flags.push(flag),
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
