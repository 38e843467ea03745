//! The listed directories that are themselves repositories.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use crate::entry::timestamp::Timestamp;
use crate::entry::{Entries, Entry};
use crate::git::{self, Activity, Answer, Unavailable};
use crate::options::{Options, View};
use crate::scanner::Scan;
use crate::system::environment::Environment;
use crate::system::{parallel, path, platform};

/// Among more directories than this, a look into each would make the listing slow.
const MOST_LOOKS: usize = 500;
const LOOKS_WORTH_SHARING: usize = 150;

/// By the names of their rows.
#[derive(Default)]
pub struct Nested {
    /// With `--repos`.
    pub repositories: HashMap<Vec<u8>, Answer>,
    /// Without it, when the `HEAD` of each last moved.
    pub head_moves: HashMap<Vec<u8>, Activity>,
}

/// The entries of one section that could be repositories.
pub struct Children<'a> {
    dir: &'a Path,
    /// The directories, if their activity is needed.
    all: Vec<(&'a [u8], &'a Entry)>,
    /// Those that `--repos` asks about.
    roots: Vec<(&'a [u8], PathBuf)>,
    now: Timestamp,
}

impl<'a> Children<'a> {
    pub fn of_operands(operands: &'a Entries, options: &Options, env: &Environment) -> Self {
        Self::new(Path::new("."), operands.iter(), options, env)
    }

    pub fn of_directory(
        dir: &'a Path,
        scan: &'a io::Result<Scan>,
        options: &Options,
        env: &Environment,
    ) -> Self {
        let entries = scan.iter().flat_map(|scan| scan.entries.iter());
        Self::new(
            dir,
            entries.filter(|(name, _)| !path::is_dot_entry(name)),
            options,
            env,
        )
    }

    fn new(
        dir: &'a Path,
        entries: impl Iterator<Item = (&'a [u8], &'a Entry)>,
        options: &Options,
        env: &Environment,
    ) -> Self {
        let mut children = Self {
            dir,
            all: Vec::new(),
            roots: Vec::new(),
            now: env.now,
        };
        let shows_directories = !matches!(options.view, View::Large | View::Entry);
        if !(shows_directories && options.needs_git(env.stdout_is_terminal)) {
            return children;
        }
        for (name, entry) in entries.filter(|(_, entry)| entry.leads_to_dir()) {
            if options.git.repos && options.filter.admits_kind(entry.kind()) {
                children
                    .roots
                    .extend(root(dir, name, entry).map(|root| (name, root)));
            }
            if options.needs_activity() && entry.is_dir() {
                children.all.push((name, entry));
            }
        }
        children
    }

    pub fn roots(&self) -> impl Iterator<Item = &Path> {
        self.roots.iter().map(|(_, root)| &**root)
    }

    /// Takes one answer for each root. `outer` is the answer about the directory around them.
    pub fn nested(&self, answers: impl Iterator<Item = Answer>, outer: Option<&Answer>) -> Nested {
        let named = self
            .roots
            .iter()
            .map(|(name, _)| name.to_vec())
            .zip(answers);
        // A bare repository has no work to be unfinished.
        let has_work_tree =
            |answer: &Answer| answer.summary().err() != Some(&Unavailable::NoRepository);
        Nested {
            repositories: named.filter(|(_, answer)| has_work_tree(answer)).collect(),
            head_moves: self.head_moves(outer),
        }
    }

    /// For those whose activity is not known already. Enters no mount point.
    fn head_moves(&self, outer: Option<&Answer>) -> HashMap<Vec<u8>, Activity> {
        if self.all.is_empty()
            || self.all.len() > MOST_LOOKS
            || platform::is_automount_point(self.dir)
        {
            return HashMap::new();
        }
        let is_unknown = |name: &[u8]| outer.is_none_or(|it| it.activity(name).is_none());
        let unknown = Vec::from_iter(
            self.all
                .iter()
                .copied()
                .filter(|(name, _)| is_unknown(name)),
        );
        let head_move = |&(name, entry): &(&[u8], &Entry)| {
            let child = path::child(self.dir, name);
            let told = entry.stat.and_then(|stat| stat.is_mount_point);
            let may_enter = !told.unwrap_or_else(|| platform::is_mount_point(&child));
            let time = may_enter.then(|| git::last_move(&child))??;
            Some((name.to_vec(), Activity::at(time, self.now)))
        };
        let is_many = unknown.len() >= LOOKS_WORTH_SHARING;
        let moves = parallel::map(is_many, unknown.len(), |index| head_move(&unknown[index]));
        moves.into_iter().flatten().collect()
    }
}

/// The path of an entry of `dir` that is the root of a repository, or links to one.
pub fn root(dir: &Path, name: &[u8], entry: &Entry) -> Option<PathBuf> {
    let root = entry.leads_to_dir().then(|| path::child(dir, name))?;
    // A link to the repository that we are in says nothing new.
    let leads_back = || {
        let [here, there] = [dir, &root].map(platform::canonicalize);
        here.is_ok_and(|here| there.is_ok_and(|there| here.starts_with(there)))
    };
    let is_root = !platform::is_automount_point(&root) && git::is_root(&root);
    (is_root && (entry.is_dir() || !leads_back())).then_some(root)
}
