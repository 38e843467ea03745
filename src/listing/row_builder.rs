//! Joins an entry with what git says about it, and has the result scored.
//!
//! Git has up to three things to say about a row. The repository that holds it gives its
//! uncommitted changes and, with `--base`, its committed ones. With `--repos`, a row that is itself
//! a repository has an answer of its own too, so a submodule has all three.

use std::collections::HashMap;

use super::row::Row;
use crate::entry::timestamp::Timestamp;
use crate::entry::{Entry, FileType};
use crate::git::{Activity, Answer, Change, Part};
use crate::repos::Checked;
use crate::scorer::{GitFacts, Scorer};
use crate::system::path;

static GONE_FILE: Entry = Entry::of_type(FileType::Regular);
static GONE_DIR: Entry = Entry::of_type(FileType::Directory);

/// Stands in for an entry that is no longer on disk. Only git's paths tell whether it was a
/// directory.
fn gone_entry(change: Option<&Change>) -> &'static Entry {
    if change.is_some_and(Change::is_tracked_dir) {
        &GONE_DIR
    } else {
        &GONE_FILE
    }
}

#[derive(Clone, Copy)]
pub struct RowBuilder<'a, 's> {
    pub scorer: &'s Scorer<'s>,
    /// From the repository that holds the rows.
    pub answer: &'a Answer,
    /// From the rows that are themselves repositories, with `--repos`.
    pub repositories: &'s HashMap<&'a [u8], Checked<'a>>,
    /// By name, when `HEAD` last moved in the rows that are repositories.
    pub head_moves: &'a HashMap<Vec<u8>, Activity>,
    /// See [`super::section::Section::is_untracked`].
    pub omits_marks: bool,
}

impl<'a> RowBuilder<'a, '_> {
    /// An entry of a directory. `on_disk` is `None` for one that only git knows.
    pub fn child(&self, name: &'a [u8], on_disk: Option<&'a Entry>) -> Row<'a> {
        self.row(name, Part::Child(name), on_disk)
    }

    pub fn operand(&self, typed: &'a [u8], entry: &'a Entry) -> Row<'a> {
        self.row(typed, Part::Itself, Some(entry))
    }

    fn row(&self, shown_as: &'a [u8], part: Part, on_disk: Option<&'a Entry>) -> Row<'a> {
        let mut in_parent = self.answer.uncommitted.get(part);
        let mut committed = self.answer.committed.get(part);
        if self.omits_marks {
            in_parent = in_parent.filter(|change| change.is_ignored);
            committed = None;
        }
        let entry = on_disk.unwrap_or_else(|| gone_entry(in_parent.or(committed)));
        let checked = self.repositories.get(shown_as);
        let repository = checked.map(|checked| checked.answer);
        let in_itself = repository.and_then(Answer::change);
        // The more pressing mark wins.
        let mark = [in_parent, in_itself]
            .into_iter()
            .flatten()
            .filter_map(|change| change.mark(on_disk))
            .min();
        let is_ignored = in_parent.is_some_and(|change| change.is_ignored);

        let inside = if let Some(repository) = repository {
            repository.activity(Part::Itself)
        } else if on_disk.is_some_and(Entry::is_dir) {
            self.work_in_directory(shown_as, part)
        } else {
            None
        };
        let activity = self.time_if_newer(inside, entry);
        let last_commit = self.answer.last_commit(part, b"");
        let facts = GitFacts {
            mark,
            is_ignored: is_ignored && !self.answer.uncommitted.is_all_ignored,
            has_tracked_files: entry.is_dir() && self.answer.tracks_files_in(part, b""),
            lies_in_noise: false,
            is_unfinished: committed.is_some() || checked.is_some_and(Checked::is_unfinished),
            activity,
            last_commit: last_commit.copied(),
        };
        let name = match part {
            Part::Child(name) => name,
            Part::Itself => path::base_name(shown_as),
        };
        let mut row = Row {
            // A repository knows its changed paths, while its parent knows only that it changed.
            change: in_itself.or(in_parent),
            committed,
            last_commit,
            mark,
            score: self.scorer.score(name, entry, facts),
            is_ignored,
            is_gone: on_disk.is_none(),
            ..Row::unranked((shown_as, entry))
        };
        // Activity in noise, such as a build that wrote to `target`, is not the user's work.
        if !row.is_noise() {
            row.inside = inside;
            row.is_active_inside = activity.is_some();
        }
        row
    }

    /// Git's index tells when the files in a directory were last worked on. For a repository that
    /// git was not asked about, all we know is when its `HEAD` moved.
    fn work_in_directory(&self, shown_as: &[u8], part: Part) -> Option<&'a Activity> {
        self.answer
            .activity(part)
            .or_else(|| self.head_moves.get(shown_as))
    }

    /// The time of the work `inside` a directory, if it is newer than the directory's own time.
    /// An own time in the future is disregarded.
    fn time_if_newer(&self, inside: Option<&Activity>, directory: &Entry) -> Option<Timestamp> {
        let work_time = inside?.time()?;
        let own_time = directory
            .modified()
            .filter(|time| time.age(self.scorer.now) >= 0);
        let is_newer = own_time.is_none_or(|own_time| work_time > own_time);
        is_newer.then_some(work_time)
    }
}
