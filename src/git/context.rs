//! What the work on all the repositories of one run shares.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use super::record::Stages;
use super::repository::discover::Repository;
use crate::system::environment::Environment;
use crate::system::platform;
use crate::system::privacy::PrivateDirs;

pub struct Context {
    pub settings: Settings,
    pub env: Environment,
    /// Where git is. It is looked for when the first repository needs it.
    pub program: OnceLock<Option<PathBuf>>,
    pub timeout: Duration,
    pub deadline: Instant,
    /// How many paths each repository may look up on disk for the sake of activity.
    pub look_ups: usize,
    /// The repositories that `--repos` gives a row of their own.
    pub with_rows: Vec<Repository>,
    /// The repositories that `--repos` checks because a listed directory lies in them.
    pub enclosing: Vec<Repository>,
}

impl Context {
    pub fn has_row(&self, root: &Path) -> bool {
        self.with_rows
            .iter()
            .any(|repository| repository.root == root)
    }

    /// All the repositories that `--repos` checks.
    pub fn checked(&self) -> impl Iterator<Item = &Repository> {
        self.with_rows.iter().chain(&self.enclosing)
    }

    pub fn checks(&self, root: &Path) -> bool {
        self.checked().any(|repository| repository.root == root)
    }
}

/// What the flags and the config file ask of git.
#[derive(Debug)]
pub struct Settings {
    pub plan: Plan,
    /// Count the stashes, and the commits ahead of and behind the upstream.
    pub describes_branch: bool,
    pub needs_activity: bool,
    pub needs_commit_times: bool,
    /// The names of the tracked files that are looked for at any depth.
    pub searched_files: Option<fn(&[u8]) -> bool>,
    /// `--repos`, whether or not it has found any.
    pub is_about_repositories: bool,
    /// The view is `dirty`, which lists an entry just because it has a mark.
    pub lists_changes: bool,
    /// Each changed file gets a row, so git has to name every untracked one.
    pub lists_files: bool,
    /// Ask for ignored entries even where that turns git's untracked cache off.
    pub needs_ignored: bool,
    /// `--staged`, `--unstaged` and `--untracked`: only such changes count.
    pub stages: Option<Stages>,
    pub base: Option<Base>,
    pub trust_all: bool,
    /// Repositories at or below these directories run without the guard.
    pub trusted: Vec<PathBuf>,
    /// An operand that is listed as itself is not looked into if it is one of these.
    pub private_dirs: PrivateDirs,
}

/// Where git runs, and how long all its processes may take together.
#[derive(Clone, Debug)]
pub struct Plan {
    pub timeout: Duration,
    /// Replaces `timeout` if `--repos` has found a repository.
    pub with_repositories: Duration,
    /// The timeout is raised to this if a subject is on a network filesystem. `None` if git does
    /// not run there.
    pub on_network: Option<Duration>,
    /// Git does not run in or below these directories.
    pub skipped: Vec<PathBuf>,
}

/// What `--base` compares `HEAD` with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Base {
    /// The nearest trunk, unless git's config names a base.
    Trunk,
    Named(OsString),
}

impl Settings {
    pub(super) fn trusts(&self, root: &Path) -> bool {
        self.trust_all || lies_in(root, &self.trusted)
    }

    pub(super) fn skips(&self, place: &Path) -> bool {
        lies_in(place, &self.plan.skipped)
    }
}

/// Whether the canonical `path` is in or below one of the directories from the config file.
fn lies_in(path: &Path, dirs: &[PathBuf]) -> bool {
    dirs.iter()
        .filter_map(|dir| platform::canonicalize(dir).ok())
        .any(|dir| path.starts_with(dir))
}
