//! Reads git's configuration without running git: all of the repository's own for the guard,
//! and the few settings that shape the call.

mod loader;
mod locations;
mod parse;
mod safe_directory;
mod tracking;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use loader::{Applies, Loaded, Loader};
pub use parse::{Setting, parse};
pub use tracking::Tracking;

use super::discover::Repository;
use super::{control_file, encoding};
use crate::system::environment::Environment;
use crate::system::path;

/// Where a repository keeps its refs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RefStorage {
    Files,
    Reftable,
    /// In a place or format that only git can read, as with `reftable://PATH`.
    Other,
}

pub struct Config {
    /// System and global files. Git reports faults in these itself.
    user: Vec<Loaded>,
    /// Everything the repository's files could pull in, or why that is not certain.
    repository: Result<Vec<Loaded>, String>,
    /// `git -c` and `GIT_CONFIG_COUNT`.
    command_line: Vec<Setting>,
    /// The directory that all worktrees of the repository share.
    pub common_dir: PathBuf,
    is_linked_worktree: bool,
}

impl Config {
    pub fn load(repository: &Repository, program: &Path, env: &Environment) -> Self {
        let git_dir = &repository.git_dir;
        let pointer = control_file::read_pointer(&git_dir.join("commondir"), b"");
        let is_linked_worktree = matches!(pointer, Ok(Some(_)));
        let common_dir = match &pointer {
            Ok(Some(named)) => named.clone(),
            Ok(None) | Err(_) => git_dir.clone(),
        };

        let mut loader = Loader::new(repository, env);
        let own = pointer.and_then(|_| {
            let mut own = loader.repository_file(&common_dir.join("config"), Applies::Always)?;
            let uses_worktree_config = in_effect(&own)
                .rfind(|setting| setting.key == b"extensions.worktreeconfig")
                .is_some_and(Setting::is_true);
            let applies = Applies::Always.and(uses_worktree_config);
            own.extend(loader.repository_file(&git_dir.join("config.worktree"), applies)?);
            Ok(own)
        });
        let user = locations::user_files(program, env)
            .flat_map(|file| loader.user_file(&file))
            .collect();
        Self {
            user,
            repository: own,
            command_line: locations::from_variables(env),
            common_dir,
            is_linked_worktree,
        }
    }

    /// All the settings in the repository's own files. An include counts whatever its condition,
    /// so that a condition that we misjudge cannot hide a filter.
    pub fn repository_settings(&self) -> Result<impl Iterator<Item = &Setting>, String> {
        let own = self.repository.as_ref().map_err(Clone::clone)?;
        Ok(own.iter().map(|loaded| &loaded.setting))
    }

    /// An `includeIf` does not count here, as in git: the repository could make it hold.
    pub fn require_safe_directory(&self, root: &Path, env: &Environment) -> Result<(), String> {
        let settings = self
            .user
            .iter()
            .filter(|loaded| loaded.applies == Applies::Always)
            .map(|loaded| &loaded.setting)
            .chain(&self.command_line);
        safe_directory::require(root, settings, env)
    }

    pub fn may_use_sparse_index(&self) -> bool {
        let in_any_include = self.repository_settings().into_iter().flatten();
        let mut settings = self.in_effect().chain(in_any_include);
        settings.any(|setting| setting.key == b"index.sparse" && setting.is_true())
    }

    pub fn is_bare(&self) -> bool {
        self.says_bare() && !self.is_linked_worktree
    }

    /// A linked worktree of a bare repository reads this setting too, but is not bare itself.
    pub fn says_bare(&self) -> bool {
        let own = self.repository.as_deref().unwrap_or_default();
        in_effect(own)
            .rfind(|setting| setting.key == b"core.bare")
            .is_some_and(Setting::is_true)
    }

    pub fn shows_untracked_files(&self) -> bool {
        self.get("status.showuntrackedfiles")
            .is_none_or(|setting| setting.as_bool() != Some(false))
    }

    pub fn uses_untracked_cache(&self) -> bool {
        let setting = self
            .get("core.untrackedcache")
            .or_else(|| self.get("feature.manyfiles"));
        setting.is_some_and(Setting::is_true)
    }

    pub fn uses_builtin_monitor(&self) -> bool {
        self.get("core.fsmonitor").is_some_and(Setting::is_true)
    }

    pub fn ref_storage(&self) -> RefStorage {
        match self.get("extensions.refstorage").map(Setting::text) {
            None | Some(b"files") => RefStorage::Files,
            Some(b"reftable") => RefStorage::Reftable,
            Some(_) => RefStorage::Other,
        }
    }

    pub fn hash_length(&self) -> usize {
        match self.get("extensions.objectformat").map(Setting::text) {
            Some(b"sha256") => 32,
            _ => 20,
        }
    }

    /// Git sets this when it makes a repository on a disk that ignores case.
    pub fn ignores_case(&self) -> bool {
        self.get("core.ignorecase").is_some_and(Setting::is_true)
    }

    pub fn remotes(&self) -> Vec<&[u8]> {
        let names: BTreeSet<_> = self
            .in_effect()
            .filter_map(|setting| setting.subsection("remote", "url"))
            .collect();
        names.into_iter().collect()
    }

    /// Whether any remote is fetched into remote-tracking branches.
    pub fn tracks_a_remote(&self) -> bool {
        self.in_effect()
            .filter(|setting| setting.subsection("remote", "fetch").is_some())
            .filter_map(|setting| encoding::split_once(setting.text(), b":"))
            .any(|(_, local)| local.starts_with(b"refs/remotes/"))
    }

    pub fn tracking(&self, branch: &[u8]) -> Tracking {
        Tracking::of(branch, self.in_effect())
    }

    /// The local branch that `branch` follows, as after `git switch -c fix --track release`.
    pub fn local_upstream(&self, branch: &[u8]) -> Option<&[u8]> {
        let last = |name| {
            let mut settings = self.in_effect();
            settings.rfind(|setting| setting.subsection("branch", name) == Some(branch))
        };
        if last("remote")?.text() != b"." {
            return None;
        }
        last("merge")?.text().strip_prefix(b"refs/heads/")
    }

    pub fn is_partial_clone(&self) -> bool {
        let is_promisor = |setting: &Setting| {
            setting.subsection("remote", "promisor").is_some() && setting.is_true()
        };
        self.get("extensions.partialclone").is_some() || self.in_effect().any(is_promisor)
    }

    pub fn get(&self, key: impl AsRef<[u8]>) -> Option<&Setting> {
        self.in_effect()
            .rfind(|setting| setting.key == key.as_ref())
    }

    /// In the order git reads them, so the last one counts.
    pub fn in_effect(&self) -> impl DoubleEndedIterator<Item = &Setting> + Clone {
        let own = self.repository.as_deref().unwrap_or_default();
        in_effect(&self.user)
            .chain(in_effect(own))
            .chain(&self.command_line)
    }
}

/// `core.worktree`, by which a submodule's git directory names its work tree. As in git, no
/// include counts.
pub fn named_work_tree(git_dir: &Path) -> Option<PathBuf> {
    ["config.worktree", "config"].iter().find_map(|file| {
        let text = control_file::read(&git_dir.join(file)).ok().flatten()?;
        let settings = parse(&text).ok()?;
        let setting = settings
            .iter()
            .rfind(|setting| setting.key == b"core.worktree")?;
        Some(git_dir.join(path::from_bytes(setting.text())))
    })
}

impl Setting {
    fn as_bool(&self) -> Option<bool> {
        match &self.value {
            Some(value) => encoding::boolean(value),
            None => Some(true),
        }
    }

    fn is_true(&self) -> bool {
        self.as_bool() == Some(true)
    }
}

fn in_effect(loaded: &[Loaded]) -> impl DoubleEndedIterator<Item = &Setting> + Clone {
    loaded
        .iter()
        .filter(|loaded| loaded.applies != Applies::Never)
        .map(|loaded| &loaded.setting)
}
