//! Subjects on a network filesystem, where git takes thousands of requests.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::answer::Answer;
use super::context::Settings;
use super::repository::discover;
use super::subject::Subject;
use super::unavailable::Unavailable;
use crate::system::environment::Environment;
use crate::system::{parallel, platform};

pub type ByDirectory = HashMap<NetworkDir, Vec<Subject>>;

/// Subjects that are known to lie in a repository.
pub type Found = HashSet<Subject>;

/// The subjects on local disks, and the others.
pub fn split(subjects: &[Subject]) -> (Vec<Subject>, ByDirectory) {
    let (mut near, mut far) = (Vec::new(), ByDirectory::new());
    // With `wodilist *`, every operand has the same parent.
    let mut known = HashMap::<PathBuf, _>::new();
    for subject in subjects {
        let at = |dir| Option::clone(known.entry(dir).or_insert_with_key(|it| NetworkDir::at(it)));
        match starting_points(subject).into_iter().find_map(at) {
            Some(dir) => far.entry(dir).or_default().push(subject.clone()),
            None => near.push(subject.clone()),
        }
    }
    (near, far)
}

/// The subjects that get no git. All that is found out is which of them lack marks, so that a closing
/// line can say so.
pub struct LeftAlone {
    skipped: Vec<Subject>,
    wanted: Vec<(NetworkDir, Vec<Subject>)>,
}

impl LeftAlone {
    pub fn new(far: ByDirectory, settings: &Settings) -> Self {
        let is_skipped = |(dir, _): &(NetworkDir, _)| settings.skips(&dir.canonical);
        let (skipped, wanted): (Vec<_>, _) = far.into_iter().partition(is_skipped);
        let skipped = Vec::from_iter(skipped.into_iter().flat_map(|it| it.1));
        Self { skipped, wanted }
    }

    /// Does the `scan`, and meanwhile finds the subjects that lie in a repository. That leaves out
    /// the root of one, if the scan reads it.
    pub fn look_during<S>(&self, scan: impl FnOnce() -> S, env: &Environment) -> (Found, S) {
        if self.wanted.is_empty() {
            return (Found::new(), scan());
        }
        platform::share_one_heap();
        let look = |(dir, subjects): &(NetworkDir, Vec<_>)| {
            let is_scanned = subjects.iter().all(|it| matches!(it, Subject::Contents(_)));
            let is_found = dir.finds_dot_git(is_scanned, env);
            if is_found {
                subjects.clone()
            } else {
                Vec::new()
            }
        };
        let look_for_all = || {
            parallel::overlap(&self.wanted, look)
                .into_iter()
                .flatten()
                .collect()
        };
        parallel::beside(look_for_all, scan)
    }

    pub fn answers(self, found: Found) -> impl Iterator<Item = (Subject, Answer)> {
        let answer = |subject, is_in_repository| {
            let why = Unavailable::OnNetwork { is_in_repository };
            (subject, Answer::without_git(why))
        };
        let wanted = self.wanted.into_iter().flat_map(|it| it.1);
        let wanted = wanted.map(move |it| answer(it.clone(), found.contains(&it)));
        wanted.chain(self.skipped.into_iter().map(move |it| answer(it, false)))
    }
}

/// A directory on a network filesystem.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct NetworkDir {
    typed: PathBuf,
    canonical: PathBuf,
}

impl NetworkDir {
    /// Asks no server.
    fn at(path: &Path) -> Option<Self> {
        Some(Self {
            typed: path.to_owned(),
            canonical: platform::network_path(path)?,
        })
    }

    /// Looks here and in all parents at once, which takes one round trip. A directory that is being
    /// scanned is left out, since FUSE would make its scan wait for the look.
    fn finds_dot_git(&self, is_scanned: bool, env: &Environment) -> bool {
        let device = platform::device(&self.typed);
        // Going up by `..` costs nothing, whereas each name on the way down may be looked up anew.
        let roots = std::iter::successors(Some(self.typed.clone()), |dir| Some(dir.join("..")))
            .take(discover::possible_roots(&self.canonical, env).count())
            .skip(is_scanned.into())
            .take_while(|dir| platform::device(dir) == device);
        let dot_gits = Vec::from_iter(roots.map(|root| root.join(".git")));
        parallel::all_at_once(&dot_gits, &|it| it.exists()).contains(&true)
    }
}

/// The directories in which git would look for the subject's repository.
fn starting_points(subject: &Subject) -> Vec<PathBuf> {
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
