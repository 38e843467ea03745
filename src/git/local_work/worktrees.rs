//! The work trees of one repository, and which row answers for each.
//!
//! A work tree with a row answers for its own changes and its own `HEAD`. The first of those
//! rows also answers for all the rest: stashes, other branches, and work trees without a row.
//!
//! A work tree that is checked because a listed directory lies in it counts as having a row. It
//! answers for the rest only if no other work tree has a row, because in a pipe its work is
//! reported only on stderr.

use std::io::ErrorKind;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::modules;
use crate::git::process::Git;
use crate::git::repository::config;
use crate::git::repository::discover::{self, Repository};
use crate::git::repository::head::{self, Head};
use crate::git::repository::index::Index;
use crate::git::scope::Scope;
use crate::git::status::{Branch, Status};
use crate::git::unavailable::Unavailable;
use crate::system::bounded_read::is_missing;
use crate::system::path;
use crate::system::report::about;

pub struct Worktrees {
    /// The main work tree first, and then the linked ones by name.
    pub all: Result<Vec<Worktree>, Unavailable>,
    /// Whether the row that is being inspected is the first.
    pub counts_shared_work: bool,
}

pub struct Worktree {
    git_dir: PathBuf,
    pub row: WorktreeRow,
    /// What is checked out: during a rebase, both a commit and a branch. Empty if it is bare.
    pub heads: Vec<Head>,
}

/// Counts of the work trees that have no row of their own.
#[derive(Clone, Copy, Debug, Default)]
pub struct OtherWorktrees {
    pub changed: usize,
    /// Removed, moved, or on a drive that is not there.
    pub not_found: usize,
}

/// Which row a work tree has in the listing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WorktreeRow {
    This,
    Other,
    None,
}

impl Worktree {
    /// `git` and `branch` belong to the row that is being inspected.
    fn describe(git_dir: PathBuf, git: &Git, branch: &Branch) -> Self {
        let row = if git_dir == git.repository.git_dir {
            WorktreeRow::This
        } else if git.context.checked().any(|other| other.git_dir == git_dir) {
            WorktreeRow::Other
        } else {
            WorktreeRow::None
        };
        let head = match row {
            WorktreeRow::This => branch.head.clone(),
            WorktreeRow::Other | WorktreeRow::None => head::read_head(&git_dir).unwrap_or_default(),
        };
        let mut heads = vec![head];
        if git_dir == git.config.common_dir && git.config.says_bare() {
            heads.clear();
        } else if let Head::Detached(_) = heads[0]
            && let Some(rebased) = head::rebased_branch(&git_dir)
        {
            heads.push(Head::Branch(rebased));
        }
        Self {
            git_dir,
            row,
            heads,
        }
    }
}

impl Worktrees {
    pub fn of(git: &Git, branch: &Branch) -> Self {
        let common_dir = &git.config.common_dir;
        let own = &git.repository.git_dir;
        let describe = |git_dir| Worktree::describe(git_dir, git, branch);
        let all = linked_git_dirs(common_dir).map(|linked| {
            let mut git_dirs = [vec![common_dir.clone()], linked].concat();
            // Its `commondir` can name a repository that does not list it.
            if !git_dirs.contains(own) {
                git_dirs.push(own.clone());
            }
            git_dirs.into_iter().map(describe).collect::<Vec<_>>()
        });
        let first_among = |repositories: &[Repository]| {
            all.iter().flatten().find(|worktree| {
                repositories
                    .iter()
                    .any(|repository| repository.git_dir == worktree.git_dir)
            })
        };
        let context = git.context;
        let first_row = first_among(&context.with_rows).or_else(|| first_among(&context.enclosing));
        Self {
            counts_shared_work: first_row.is_none_or(|worktree| worktree.row != WorktreeRow::Other),
            all: all
                .map_err(|error| Unavailable::Error(about(&common_dir.join("worktrees"), &error))),
        }
    }

    /// Runs a status in each other work tree that this row answers for.
    pub fn check_others(&self, git: &Git, own: &mut Status) -> Result<OtherWorktrees, Unavailable> {
        let all = self.all.as_ref().map_err(Clone::clone)?;
        let mut others = OtherWorktrees::default();
        if !self.counts_shared_work {
            return Ok(others);
        }
        for worktree in all {
            let is_bare = worktree.heads.is_empty();
            if is_bare && has_files_beside(worktree, git) {
                let reason = "core.bare is true, although it has a work tree";
                return Err(Unavailable::Error(reason.into()));
            }
            if worktree.row != WorktreeRow::None || is_bare {
                continue;
            }
            let named = config::named_work_tree(&worktree.git_dir);
            let found = discover::work_tree_of(&worktree.git_dir, named, &git.context.env);
            match found.map_err(Unavailable::Error)? {
                Some(repository) => {
                    if has_changes(&repository, git, own)? {
                        others.changed += 1;
                    }
                }
                None => others.not_found += 1,
            }
        }
        Ok(others)
    }
}

/// Whether a file that the index of a `bare` repository names lies beside its `.git`. It is then a
/// clone that was made bare by accident, and git no longer looks at its files.
fn has_files_beside(bare: &Worktree, git: &Git) -> bool {
    let root = match bare.row {
        WorktreeRow::This if git.repository.root != bare.git_dir => &git.repository.root,
        _ if bare.git_dir.ends_with(".git") => &bare.git_dir.with_file_name(""),
        _ => return false,
    };
    let index = Index::in_git_dir(&bare.git_dir, git.config.hash_length());
    let mut has_file = false;
    index.read(git.context.deadline, |file| {
        if root.join(path::from_bytes(file.path)).exists() {
            has_file = true;
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    });
    has_file
}

fn linked_git_dirs(common_dir: &Path) -> io::Result<Vec<PathBuf>> {
    let entries = match fs::read_dir(common_dir.join("worktrees")) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries?,
    };
    let mut git_dirs = Vec::new();
    for entry in entries {
        let git_dir = entry?.path();
        // Skip what is certainly not a worktree. A damaged one stays, to be reported.
        let lacks = |file| {
            let metadata = git_dir.join(file).symlink_metadata();
            metadata.is_err_and(|error| is_missing(&error))
        };
        if !(lacks("HEAD") && lacks("gitdir")) {
            git_dirs.push(git_dir);
        }
    }
    git_dirs.sort_unstable();
    Ok(git_dirs)
}

/// Runs a status in `worktree`. Its warnings, restrictions and submodules are added to `own`.
fn has_changes(worktree: &Repository, main: &Git, own: &mut Status) -> Result<bool, Unavailable> {
    let git = Git::new(worktree, main.context)?;
    let scopes = [Scope::Entry(PathBuf::new())];
    let mut status = Status::of(&git, &scopes)?;
    status.correct(&git, &scopes, &[], &[]);
    modules::add_left_behind(&git, &mut status.submodules);
    own.warnings.append(&mut status.warnings);
    own.restrictions.append(&mut status.restrictions);
    own.submodules.append(&mut status.submodules);
    let has_marks = status
        .records
        .all()
        .iter()
        .any(|record| record.mark.is_some());
    Ok(has_marks || status.branch.operation.is_some())
}
