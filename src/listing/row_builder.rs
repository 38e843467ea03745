//! Joins an entry with what git says about it, and has the result scored.
//!
//! Git can speak of a row in three ways. The repository that holds it gives its uncommitted changes
//! and, with `--base`, its committed ones. With `--repos`, a row that is itself a repository has an
//! answer of its own too, so a submodule has all three.

use std::collections::HashMap;

use super::row::Row;
use crate::entry::{Entry, FileType};
use crate::git::{Activity, Answer, Change, Part};
use crate::scorer::{GitFacts, Scorer};
use crate::system::path;

static GONE_FILE: Entry = Entry::of_type(FileType::Regular);
static GONE_DIR: Entry = Entry::of_type(FileType::Directory);

#[derive(Clone, Copy)]
pub struct RowBuilder<'a, 's> {
    pub scorer: &'s Scorer<'s>,
    /// From the repository that holds the rows.
    pub answer: &'a Answer,
    /// From the rows that are themselves repositories, with `--repos`.
    pub repositories: &'s HashMap<&'a [u8], &'a Answer>,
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
            in_parent = in_parent.filter(|it| it.is_ignored);
            committed = None;
        }
        // Of a name that is gone, only git's paths tell whether it was a directory.
        let entry = match on_disk {
            Some(entry) => entry,
            None if in_parent.or(committed).is_some_and(Change::is_tracked_dir) => &GONE_DIR,
            None => &GONE_FILE,
        };
        let repository = self.repositories.get(shown_as).copied();
        let in_itself = repository.and_then(Answer::change);
        // The more pressing mark wins.
        let mark = [in_parent, in_itself]
            .into_iter()
            .filter_map(|it| it?.mark(on_disk))
            .min();
        let is_ignored = in_parent.is_some_and(|change| change.is_ignored);

        // The index dates the work in a directory. A repository that was not asked has only its `HEAD`.
        let inside = match repository {
            Some(repository) => repository.activity(Part::Itself),
            None if on_disk.is_some_and(Entry::is_dir) => self
                .answer
                .activity(part)
                .or_else(|| self.head_moves.get(shown_as)),
            None => None,
        };
        // That work counts only if it is newer than the directory, whose time may be in the future.
        let own_time = entry
            .modified()
            .filter(|time| time.age(self.scorer.now) >= 0);
        let activity = inside
            .and_then(Activity::time)
            .filter(|&time| Some(time) > own_time);
        let facts = GitFacts {
            mark,
            is_ignored: is_ignored && !self.answer.uncommitted.is_all_ignored,
            is_unfinished: committed.is_some() || repository.is_some_and(Answer::is_unfinished),
            activity,
        };
        let name = match part {
            Part::Child(name) => name,
            Part::Itself => path::base_name(shown_as),
        };
        let mut row = Row {
            // A repository knows its changed paths, while its parent knows only that it changed.
            change: in_itself.or(in_parent),
            committed,
            mark,
            score: self.scorer.score(name, entry, facts),
            is_ignored,
            is_gone: on_disk.is_none(),
            ..Row::unranked((shown_as, entry))
        };
        // A build that wrote to `target` is not work.
        if !row.is_noise() {
            (row.inside, row.is_active_inside) = (inside, activity.is_some());
        }
        row
    }
}
