//! What git says about one subject.

use std::path::PathBuf;
use std::sync::Arc;

use super::scope::Target;
use super::status::branch::Branch;
use super::status::change::Change;
use super::status::marks::Marks;
use super::survey::activity::{Activities, Activity};
use super::unavailable::Unavailable;

#[derive(Debug)]
pub struct Answer {
    /// Empty unless there is a summary.
    pub marks: Marks,
    pub(super) summary: Result<Arc<Summary>, Unavailable>,
    /// These come from the index, so they can be there although git timed out.
    pub(super) activities: Arc<Activities>,
    pub(super) target: Target,
}

/// What holds for a whole repository.
#[derive(Debug)]
pub struct Summary {
    pub root: PathBuf,
    pub branch: Branch,
    pub restrictions: Vec<Restriction>,
    /// What git said although it succeeded, such as a path that it could not inspect.
    pub warnings: Vec<String>,
}

/// A way in which the marks may be less than those of plain git.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Restriction {
    /// A file that a local filter would clean can show a false `M`, if any looks edited.
    Filters { has_edits: bool },
    /// Edits inside a submodule do not show from outside.
    Submodules,
    /// A partial clone may never have fetched the rules by which a file is ignored.
    IgnoreRules,
}

impl Answer {
    pub fn without_git(reason: Unavailable) -> Self {
        Self {
            marks: Marks::default(),
            summary: Err(reason),
            activities: Arc::default(),
            target: Target::Itself(PathBuf::new()),
        }
    }

    pub fn summary(&self) -> Result<&Summary, &Unavailable> {
        self.summary.as_deref()
    }

    /// For an entry of the subject, or for the subject itself by any name.
    pub fn activity(&self, name: &[u8]) -> Option<&Activity> {
        let has_any = !self.activities.is_empty();
        has_any.then(|| self.activities.get(&self.target.path_of(name)))?
    }

    pub fn is_about_one_entry(&self) -> bool {
        matches!(self.target, Target::Itself(_))
    }

    /// For a subject that is one entry.
    pub fn change(&self) -> Option<&Change> {
        self.marks.get(b"")
    }

    /// For a subject that is a repository: whether it holds work that is nowhere else.
    pub fn is_unfinished(&self) -> bool {
        self.change().is_some() || self.summary().is_ok_and(|it| it.branch.is_unfinished())
    }
}
