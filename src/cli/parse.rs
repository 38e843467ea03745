//! Turns arguments into a [`CommandLine`].

use std::ffi::OsString;
use std::path::PathBuf;

use clap::ArgMatches;

use super::definition::{LITERAL_OPERANDS, NAME, OPERANDS, VERSION, command};
use super::line::{CommandLine, Flag, Meaning};
use super::{help, usage};
use crate::options::View;

pub enum Parsed {
    List(CommandLine),
    Print(Vec<u8>),
}

/// Fails with a usage message.
pub fn parse(args: Vec<OsString>) -> Result<Parsed, String> {
    let is_view = |arg: &OsString| View::named(arg).is_some();
    match &*args {
        [only] if only == "-h" => return Ok(Parsed::Print(help::short())),
        [a, b] if (a == "-h" && is_view(b)) || (is_view(a) && b == "-h") => {
            return Ok(Parsed::Print(help::short()));
        }
        // Building the parser is a tenth of a small listing's time.
        _ if !args
            .iter()
            .any(|arg| arg.as_encoded_bytes().starts_with(b"-")) =>
        {
            return Ok(Parsed::List(command_line(args, Vec::new(), Vec::new())));
        }
        _ => {}
    }

    let mut matches = matches(args)?;
    let mut flags = Vec::new();
    for meaning in meanings(&matches) {
        match meaning {
            Meaning::Flag(flag) => flags.push(flag),
            Meaning::Help => return Ok(Parsed::Print(help::long())),
            Meaning::Version => return Ok(Parsed::Print(format!("{NAME} {VERSION}\n").into())),
            Meaning::Generate(artifact) => return Ok(Parsed::Print(artifact.render())),
        }
    }
    let mut take = |id| matches.remove_many(id).into_iter().flatten().collect();
    Ok(Parsed::List(command_line(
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
