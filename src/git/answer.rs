//! What git says about one subject.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::activity::{Activity, IndexScan};
use super::base::NotCompared;
use super::commit_times::{CommitTime, CommitTimes};
use super::local_work::LocalWork;
use super::status::{Branch, Change, Changes, Counts, Part, Restriction};
use super::unavailable::Unavailable;
use crate::system::path;

#[derive(Debug)]
pub struct Answer {
    pub(super) repository: Result<Arc<RepositoryState>, Unavailable>,
    /// Empty unless git answered.
    pub uncommitted: Changes,
    /// What the branch has committed since its base. Empty without `--base`.
    pub committed: Changes,
    /// The uncommitted changes in the subject, even those of a stage that was not asked for.
    pub in_any_stage: Counts,
    /// `--staged` or the like left out a change.
    pub is_narrowed: bool,
    /// The subject is a directory in which git tracks nothing, below the root.
    pub is_untracked_as_a_whole: bool,
    /// With `--repos`, the submodules in the subject that are not checked themselves. One that
    /// is no longer checked out is named by its git directory.
    pub submodules: Vec<PathBuf>,
    /// It can be there although git timed out.
    pub(super) index: Arc<IndexScan>,
    /// The subject's path from the root of the repository.
    pub path: Vec<u8>,
}

/// What holds for a whole repository.
#[derive(Debug)]
pub struct RepositoryState {
    pub root: PathBuf,
    pub branch: Branch,
    pub restrictions: Vec<Restriction>,
    /// What git said although it succeeded, such as a path that it could not inspect.
    pub warnings: Vec<String>,
    /// For a repository that is a row of `--repos`.
    pub local_work: Option<LocalWork>,
    /// With `--base`, the name of what `HEAD` was compared with.
    pub base: Option<Result<String, NotCompared>>,
    /// With `--time=commit`.
    pub commit_times: Option<Result<CommitTimes, Unavailable>>,
}

impl RepositoryState {
    /// Whether git could not look at some files. Its other warnings, such as one about a
    /// setting, do not mean that any work was missed.
    pub fn has_unseen_files(&self) -> bool {
        let is_about_files = |message: &String| {
            // A tracked file that git cannot reach is reported as `PATH: REASON`.
            let is_unreachable_file = !message.starts_with("warning: ")
                && (message.ends_with(": Permission denied")
                    || message.ends_with(": Input/output error"));
            is_unreachable_file || message.starts_with("warning: could not open directory")
        };
        self.warnings.iter().any(is_about_files)
            || self.restrictions.contains(&Restriction::VirtualFilesystem)
    }
}

impl Answer {
    pub(super) fn without_git(reason: Unavailable) -> Self {
        Self {
            repository: Err(reason),
            uncommitted: Changes::default(),
            committed: Changes::default(),
            in_any_stage: Counts::default(),
            is_narrowed: false,
            is_untracked_as_a_whole: false,
            submodules: Vec::new(),
            index: Arc::default(),
            path: Vec::new(),
        }
    }

    pub fn repository(&self) -> Result<&RepositoryState, &Unavailable> {
        self.repository.as_deref()
    }

    /// Whether git was skipped because the subject is on a network filesystem. The listed
    /// directories are then not looked into either.
    pub fn is_on_network(&self) -> bool {
        matches!(self.repository, Err(Unavailable::OnNetwork { .. }))
    }

    pub fn is_outside_git(&self) -> bool {
        matches!(self.repository, Err(Unavailable::NoRepository))
    }

    /// There is no mark to show, and no failure to report.
    pub fn has_no_git_to_tell_of(&self) -> bool {
        match &self.repository {
            Ok(_) | Err(Unavailable::Timeout(_) | Unavailable::Error(_)) => false,
            Err(
                Unavailable::Off
                | Unavailable::OnNetwork { .. }
                | Unavailable::NoRepository
                | Unavailable::Missing,
            ) => true,
        }
    }

    pub fn is_about_root(&self) -> bool {
        self.path.is_empty()
    }

    pub fn saw_no_change(&self) -> bool {
        self.repository.is_ok() && self.in_any_stage.total() == 0
    }

    /// Whether it is certain that `dirty` has nothing to list, whatever its filters.
    pub fn is_clean(&self) -> bool {
        let Ok(state) = self.repository() else {
            return false;
        };
        let may_hide_edits = state.restrictions.iter().any(|restriction| {
            matches!(
                restriction,
                Restriction::Submodules | Restriction::VirtualFilesystem
            )
        });
        let comparison_failed = matches!(state.base, Some(Err(_)));
        let is_complete = state.warnings.is_empty() && !may_hide_edits && !comparison_failed;
        is_complete && self.saw_no_change() && self.committed.count() == 0
    }

    pub fn activity(&self, part: Part) -> Option<&Activity> {
        let activities = &self.index.activities;
        if activities.is_empty() {
            return None;
        }
        activities.get(&self.path_of(part, b""))
    }

    /// Whether git is known to track a file in the directory `beneath` a row. The empty path is
    /// the row itself.
    pub fn tracks_files_in(&self, part: Part, beneath: &[u8]) -> bool {
        self.index.tracks_files_in(&self.path_of(part, beneath)) == Some(true)
    }

    /// With `--time=commit`, for the path `beneath` a row. `None` if git does not track it.
    pub fn last_commit(&self, part: Part, beneath: &[u8]) -> Option<&CommitTime> {
        let times = self
            .repository()
            .ok()?
            .commit_times
            .as_ref()?
            .as_ref()
            .ok()?;
        let path = self.path_of(part, beneath);
        times.get(&path).filter(|_| self.index.tracks(&path))
    }

    /// The tracked files with a name that was searched for, by their paths from the subject.
    pub fn found_files(&self) -> impl Iterator<Item = &[u8]> {
        let all = self.index.found_files.iter();
        all.filter_map(|file| path::beneath(file, &self.path))
    }

    /// From the root of the repository.
    fn path_of(&self, part: Part, beneath: &[u8]) -> Vec<u8> {
        let row = match part {
            Part::Itself => self.path.clone(),
            Part::Child(name) => path::join(&self.path, name),
        };
        if beneath.is_empty() {
            row
        } else {
            path::join(&row, beneath)
        }
    }

    /// For a row of `--repos` that git answered for.
    pub fn local_work(&self) -> Option<(&Branch, &LocalWork)> {
        let state = self.repository().ok()?;
        Some((&state.branch, state.local_work.as_ref()?))
    }

    /// The changes to the entries of a directory. A name can come twice, as uncommitted and as committed.
    pub fn changed_children(&self) -> impl Iterator<Item = (&[u8], &Change)> {
        self.uncommitted.children().chain(self.committed.children())
    }

    /// The names among those that are wanted, each once and in order.
    pub fn changed_names(&self, is_wanted: impl Fn(&[u8]) -> bool) -> Vec<&[u8]> {
        let names = self.changed_children().map(|(name, _)| name);
        let mut names: Vec<&[u8]> = names.filter(|name| is_wanted(name)).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// The uncommitted changes of a subject that is one row.
    pub fn change(&self) -> Option<&Change> {
        self.uncommitted.get(Part::Itself)
    }
}

/// How many files the branch has changed in these subjects, of which one may lie inside another.
pub fn committed_files<'a>(answers: impl IntoIterator<Item = &'a Answer>) -> u32 {
    let mut by_place = HashMap::new();
    for answer in answers {
        if let Ok(state) = answer.repository() {
            let files = by_place.entry((&state.root, &*answer.path)).or_default();
            *files = answer.committed.count().max(*files);
        }
    }
    // The count of `src` already includes that of `src/git`, so only the outermost are added up.
    let mut total = 0;
    for (&(root, place), files) in &by_place {
        let mut above = path::up_to_root(place).skip(1);
        let is_nested = above.any(|dir| by_place.contains_key(&(root, dir)));
        if !is_nested {
            total += files;
        }
    }
    total
}
