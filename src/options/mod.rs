//! What a run has to do, with every flag, default and variable settled. `cli::resolve` builds it
//! once, and nothing changes it afterwards.

mod column;
mod filter;
mod format;
mod style;

use std::path::PathBuf;

pub use column::{Align, Column, Need};
pub use filter::Filter;
pub use format::{Edge, Flow, Format, Long, TableLayout};
pub use style::{Indicator, Scale, Style, TimeStyle, Units};

use crate::git::{Base, Plan};
use crate::listing::Time;
use crate::listing::order::Order;
use crate::scorer::Roles;
use crate::system::privacy::PrivateDirs;
use crate::view::View;

#[derive(Debug)]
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

/// Whose look the output has. The command line and the config file decide it, and git's answer
/// never changes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    /// The ranked table, or any other format that was asked for.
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

/// Whether a flag is on, and from where. A default keeps quiet where a typed flag would speak.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Asked {
    No,
    ByDefault,
    Typed,
}

impl Asked {
    pub fn is_on(self) -> bool {
        self != Self::No
    }
}

#[derive(Debug)]
pub struct Git {
    /// `None` if git does not run.
    pub plan: Option<Plan>,
    /// `--branch`. It is off in a format that cannot show it.
    pub branch: Asked,
    /// Whether the row of each listed repository names its branch.
    pub shows_heads: bool,
    /// `--repos`: also ask each listed directory that is itself a repository.
    pub repos: Asked,
    pub base: Option<Base>,
    /// `--base` came from the config file, so it keeps quiet where it has nothing to say.
    pub is_base_default: bool,
    /// Whether a directory is dated by the work inside it, which takes git's index.
    pub needs_activity: bool,
    pub trust_all: bool,
    pub trusted: Vec<PathBuf>,
    /// Where not to look for a repository.
    pub private_dirs: PrivateDirs,
}
