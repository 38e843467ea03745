//! How the formats for people look.

use super::column::Column;
use crate::text::quoting::Quoter;

#[derive(Clone, Debug)]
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
    /// A line feed, or NUL with `--zero`.
    pub line_end: u8,
    /// What `-i` and `-s` put in front of each name.
    pub leading_columns: Vec<Column>,
    pub why: bool,
    pub count: bool,
    pub has_closing_lines: bool,
}

impl Style {
    pub fn shows_blocks(&self) -> bool {
        self.leading_columns.contains(&Column::Blocks)
    }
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
