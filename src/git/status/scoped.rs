//! Takes from a repository's one status what git would have said about each scope alone.
//!
//! Asked about `.` and `new` together, git has a single record for the untracked `new/`. That does
//! not say which entries of `new` are untracked: one may be empty, or hold only ignored files.

use std::collections::HashSet;
use std::fs::{self, FileType};
use std::path::Path;

use super::spelling::spelling;
use crate::git::process::Git;
use crate::git::record::{Record, Records};
use crate::git::repository::discover;
use crate::git::scope::Scope;
use crate::git::unavailable::Unavailable;
use crate::system::path::{self, name_key};

/// The records at and beneath `scope`, and that of an ignored directory above it.
/// `ask_again` runs a status for this scope only.
pub fn records_of(
    all: &Records,
    scope: &Scope,
    git: &Git,
    ask_again: impl FnOnce() -> Result<Records, Unavailable>,
) -> Result<Records, Unavailable> {
    let place = scope.path();
    let place = spelling(all, &place, git.has_loose_names());
    let mut records = Vec::new();
    // The directory in which the rows of the scope lie.
    let parent = match scope {
        Scope::Contents(_) => place,
        Scope::Entry(_) | Scope::Repository => {
            records.extend(all.at(place).cloned());
            let (parent, _) = path::split(place);
            parent
        }
    };
    records.extend(all.beneath(place).map(|(_, record)| record.clone()));

    let Some(above) = path::ancestors(parent).find_map(|dir| all.at(dir)) else {
        return Ok(Records::new(records));
    };
    if above.is_ignored {
        records.push(above.clone());
    } else if above.is_untracked() {
        let ignored = records
            .iter()
            .filter(|record| record.is_ignored)
            .map(|record| name_key(&record.path).into_owned())
            .collect();
        let tree = UntrackedTree {
            root: &git.repository.root,
            ignored,
        };
        let rows = match scope {
            Scope::Contents(_) => tree.children(place).collect(),
            Scope::Entry(_) | Scope::Repository => tree.entry(place).into_iter().collect(),
        };
        records.extend(tree.records(rows));
    } else {
        // A directory has taken the place of a tracked file. Git then does not even say what is
        // ignored in it, unless it is asked about that directory alone.
        return ask_again();
    }
    Ok(Records::new(records))
}

/// A path from the root, and what is there.
type Found = (Vec<u8>, FileType);

/// A part of the work tree in which git tracks nothing.
struct UntrackedTree<'a> {
    root: &'a Path,
    ignored: HashSet<Vec<u8>>,
}

impl UntrackedTree<'_> {
    fn records(&self, rows: Vec<Found>) -> impl Iterator<Item = Record> {
        rows.into_iter()
            .filter(|row| self.is_untracked(row))
            .map(|(path, file_type)| Record::untracked(path, file_type.is_dir()))
    }

    /// Whether the path is, or holds, a file, link or repository that is not ignored. The search
    /// ends at the first one.
    fn is_untracked(&self, (path, file_type): &Found) -> bool {
        if self.ignored.contains(&*name_key(path)) || path::base_name(path) == b".git" {
            return false;
        }
        if !file_type.is_dir() {
            return file_type.is_file() || file_type.is_symlink();
        }
        let dir = self.root.join(path::from_bytes(path));
        self.children(path).any(|child| self.is_untracked(&child))
            || matches!(discover::git_dir_at(&dir), Ok(Some(_)))
    }

    fn entry(&self, path: &[u8]) -> Option<Found> {
        let metadata = self.root.join(path::from_bytes(path)).symlink_metadata();
        Some((path.to_vec(), metadata.ok()?.file_type()))
    }

    /// A directory that cannot be read gives none. Git has already warned of it.
    fn children(&self, dir: &[u8]) -> impl Iterator<Item = Found> {
        let entries = fs::read_dir(self.root.join(path::from_bytes(dir)));
        entries.into_iter().flatten().flatten().filter_map(|entry| {
            let path = path::join(dir, entry.file_name().as_encoded_bytes());
            Some((path, entry.file_type().ok()?))
        })
    }
}
