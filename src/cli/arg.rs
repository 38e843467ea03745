//! Builds the `Arg` for each line in the table of flags.
//!
//! `names` is a short form, a long form or both, as in `"-a --all"`.

use std::convert::Infallible;

use clap::{Arg, ArgAction};

use super::command_line::{Flag, Meaning};
use super::values::Parser;

type Text = &'static str;

/// Pass this as the help to leave a flag out of `--help`.
pub const HIDDEN: Text = "";

/// A flag without a value that shapes the listing.
pub fn switch(names: Text, flag: Flag, help: Text) -> Arg {
    standing_for(names, flag.into(), help)
}

/// Any flag without a value, such as `--help`.
pub fn standing_for(names: Text, meaning: Meaning, help: Text) -> Arg {
    // clap records a position for each value. An empty value lets every occurrence carry its meaning.
    named(names, help)
        .num_args(0)
        .default_missing_value("")
        .value_parser(move |_: &str| Ok::<_, Infallible>(meaning.clone()))
}

/// A flag that requires a value.
pub fn valued(names: Text, value_name: Text, parser: Parser, help: Text) -> Arg {
    named(names, help)
        .value_name(value_name)
        .value_parser(parser)
        .allow_hyphen_values(true)
        .hide_possible_values(true)
}

/// A flag with an optional value, like `--base[=REF]`. Without `=`, the value is `default`.
pub fn optional(names: Text, value_name: Text, default: Text, parser: Parser, help: Text) -> Arg {
    valued(names, value_name, parser, help)
        .num_args(0..=1)
        .require_equals(true)
        .default_missing_value(default)
}

/// A flag like `--color[=WHEN]`.
pub fn when(names: Text, parser: Parser, help: Text) -> Arg {
    optional(names, "WHEN", "always", parser, help)
}

fn named(names: Text, help: Text) -> Arg {
    // Every occurrence is kept, since order matters: `-t -S` sorts by size, and `-S -t` by time.
    let mut arg = Arg::new(names).action(ArgAction::Append);
    for name in names.split(' ') {
        arg = match name.strip_prefix("--") {
            Some(long) => arg.long(long),
            None => arg.short(name.chars().nth(1)),
        };
    }
    arg.help(help).hide(help == HIDDEN)
}
