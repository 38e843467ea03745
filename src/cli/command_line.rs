//! The command line as typed values, in the order they were given.

use std::path::PathBuf;
use std::time::Duration;

use crate::entry::Kind;
use crate::git::{Base, Stages};
use crate::listing::Time;
use crate::listing::order::Sort;
use crate::options::{Flow, Follow, Indicator, TimeStyle, Units};
use crate::text::glob::Glob;
use crate::text::pattern::Pattern;
use crate::text::quoting::Quoting;
use crate::view::View;

#[derive(Debug, Default)]
pub struct CommandLine {
    pub view: View,
    pub operands: Vec<PathBuf>,
    pub flags: Vec<Flag>,
    /// The first flag that asks for something other than a listing.
    pub instead: Option<Meaning>,
    /// The output goes to a pipe that expects `ls`, and no installed `ls` takes the line.
    pub is_in_place_of_ls: bool,
}

/// What one occurrence of a flag stands for.
#[derive(Clone, Debug)]
pub enum Meaning {
    Flag(Flag),
    ShortHelp,
    Help,
    Version,
    Generate(Artifact),
    /// A flag that only `ls` has, with the words that say so.
    Refused(String),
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum When {
    Always,
    Auto,
    Never,
}

/// A format as a flag names it. With its settings it becomes a [`crate::options::Format`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormatChoice {
    Table,
    Long,
    Names,
    Grid(Flow),
    Commas,
    Raw,
    Json,
}

impl FormatChoice {
    fn is_of_ls(self) -> bool {
        match self {
            Self::Long | Self::Names | Self::Grid(_) | Self::Commas => true,
            Self::Table | Self::Raw | Self::Json => false,
        }
    }

    /// Whether a script relies on it, so that the config file has no say.
    fn is_for_scripts(self) -> bool {
        match self {
            Self::Raw | Self::Json => true,
            Self::Table | Self::Long | Self::Names | Self::Grid(_) | Self::Commas => false,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Flag {
    All,
    AlmostAll,
    Directory,
    Ignore(Glob),
    Hide(Glob),
    IgnoreBackups,
    Follow(Follow),

    Top(Option<usize>),
    Since(Duration),
    Match(Pattern),
    Only(Vec<Kind>),
    NoNoise,
    Stage(Stages),

    Format(FormatChoice),
    LongWithoutOwner,
    LongWithoutGroup,
    LongNumeric,
    FullTime,
    OnePerLine,
    Zero,
    Paths,
    Width(usize),
    TabSize(usize),

    Why,
    Count,
    NoFooter,
    Units(Units),
    Kibibytes,
    Inode,
    Blocks,
    Classify(When),
    Indicator(Indicator),
    NoGroup,
    TimeStyle(TimeStyle),
    /// The same, except in the POSIX locale.
    PosixTimeStyle(TimeStyle),
    Time(Time),
    Quoting(Quoting),
    HideControl(bool),

    Sort(Sort),
    Unsorted,
    Reverse,
    DirectoriesFirst,

    Color(When),
    Hyperlink(When),

    Branch,
    Repos,
    /// `None` turns it off.
    Base(Option<Base>),
    NoGit,
    GitTimeout(Duration),
    GitTrust,

    AsLs,
    NoConfig,
    /// Accepted for the sake of old habits and scripts.
    NoEffect,
}

impl Flag {
    /// Whether every `ls` lacks this flag, or this value of it.
    pub fn is_our_own(&self) -> bool {
        match self {
            Self::Format(format) => !format.is_of_ls(),
            Self::Sort(sort) => !sort.is_of_ls(),
            Self::Time(time) => !time.is_of_ls(),
            Self::TimeStyle(style) | Self::PosixTimeStyle(style) => *style == TimeStyle::Relative,
            Self::Top(_)
            | Self::Since(_)
            | Self::Match(_)
            | Self::Only(_)
            | Self::NoNoise
            | Self::Stage(_)
            | Self::Paths
            | Self::Why
            | Self::Count
            | Self::NoFooter
            | Self::Branch
            | Self::Repos
            | Self::NoGit
            | Self::GitTimeout(_)
            | Self::Base(_)
            | Self::GitTrust
            | Self::NoConfig
            | Self::NoEffect => true,
            Self::All
            | Self::AlmostAll
            | Self::Directory
            | Self::Ignore(_)
            | Self::Hide(_)
            | Self::IgnoreBackups
            | Self::Follow(_)
            | Self::LongWithoutOwner
            | Self::LongWithoutGroup
            | Self::LongNumeric
            | Self::FullTime
            | Self::OnePerLine
            | Self::Zero
            | Self::Width(_)
            | Self::TabSize(_)
            | Self::Units(_)
            | Self::Kibibytes
            | Self::Inode
            | Self::Blocks
            | Self::Classify(_)
            | Self::Indicator(_)
            | Self::NoGroup
            | Self::Quoting(_)
            | Self::HideControl(_)
            | Self::Unsorted
            | Self::Reverse
            | Self::DirectoriesFirst
            | Self::Color(_)
            | Self::Hyperlink(_)
            | Self::AsLs => false,
        }
    }

    /// Whether it may stand among the `defaults` of the config file.
    pub fn can_be_default(&self) -> bool {
        match self {
            Self::Format(format) => !format.is_for_scripts(),
            Self::Paths | Self::NoConfig | Self::AsLs => false,
            _ => true,
        }
    }

    fn is_for_scripts(&self) -> bool {
        match self {
            Self::Format(format) => format.is_for_scripts(),
            Self::Zero | Self::Paths => true,
            _ => false,
        }
    }
}

impl CommandLine {
    pub fn has(&self, is_wanted: impl Fn(&Flag) -> bool) -> bool {
        self.flags.iter().any(is_wanted)
    }

    pub fn has_format(&self, wanted: FormatChoice) -> bool {
        self.has(|flag| matches!(flag, Flag::Format(format) if *format == wanted))
    }

    /// Whether a default from the config file has to be dropped. Most need not: defaults are
    /// applied first, so `-S` on the command line replaces a default `-t` by itself.
    pub(super) fn overrules(&self, default: &Flag) -> bool {
        if self.has(Flag::is_for_scripts) {
            return true;
        }
        match default {
            // After `-l`, `-1` would change nothing.
            Flag::Format(FormatChoice::Long)
            | Flag::LongWithoutOwner
            | Flag::LongWithoutGroup
            | Flag::LongNumeric
            | Flag::FullTime => self.has(|flag| matches!(flag, Flag::OnePerLine)),
            Flag::Sort(_) | Flag::Unsorted | Flag::Reverse | Flag::DirectoriesFirst => {
                !self.view.is_plain()
            }
            Flag::Match(_) => self.has(|flag| matches!(flag, Flag::Match(_))),
            Flag::Stage(_) => {
                !self.view.lists_changes() || self.has(|flag| matches!(flag, Flag::Stage(_)))
            }
            // `dirty` has to go on meaning "not committed".
            Flag::Base(_) => self.view.lists_changes(),
            Flag::NoGit => {
                self.view.requires_git
                    || self.has(|flag| {
                        matches!(
                            flag,
                            Flag::Branch
                                | Flag::Repos
                                | Flag::Base(Some(_))
                                | Flag::Time(Time::Commit)
                        )
                    })
            }
            _ => false,
        }
    }
}
