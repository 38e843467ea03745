//! Joins an entry with what git says about it, and has the result scored.

use super::nested::Nested;
use crate::entry::{Entry, FileType};
use crate::git::{Answer, Change};
use crate::listing::Row;
use crate::scorer::{Scorer, Tracking};
use crate::system::path;

static GONE_FILE: Entry = Entry::of_type(FileType::Regular);
static GONE_DIR: Entry = Entry::of_type(FileType::Directory);

#[derive(Clone, Copy)]
pub struct Join<'a, 's> {
    pub scorer: &'s Scorer<'s>,
    pub answer: &'a Answer,
    pub nested: &'a Nested,
}

impl<'a> Join<'a, '_> {
    /// `shown_as` is a name in a directory, or an operand as it was typed.
    pub fn row(&self, shown_as: &'a [u8], name: &[u8], on_disk: Option<&'a Entry>) -> Row<'a> {
        let outer = self
            .answer
            .marks
            .get(name)
            .filter(|_| !path::is_dot_entry(shown_as) || self.answer.is_about_one_entry());
        let was_dir = || outer.is_some_and(Change::is_tracked_dir);
        let entry = on_disk.unwrap_or_else(|| if was_dir() { &GONE_DIR } else { &GONE_FILE });
        let repository = self.nested.repositories.get(shown_as);
        let inner = repository.and_then(Answer::change);
        let mark = [outer, inner]
            .into_iter()
            .filter_map(|it| it?.mark(on_disk))
            .min();
        let is_ignored = outer.is_some_and(|change| change.is_ignored);

        let inside = match repository {
            Some(repository) => repository.activity(name),
            None if entry.is_dir() && on_disk.is_some() => self
                .answer
                .activity(name)
                .or_else(|| self.nested.head_moves.get(shown_as)),
            None => None,
        };
        let own_time = entry
            .modified()
            .filter(|time| time.age(self.scorer.now) >= 0);
        let activity = inside
            .and_then(|it| it.time())
            .filter(|&time| Some(time) > own_time);
        let tracking = Tracking {
            mark,
            is_ignored: is_ignored && !self.answer.marks.is_all_ignored,
            is_unfinished: repository.is_some_and(Answer::is_unfinished),
            activity,
        };
        let mut row = Row {
            change: inner.or(outer),
            mark,
            score: self.scorer.score(name, entry, tracking),
            is_ignored,
            is_gone: on_disk.is_none(),
            ..Row::unranked((shown_as, entry))
        };
        if !row.is_noise() {
            (row.inside, row.is_active_inside) = (inside, activity.is_some());
        }
        row
    }
}
