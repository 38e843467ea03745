//! What git says about one name: its mark, where its changes wait, and what changed beneath it.

use std::ops::BitOrAssign;

use crate::entry::Entry;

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
    const ALL: [Self; 5] = [
        Self::Conflict,
        Self::Modified,
        Self::Added,
        Self::Deleted,
        Self::Untracked,
    ];

    pub fn letter(self) -> &'static str {
        match self {
            Self::Conflict => "C",
            Self::Modified => "M",
            Self::Added => "A",
            Self::Deleted => "D",
            Self::Untracked => "?",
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

/// Where changes wait. A conflict is both staged and unstaged, as `git diff` sees it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stages {
    pub staged: bool,
    pub unstaged: bool,
    pub untracked: bool,
}

impl Stages {
    const NONE: Self = Self {
        staged: false,
        unstaged: false,
        untracked: false,
    };
    pub const STAGED: Self = Self {
        staged: true,
        ..Self::NONE
    };
    pub const UNSTAGED: Self = Self {
        unstaged: true,
        ..Self::NONE
    };
    pub const UNTRACKED: Self = Self {
        untracked: true,
        ..Self::NONE
    };

    /// Those that both have; `None` if there are none.
    pub fn shared_with(self, other: Self) -> Option<Self> {
        let shared = Self {
            staged: self.staged && other.staged,
            unstaged: self.unstaged && other.unstaged,
            untracked: self.untracked && other.untracked,
        };
        (shared != Self::NONE).then_some(shared)
    }
}

impl BitOrAssign for Stages {
    fn bitor_assign(&mut self, other: Self) {
        self.staged |= other.staged;
        self.unstaged |= other.unstaged;
        self.untracked |= other.untracked;
    }
}

/// How much of a tracked path's change is in the index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Staged {
    Partly,
    Wholly,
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
            let [staged, unstaged] = code.map(|letter| letter != b' ');
            (
                Some(mark),
                Stages {
                    staged,
                    unstaged,
                    untracked: false,
                },
            )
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
        let dir = path.strip_suffix(b"/");
        Some(Self {
            path: Some(dir.unwrap_or(path))
                .filter(|it| !it.is_empty() || dir.is_some())?
                .to_vec(),
            is_dir: dir.is_some(),
            code,
            mark,
            stages,
            is_ignored: mark.is_none(),
        })
    }

    pub fn staged(&self) -> Option<Staged> {
        match (self.mark?, self.code) {
            (Mark::Conflict | Mark::Untracked, _) | (_, [b' ', _]) => None,
            (_, [_, b' ']) => Some(Staged::Wholly),
            _ => Some(Staged::Partly),
        }
    }

    /// The path, with a slash after a directory.
    pub fn shown_path(&self) -> Vec<u8> {
        [&self.path[..], if self.is_dir { b"/" } else { b"" }].concat()
    }
}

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

/// What git says about one name and everything beneath it.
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
        let has = |mark| self.own == Some(mark) || self.beneath.has(mark);
        if has(Mark::Conflict) {
            return Some(Mark::Conflict);
        }
        let Some(entry) = on_disk else {
            return has(Mark::Deleted).then_some(Mark::Deleted);
        };
        // A directory that lost something, or took the place of a file, is itself still there.
        if self.beneath.has(Mark::Deleted) || (has(Mark::Deleted) && entry.is_dir()) {
            return Some(Mark::Modified);
        }
        Mark::ALL.into_iter().find(|&mark| has(mark))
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
