//! The formats, and all that the rest of the program may ask about one.
//!
//! Every match here names every variant, so a new format does not compile until it has answered
//! each question.
#![deny(clippy::wildcard_enum_match_arm)]

use super::column::Column;
use crate::listing::Time;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Table(TableLayout),
    Long(Long),
    /// One name on each line.
    Names,
    Grid {
        flow: Flow,
        /// 0 for a grid without tabs.
        tab_size: usize,
    },
    Commas,
    Raw,
    Json,
}

/// How far the table may be changed to make the most of a screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableLayout {
    /// If it is too tall, it is cut short or becomes grids.
    Flexible,
    /// Its rows were asked for in this number or order, so they all stay. `dirty` may still put
    /// changed paths between them.
    EveryRow,
    /// `--table`: every row, and nothing between them.
    OnlyRows,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Long {
    pub has_owner: bool,
    pub has_group: bool,
    pub has_numeric_ids: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Down,
    Across,
}

/// Who reads a format, which decides its colours, quoting and order of names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Audience {
    /// People, in a look of our own.
    People,
    /// People and scripts that expect the bytes of `ls`.
    UsersOfLs,
    /// Programs, which get the same bytes everywhere.
    Machines,
}

/// When a format has an edge that lines should not pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    /// In a pipe too.
    Always,
    /// `ls` erases after a coloured name that would wrap, wherever it writes.
    OnTerminalOrWithColor,
    OnTerminal,
}

impl Format {
    pub fn audience(self) -> Audience {
        match self {
            Self::Table(_) => Audience::People,
            Self::Long(_) | Self::Names | Self::Grid { .. } | Self::Commas => Audience::UsersOfLs,
            Self::Raw | Self::Json => Audience::Machines,
        }
    }

    /// Whether it lacks marks, times and sizes, so that neither git nor `stat` may be needed.
    pub fn is_names_only(self) -> bool {
        match self {
            Self::Names | Self::Grid { .. } | Self::Commas => true,
            Self::Table(_) | Self::Long(_) | Self::Raw | Self::Json => false,
        }
    }

    /// Those beside the name, apart from what `-i` and `-s` put in front.
    pub fn columns(self) -> Vec<Column> {
        match self {
            Self::Table(_) => Column::OF_TABLE.into(),
            Self::Long(long) => [
                &long.columns_before_size()[..],
                &[Column::LongSize, Column::Time],
            ]
            .concat(),
            Self::Names | Self::Grid { .. } | Self::Commas | Self::Raw | Self::Json => Vec::new(),
        }
    }

    /// The time that is shown and sorted by, unless a flag names another.
    pub fn natural_time(self) -> Time {
        match self {
            Self::Table(_) => Time::Activity,
            Self::Long(_)
            | Self::Names
            | Self::Grid { .. }
            | Self::Commas
            | Self::Raw
            | Self::Json => Time::default(),
        }
    }

    pub fn edge(self) -> Edge {
        match self {
            Self::Grid { .. } | Self::Commas => Edge::Always,
            Self::Long(_) | Self::Names => Edge::OnTerminalOrWithColor,
            Self::Table(_) | Self::Raw | Self::Json => Edge::OnTerminal,
        }
    }

    /// Whether names without quotes are indented, to line up with those that start with one.
    pub fn lines_up_quotes(self, has_edge: bool) -> bool {
        match self {
            Self::Long(_) => true,
            Self::Grid { .. } => has_edge,
            Self::Table(_) | Self::Names | Self::Commas | Self::Raw | Self::Json => false,
        }
    }

    /// Whether, on a terminal, lines at the end tell what cannot be seen.
    pub fn has_closing_lines(self) -> bool {
        match self {
            Self::Table(_) | Self::Long(_) => true,
            Self::Names | Self::Grid { .. } | Self::Commas | Self::Raw | Self::Json => false,
        }
    }

    /// Whether `--branch` shows. Into a pipe, a list of names stays nothing but names.
    pub fn can_show_branch(self, on_terminal: bool) -> bool {
        match self {
            Self::Table(_) | Self::Long(_) | Self::Json => true,
            Self::Names | Self::Grid { .. } | Self::Commas => on_terminal,
            Self::Raw => false,
        }
    }

    /// Whether the row of a repository tells its branch, or why its state is unknown.
    pub fn describes_repositories(self) -> bool {
        match self {
            Self::Table(_) | Self::Json => true,
            Self::Long(_) | Self::Names | Self::Grid { .. } | Self::Commas | Self::Raw => false,
        }
    }

    /// Whether `--count` shows.
    pub fn can_show_counts(self) -> bool {
        match self {
            Self::Table(_) | Self::Long(_) | Self::Json => true,
            Self::Names | Self::Grid { .. } | Self::Commas | Self::Raw => false,
        }
    }

    pub fn shows_link_targets(self) -> bool {
        match self {
            Self::Table(_) | Self::Long(_) => true,
            Self::Names | Self::Grid { .. } | Self::Commas | Self::Raw | Self::Json => false,
        }
    }

    /// Whether each entry comes with its score, its absolute path and whether git ignores it.
    pub fn shows_every_fact(self) -> bool {
        match self {
            Self::Json => true,
            Self::Table(_)
            | Self::Long(_)
            | Self::Names
            | Self::Grid { .. }
            | Self::Commas
            | Self::Raw => false,
        }
    }

    /// Whether a mount among the entries is asked for its attributes, although its server may be
    /// dead. The table and the alias's grid would rather do without them than hang.
    pub fn waits_for_mounts(self, is_behind_alias: bool) -> bool {
        match self {
            Self::Table(_) => false,
            Self::Grid { .. } => !is_behind_alias,
            Self::Long(_) | Self::Names | Self::Commas | Self::Raw | Self::Json => true,
        }
    }

    /// For the rules that `ls` has for `-l` alone.
    pub fn long(self) -> Option<Long> {
        match self {
            Self::Long(long) => Some(long),
            Self::Table(_)
            | Self::Names
            | Self::Grid { .. }
            | Self::Commas
            | Self::Raw
            | Self::Json => None,
        }
    }

    /// For the rules of the table alone.
    pub fn table(self) -> Option<TableLayout> {
        match self {
            Self::Table(layout) => Some(layout),
            Self::Long(_)
            | Self::Names
            | Self::Grid { .. }
            | Self::Commas
            | Self::Raw
            | Self::Json => None,
        }
    }

    pub fn is_long(self) -> bool {
        self.long().is_some()
    }

    pub fn is_table(self) -> bool {
        self.table().is_some()
    }

    pub fn is_of_ls(self) -> bool {
        self.audience() == Audience::UsersOfLs
    }

    pub fn is_for_machines(self) -> bool {
        self.audience() == Audience::Machines
    }
}

impl Long {
    pub fn columns_before_size(self) -> Vec<Column> {
        let mut columns = vec![Column::Links];
        if self.has_owner {
            columns.push(Column::Owner);
        }
        if self.has_group {
            columns.push(Column::Group);
        }
        columns
    }
}
