//! The command line as typed values, in the order they were given.

use std::path::PathBuf;
use std::time::Duration;

use crate::entry::Kind;
use crate::git::Stages;
use crate::listing::Time;
use crate::listing::order::Sort;
use crate::options::{Flow, Follow, Indicator, TimeStyle, Units, View};
use crate::text::escape::Quoting;
use crate::text::glob::Glob;
use crate::text::pattern::Pattern;

#[derive(Debug, Default)]
pub struct CommandLine {
    pub view: View,
    pub operands: Vec<PathBuf>,
    pub flags: Vec<Flag>,
}

/// What one occurrence of a flag stands for.
#[derive(Clone, Debug)]
pub enum Meaning {
    Flag(Flag),
    Help,
    Version,
    Generate(Artifact),
}

impl From<Flag> for Meaning {
    fn from(flag: Flag) -> Self {
        Self::Flag(flag)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Artifact {
    Bash,
    Zsh,
    Fish,
    PowerShell,
    Manual,
}

#[derive(Clone, Copy, Debug)]
pub enum When {
    Always,
    Auto,
    Never,
}

#[derive(Clone, Debug)]
pub enum Flag {
    All,
    Directory,
    Ignore(Glob),
    IgnoreBackups,
    Follow(Follow),

    Top(Option<usize>),
    Since(Duration),
    Match(Pattern),
    Only(Vec<Kind>),
    NoNoise,
    Stage(Stages),

    Table,
    Long,
    LongWithoutOwner,
    LongWithoutGroup,
    LongNumeric,
    FullTime,
    OnePerLine,
    Grid(Flow),
    Zero,
    Raw,
    Json,
    Width(usize),

    Why,
    Count,
    NoFooter,
    Units(Units),
    Inode,
    Blocks,
    Classify(When),
    Indicator(Indicator),
    NoGroup,
    TimeStyle(TimeStyle),
    Time(Time),
    Quoting(Quoting),
    HideControl,

    Sort(Sort),
    Unsorted,
    Reverse,
    DirectoriesFirst,

    Color(When),
    Hyperlink(When),

    Branch,
    Repos,
    NoGit,
    GitTimeout(Duration),
    GitTrust,

    NoConfig,
    /// Accepted for the sake of old habits and scripts.
    NoEffect,
}

impl CommandLine {
    pub fn has(&self, is_wanted: impl Fn(&Flag) -> bool) -> bool {
        self.flags.iter().any(is_wanted)
    }

    /// Whether a default from the config file has to go. Coming first is enough to lose to a
    /// direct rival; these are the defaults that would survive that.
    pub(super) fn overrules(&self, default: &Flag) -> bool {
        match default {
            _ if self.has(|flag| matches!(flag, Flag::Raw | Flag::Json | Flag::Zero)) => true,
            Flag::Long => self.has(|flag| matches!(flag, Flag::OnePerLine)),
            Flag::LongWithoutOwner
            | Flag::LongWithoutGroup
            | Flag::LongNumeric
            | Flag::FullTime => self.overrules(&Flag::Long),
            Flag::Sort(_) | Flag::Unsorted | Flag::Reverse | Flag::DirectoriesFirst => {
                self.view != View::Default
            }
            Flag::Match(_) => self.has(|flag| matches!(flag, Flag::Match(_))),
            Flag::Stage(_) => {
                self.view != View::Dirty || self.has(|flag| matches!(flag, Flag::Stage(_)))
            }
            Flag::NoGit => {
                self.view == View::Dirty
                    || self.has(|flag| matches!(flag, Flag::Branch | Flag::Repos))
            }
            _ => false,
        }
    }
}
