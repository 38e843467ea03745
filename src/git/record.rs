//! The lines of a status: what happened to each path, and whether that is staged.

use std::ops::{BitAndAssign, BitOrAssign};

use crate::system::path;

/// From the most pressing to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Conflict,
    Modified,
    Added,
    Deleted,
    Untracked,
}

impl Mark {
    pub(super) const ALL: [Self; 5] = [
        Self::Conflict,
        Self::Modified,
        Self::Added,
        Self::Deleted,
        Self::Untracked,
    ];

    pub fn letter(self) -> char {
        match self {
            Self::Conflict => 'C',
            Self::Modified => 'M',
            Self::Added => 'A',
            Self::Deleted => 'D',
            Self::Untracked => '?',
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Conflict => "conflicted",
            Self::Modified => "modified",
            Self::Added => "added",
            Self::Deleted => "deleted",
            Self::Untracked => "untracked",
        }
    }
}

/// The letter in front of a row or a path, from the most pressing to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ShownMark {
    Uncommitted(Mark),
    /// Committed since the base, and shown as a small letter.
    Committed(Mark),
}

impl ShownMark {
    pub fn letter(self) -> char {
        match self {
            Self::Uncommitted(mark) => mark.letter(),
            Self::Committed(mark) => mark.letter().to_ascii_lowercase(),
        }
    }
}

/// A set of stages: staged, unstaged and untracked. A conflict is both staged and unstaged, as
/// `git diff` sees it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stages(u8);

impl Stages {
    pub const STAGED: Self = Self(1);
    pub const UNSTAGED: Self = Self(2);
    const STAGED_AND_UNSTAGED: Self = Self(Self::STAGED.0 | Self::UNSTAGED.0);
    pub const UNTRACKED: Self = Self(4);

    pub fn has_any(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitAndAssign for Stages {
    fn bitand_assign(&mut self, other: Self) {
        self.0 &= other.0;
    }
}

impl BitOrAssign for Stages {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

/// How much of a tracked path's change is in the index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Staged {
    Partly,
    Wholly,
}

impl Staged {
    pub fn name(self) -> &'static str {
        match self {
            Self::Partly => "partly staged",
            Self::Wholly => "staged",
        }
    }
}

/// One line of the status.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Record {
    /// With no trailing slash.
    pub path: Vec<u8>,
    /// Git gave the record for a whole directory.
    pub is_dir: bool,
    /// Git's two letters, for the index and for the work tree.
    pub code: [u8; 2],
    pub mark: Option<Mark>,
    pub stages: Stages,
    pub is_ignored: bool,
}

impl Record {
    /// `None` for letters that git does not print.
    pub fn new(code: [u8; 2], path: &[u8]) -> Option<Self> {
        let tracked = |mark| {
            let stages = match code {
                [_, b' '] => Stages::STAGED,
                [b' ', _] => Stages::UNSTAGED,
                _ => Stages::STAGED_AND_UNSTAGED,
            };
            (Some(mark), stages)
        };
        let (mark, stages) = match &code {
            b"!!" => (None, Stages::default()),
            b"??" => (Some(Mark::Untracked), Stages::UNTRACKED),
            b"DD" | b"AU" | b"UD" | b"UA" | b"DU" | b"AA" | b"UU" => tracked(Mark::Conflict),
            [_, b'D'] | b"D " => tracked(Mark::Deleted),
            b"DA" => tracked(Mark::Modified),
            [b'A', _] | [_, b'A'] => tracked(Mark::Added),
            b"  " => return None,
            [b' ' | b'A'..=b'Z', b' ' | b'A'..=b'Z'] => tracked(Mark::Modified),
            _ => return None,
        };
        if path.is_empty() {
            return None;
        }
        let dir = path.strip_suffix(b"/");
        Some(Self {
            path: dir.unwrap_or(path).to_vec(),
            is_dir: dir.is_some(),
            code,
            mark,
            stages,
            is_ignored: mark.is_none(),
        })
    }

    pub fn untracked(path: Vec<u8>, is_dir: bool) -> Self {
        Self {
            path,
            is_dir,
            code: *b"??",
            mark: Some(Mark::Untracked),
            stages: Stages::UNTRACKED,
            is_ignored: false,
        }
    }

    pub fn is_untracked(&self) -> bool {
        self.stages.has_any(Stages::UNTRACKED)
    }

    pub fn staged(&self) -> Option<Staged> {
        if matches!(self.mark?, Mark::Conflict | Mark::Untracked) {
            return None;
        }
        match self.code {
            [b' ', _] => None,
            [_, b' '] => Some(Staged::Wholly),
            _ => Some(Staged::Partly),
        }
    }

    /// The path, with a slash after a directory.
    pub fn shown_path(&self) -> Vec<u8> {
        // A deletion is about the file, even if an untracked directory has taken its place.
        let is_dir = self.is_dir && self.mark != Some(Mark::Deleted);
        let slash: &[u8] = if is_dir { b"/" } else { b"" };
        [&self.path, slash].concat()
    }
}

/// One record for each path from the repository's root, sorted by path.
#[derive(Debug, Default)]
pub struct Records(Vec<Record>);

impl Records {
    pub fn new(mut records: Vec<Record>) -> Self {
        // After `git rm --cached` a path comes twice. The sort is stable and git puts the tracked
        // record first, so its mark is the one that stays.
        records.sort_by(|a, b| a.path.cmp(&b.path));
        records.dedup_by(|later, first| {
            let is_same = later.path == first.path;
            if is_same {
                first.stages |= later.stages;
                first.is_dir |= later.is_dir;
                first.is_ignored |= later.is_ignored;
            }
            is_same
        });
        Self(records)
    }

    pub fn all(&self) -> &[Record] {
        &self.0
    }

    /// Keeps only the changes in `stages`, as for `dirty --staged`.
    pub fn narrow_to(&mut self, stages: Stages) {
        self.0.retain_mut(|record| {
            record.stages &= stages;
            record.stages.has_any(stages) || record.mark.is_none()
        });
    }

    pub fn retain(&mut self, is_kept: impl Fn(&Record) -> bool) {
        self.0.retain(is_kept);
    }

    /// Drops the unstaged change of each record for which `is_false_change` holds. A staged
    /// change stays, and so does a conflict.
    pub fn forget_unstaged(&mut self, is_false_change: impl Fn(&Record) -> bool) {
        self.0.retain_mut(|record| {
            let is_unstaged = record.stages.has_any(Stages::UNSTAGED);
            if is_unstaged && record.mark != Some(Mark::Conflict) && is_false_change(record) {
                let [in_index, _] = record.code;
                let Some(staged) = Record::new([in_index, b' '], &record.path) else {
                    // Nothing was staged, so no change is left.
                    return false;
                };
                *record = staged;
            }
            true
        });
    }

    pub fn at(&self, path: &[u8]) -> Option<&Record> {
        let index = self
            .0
            .binary_search_by(|record| record.path.as_slice().cmp(path))
            .ok()?;
        Some(&self.0[index])
    }

    /// The marks at `path`, above it and beneath it.
    pub fn marks_around(&self, path: &[u8]) -> impl Iterator<Item = Mark> {
        let above = path::ancestors(path).filter_map(|ancestor| self.at(ancestor));
        let beneath = self.beneath(path).map(|(_, record)| record);
        above.chain(beneath).filter_map(|record| record.mark)
    }

    /// The records below `dir`, each with its path from there.
    pub fn beneath(&self, dir: &[u8]) -> impl Iterator<Item = (&[u8], &Record)> + use<'_> {
        let prefix = if dir.is_empty() {
            Vec::new()
        } else {
            [dir, b"/"].concat()
        };
        let start = self.0.partition_point(|record| record.path < prefix);
        let records = self.0[start..].iter();
        records.map_while(move |record| Some((record.path.strip_prefix(&*prefix)?, record)))
    }
}
