//! What a run has to do, with every flag, default and variable settled.

use std::path::PathBuf;
use std::time::Duration;

use crate::entry::Kind;
use crate::git::{Base, Plan, Stages};
use crate::listing::Time;
use crate::listing::order::Order;
use crate::scorer::Roles;
use crate::system::privacy::PrivateDirs;
use crate::text::glob::Glob;
use crate::text::pattern::Pattern;
use crate::text::quoting::Quoter;
use crate::view::View;

#[derive(Debug, Default)]
pub struct Options {
    pub face: Face,
    pub view: View,
    pub operands: Vec<PathBuf>,
    /// List a directory operand itself instead of what is in it.
    pub directories_as_files: bool,
    pub follow: Option<Follow>,
    pub filter: Filter,
    /// The same without the defaults of the config file.
    pub typed_filter: Filter,
    /// The time that `--since` goes by.
    pub since_time: Time,
    pub order: Order,
    pub format: Format,
    pub style: Style,
    pub git: Git,
    pub roles: Roles,
}

impl Options {
    /// Whether the rows are summed up in a [`crate::listing::Digest`].
    pub fn has_digest(&self) -> bool {
        match self.face {
            Face::Own => self.style.may_rearrange && self.view.is_plain(),
            Face::Ls => false,
            Face::LsWithNews | Face::LsWithMarks => true,
        }
    }

    /// Whether no line can be written before git has answered.
    pub fn lines_wait_for_git(&self) -> bool {
        match self.face {
            Face::Own | Face::LsWithMarks => true,
            Face::Ls | Face::LsWithNews => self.filter.no_noise,
        }
    }

    pub fn needs_activity(&self) -> bool {
        let shows_scores = self.style.why && !self.format.is_names_only();
        self.order.time == Time::Activity
            || (self.filter.since.is_some() && self.since_time == Time::Activity)
            || self.order.sort.goes_by_relevance()
            || self.format == Format::Json
            || self.face == Face::LsWithNews
            || shows_scores
    }

    /// Into a pipe, a list of names stays nothing but names.
    pub fn shows_branch(&self, on_terminal: bool) -> bool {
        self.style.branch
            && self.face != Face::Ls
            && match self.format {
                Format::Table | Format::Long | Format::Json => true,
                Format::Names | Format::Grid(_) | Format::Commas => on_terminal,
                Format::Raw => false,
            }
    }
}

/// Whose look the output has. The command line and the config file decide it, and git's answer
/// never changes it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Face {
    /// The ranked table, or any other format that was asked for.
    #[default]
    Own,
    /// Behind the alias on a terminal, like the next two: the bytes of `ls`, and nothing more.
    Ls,
    /// The grid of `ls`, and then what is new in the one directory.
    LsWithNews,
    /// The lines of `ls -l`, with git's marks in front if there are any.
    LsWithMarks,
}

impl Face {
    pub fn is_ls(self) -> bool {
        self != Self::Own
    }
}

/// Which links are replaced by what they lead to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Follow {
    Operands,
    All,
}

#[derive(Debug, Default)]
pub struct Filter {
    pub all: bool,
    /// `.` and `..` too.
    pub dot_entries: bool,
    pub ignored: Vec<Glob>,
    /// Empty admits every name, as `kinds` does every kind.
    pub patterns: Vec<Pattern>,
    pub kinds: Vec<Kind>,
    pub since: Option<Duration>,
    pub no_noise: bool,
    pub stages: Option<Stages>,
    pub top: Option<usize>,
}

impl Filter {
    pub fn admits_kind(&self, kind: Kind) -> bool {
        self.kinds.is_empty() || self.kinds.contains(&kind)
    }

    /// The flags by which this differs from the `typed` filter.
    pub fn defaults_beside(&self, typed: &Self) -> Vec<&'static str> {
        let flags = [
            ("--ignore", self.ignored.len() != typed.ignored.len()),
            ("--match", self.patterns.len() != typed.patterns.len()),
            ("--only", self.kinds != typed.kinds),
            ("--since", self.since != typed.since),
            ("--no-noise", self.no_noise != typed.no_noise),
            (
                "--staged, --unstaged or --untracked",
                self.stages != typed.stages,
            ),
            ("--top", self.top != typed.top),
        ];
        flags.iter().filter(|it| it.1).map(|it| it.0).collect()
    }

    pub fn goes_by_name_or_kind(&self) -> bool {
        !(self.ignored.is_empty() && self.patterns.is_empty() && self.kinds.is_empty())
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Table,
    Long,
    Names,
    Grid(Flow),
    Commas,
    Raw,
    Json,
}

impl Format {
    pub fn is_names_only(self) -> bool {
        matches!(self, Self::Names | Self::Grid(_) | Self::Commas)
    }

    /// Whether `ls` has this format too.
    pub fn is_ls_format(self) -> bool {
        self == Self::Long || self.is_names_only()
    }

    pub fn is_for_machines(self) -> bool {
        matches!(self, Self::Raw | Self::Json)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Down,
    Across,
}

#[derive(Clone, Debug, Default)]
pub struct Style {
    pub color: bool,
    pub hyperlinks: bool,
    pub quoter: Quoter,
    pub indicator: Indicator,
    /// `None` leaves the choice to the format, here and in the next two.
    pub size_units: Option<Units>,
    pub block_units: Option<Units>,
    pub time_style: Option<TimeStyle>,
    /// `None` for output that has no edge.
    pub width: Option<usize>,
    /// 0 for a grid without tabs.
    pub tab_size: usize,
    pub nul_terminated: bool,
    pub inode: bool,
    pub blocks: bool,
    pub hide_owner: bool,
    pub hide_group: bool,
    pub numeric_ids: bool,
    pub branch: bool,
    /// `--branch` came from the config file, so it says nothing above what `ls` would print.
    pub is_branch_default: bool,
    pub why: bool,
    pub count: bool,
    pub no_footer: bool,
    /// A table that is too tall may be cut short or become grids. Not so if its rows were asked for
    /// in this number or order.
    pub may_rearrange: bool,
    /// `--table`: nothing but the rows.
    pub has_table_flag: bool,
}

/// The sign after a name, such as `/` or `*`. Each shows what the one before it does, and more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Indicator {
    #[default]
    None,
    Slash,
    FileType,
    Classify,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Units {
    pub scale: Scale,
    /// With the locale's separator between thousands.
    pub is_grouped: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Scale {
    /// Whichever power of 1024 suits the number.
    Binary,
    /// The same for 1000.
    Decimal,
    Fixed {
        bytes: u64,
        suffix: String,
    },
}

impl From<Scale> for Units {
    fn from(scale: Scale) -> Self {
        Self {
            scale,
            is_grouped: false,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TimeStyle {
    Relative,
    Locale,
    /// `strftime` formats for times outside and inside the last six months.
    Dates {
        old: String,
        recent: String,
    },
}

impl TimeStyle {
    pub fn dates(old: &str, recent: &str) -> Self {
        Self::Dates {
            old: old.to_owned(),
            recent: recent.to_owned(),
        }
    }

    pub fn full_iso() -> Self {
        Self::dates("%Y-%m-%d %H:%M:%S.%N %z", "%Y-%m-%d %H:%M:%S.%N %z")
    }
}

#[derive(Debug, Default)]
pub struct Git {
    pub off: bool,
    /// Also ask each listed directory that is itself a repository.
    pub repos: bool,
    /// `--repos` came from the config file, so it asks only about the entries.
    pub is_repos_default: bool,
    pub base: Option<Base>,
    /// `--base` came from the config file, so it keeps quiet where it has nothing to say.
    pub is_base_default: bool,
    pub timeout: Option<Duration>,
    pub trust_all: bool,
    pub trusted: Vec<PathBuf>,
    /// The config file's `git.skip`.
    pub skip: Vec<PathBuf>,
    /// Where not to look for a repository.
    pub private_dirs: PrivateDirs,
    /// What follows from all this; `None` if git does not run.
    pub plan: Option<Plan>,
}
