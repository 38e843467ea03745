//! The views, and all that each one means. A new view is one more row in [`View::NAMED`], and
//! perhaps a new [`Keeps`] or [`Sort`].

use std::ffi::OsStr;

use crate::listing::order::Sort;

#[derive(Clone, Copy, Debug)]
pub struct View {
    /// The word that asks for it; `None` for the plain listing.
    pub name: Option<&'static str>,
    pub help: &'static str,
    pub keeps: Keeps,
    /// Even without `-a`.
    pub shows_hidden: bool,
    pub deleted_rows: DeletedRows,
    /// Unless a flag names another.
    pub sort: Sort,
    /// Without an answer from git it is an error, since an empty list would look like an answer.
    pub requires_git: bool,
    pub when_tall: WhenTall,
}

/// Which entries get a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keeps {
    Everything,
    RegularFiles,
    /// Those with a git mark, and unfinished repositories.
    Changes,
    EntryPoints,
}

/// When a tracked name that is gone from disk gets a row.
#[derive(Clone, Copy, Debug)]
pub enum DeletedRows {
    Never,
    /// Not in `-1` and the like, where nothing would say that it is gone.
    WhereMarksShow,
    Always,
}

/// How the table uses the height of a terminal.
#[derive(Clone, Copy, Debug)]
pub enum WhenTall {
    /// The rows that matter most go last, below a grid of the other names.
    Overview,
    /// The rows that fit, and then a count: `12 older`.
    FirstRows {
        rest_is: &'static str,
    },
    /// Every row, and on spare lines the changed paths beneath each directory.
    ChangedPaths,
    Scroll,
}

impl View {
    const PLAIN: Self = Self {
        name: None,
        help: "Directories, executables, files and links, the most relevant first in each",
        keeps: Keeps::Everything,
        shows_hidden: false,
        deleted_rows: DeletedRows::WhereMarksShow,
        sort: Sort::Kind,
        requires_git: false,
        when_tall: WhenTall::Overview,
    };

    const NAMED: &[Self] = &[
        Self {
            name: Some("recent"),
            help: "Newest first; outside git, edits deep in a directory go unseen",
            deleted_rows: DeletedRows::Never,
            sort: Sort::Time,
            when_tall: WhenTall::FirstRows { rest_is: "older" },
            ..Self::PLAIN
        },
        Self {
            name: Some("large"),
            help: "Files, largest first",
            keeps: Keeps::RegularFiles,
            deleted_rows: DeletedRows::Never,
            sort: Sort::Size,
            when_tall: WhenTall::FirstRows { rest_is: "smaller" },
            ..Self::PLAIN
        },
        Self {
            name: Some("dirty"),
            help: "What git sees as changed",
            keeps: Keeps::Changes,
            shows_hidden: true,
            deleted_rows: DeletedRows::Always,
            sort: Sort::Relevance,
            requires_git: true,
            when_tall: WhenTall::ChangedPaths,
        },
        Self {
            name: Some("entry"),
            help: "Entry points, like main.rs and Makefile",
            keeps: Keeps::EntryPoints,
            deleted_rows: DeletedRows::Never,
            sort: Sort::Relevance,
            when_tall: WhenTall::Scroll,
            ..Self::PLAIN
        },
    ];

    pub fn named(word: &OsStr) -> Option<Self> {
        let mut all = Self::NAMED.iter().copied();
        all.find(|view| view.name == word.to_str())
    }

    /// The name and the help of each view that can be asked for.
    pub fn choices() -> impl Iterator<Item = (&'static str, &'static str)> {
        Self::NAMED
            .iter()
            .filter_map(|view| Some((view.name?, view.help)))
    }

    pub fn is_plain(self) -> bool {
        self.name.is_none()
    }

    pub fn lists_changes(self) -> bool {
        self.keeps == Keeps::Changes
    }

    pub fn can_list_directories(self) -> bool {
        matches!(self.keeps, Keeps::Everything | Keeps::Changes)
    }
}

impl Default for View {
    fn default() -> Self {
        Self::PLAIN
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_view_is_in_the_manual() {
        let manual = include_str!("../docs/usage.md");
        assert_eq!(
            View::choices().find(|(name, _)| !manual.contains(&format!("\n| `{name}` |"))),
            None
        );
    }
}
