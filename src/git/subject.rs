//! What git is asked about, and the repository that each such thing lies in.

use std::collections::{HashMap, HashSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::repository::discover::{self, Repository};
use super::repository::real_path::real_path;
use super::scope::Scope;
use super::unavailable::Unavailable;
use crate::system::environment::Environment;
use crate::system::privacy::PrivateDirs;
use crate::system::report::about;
use crate::system::{bounded_read, parallel, path};

/// Each variant holds a path as it was typed. It is not a `PathBuf`, because that would make
/// `link` equal to `link/`.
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
    /// Each parent is located only once: with `wodilist *`, every operand has the same one.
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
        let parents: HashSet<_> = subjects.iter().filter_map(parent).collect();
        let parents: Vec<_> = parents.into_iter().collect();
        let locate = |&parent: &&'a Path| (parent, directory(&Path::new(".").join(parent), env));
        Self {
            env,
            private_dirs,
            parents: parallel::overlap(&parents, locate).into_iter().collect(),
        }
    }

    pub fn locate(&self, subject: &Subject) -> Result<(Repository, Scope), Unavailable> {
        match subject {
            Subject::Contents(dir) => {
                let (repository, path) = directory(dir.as_ref(), self.env)?;
                Ok((repository, Scope::Contents(path)))
            }
            Subject::File(file) => {
                let (repository, path) = self.in_parent(file.as_ref())?;
                Ok((repository, Scope::Entry(path)))
            }
            // It belongs to the repository of its parent, or else to the one it is the root of.
            Subject::Directory(dir) => {
                let dir = Path::new(dir);
                let (repository, path) = self.in_parent(dir).or_else(|_| self.in_itself(dir))?;
                Ok((repository, Scope::Entry(path)))
            }
            Subject::Repository(root) | Subject::Enclosing(root) => {
                let root = canonical(root.as_ref())?;
                let repository = discover::repository_at(&root, self.env)?;
                Ok((repository, Scope::Repository))
            }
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
        let parent = entry.parent().ok_or(Unavailable::NoRepository)?;
        let name = entry.file_name().ok_or(Unavailable::NoRepository)?;
        let (repository, dir) = match self.parents.get(parent) {
            Some(known) => known.clone()?,
            None => directory(parent, self.env)?,
        };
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

/// Only a path that is not there is known to lie in no repository.
fn canonical(path: &Path) -> Result<PathBuf, Unavailable> {
    real_path(path).map_err(|error| {
        if bounded_read::is_missing(&error) {
            Unavailable::NoRepository
        } else {
            Unavailable::Error(format!("cannot resolve {}", about(path, &error)))
        }
    })
}
