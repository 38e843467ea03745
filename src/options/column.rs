//! The columns that can stand beside a name. The scanner fetches what the shown ones need.
//!
//! Every match here names every variant, so a new column does not compile until it has answered
//! each question.
#![deny(clippy::wildcard_enum_match_arm)]

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    Inode,
    Blocks,
    Links,
    Owner,
    Group,
    /// The size, or a device's numbers.
    LongSize,
    Kind,
    TableSize,
    Time,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
}

/// What has to be fetched for a column, beyond the type, size, time and permissions of an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    /// [`crate::entry::Details`].
    Details,
    UserNames,
    GroupNames,
    /// The time zone, and the locale's words for dates.
    Calendar,
}

impl Column {
    /// The columns after the name. On a narrow terminal they are dropped in this order.
    pub const OF_TABLE: [Self; 3] = [Self::Kind, Self::TableSize, Self::Time];

    pub fn needs(self) -> &'static [Need] {
        match self {
            Self::Inode | Self::Blocks | Self::Links | Self::LongSize => &[Need::Details],
            Self::Owner => &[Need::Details, Need::UserNames],
            Self::Group => &[Need::Details, Need::GroupNames],
            Self::Time => &[Need::Calendar],
            Self::Kind | Self::TableSize => &[],
        }
    }

    pub fn align(self) -> Align {
        match self {
            Self::Owner | Self::Group | Self::Kind => Align::Left,
            Self::Inode
            | Self::Blocks
            | Self::Links
            | Self::LongSize
            | Self::TableSize
            | Self::Time => Align::Right,
        }
    }

    /// Whether a terminal shows it dim, since it is much the same in every row.
    pub fn recedes(self, is_size_asked_for: bool) -> bool {
        match self {
            Self::Kind => true,
            Self::TableSize => !is_size_asked_for,
            Self::Inode
            | Self::Blocks
            | Self::Links
            | Self::Owner
            | Self::Group
            | Self::LongSize
            | Self::Time => false,
        }
    }
}
