//! Turns a usage error into one line that names the mistake and the way out.

use clap::error::{ContextKind, Error, ErrorKind};
use clap::{Arg, Command};

use crate::text::escape::{quoted, visible};

/// The start of a flag is completed only if at most this many flags share it.
const MOST_COMPLETIONS: usize = 8;

pub fn message(error: &Error, command: &Command) -> String {
    let context = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    if error.kind() == ErrorKind::UnknownArgument {
        return unknown(
            &context(ContextKind::InvalidArg),
            &context(ContextKind::SuggestedArg),
            command,
        );
    }
    let text = error.to_string();
    let (problem, _usage) = text.split_once("\n\n").unwrap_or((&text, ""));
    let problem = problem
        .trim()
        .trim_start_matches("error: ")
        .replace("\n  ", " ");
    visible(problem.as_bytes())
}

pub fn refusal(names: &str) -> String {
    let flag = names.replace(' ', "/");
    if flag.starts_with("-R") {
        no_recursion(&flag)
    } else {
        format!(
            "{flag} is a flag of ls that wodilist does not support; use 'command ls', or see --help"
        )
    }
}

fn no_recursion(flag: &str) -> String {
    format!("{flag} is not supported: wodilist lists one level; use 'command ls -R', fd or tree")
}

fn unknown(flag: &str, similar: &str, command: &Command) -> String {
    // What other listers call recursion.
    if flag == "--tree" {
        return no_recursion(flag);
    }
    let (long, short): (Vec<_>, Vec<_>) =
        spellings(command).partition(|spelling| spelling.starts_with("--"));
    // Offer the flags that we refuse too, or `--re` would seem to be short for `--reverse` alone.
    let all = command.get_arguments().filter_map(Arg::get_long);
    let completions: Vec<_> = all
        .map(|long| format!("--{long}"))
        .filter(|spelling| spelling.starts_with(flag))
        .collect();
    let advice = if !flag.starts_with("--") {
        let mut letters: Vec<_> = short.iter().map(|flag| &flag[1..]).collect();
        letters.sort_unstable();
        format!("; the short flags are -{}", letters.concat())
    } else if (1..=MOST_COMPLETIONS).contains(&completions.len()) {
        format!("; it could be {}", completions.join(" or "))
    } else if long.iter().any(|spelling| spelling == similar) {
        format!("; did you mean {similar}?")
    } else {
        String::new()
    };
    format!(
        "unknown flag {}{advice} (see --help)",
        quoted(flag.as_bytes())
    )
}

/// Every way to write a flag that the help shows.
pub fn spellings(command: &Command) -> impl Iterator<Item = String> {
    let shown = command.get_arguments().filter(|arg| !arg.is_hide_set());
    shown.flat_map(|arg| {
        let short = arg.get_short().map(|short| format!("-{short}"));
        short
            .into_iter()
            .chain(arg.get_long().map(|long| format!("--{long}")))
    })
}
