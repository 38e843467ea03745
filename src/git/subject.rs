//! What git is asked about, and the repository that each such thing lies in.

use std::collections::{HashMap, HashSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::repository::discover::{self, Repository};
use super::scope::Scope;
use super::unavailable::Unavailable;
use crate::system::environment::Environment;
use crate::system::privacy::PrivateDirs;
use crate::system::{parallel, path, platform};

/// Each holds a path as it was typed. As a `PathBuf`, `link` would equal `link/`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    /// The entries of a directory.
    Contents(OsString),
    /// A directory that is listed as itself.
    Directory(OsString),
    /// Any other operand.
    File(OsString),
    /// The repository whose root this is, with all that may be unfinished in it.
    Repository(OsString),
    /// The same for a repository that has no row, and in which a listed directory lies.
    Enclosing(OsString),
}

impl Subject {
    pub fn is_whole_repository(&self) -> bool {
        match self {
            Self::Repository(_) | Self::Enclosing(_) => true,
            Self::Contents(_) | Self::Directory(_) | Self::File(_) => false,
        }
    }

    pub fn typed(&self) -> &Path {
        let (Self::Contents(typed)
        | Self::Directory(typed)
        | Self::File(typed)
        | Self::Repository(typed)
        | Self::Enclosing(typed)) = self;
        Path::new(typed)
    }
}

/// A repository, and a directory's path from its root.
type Location = Result<(Repository, PathBuf), Unavailable>;

/// Finds the repository of a subject.
pub struct Locator<'a> {
    env: &'a Environment,
    private_dirs: &'a PrivateDirs,
    /// Found once for all, since with `wodilist *` every operand has the same parent.
    parents: HashMap<&'a Path, Location>,
}

impl<'a> Locator<'a> {
    pub fn new(
        subjects: &'a [Subject],
        private_dirs: &'a PrivateDirs,
        env: &'a Environment,
    ) -> Self {
        let parent = |subject: &'a Subject| match subject {
            Subject::Directory(entry) | Subject::File(entry) => Path::new(entry).parent(),
            Subject::Contents(_) | Subject::Repository(_) | Subject::Enclosing(_) => None,
        };
        let parents = Vec::from_iter(HashSet::<_>::from_iter(subjects.iter().filter_map(parent)));
        let locate = |&parent: &&'a Path| (parent, directory(&Path::new(".").join(parent), env));
        Self {
            env,
            private_dirs,
            parents: HashMap::from_iter(parallel::overlap(&parents, locate)),
        }
    }

    pub fn locate(&self, subject: &Subject) -> Result<(Repository, Scope), Unavailable> {
        let as_entry = |(repository, path)| (repository, Scope::Entry(path));
        match subject {
            Subject::Contents(dir) => directory(dir.as_ref(), self.env)
                .map(|(repository, dir)| (repository, Scope::Contents(dir))),
            Subject::File(file) => self.in_parent(file.as_ref()).map(as_entry),
            // It belongs to the repository of its parent, or else to the one it is the root of.
            Subject::Directory(dir) => (self.in_parent(dir.as_ref()))
                .or_else(|_| self.in_itself(dir.as_ref()))
                .map(as_entry),
            Subject::Repository(root) | Subject::Enclosing(root) => Ok((
                discover::repository_at(&canonical(root.as_ref())?, self.env)?,
                Scope::Repository,
            )),
        }
    }

    fn in_itself(&self, dir: &Path) -> Location {
        if self.private_dirs.contains(dir) {
            return Err(Unavailable::Off);
        }
        directory(dir, self.env)
    }

    fn in_parent(&self, entry: &Path) -> Location {
        // `.`, `..` and `link/` name a directory without naming its parent.
        let entry = if path::ends_in_name(entry) {
            entry
        } else {
            &canonical(entry)?
        };
        let (parent, name) = entry
            .parent()
            .zip(entry.file_name())
            .ok_or(Unavailable::NoRepository)?;
        let known = self.parents.get(parent).cloned();
        let (repository, dir) = known.unwrap_or_else(|| directory(parent, self.env))?;
        Ok((repository, dir.join(name)))
    }
}

/// The canonical root of the work tree that holds `dir`.
pub fn root_around(dir: &Path, env: &Environment) -> Option<PathBuf> {
    let (repository, _) = directory(dir, env).ok()?;
    Some(repository.root)
}

fn directory(dir: &Path, env: &Environment) -> Location {
    let dir = canonical(dir)?;
    let repository = discover::repository_of(&dir, env)?;
    let within = dir.strip_prefix(&repository.root).unwrap_or(&dir);
    Ok((repository, within.to_owned()))
}

/// The scanner reports a path that cannot be reached, so git need not.
fn canonical(path: &Path) -> Result<PathBuf, Unavailable> {
    platform::canonicalize(path).map_err(|_| Unavailable::NoRepository)
}
