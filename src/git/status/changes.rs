//! Folds a repository's status records into one change for each entry of a directory.

use std::collections::HashMap;

use super::changed_path::ChangedPath;
use super::spelling::spelling;
use crate::entry::Entry;
use crate::git::record::{Mark, Record, Records, ShownMark, Staged, Stages};
use crate::git::repository::encoding::split_once;
use crate::git::scope::Scope;
use crate::system::path::{self, ancestors, fold};

/// How many paths carry each mark. An untracked directory is one path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts([u32; Mark::ALL.len()]);

impl Counts {
    pub fn of(records: &Records) -> Self {
        let mut counts = Self::default();
        for mark in records.all().iter().filter_map(|record| record.mark) {
            counts.add(mark);
        }
        counts
    }

    pub fn iter(self) -> impl Iterator<Item = (Mark, u32)> {
        Mark::ALL.into_iter().zip(self.0)
    }

    pub fn total(self) -> u32 {
        self.0.iter().sum()
    }

    fn add(&mut self, mark: Mark) {
        self.0[mark as usize] += 1;
    }

    fn has(self, mark: Mark) -> bool {
        self.0[mark as usize] > 0
    }
}

/// What git says about one name, and about everything beneath it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Change {
    /// The record for the name itself, with an empty path.
    own: Option<Record>,
    pub staged: Option<Staged>,
    pub beneath: Counts,
    /// The changes that `beneath` counts, each with its path from this name.
    pub records: Vec<Record>,
    pub is_ignored: bool,
}

impl Change {
    /// What an untracked or ignored directory's one record says of everything in it.
    fn inherited_from(record: &Record) -> Option<Self> {
        let mut change = Self::default();
        if record.is_ignored {
            change.is_ignored = true;
        } else if record.is_untracked() {
            change.own = Some(Record::untracked(Vec::new(), false));
        } else {
            return None;
        }
        Some(change)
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
        // `D` would say that the directory is gone. It is still there, and either something in it
        // was deleted or it replaced a deleted file.
        if self.beneath.has(Mark::Deleted) || (has(Mark::Deleted) && entry.is_dir()) {
            return Some(Mark::Modified);
        }
        Mark::ALL.into_iter().find(|&mark| has(mark))
    }

    fn count(&self) -> u32 {
        self.beneath.total() + u32::from(self.own_mark().is_some())
    }

    /// Whether nothing but deletions happened at and beneath this name.
    pub fn only_deletes(&self) -> bool {
        Mark::ALL
            .into_iter()
            .all(|mark| mark == Mark::Deleted || !self.has(mark))
    }

    fn has(&self, mark: Mark) -> bool {
        self.own_mark() == Some(mark) || self.beneath.has(mark)
    }

    pub fn own_mark(&self) -> Option<Mark> {
        self.own.as_ref()?.mark
    }

    /// The changes at and beneath this name, in the order of their paths.
    pub fn paths(&self) -> impl Iterator<Item = ChangedPath<'_>> {
        self.own
            .iter()
            .chain(&self.records)
            .flat_map(ChangedPath::of)
    }

    /// A change of its own for each changed path at and beneath this name, with its path from here.
    pub fn of_each_file(&self) -> impl Iterator<Item = (&[u8], Self)> {
        let records = self.own.iter().chain(&self.records);
        records
            .filter(|record| record.mark.is_some())
            .map(|record| {
                let mut change = Self::default();
                // After `git rm --cached`, `--untracked` leaves of a record only the untracked file.
                if record.stages == Stages::UNTRACKED {
                    change.add_own(&Record::untracked(Vec::new(), record.is_dir));
                } else {
                    change.add_own(record);
                }
                (record.path.as_slice(), change)
            })
    }

    /// Whether git tracks paths beneath this name.
    pub fn is_tracked_dir(&self) -> bool {
        self.own_mark().is_none() && self.beneath.total() > 0
    }

    fn add_own(&mut self, record: &Record) {
        self.own = Some(Record {
            path: Vec::new(),
            ..*record
        });
        self.staged = record.staged();
        self.is_ignored = record.is_ignored;
    }

    fn add_beneath(&mut self, path: &[u8], record: &Record) {
        let Some(mark) = record.mark else { return };
        self.beneath.add(mark);
        self.records.push(Record {
            path: path.to_vec(),
            ..*record
        });
    }
}

/// The changed paths of a row. One that has been edited since its commit comes only as uncommitted.
pub fn paths_of<'a>(
    uncommitted: Option<&'a Change>,
    committed: Option<&'a Change>,
) -> impl Iterator<Item = (ShownMark, ChangedPath<'a>)> {
    let paths = |change: Option<&'a Change>| change.into_iter().flat_map(Change::paths);
    let mut edited = Vec::new();
    if committed.is_some() {
        edited.extend(paths(uncommitted).map(|changed| changed.beneath));
    }
    let only_committed = paths(committed)
        .filter(move |changed| edited.binary_search(&changed.beneath).is_err())
        .map(|changed| (ShownMark::Committed(changed.mark), changed));
    paths(uncommitted)
        .map(|changed| (ShownMark::Uncommitted(changed.mark), changed))
        .chain(only_committed)
}

/// Which row of a subject is meant.
#[derive(Clone, Copy)]
pub enum Part<'a> {
    /// The one row of an operand or a repository.
    Itself,
    /// The entry of this name, in a directory whose contents are listed.
    Child(&'a [u8]),
}

#[derive(Debug, Default)]
pub struct Changes {
    itself: Option<Change>,
    children: HashMap<Vec<u8>, Change>,
    /// Git's spelling of each child's name, by its folded form. Empty where names are exact.
    spellings: HashMap<Vec<u8>, Vec<u8>>,
    /// What an untracked or ignored directory above means for a row that has no record.
    inherited: Option<Change>,
    /// The directory is ignored as a whole, so being ignored tells no entry from another.
    pub is_all_ignored: bool,
}

impl Changes {
    pub fn of(records: &Records, scope: &Scope, has_loose_names: bool) -> Self {
        match scope {
            Scope::Contents(_) => Self::of_contents(records, &scope.path(), has_loose_names),
            Scope::Entry(_) | Scope::Repository => {
                Self::of_entry(records, &scope.path(), has_loose_names)
            }
        }
    }

    fn of_contents(records: &Records, dir: &[u8], has_loose_names: bool) -> Self {
        let dir = spelling(records, dir, has_loose_names);
        let mut changes = Self::inherited(records, dir);
        for (path, record) in records.beneath(dir) {
            match split_once(path, b"/") {
                None => changes.change_of(path).add_own(record),
                Some(_) if record.mark.is_none() => {}
                Some((child, rest)) => changes.change_of(child).add_beneath(rest, record),
            }
        }
        if has_loose_names {
            for name in changes.children.keys() {
                changes.spellings.insert(fold(name), name.clone());
            }
        }
        changes
    }

    fn of_entry(records: &Records, path: &[u8], has_loose_names: bool) -> Self {
        let path = spelling(records, path, has_loose_names);
        let mut change = Change::default();
        if let Some(record) = records.at(path) {
            change.add_own(record);
        }
        for (below, record) in records.beneath(path) {
            change.add_beneath(below, record);
        }
        let (parent, _) = path::split(path);
        let mut changes = Self::inherited(records, parent);
        if change != Change::default() {
            changes.itself = Some(change);
        }
        changes
    }

    /// What holds for everything in `dir`, by a record for it or for a directory above.
    fn inherited(records: &Records, dir: &[u8]) -> Self {
        let inherited = ancestors(dir).find_map(|dir| Change::inherited_from(records.at(dir)?));
        Self {
            is_all_ignored: inherited.as_ref().is_some_and(|change| change.is_ignored),
            inherited,
            ..Self::default()
        }
    }

    pub fn get(&self, part: Part) -> Option<&Change> {
        let own = match part {
            Part::Itself => self.itself.as_ref(),
            Part::Child(name) if path::is_dot_entry(name) => return None,
            Part::Child(_) if self.children.is_empty() => None,
            Part::Child(name) => self.children.get(self.spelling_of(name)),
        };
        own.or(self.inherited.as_ref())
    }

    /// How git spells the child that is called `name` on disk.
    pub fn spelling_of<'a>(&'a self, name: &'a [u8]) -> &'a [u8] {
        if self.spellings.is_empty() || self.children.contains_key(name) {
            return name;
        }
        self.spellings.get(&fold(name)).map_or(name, Vec::as_slice)
    }

    /// The children that git has a record of, in no particular order.
    pub fn children(&self) -> impl Iterator<Item = (&[u8], &Change)> {
        self.children.iter().map(|(name, change)| (&**name, change))
    }

    /// How many changed paths there are in all.
    pub fn count(&self) -> u32 {
        let all = self.children.values().chain(&self.itself);
        all.map(Change::count).sum()
    }

    /// Each row's path from the root, and the records beneath it. `path` is that of the scope.
    pub fn by_path(&self, path: &[u8]) -> impl Iterator<Item = (Vec<u8>, &[Record])> {
        let itself = self.itself.iter().map(|change| (path.to_vec(), change));
        let children = self
            .children()
            .map(|(name, change)| (path::join(path, name), change));
        children
            .chain(itself)
            .map(|(row, change)| (row, change.records.as_slice()))
    }

    fn change_of(&mut self, name: &[u8]) -> &mut Change {
        self.children.entry(name.to_vec()).or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::entry::FileType;
    use crate::git::status::porcelain::parse;

    fn records(lines: &str) -> Records {
        let (_, records) = parse(lines.replace(';', "\0").as_bytes()).unwrap();
        records
    }

    fn mark(changes: &Changes, name: &str) -> Option<Mark> {
        let on_disk = Entry::of_type(FileType::Unknown);
        changes
            .get(Part::Child(name.as_bytes()))?
            .mark(Some(&on_disk))
    }

    #[test]
    fn a_directory_takes_the_highest_mark_beneath_it() {
        let records = records("UU c/x; M c/y; D m/x;A  m/y;A  a/x;?? a/y;?? u/x;!! i/x;");
        let changes = Changes::of_contents(&records, b"", false);
        let seen =
            ["c", "m", "a", "u", "i"].map(|name| mark(&changes, name).map_or('-', Mark::letter));
        assert_eq!(seen, ['C', 'M', 'A', '?', '-']);
    }

    #[test]
    fn a_sibling_with_the_same_start_is_not_beneath() {
        let changes = Changes::of_contents(&records(" M a.b/x; M a/y; M ab/z;"), b"a", false);
        assert_eq!(
            changes.children().map(|(name, _)| name).collect::<Vec<_>>(),
            [b"y"]
        );
    }

    #[test]
    fn a_record_for_an_ancestor_applies_to_every_entry() {
        let changes = Changes::of_contents(&records("?? new/;!! new/sub/x.o;"), b"new/sub", false);
        assert_eq!(mark(&changes, "anything"), Some(Mark::Untracked));
        assert_eq!(mark(&changes, "x.o"), None);
    }

    #[test]
    fn loose_names_match_across_case_and_normal_form() {
        let records = records(" M Dé/Café;A  Dé/a; M Dé/A;");
        let loose = Changes::of_contents(&records, "de\u{301}".as_bytes(), true);
        assert_eq!(mark(&loose, "cafe\u{301}"), Some(Mark::Modified));
        assert_eq!(mark(&loose, "a"), Some(Mark::Added));
        let exact = Changes::of_contents(&records, "Dé".as_bytes(), false);
        assert_eq!(mark(&exact, "cafe\u{301}"), None);
    }
}
