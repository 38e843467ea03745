//! The sort keys, and all that the rest of the program may ask about one.
//!
//! Every match here names every variant, so a new key does not compile until it has answered each
//! question.
#![deny(clippy::wildcard_enum_match_arm)]

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sort {
    /// Directories, executables, files, links; by relevance inside each.
    #[default]
    Kind,
    Relevance,
    Name,
    Time,
    Size,
    Extension,
    Version,
    Width,
    None,
}

/// What a key is made from. The scanner fetches nothing that is neither shown nor sorted by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    Names,
    /// [`crate::entry::Stat`], which has the size and the time.
    Stat,
    /// [`crate::entry::Details`] too, which has the inode and the owner, for example.
    Details,
}

/// How names are compared, among rows that the key cannot tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameOrder {
    Collated,
    ExtensionFirst,
    Version,
}

/// What the first rows of an order have most of. A closing line names them if they scroll away.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lead {
    Relevance,
    Recency,
    Size,
}

impl Sort {
    pub fn basis(self) -> Basis {
        match self {
            Self::Kind | Self::Relevance | Self::Time | Self::Size => Basis::Stat,
            Self::Name | Self::Extension | Self::Version | Self::Width | Self::None => Basis::Names,
        }
    }

    /// Whether it goes by the score, and so needs git.
    pub fn goes_by_relevance(self) -> bool {
        match self {
            Self::Kind | Self::Relevance => true,
            Self::Name
            | Self::Time
            | Self::Size
            | Self::Extension
            | Self::Version
            | Self::Width
            | Self::None => false,
        }
    }

    /// Whether the rows are grouped by kind after they are sorted.
    pub fn groups_by_kind(self) -> bool {
        match self {
            Self::Kind => true,
            Self::Relevance
            | Self::Name
            | Self::Time
            | Self::Size
            | Self::Extension
            | Self::Version
            | Self::Width
            | Self::None => false,
        }
    }

    /// Whether some version of `ls` has it. Behind the alias, a pipe then gets that `ls`.
    pub fn is_of_ls(self) -> bool {
        match self {
            Self::Name
            | Self::Time
            | Self::Size
            | Self::Extension
            | Self::Version
            | Self::Width
            | Self::None => true,
            Self::Kind | Self::Relevance => false,
        }
    }

    pub fn name_order(self) -> NameOrder {
        match self {
            Self::Extension => NameOrder::ExtensionFirst,
            Self::Version => NameOrder::Version,
            Self::Kind
            | Self::Relevance
            | Self::Name
            | Self::Time
            | Self::Size
            | Self::Width
            | Self::None => NameOrder::Collated,
        }
    }

    pub fn lead(self) -> Option<Lead> {
        match self {
            Self::Kind | Self::Relevance => Some(Lead::Relevance),
            Self::Time => Some(Lead::Recency),
            Self::Size => Some(Lead::Size),
            Self::Name | Self::Extension | Self::Version | Self::Width | Self::None => None,
        }
    }
}
