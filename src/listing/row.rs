//! An entry joined with what git says about it, and with its score.

use std::cmp::Reverse;

use crate::entry::timestamp::Timestamp;
use crate::entry::{Entry, TimeField};
use crate::git::{Activity, Change, CommitTime, Mark, Record, ShownMark};
use crate::scorer::{Score, Signal};

#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    /// For an operand, the path as it was typed.
    pub name: &'a [u8],
    pub entry: &'a Entry,
    /// What is not committed, at and beneath this name.
    pub change: Option<&'a Change>,
    /// With `--base`, what the branch has committed there.
    pub committed: Option<&'a Change>,
    /// What is known of the work inside a directory.
    pub inside: Option<&'a Activity>,
    /// Whether the work inside is newer than the directory's own time.
    pub is_active_inside: bool,
    /// With `--time=commit`, for a name that git tracks.
    pub last_commit: Option<&'a CommitTime>,
    pub mark: Option<Mark>,
    pub score: Score,
    /// Ignored by git.
    pub is_ignored: bool,
    /// Tracked by git, but no longer on disk.
    pub is_gone: bool,
}

/// Which time is shown, sorted by and filtered on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Time {
    /// One that the filesystem keeps for the entry itself.
    Own(TimeField),
    Activity,
    /// That of the last commit. An entry that has changed since, or has none, keeps its activity.
    Commit,
}

impl Default for Time {
    fn default() -> Self {
        Self::Own(TimeField::Modified)
    }
}

impl Time {
    /// Whether `ls` has it too.
    pub fn is_of_ls(self) -> bool {
        matches!(self, Self::Own(_))
    }

    /// What the scanner has to fetch for it.
    pub fn field(self) -> TimeField {
        match self {
            Self::Own(field) => field,
            Self::Activity | Self::Commit => TimeField::Modified,
        }
    }
}

fn records_of(change: Option<&Change>) -> &[Record] {
    match change {
        Some(change) => &change.records,
        None => &[],
    }
}

impl<'a> Row<'a> {
    pub fn unranked((name, entry): (&'a [u8], &'a Entry)) -> Self {
        Self {
            name,
            entry,
            change: None,
            committed: None,
            inside: None,
            is_active_inside: false,
            last_commit: None,
            mark: None,
            score: Score::default(),
            is_ignored: false,
            is_gone: false,
        }
    }

    pub fn is_noise(&self) -> bool {
        self.score.has(Signal::Noise)
    }

    /// Whether the entry is gone because it was deleted. A tracked name can also be missing from
    /// disk because it lies outside a sparse checkout.
    pub fn is_deleted(&self) -> bool {
        self.is_gone && (self.mark.is_some() || self.committed.is_none_or(Change::only_deletes))
    }

    pub fn committed_mark(&self) -> Option<Mark> {
        let committed = self.committed?;
        // If the deletion is uncommitted (`D`), the file is still in `HEAD`, so the commits are
        // judged as if it were on disk.
        if self.is_deleted() && self.mark.is_none() {
            committed.mark(None)
        } else {
            committed.mark(Some(self.entry))
        }
    }

    /// The uncommitted mark, or else the committed one.
    pub fn shown_mark(&self) -> Option<ShownMark> {
        match self.mark {
            Some(mark) => Some(ShownMark::Uncommitted(mark)),
            None => self.committed_mark().map(ShownMark::Committed),
        }
    }

    /// The changed paths beneath a directory, each once. Conflicts come first and committed paths
    /// last, and among them the newest first. Those that were written together go by mark and name.
    pub fn changed_paths(&self) -> Vec<(ShownMark, &'a Record)> {
        let uncommitted = records_of(self.change);
        let mut paths = Vec::new();
        for record in uncommitted {
            if let Some(mark) = record.mark {
                paths.push((ShownMark::Uncommitted(mark), record));
            }
        }
        for record in records_of(self.committed) {
            let is_also_uncommitted = uncommitted
                .binary_search_by(|other| other.path.cmp(&record.path))
                .is_ok();
            if let Some(mark) = record.mark
                && !is_also_uncommitted
            {
                paths.push((ShownMark::Committed(mark), record));
            }
        }
        self.put_newest_first(&mut paths);
        paths
    }

    fn put_newest_first(&self, paths: &mut [(ShownMark, &Record)]) {
        let group = |&(mark, _): &(ShownMark, &Record)| match mark {
            ShownMark::Uncommitted(Mark::Conflict) => 0,
            ShownMark::Uncommitted(_) => 1,
            ShownMark::Committed(_) => 2,
        };
        let time =
            |&(_, record): &(ShownMark, &Record)| self.time_of_change(record).unwrap_or_default();
        paths.sort_by_cached_key(|path| (group(path), Reverse(time(path))));
        let bursts = paths.chunk_by_mut(|newer, older| {
            group(newer) == group(older) && !time(older).is_long_before(time(newer))
        });
        for burst in bursts {
            burst.sort_by_key(|&(mark, record)| (mark, &record.path));
        }
    }

    /// For one of [`Self::changed_paths`]. A deletion has the time of the directory that held it.
    pub fn time_of_change(&self, record: &Record) -> Option<Timestamp> {
        self.inside?.time_of(&record.path)
    }

    /// When the entry was modified, or the work inside it was, if that is newer.
    pub fn activity(&self) -> Option<Timestamp> {
        match self.inside {
            Some(inside) if self.is_active_inside => inside.time(),
            _ => self.entry.modified(),
        }
    }

    /// The last commit, unless the entry has changed since.
    pub fn dating_commit(&self) -> Option<CommitTime> {
        self.last_commit.copied().filter(|_| self.mark.is_none())
    }

    pub fn time(&self, time: Time) -> Option<Timestamp> {
        match time {
            Time::Own(_) => self.entry.time(),
            Time::Activity => self.activity(),
            Time::Commit => match self.dating_commit() {
                Some(commit) => commit.exact(),
                None => self.activity(),
            },
        }
    }
}
