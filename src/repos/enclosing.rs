//! The repositories that `--repos` checks because a listed directory lies in them.
//!
//! A directory that is the root of a repository is always checked. Deeper down, the repository is
//! checked only if no entry is one: `~/code` is about its clones, even under a home repository.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::child_repositories::ChildRepositories;
use super::verdict::Checked;
use crate::git::{self, Answers, Subject};
use crate::system::environment::Environment;
use crate::system::{parallel, path};

pub struct Enclosing {
    /// From the working directory.
    root: PathBuf,
    canonical_root: PathBuf,
    /// It has a row, or holds an earlier operand too, and is counted there.
    is_repeated: bool,
}

/// A repository that `--repos` checks, and that has no row.
pub struct EnclosingRepository<'a> {
    /// From the working directory.
    pub root: &'a Path,
    pub canonical_root: &'a Path,
    pub checked: Checked<'a>,
}

impl Enclosing {
    /// One for each of the `dirs`. `inside` has the repositories among the entries of each, and
    /// `operands` those that are listed as themselves.
    pub fn find_all(
        dirs: &[PathBuf],
        inside: &[ChildRepositories],
        operands: &ChildRepositories,
        env: &Environment,
    ) -> Vec<Option<Self>> {
        let places: Vec<_> = dirs.iter().zip(inside).collect();
        let mut found = parallel::overlap(&places, |(dir, rows)| Self::find(dir, rows, env));
        if found.iter().all(Option::is_none) {
            return found;
        }
        let rows = inside.iter().chain([operands]);
        let rows = rows.flat_map(ChildRepositories::subjects);
        let mut counted: HashSet<_> = rows.filter_map(|row| git::identity(row.typed())).collect();
        for enclosing in found.iter_mut().flatten() {
            if let Some(identity) = git::identity(&enclosing.canonical_root) {
                enclosing.is_repeated = !counted.insert(identity);
            }
        }
        found
    }

    fn find(dir: &Path, rows: &ChildRepositories, env: &Environment) -> Option<Self> {
        let canonical_root = if git::is_root(dir) {
            git::real_path(dir).ok()?
        } else if rows.is_empty() {
            git::root_around(dir, env)?
        } else {
            return None;
        };
        Some(Self {
            root: way_up(dir, &canonical_root)?,
            canonical_root,
            is_repeated: false,
        })
    }

    pub fn subject(&self) -> Option<Subject> {
        if self.is_repeated {
            return None;
        }
        Some(Subject::Enclosing(self.root.clone().into()))
    }

    pub fn answered<'a>(&'a self, answers: &'a Answers) -> Option<EnclosingRepository<'a>> {
        let answer = answers.about(&self.subject()?);
        if answer.is_outside_git() {
            return None;
        }
        Some(EnclosingRepository {
            root: &self.root,
            canonical_root: &self.canonical_root,
            checked: Checked::of(answer),
        })
    }
}

/// The path from the working directory to a canonical `root` at or above `dir`: `app` for
/// `app/src`, and `../..` for `.`.
fn way_up(dir: &Path, root: &Path) -> Option<PathBuf> {
    let is_root = |path: &Path| git::real_path(path).is_ok_and(|path| path == root);
    if let Some(typed) = dir.ancestors().find(|above| is_root(above)) {
        return Some(typed.to_owned());
    }
    let canonical = git::real_path(dir).ok()?;
    let levels = canonical.strip_prefix(root).ok()?.components();
    Some(levels.fold(dir.to_owned(), |below, _| path::child(&below, b"..")))
}
