//! Subjects on a network filesystem, where git takes thousands of requests.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::answer::Answer;
use super::repository::discover;
use super::subject::Subject;
use super::unavailable::Unavailable;
use crate::system::environment::Environment;
use crate::system::{parallel, platform};

pub type ByDirectory = HashMap<NetworkDir, Vec<Subject>>;

/// The subjects that are known to lie in a repository. The scan adds those that list a `.git`.
pub type InRepository = Mutex<HashSet<Subject>>;

/// The subjects on local disks, and the others.
pub fn split(subjects: &[Subject]) -> (Vec<Subject>, ByDirectory) {
    let mut near = Vec::new();
    let mut far = ByDirectory::new();
    // Each directory is looked up once: with `wodilist *`, every operand has the same parent.
    let mut known: HashMap<PathBuf, Option<NetworkDir>> = HashMap::new();
    for subject in subjects {
        let network_dir = starting_points(subject).into_iter().find_map(|dir| {
            known
                .entry(dir)
                .or_insert_with_key(|dir| NetworkDir::at(dir))
                .clone()
        });
        match network_dir {
            Some(dir) => far.entry(dir).or_default().push(subject.clone()),
            None => near.push(subject.clone()),
        }
    }
    (near, far)
}

/// The answer for a subject on which git is not run. If it `is_in_repository`, a closing line of
/// the listing says that git was skipped.
pub fn answer(subject: &Subject, is_in_repository: bool) -> (Subject, Answer) {
    let why = Unavailable::OnNetwork { is_in_repository };
    (subject.clone(), Answer::without_git(why))
}

/// Does the `scan`, and meanwhile looks for the repositories around `far`.
pub fn look_during<S>(
    scan: impl FnOnce() -> S,
    far: &ByDirectory,
    found: &InRepository,
    env: &Environment,
) -> S {
    if far.is_empty() {
        return scan();
    }
    let look = |&(dir, subjects): &(&NetworkDir, &Vec<_>)| {
        let is_scanned = subjects
            .iter()
            .all(|subject| matches!(subject, Subject::Contents(_)));
        if dir.finds_dot_git(is_scanned, env) {
            parallel::lock(found).extend(subjects.clone());
        }
    };
    let look_at_all = || {
        let dirs: Vec<_> = far.iter().collect();
        parallel::overlap(&dirs, look)
    };
    let (_, scanned) = parallel::beside(look_at_all, scan);
    scanned
}

/// A directory on a network filesystem, or one whose contents are still in the cloud.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct NetworkDir {
    typed: PathBuf,
    pub canonical: PathBuf,
    is_dataless: bool,
}

impl NetworkDir {
    /// `None` for a directory on a local disk. Finding that out sends no request to a server.
    fn at(path: &Path) -> Option<Self> {
        Self::new(path, platform::is_dataless(path))
    }

    fn new(path: &Path, is_dataless: bool) -> Option<Self> {
        let canonical = if is_dataless {
            platform::canonicalize(path.components().as_path()).ok()?
        } else {
            platform::network_path(path)?
        };
        Some(Self {
            typed: path.to_owned(),
            canonical,
            is_dataless,
        })
    }

    /// Looks here and in all parents at once, which takes one round trip. A directory that is being
    /// scanned is left out, since FUSE would make its scan wait for the look.
    fn finds_dot_git(&self, is_scanned: bool, env: &Environment) -> bool {
        // Looking inside would download the directory, which is acceptable only if a scan does
        // so anyway.
        if self.is_dataless && !is_scanned {
            return false;
        }
        let device = platform::device(&self.typed);
        // Going up by `..` costs nothing, whereas each name on the way down may be looked up anew.
        let roots = std::iter::successors(Some(self.typed.clone()), |dir| Some(dir.join("..")))
            .take(discover::possible_roots(&self.canonical, env).count())
            .skip(usize::from(is_scanned))
            .take_while(|dir| platform::device(dir) == device);
        let dot_gits: Vec<_> = roots.map(|root| root.join(".git")).collect();
        parallel::all_at_once(&dot_gits, &|dot_git| dot_git.exists()).contains(&true)
    }
}

/// The directories in which git would look for the subject's repository.
fn starting_points(subject: &Subject) -> Vec<PathBuf> {
    match subject {
        // The dot makes an automounter mount the directory, as the scan is about to.
        Subject::Contents(dir) | Subject::Repository(dir) | Subject::Enclosing(dir) => {
            vec![Path::new(dir).join(".")]
        }
        Subject::File(file) => parent_of(file.as_ref()).into_iter().collect(),
        Subject::Directory(dir) => parent_of(dir.as_ref())
            .into_iter()
            .chain([dir.into()])
            .collect(),
    }
}

/// `None` for a path such as `..`, which does not spell out its parent.
fn parent_of(entry: &Path) -> Option<PathBuf> {
    entry.file_name()?;
    Some(Path::new(".").join(entry.parent()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_directory_in_the_cloud_is_on_a_network_and_is_entered_only_by_a_scan() {
        let root = tempfile::tempdir().unwrap();
        let dir = root.path().join("cloud");
        std::fs::create_dir_all(dir.join(".git")).unwrap();
        std::fs::create_dir(root.path().join(".git")).unwrap();
        let env = Environment::default();

        assert!(NetworkDir::new(&dir, false).is_none());
        let cloud = NetworkDir::new(&dir, true).unwrap();
        assert!(!cloud.finds_dot_git(false, &env));
        assert!(cloud.finds_dot_git(true, &env));
    }
}
