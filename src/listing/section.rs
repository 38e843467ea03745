//! The rows under one heading, and what is known about them as a whole.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::digest::Digest;
use super::row::Row;
use super::rows::Rows;
use super::series::Series;
use super::totals::Totals;
use crate::entry::Entries;
use crate::git::{Answer, Head, RepositoryState, ShownMark};
use crate::repos::{Checked, Survey};
use crate::system::path;

/// One directory's entries, or all the operands that are listed as themselves.
#[derive(Default)]
pub struct Section<'a> {
    /// `None` for the operands that are listed as themselves.
    pub directory: Option<&'a Path>,
    pub is_one_of_several: bool,
    /// These are listed in sections of their own, but `ls` lets them widen the operands' columns.
    pub directory_operands: Option<&'a Entries>,
    pub rows: Rows<'a>,
    /// What git said about the directory, or about each operand.
    pub git: Vec<&'a Answer>,
    pub repos: Survey<'a>,
    /// Under `dirty --repos`, a section without rows gets no heading. It only counts towards the
    /// closing lines.
    pub is_only_counted: bool,
    /// How many rows `--top` cut.
    pub left_out: usize,
    /// The marked entries that `-a` would add.
    pub hidden_changes: Vec<(&'a [u8], ShownMark)>,
    /// Empty unless the newest entries or a series may follow the names.
    pub digest: Digest,
    /// The directory is untracked as a whole. A closing line says so, in place of a `?` on each row.
    pub is_untracked: bool,
    /// Without `--repos`, how many rows were seen to be repositories.
    pub unasked_repositories: usize,
    /// For the closing lines of `large`.
    pub totals: Option<Totals>,
    pub hidden_large_files: Vec<(&'a [u8], u64)>,
    /// For `entry`, the paths of the files further down at which a program starts.
    pub deeper_starts: Vec<&'a [u8]>,
    pub extras: HashMap<&'a [u8], Extra>,
    /// The directory's absolute path with a slash at its end. Empty unless JSON or a link needs it.
    pub absolute_prefix: Vec<u8>,
}

/// Facts about one row that cost extra system calls, so only some flags fetch them.
#[derive(Default)]
pub struct Extra {
    pub children: Option<usize>,
    /// For a row that is itself a repository.
    pub head: Option<Head>,
    /// For a row that is an operand.
    pub absolute_path: Option<Vec<u8>>,
    /// For a row that is a link: where its hyperlink leads.
    pub destination: Option<PathBuf>,
}

impl<'a> Section<'a> {
    /// The directory, where other operands make it necessary to name it.
    pub fn heading(&self) -> Option<&'a Path> {
        if self.is_one_of_several {
            self.directory
        } else {
            None
        }
    }

    /// Where a row's entry is, from the working directory.
    pub fn path_of(&self, name: &[u8]) -> PathBuf {
        path::child(self.directory.unwrap_or(Path::new(".")), name)
    }

    /// `dir/`, to put before a name where it is shown away from its heading.
    pub fn qualifier(&self) -> Vec<u8> {
        self.heading().map(path::as_prefix).unwrap_or_default()
    }

    /// The state of the repository around the directory or each operand, where git gave it.
    pub fn states(&self) -> impl Iterator<Item = &'a RepositoryState> {
        self.git.iter().flat_map(|answer| answer.repository())
    }

    /// Whether rows can have git marks, even if none has one now.
    pub fn has_marks(&self) -> bool {
        let is_in_repository = self.states().next().is_some();
        (is_in_repository && !self.is_untracked) || !self.repos.entries.is_empty()
    }

    pub fn is_directory(&self) -> bool {
        self.directory.is_some()
    }

    pub fn directory_operands(&self) -> impl Iterator<Item = Row<'a>> + use<'a> {
        let entries = self.directory_operands.into_iter().flat_map(Entries::iter);
        entries.map(Row::unranked)
    }

    /// Every row that counts towards the widths of the columns of `ls`, in no particular order.
    pub fn rows_for_widths(&self) -> impl Iterator<Item = Row<'a>> {
        let rows = self.rows.unordered().iter().copied();
        rows.chain(self.directory_operands())
    }

    pub fn repository(&self, row: &Row) -> Option<&Checked<'a>> {
        self.repos.entries.get(row.name)
    }

    /// What git said about the section, and about each repository in it.
    pub fn answers(&self) -> impl Iterator<Item = &'a Answer> {
        let checked = self.repos.checked().map(|checked| checked.answer);
        self.git.iter().copied().chain(checked)
    }

    /// The unfinished repositories that a filter has left without a row, by name.
    pub fn unfinished_without_row(&self) -> Vec<(&'a [u8], &Checked<'a>)> {
        let names = self.rows.unordered().iter().map(|row| row.name);
        self.repos.unfinished_without_row(names)
    }

    pub fn count(&self, holds: impl Fn(&Row) -> bool) -> usize {
        self.rows
            .unordered()
            .iter()
            .filter(|row| holds(row))
            .count()
    }

    /// The rows without `.` and `..`.
    pub fn entry_count(&self) -> usize {
        self.count(|row| !self.is_dot_entry(row))
    }

    /// As operands, `.` and `..` are names like any other.
    pub fn is_dot_entry(&self, row: &Row) -> bool {
        self.is_directory() && path::is_dot_entry(row.name)
    }

    pub fn unfinished_repositories(&self) -> usize {
        if self.repos.entries.is_empty() {
            return 0;
        }
        self.count(|row| self.repository(row).is_some_and(Checked::is_unfinished))
    }

    /// How many rows are left out of a grid.
    pub fn folded(&self) -> usize {
        self.digest
            .series
            .iter()
            .filter(|series| series.is_long())
            .flat_map(|series| &series.members)
            .filter(|&&index| self.digest.folds(index as usize, self.rows.at(index)))
            .count()
    }

    /// The rows that a grid names.
    pub fn rows_outside_long_series(&self) -> Cow<'_, [Row<'a>]> {
        let rows = self.rows.unordered();
        if !self.digest.series.iter().any(Series::is_long) {
            return rows.into();
        }
        let indexed = rows.iter().enumerate();
        let outside = indexed.filter(|&(index, row)| !self.digest.folds(index, row));
        outside.map(|(_, row)| *row).collect()
    }

    pub fn extra(&self, row: &Row) -> Option<&Extra> {
        self.extras.get(row.name)
    }

    pub fn children(&self, row: &Row) -> Option<usize> {
        self.extra(row)?.children
    }

    /// The path in two parts, so that they need not be joined for every row.
    pub fn absolute_path<'r>(&'r self, row: &Row<'r>) -> [&'r [u8]; 2] {
        match self
            .extra(row)
            .and_then(|extra| extra.absolute_path.as_ref())
        {
            Some(path) => [path, b""],
            None => [&self.absolute_prefix, row.name],
        }
    }
}

/// The one repository behind all of `sections`, if there is just one.
pub fn sole_repository<'s, 'a: 's>(
    sections: impl IntoIterator<Item = &'s Section<'a>>,
) -> Option<&'a RepositoryState> {
    let mut states = sections.into_iter().flat_map(Section::states);
    let first = states.next()?;
    states
        .all(|other| std::ptr::eq(first, other))
        .then_some(first)
}
