//! Folds a repository's status records into one change for each entry of a directory.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::change::{Change, Record};
use super::records::Status;
use crate::system::path::{self, ancestors};
use crate::system::platform::LOOSE_NAMES;

#[derive(Debug, Default)]
pub struct Marks {
    by_name: HashMap<Vec<u8>, Change>,
    /// Git's spelling of each name, by its folded form. Empty where names are exact.
    spellings: HashMap<Vec<u8>, Vec<u8>>,
    /// For every name without a change of its own.
    fallback: Option<Change>,
    /// The directory is ignored as a whole, so being ignored tells no entry from another.
    pub is_all_ignored: bool,
}

impl Marks {
    /// The marks of the entries in `dir`, a path from the repository's root.
    pub fn of_contents(status: &Status, dir: &[u8]) -> Self {
        Self::of_contents_matching(status, dir, LOOSE_NAMES)
    }

    fn of_contents_matching(status: &Status, dir: &[u8], loosely: bool) -> Self {
        let dir = spelling(status, dir, loosely);
        let mut marks = Self::inherited(status, dir);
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
    pub fn of_entry(status: &Status, path: &[u8]) -> Self {
        let path = spelling(status, path, LOOSE_NAMES);
        let mut change = Change::default();
        status
            .at(path)
            .into_iter()
            .for_each(|record| change.add_own(record));
        status
            .beneath(path)
            .for_each(|(below, record)| change.add_beneath(below, record));
        let inherited = Self::inherited(status, path::split(path).0);
        let own = (change != Change::default()).then_some(change);
        Self {
            fallback: own.or(inherited.fallback),
            ..inherited
        }
    }

    /// What holds for everything in `dir`, by a record for it or for a directory above.
    fn inherited(status: &Status, dir: &[u8]) -> Self {
        let fallback = ancestors(dir).find_map(|dir| Change::inherited_from(status.at(dir)?));
        Self {
            is_all_ignored: fallback.as_ref().is_some_and(|change| change.is_ignored),
            fallback,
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

/// One spelling for all those that name the same file where names are loose.
pub fn fold(name: &[u8]) -> Vec<u8> {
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
    use crate::entry::{Entry, FileType};
    use crate::git::Mark;
    use crate::git::status::porcelain::parse;

    fn status(records: &str) -> Status {
        parse(records.replace(';', "\0").as_bytes()).unwrap().1
    }

    fn mark(marks: &Marks, name: &str) -> Option<Mark> {
        let on_disk = Entry::of_type(FileType::Unknown);
        marks.get(name.as_bytes())?.mark(Some(&on_disk))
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
