//! A row's changes as the lines of `git status` have them, for scripts.

use crate::git::record::{Mark, Record, Stages};

#[derive(Clone, Copy, Debug)]
pub struct ChangedPath<'a> {
    /// The path from the row. Empty for the row itself.
    pub beneath: &'a [u8],
    /// It stands for a whole untracked directory.
    pub is_dir: bool,
    pub mark: Mark,
    pub is_staged: bool,
    pub is_unstaged: bool,
}

impl<'a> ChangedPath<'a> {
    /// After `git rm --cached`, one record stands for two lines: a deletion and an untracked path.
    pub(super) fn of(record: &'a Record) -> impl Iterator<Item = Self> {
        let has_tracked_change =
            record.stages.has_any(Stages::STAGED) || record.stages.has_any(Stages::UNSTAGED);
        let [in_index, in_work_tree] = record.code;
        let tracked = match record.mark {
            // The letters still tell of both stages where `--staged` has narrowed the record.
            Some(mark) if has_tracked_change => Some(Self {
                beneath: &record.path,
                is_dir: false,
                mark,
                is_staged: in_index != b' ',
                is_unstaged: in_work_tree != b' ',
            }),
            _ => None,
        };
        let untracked = record.is_untracked().then_some(Self {
            beneath: &record.path,
            is_dir: record.is_dir,
            mark: Mark::Untracked,
            is_staged: false,
            is_unstaged: false,
        });
        tracked.into_iter().chain(untracked)
    }
}
