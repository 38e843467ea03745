//! Which merge, rebase or the like is in progress. The porcelain status does not say.

use std::path::Path;

use super::config::RefStorage;
use super::control_file;
use super::reftable::{self, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Am,
    Rebase,
    Merge,
    CherryPick,
    Revert,
    Bisect,
    /// Some operation is in progress, but the file or ref that would say which cannot be read.
    Unknown,
}

impl Operation {
    /// The file that each leaves in the git directory. A rebase can stop in a merge, so it comes
    /// first.
    const FILES: [(&str, Self); 4] = [
        ("rebase-apply/applying", Self::Am),
        ("rebase-apply", Self::Rebase),
        ("rebase-merge", Self::Rebase),
        ("MERGE_HEAD", Self::Merge),
    ];

    /// What each leaves among the refs.
    const REFS: [(&str, Self); 2] = [
        ("CHERRY_PICK_HEAD", Self::CherryPick),
        ("REVERT_HEAD", Self::Revert),
    ];

    pub fn in_progress(git_dir: &Path, storage: RefStorage) -> Option<Self> {
        let exists = |file: &str| git_dir.join(file).exists();
        if let Some((_, operation)) = Self::FILES.into_iter().find(|(file, _)| exists(file)) {
            return Some(operation);
        }
        for (name, operation) in Self::REFS {
            // `None` if the refs cannot be read.
            let has_ref = match storage {
                RefStorage::Files => Some(exists(name)),
                RefStorage::Reftable => reftable::read_ref(git_dir, name)
                    .ok()
                    .map(|value| value != Value::Deleted),
                RefStorage::Other => None,
            };
            match has_ref {
                Some(true) => return Some(operation),
                // Both leave this file too, but it does not say which one it is.
                None if exists("MERGE_MSG") => return Some(Self::Unknown),
                _ => {}
            }
        }
        if let Some(operation) = Self::of_series(git_dir) {
            return Some(operation);
        }
        exists("BISECT_LOG").then_some(Self::Bisect)
    }

    /// Between two commits of `git cherry-pick A B`, only the list of steps shows what is going on.
    fn of_series(git_dir: &Path) -> Option<Self> {
        let steps = match control_file::read(&git_dir.join("sequencer/todo")) {
            Ok(Some(steps)) => steps,
            Ok(None) => return None,
            Err(_) => return Some(Self::Unknown),
        };
        let first_word = steps.trim_ascii().split(u8::is_ascii_whitespace).next();
        match first_word {
            Some(b"pick" | b"p") => Some(Self::CherryPick),
            Some(b"revert") => Some(Self::Revert),
            _ => Some(Self::Unknown),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Am => "am",
            Self::Rebase => "rebase",
            Self::Merge => "merge",
            Self::CherryPick => "cherry-pick",
            Self::Revert => "revert",
            Self::Bisect => "bisect",
            Self::Unknown => "operation",
        }
    }
}
