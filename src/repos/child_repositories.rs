//! The listed directories that are themselves repositories.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::verdict::Checked;
use crate::entry::{Entries, Entry, Kind};
use crate::git::{self, Answers, Subject};
use crate::system::{parallel, path, platform};

/// Those that `--repos` asks git about, by their names.
#[derive(Default)]
pub struct ChildRepositories {
    subjects: HashMap<Vec<u8>, Subject>,
}

impl ChildRepositories {
    pub fn among(dir: &Path, entries: &Entries, admits_kind: impl Fn(Kind) -> bool) -> Self {
        let dirs: Vec<_> = entries
            .iter()
            .filter(|(_, entry)| entry.leads_to_dir() && admits_kind(entry.kind()))
            .collect();
        let found = parallel::overlap(&dirs, |&(name, entry)| {
            let root = root(dir, name, entry)?;
            Some((name.to_vec(), Subject::Repository(root.into())))
        });
        Self {
            subjects: found.into_iter().flatten().collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.subjects.is_empty()
    }

    pub fn subjects(&self) -> impl Iterator<Item = Subject> {
        self.subjects.values().cloned()
    }

    /// The verdict on each, by its name.
    pub fn checked<'a>(&'a self, answers: &'a Answers) -> HashMap<&'a [u8], Checked<'a>> {
        self.subjects
            .iter()
            .map(|(name, subject)| (name.as_slice(), answers.about(subject)))
            // A bare repository without worktrees answers so, and gets no note.
            .filter(|(_, answer)| !answer.is_outside_git())
            .map(|(name, answer)| (name, Checked::of(answer)))
            .collect()
    }
}

/// The path of an entry of `dir` that is the root of a repository, or links to one.
pub fn root(dir: &Path, name: &[u8], entry: &Entry) -> Option<PathBuf> {
    if !entry.leads_to_dir() {
        return None;
    }
    let root = path::child(dir, name);
    if platform::is_automount_point(&root) || !git::is_root(&root) {
        return None;
    }
    // A link to the repository that we are in says nothing new.
    if !entry.is_dir()
        && let Ok(here) = platform::canonicalize(dir)
        && let Ok(target) = platform::canonicalize(&root)
        && here.starts_with(target)
    {
        return None;
    }
    Some(root)
}
