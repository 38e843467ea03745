//! What git says about one subject.

use std::path::PathBuf;
use std::sync::Arc;

use super::activity::{Activities, Activity};
use super::status::{Branch, Change, Changes, Part, Restriction};
use super::unavailable::Unavailable;
use crate::system::path;

#[derive(Debug)]
pub struct Answer {
    pub(super) repository: Result<Arc<RepositoryState>, Unavailable>,
    /// Empty unless git answered.
    pub uncommitted: Changes,
    /// These come from the index, so they can be there although git timed out.
    pub(super) activities: Arc<Activities>,
    /// The subject's path from the root of the repository.
    pub(super) path: Vec<u8>,
}

/// What holds for a whole repository.
#[derive(Debug)]
pub struct RepositoryState {
    pub root: PathBuf,
    pub branch: Branch,
    pub restrictions: Vec<Restriction>,
    /// What git said although it succeeded, such as a path that it could not inspect.
    pub warnings: Vec<String>,
}

impl Answer {
    pub(super) fn without_git(reason: Unavailable) -> Self {
        Self {
            repository: Err(reason),
            uncommitted: Changes::default(),
            activities: Arc::default(),
            path: Vec::new(),
        }
    }

    pub fn repository(&self) -> Result<&RepositoryState, &Unavailable> {
        self.repository.as_deref()
    }

    pub fn activity(&self, part: Part) -> Option<&Activity> {
        match part {
            _ if self.activities.is_empty() => None,
            Part::Itself => self.activities.get(&self.path),
            Part::Child(name) => self.activities.get(&path::join(&self.path, name)),
        }
    }

    /// For a subject that is a repository: whether it holds work that is nowhere else.
    pub fn is_unfinished(&self) -> bool {
        self.change().is_some() || self.repository().is_ok_and(|it| it.branch.is_unfinished())
    }

    /// The uncommitted changes of a subject that is one row.
    pub fn change(&self) -> Option<&Change> {
        self.uncommitted.get(Part::Itself)
    }
}
