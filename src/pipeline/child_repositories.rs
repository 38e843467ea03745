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
        let is_asked = options.asks_repositories();
        let is_listed = |entry: &Entry| options.scan_filter().admits_kind(entry.kind());
        let dirs = entries
            .iter()
            .filter(|(_, it)| is_asked && it.leads_to_dir() && is_listed(it));
        let found = parallel::overlap(&Vec::from_iter(dirs), |&(name, entry)| {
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
        if !(options.git.plan.is_some()
            && !options.face.is_ls()
            && options.view.can_list_directories()
            && options.git.needs_activity)
        {
            return;
        }
        let dirs = entries
            .iter()
            .filter(|(name, entry)| entry.is_dir() && !path::is_dot_entry(name));
        let mut dirs = Vec::from_iter(dirs.take(MOST_LOOKS + 1));
        if dirs.len() > MOST_LOOKS {
            return;
        }
        dirs.retain(|&(name, entry)| {
            let answer = answer_of(name, entry);
            let by_scan = entry.stat.and_then(|stat| stat.is_mount_point);
            !answer.is_on_network()
                && answer.activity(Part::Child(name)).is_none()
                && !by_scan.unwrap_or_else(|| platform::is_mount_point(&path::child(dir, name)))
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
        let all = self.subjects.iter();
        let mut all = HashMap::from_iter(all.map(|(name, it)| (&**name, answers.about(it))));
        // A bare repository without worktrees answers so, and gets no note.
        all.retain(|_, answer| !answer.is_outside_git());
        all
    }
}

/// The path of an entry of `dir` that is the root of a repository, or links to one.
pub fn root(dir: &Path, name: &[u8], entry: &Entry) -> Option<PathBuf> {
    if !entry.leads_to_dir() {
        return None;
    }
    let root = path::child(dir, name);
    // A link to the repository that we are in says nothing new.
    let leads_back = || {
        let [here, there] = [dir, &root].map(platform::canonicalize);
        here.is_ok_and(|here| there.is_ok_and(|there| here.starts_with(there)))
    };
    let is_root = !platform::is_automount_point(&root) && git::is_root(&root);
    (is_root && (entry.is_dir() || !leads_back())).then_some(root)
}
