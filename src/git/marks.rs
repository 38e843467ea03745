//! Folds a repository's status records into one change for each entry of a directory.

use std::collections::HashMap;
use std::ops::BitOrAssign;

use unicode_normalization::UnicodeNormalization;

use super::porcelain::{Record, Status};
use crate::entry::{Entry, FileType};
use crate::platform::LOOSE_NAMES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

    pub fn overlaps(self, other: Self) -> bool {
        (self.staged && other.staged)
            || (self.unstaged && other.unstaged)
            || (self.untracked && other.untracked)
    }
}

impl BitOrAssign for Stages {
    fn bitor_assign(&mut self, other: Self) {
        self.staged |= other.staged;
        self.unstaged |= other.unstaged;
        self.untracked |= other.untracked;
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
    pub beneath: Counts,
    /// Set when exactly one path beneath has changed.
    pub only_path: Option<Vec<u8>>,
    pub stages: Stages,
    pub is_ignored: bool,
}

impl Change {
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

    /// The mark of a name that the scan passed over.
    pub fn presumed_mark(&self) -> Option<Mark> {
        self.mark(Some(&Entry::of_type(FileType::Unknown)))
    }

    /// Whether git tracks paths beneath this name.
    pub fn is_tracked_dir(&self) -> bool {
        self.own.is_none() && self.beneath.total() > 0
    }

    fn add_own(&mut self, record: &Record) {
        self.own = record.mark;
        self.stages |= record.stages;
        self.is_ignored = record.is_ignored;
    }

    fn add_beneath(&mut self, path: &[u8], record: &Record) {
        let Some(mark) = record.mark else { return };
        self.beneath.0[mark as usize] += 1;
        self.stages |= record.stages;
        let slash: &[u8] = if record.is_dir { b"/" } else { b"" };
        self.only_path = (self.beneath.total() == 1).then(|| [path, slash].concat());
    }
}

#[derive(Debug, Default)]
pub struct Marks {
    by_name: HashMap<Vec<u8>, Change>,
    /// Git's spelling of each name, by its folded form. Empty where names are exact.
    spellings: HashMap<Vec<u8>, Vec<u8>>,
    /// For every name without a change of its own.
    fallback: Option<Change>,
}

impl Marks {
    /// The marks of the entries in `dir`, a path from the repository's root.
    pub(super) fn of_contents(status: &Status, dir: &[u8]) -> Self {
        Self::of_contents_matching(status, dir, LOOSE_NAMES)
    }

    fn of_contents_matching(status: &Status, dir: &[u8], loosely: bool) -> Self {
        let dir = spelling(status, dir, loosely);
        let mut marks = Self {
            fallback: inherited(status, dir),
            ..Self::default()
        };
        for (path, record) in status.beneath(dir) {
            match path.iter().position(|&byte| byte == b'/') {
                None => marks.change_of(path).add_own(record),
                Some(_) if record.mark.is_none() => {}
                Some(slash) => marks
                    .change_of(&path[..slash])
                    .add_beneath(&path[slash + 1..], record),
            }
        }
        if loosely {
            marks.spellings = marks
                .by_name
                .keys()
                .map(|name| (fold(name), name.clone()))
                .collect();
        }
        marks
    }

    /// The mark of one path, whatever name it is asked for by.
    pub(super) fn of_entry(status: &Status, path: &[u8]) -> Self {
        let path = spelling(status, path, LOOSE_NAMES);
        let mut change = Change::default();
        status
            .at(path)
            .into_iter()
            .for_each(|record| change.add_own(record));
        status
            .beneath(path)
            .for_each(|(below, record)| change.add_beneath(below, record));
        let own = (change != Change::default()).then_some(change);
        Self {
            fallback: own.or_else(|| inherited(status, path)),
            ..Self::default()
        }
    }

    pub fn get(&self, name: &[u8]) -> Option<&Change> {
        let respelled = || {
            let name = (!self.spellings.is_empty()).then(|| fold(name))?;
            self.by_name.get(self.spellings.get(&name)?)
        };
        self.by_name
            .get(name)
            .or_else(respelled)
            .or(self.fallback.as_ref())
    }

    /// The names that git has a record of, in no particular order.
    pub fn iter(&self) -> impl Iterator<Item = (&[u8], &Change)> {
        self.by_name
            .iter()
            .map(|(name, change)| (name.as_slice(), change))
    }

    fn change_of(&mut self, name: &[u8]) -> &mut Change {
        self.by_name.entry(name.to_vec()).or_default()
    }
}

/// An untracked or ignored directory has one record, which speaks for all that is in it.
fn inherited(status: &Status, dir: &[u8]) -> Option<Change> {
    ancestors(dir)
        .filter_map(|dir| status.at(dir))
        .find_map(|record| match record {
            Record {
                is_ignored: true, ..
            } => Some(Change {
                is_ignored: true,
                ..Change::default()
            }),
            Record {
                stages: Stages {
                    untracked: true, ..
                },
                ..
            } => Some(Change {
                own: Some(Mark::Untracked),
                stages: Stages::UNTRACKED,
                ..Change::default()
            }),
            _ => None,
        })
}

/// `path` and the directories above it, nearest first.
fn ancestors(path: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::successors(Some(path), |path| {
        Some(&path[..path.iter().rposition(|&b| b == b'/')?])
    })
}

/// Git prints composed Unicode and the index's letter case, which the disk need not have.
fn spelling<'a>(status: &'a Status, path: &'a [u8], loosely: bool) -> &'a [u8] {
    if !loosely || status.at(path).is_some() || status.beneath(path).next().is_some() {
        return path;
    }
    let (wanted, depth) = (fold(path), ancestors(path).count());
    let at_depth = |record: &'a Record| {
        ancestors(&record.path).nth(ancestors(&record.path).count().checked_sub(depth)?)
    };
    status
        .records()
        .iter()
        .filter_map(at_depth)
        .find(|it| fold(it) == wanted)
        .unwrap_or(path)
}

fn fold(name: &[u8]) -> Vec<u8> {
    match str::from_utf8(name) {
        Ok(text) => text
            .nfc()
            .flat_map(char::to_lowercase)
            .collect::<String>()
            .into_bytes(),
        Err(_) => name.to_vec(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::git::porcelain::parse;

    fn status(records: &str) -> Status {
        parse(records.replace(';', "\0").as_bytes()).unwrap().1
    }

    fn mark(marks: &Marks, name: &str) -> Option<Mark> {
        marks.get(name.as_bytes())?.presumed_mark()
    }

    #[test]
    fn a_directory_takes_the_highest_mark_beneath_it() {
        let status = status("UU c/x; M c/y; D m/x;A  m/y;A  a/x;?? a/y;?? u/x;!! i/x;");
        let marks = Marks::of_contents(&status, b"");
        let seen =
            ["c", "m", "a", "u", "i"].map(|name| mark(&marks, name).map_or("-", Mark::letter));
        assert_eq!(seen, ["C", "M", "A", "?", "-"]);
    }

    #[test]
    fn a_sibling_with_the_same_start_is_not_beneath() {
        let marks = Marks::of_contents(&status(" M a.b/x; M a/y; M ab/z;"), b"a");
        assert_eq!(
            marks.iter().map(|(name, _)| name).collect::<Vec<_>>(),
            [b"y"]
        );
    }

    #[test]
    fn a_record_for_an_ancestor_applies_to_every_entry() {
        let marks = Marks::of_contents(&status("?? new/;!! new/sub/x.o;"), b"new/sub");
        assert_eq!(mark(&marks, "anything"), Some(Mark::Untracked));
        assert_eq!(mark(&marks, "x.o"), None);
    }

    #[test]
    fn loose_names_match_across_case_and_normal_form() {
        let status = status(" M Dé/Café;A  Dé/a; M Dé/A;");
        let loose = Marks::of_contents_matching(&status, "de\u{301}".as_bytes(), true);
        assert_eq!(mark(&loose, "cafe\u{301}"), Some(Mark::Modified));
        assert_eq!(mark(&loose, "a"), Some(Mark::Added));
        let exact = Marks::of_contents_matching(&status, "Dé".as_bytes(), false);
        assert_eq!(mark(&exact, "cafe\u{301}"), None);
    }
}
