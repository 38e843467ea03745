//! The listed directories that are themselves repositories.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::selection::Selection;
use crate::entry::timestamp::Timestamp;
use crate::entry::{Entries, Entry};
use crate::git::{self, Activity, Answer, Answers, Part, Subject};
use crate::options::Options;
use crate::scanner::{self, Depth, Request};
use crate::system::environment::Environment;
use crate::system::{parallel, path, platform};

/// Among more directories than this, a look into each would make a plain listing slow.
const MOST_LOOKS: usize = 500;

/// Both maps go by the name of the row.
#[derive(Default)]
pub struct ChildRepositories {
    /// Those that `--repos` asks git about.
    subjects: HashMap<Vec<u8>, Subject>,
    /// When the `HEAD` of each last moved, which can be read without git.
    pub head_moves: HashMap<Vec<u8>, Activity>,
}

impl ChildRepositories {
    /// Git has to know them all before it starts, so `--repos` reads the directory beforehand.
    pub fn inside(dir: &Path, options: &Options) -> Self {
        if !options.git.repos.is_on() {
            return Self::default();
        }
        let selection = Selection::new(options.scan_filter(), options, Timestamp::default());
        let admits = |name: &[u8]| selection.admits(name) && !path::is_dot_entry(name);
        let request = Request {
            depth: Depth::Types,
            ..options.scan_request()
        };
        let scan = scanner::scan(dir, &admits, &request).unwrap_or_default();
        Self::among(dir, &scan.entries, options)
    }

    pub fn among(dir: &Path, entries: &Entries, options: &Options) -> Self {
        if !options.asks_repositories() {
            return Self::default();
        }
        let filter = options.scan_filter();
        let dirs: Vec<_> = entries
            .iter()
            .filter(|(_, entry)| entry.leads_to_dir() && filter.admits_kind(entry.kind()))
            .collect();
        let found = parallel::overlap(&dirs, |&(name, entry)| {
            let root = root(dir, name, entry)?;
            Some((name.to_vec(), Subject::Repository(root.into())))
        });
        Self {
            subjects: found.into_iter().flatten().collect(),
            head_moves: HashMap::new(),
        }
    }

    /// Looks into the subdirectories that could be repositories, where that is cheap: not on a
    /// network, at a mount point, or where the repository around them tracks files. `answer_of`
    /// gives what git said about an entry's place.
    pub fn date<'a>(
        &mut self,
        dir: &Path,
        entries: &Entries,
        answer_of: impl Fn(&[u8], &Entry) -> &'a Answer,
        options: &Options,
        env: &Environment,
    ) {
        let shows_activity = options.git.plan.is_some()
            && options.git.needs_activity
            && options.view.can_list_directories();
        // `ls` looks into no listed directory, so the alias does not either.
        if !shows_activity || options.face.is_ls() {
            return;
        }
        let mut dirs: Vec<_> = entries
            .iter()
            .filter(|(name, entry)| entry.is_dir() && !path::is_dot_entry(name))
            .take(MOST_LOOKS + 1)
            .collect();
        if dirs.len() > MOST_LOOKS {
            return;
        }
        dirs.retain(|&(name, entry)| {
            let answer = answer_of(name, entry);
            let is_tracked = answer.activity(Part::Child(name)).is_some();
            !answer.is_on_network() && !is_tracked && !is_mount_point(dir, name, entry)
        });
        if dirs.is_empty() || platform::is_automount_point(dir) {
            return;
        }
        let found = parallel::overlap(&dirs, |(name, _)| {
            let child = path::child(dir, name);
            if options.git.private_dirs.contains(&child) {
                return None;
            }
            let time = git::last_move(&child)?;
            Some((name.to_vec(), Activity::at(time, env.now)))
        });
        self.head_moves.extend(found.into_iter().flatten());
    }

    pub fn is_empty(&self) -> bool {
        self.subjects.is_empty()
    }

    pub fn subjects(&self) -> impl Iterator<Item = Subject> {
        self.subjects.values().cloned()
    }

    /// What git said about each, by the name of its row.
    pub fn answers<'a>(&'a self, answers: &'a Answers) -> HashMap<&'a [u8], &'a Answer> {
        self.subjects
            .iter()
            .map(|(name, subject)| (name.as_slice(), answers.about(subject)))
            // A bare repository without worktrees answers so, and gets no note.
            .filter(|(_, answer)| !answer.is_outside_git())
            .collect()
    }
}

/// As a rule the scan has found that out already.
fn is_mount_point(dir: &Path, name: &[u8], entry: &Entry) -> bool {
    match entry.stat.and_then(|stat| stat.is_mount_point) {
        Some(is_mount_point) => is_mount_point,
        None => platform::is_mount_point(&path::child(dir, name)),
    }
}

/// The path of an entry of `dir` that is the root of a repository, or links to one.
pub fn root(dir: &Path, name: &[u8], entry: &Entry) -> Option<PathBuf> {
    if !entry.leads_to_dir() {
        return None;
    }
    let root = path::child(dir, name);
    if platform::is_automount_point(&root) || !git::is_root(&root) {
        return None;
    }
    // A link to the repository that we are in says nothing new.
    if !entry.is_dir()
        && let Ok(here) = platform::canonicalize(dir)
        && let Ok(target) = platform::canonicalize(&root)
        && here.starts_with(target)
    {
        return None;
    }
    Some(root)
}
