//! What git says about one name, and about everything beneath it.

use crate::entry::Entry;
use crate::git::record::{Mark, Record, Staged};

/// How many paths carry each mark. An untracked directory is one path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts([u32; Mark::ALL.len()]);

impl Counts {
    pub fn iter(self) -> impl Iterator<Item = (Mark, u32)> {
        Mark::ALL.into_iter().zip(self.0)
    }

    pub fn total(self) -> u32 {
        self.0.iter().sum()
    }

    fn has(self, mark: Mark) -> bool {
        self.0[mark as usize] > 0
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Change {
    own: Option<Mark>,
    pub staged: Option<Staged>,
    pub beneath: Counts,
    /// The changes that `beneath` counts, each with its path from this name.
    pub records: Vec<Record>,
    pub is_ignored: bool,
}

impl Change {
    /// What an untracked or ignored directory's one record says of everything in it.
    pub(super) fn inherited_from(record: &Record) -> Option<Self> {
        if record.is_ignored {
            return Some(Self {
                is_ignored: true,
                ..Self::default()
            });
        }
        record.stages.untracked.then(|| Self {
            own: Some(Mark::Untracked),
            ..Self::default()
        })
    }

    /// The mark for this name, given what is there on disk.
    pub fn mark(&self, on_disk: Option<&Entry>) -> Option<Mark> {
        let has = |mark| self.has(mark);
        if has(Mark::Conflict) {
            return Some(Mark::Conflict);
        }
        let Some(entry) = on_disk else {
            return has(Mark::Deleted).then_some(Mark::Deleted);
        };
        // `D` would say that the directory is gone, when only something in it is, or a file it replaced.
        if self.beneath.has(Mark::Deleted) || (has(Mark::Deleted) && entry.is_dir()) {
            return Some(Mark::Modified);
        }
        Mark::ALL.into_iter().find(|&mark| has(mark))
    }

    pub(super) fn count(&self) -> u32 {
        self.beneath.total() + u32::from(self.own.is_some())
    }

    /// Whether nothing but deletions happened at and beneath this name.
    pub fn only_deletes(&self) -> bool {
        Mark::ALL
            .into_iter()
            .all(|mark| mark == Mark::Deleted || !self.has(mark))
    }

    fn has(&self, mark: Mark) -> bool {
        self.own == Some(mark) || self.beneath.has(mark)
    }

    /// Whether git tracks paths beneath this name.
    pub fn is_tracked_dir(&self) -> bool {
        self.own.is_none() && self.beneath.total() > 0
    }

    pub(super) fn add_own(&mut self, record: &Record) {
        self.own = record.mark;
        self.staged = record.staged();
        self.is_ignored = record.is_ignored;
    }

    pub(super) fn add_beneath(&mut self, path: &[u8], record: &Record) {
        let Some(mark) = record.mark else { return };
        self.beneath.0[mark as usize] += 1;
        self.records.push(Record {
            path: path.to_vec(),
            ..*record
        });
    }
}
