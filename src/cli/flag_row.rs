//! One row in the table of flags. It is far cheaper to make than the `Arg` that it stands for.

use std::convert::Infallible;
use std::ffi::OsStr;

use clap::{Arg, ArgAction};

use super::command_line::{Flag, Meaning};
use super::values::Parser;

type Text = &'static str;

/// The help of a flag that has none to show.
pub const HIDDEN: Text = "";

pub struct Row {
    /// A short form, a long form or both.
    names: Text,
    abbreviation: Option<Text>,
    takes: Takes,
    help: Text,
    heading: Option<Text>,
}

enum Takes {
    Nothing(Meaning),
    /// The value's name and parser, and what it is if it may be left out.
    Value(Text, Parser, Option<Text>),
}

pub fn standing_for(names: Text, meaning: Meaning, help: Text) -> Row {
    Row::new(names, Takes::Nothing(meaning), help)
}

pub fn switch(names: Text, flag: Flag, help: Text) -> Row {
    standing_for(names, flag.into(), help)
}

pub fn valued(names: Text, value: Text, parser: Parser, help: Text) -> Row {
    Row::new(names, Takes::Value(value, parser, None), help)
}

pub fn optional(names: Text, value: Text, default: Text, parser: Parser, help: Text) -> Row {
    Row::new(names, Takes::Value(value, parser, Some(default)), help)
}

pub fn when(names: Text, parser: Parser, help: Text) -> Row {
    optional(names, "WHEN", "always", parser, help)
}

impl Row {
    fn new(names: Text, takes: Takes, help: Text) -> Self {
        Self {
            names,
            abbreviation: None,
            takes,
            help,
            heading: None,
        }
    }

    pub fn under(mut self, heading: Text) -> Self {
        self.heading = Some(heading);
        self
    }

    /// For a start of the long form that another flag shares.
    pub fn shortened_to(mut self, start: Text) -> Self {
        self.abbreviation = Some(start);
        self
    }

    /// In full, abbreviated or among other letters. A needless yes does no harm.
    pub fn may_be_named_by(&self, word: &OsStr) -> bool {
        let names = self.names.as_bytes();
        let up_to_value = word.as_encoded_bytes().split(|&it| it == b'=').next();
        match up_to_value.unwrap_or_default() {
            long @ [b'-', b'-', ..] => names
                .split(|&it| it == b' ')
                .any(|name| name.starts_with(long)),
            [b'-', letters @ ..] => letters.contains(&names[1]),
            _ => false,
        }
    }

    pub fn into_arg(self) -> Arg {
        // Every occurrence is kept, since order matters.
        let mut arg = Arg::new(self.names).action(ArgAction::Append);
        for name in self.names.split(' ') {
            arg = match name.strip_prefix("--") {
                Some(long) => arg.long(long),
                None => arg.short(name.chars().nth(1)),
            };
        }
        arg = arg.help(self.help).help_heading(self.heading);
        arg = arg.hide(self.help == HIDDEN).aliases(self.abbreviation);
        match self.takes {
            Takes::Nothing(meaning) => arg
                .num_args(0)
                .default_missing_value("")
                .value_parser(move |_: &str| Ok::<_, Infallible>(meaning.clone())),
            Takes::Value(name, parser, default) => {
                arg = arg.value_name(name).value_parser(parser);
                arg = arg.allow_hyphen_values(true).hide_possible_values(true);
                match default {
                    Some(default) => arg
                        .num_args(0..=1)
                        .require_equals(true)
                        .default_missing_value(default),
                    None => arg,
                }
            }
        }
    }
}
