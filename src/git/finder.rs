//! Finds the repository of each subject, and the subject's place in it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::question::Subject;
use super::repository::discover::{self, Repository};
use super::scope::Target;
use super::unavailable::Unavailable;
use crate::system::environment::Environment;
use crate::system::{path, platform};

/// A repository, and a directory's path from its root.
type Location = Result<(Repository, PathBuf), Unavailable>;

/// Remembers directories, since `wodilist *` asks about the same one for every file.
pub struct Finder<'a> {
    env: &'a Environment,
    known: HashMap<PathBuf, Location>,
}

impl<'a> Finder<'a> {
    pub fn new(env: &'a Environment) -> Self {
        Self {
            env,
            known: HashMap::new(),
        }
    }

    pub fn locate(&mut self, subject: Subject) -> Result<(Repository, Target), Unavailable> {
        match subject {
            Subject::Contents(dir) => self
                .directory(dir)
                .map(|(repository, dir)| (repository, Target::Contents(dir))),
            Subject::Itself(entry) => self
                .entry(entry)
                .map(|(repository, entry)| (repository, Target::Itself(entry))),
            Subject::Repository(root) => match self.directory(root)? {
                (repository, within) if within.as_os_str().is_empty() => {
                    Ok((repository, Target::Itself(within)))
                }
                _ => Err(Unavailable::NoRepository),
            },
        }
    }

    /// An entry belongs to the repository of its parent, or else to the one it is the root of.
    fn entry(&mut self, entry: &Path) -> Location {
        // `.`, `..` and `link/` name a directory without naming its parent.
        let entry = if path::ends_in_name(entry) {
            entry
        } else {
            &platform::canonicalize(entry).map_err(|_| Unavailable::NoRepository)?
        };
        match self.in_parent(entry) {
            Err(_) if entry.symlink_metadata().is_ok_and(|it| it.is_dir()) => self.directory(entry),
            location => location,
        }
    }

    fn in_parent(&mut self, entry: &Path) -> Location {
        let (parent, name) = entry
            .parent()
            .zip(entry.file_name())
            .ok_or(Unavailable::NoRepository)?;
        let (repository, dir) = self.directory(&Path::new(".").join(parent))?;
        Ok((repository, dir.join(name)))
    }

    fn directory(&mut self, dir: &Path) -> Location {
        let location = self.known.entry(dir.to_owned()).or_insert_with(|| {
            // The scanner reports a directory that cannot be reached.
            let dir = platform::canonicalize(dir).map_err(|_| Unavailable::NoRepository)?;
            let repository = discover::repository_of(&dir, self.env)?;
            let within = dir
                .strip_prefix(&repository.root)
                .unwrap_or(&dir)
                .to_owned();
            Ok((repository, within))
        });
        location.clone()
    }
}
