//! Subjects on a network filesystem, where git takes thousands of requests.

use std::path::{Path, PathBuf};

use super::repository::discover;
use super::subject::Subject;
use crate::system::environment::Environment;
use crate::system::{parallel, platform};

/// A directory on a network filesystem.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct NetworkDir {
    typed: PathBuf,
    pub canonical: PathBuf,
}

impl NetworkDir {
    /// Asks no server.
    pub fn at(path: &Path) -> Option<Self> {
        Some(Self {
            typed: path.to_owned(),
            canonical: platform::network_path(path)?,
        })
    }

    /// Looks for a `.git` here and in all parents at once, which takes one round trip.
    pub fn is_in_repository(&self, env: &Environment) -> bool {
        let device = platform::device(&self.typed);
        // Going up by `..` costs nothing, whereas each name on the way down may be looked up anew.
        let roots = std::iter::successors(Some(self.typed.clone()), |dir| Some(dir.join("..")))
            .take(discover::possible_roots(&self.canonical, env).count())
            .take_while(|dir| platform::device(dir) == device);
        let dot_gits = Vec::from_iter(roots.map(|root| root.join(".git")));
        parallel::all_at_once(&dot_gits, &|it| it.exists()).contains(&true)
    }
}

/// The directories in which git would look for the subject's repository.
pub fn starting_points(subject: &Subject) -> Vec<PathBuf> {
    let parent = |entry: &Path| Some(Path::new(".").join(entry.file_name().and(entry.parent())?));
    match subject {
        // The dot makes an automounter mount the directory, as the scan is about to.
        Subject::Contents(dir) | Subject::Repository(dir) => vec![Path::new(dir).join(".")],
        Subject::File(file) => Vec::from_iter(parent(file.as_ref())),
        Subject::Directory(dir) => parent(dir.as_ref())
            .into_iter()
            .chain([dir.into()])
            .collect(),
    }
}
