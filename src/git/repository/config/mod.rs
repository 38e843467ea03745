//! Reads git's configuration without running git: all of the repository's own for the guard,
//! and the few settings that shape the call.

mod include;
mod parse;

use std::path::{Path, PathBuf};

use include::{Loaded, Loader};
pub use parse::{Setting, parse};

use super::discover::Repository;
use super::{control_file, encoding};
use crate::system::environment::Environment;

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
        let common_dir = pointer
            .clone()
            .ok()
            .flatten()
            .unwrap_or_else(|| git_dir.clone());

        let mut loader = Loader::new(repository, env);
        let own = pointer.and_then(|_| {
            let mut own = loader.repository_file(&common_dir.join("config"), true)?;
            let per_worktree = in_effect(&own).rfind(|it| it.key == b"extensions.worktreeconfig");
            let applies = per_worktree.is_some_and(Setting::is_true);
            own.extend(loader.repository_file(&git_dir.join("config.worktree"), applies)?);
            Ok(own)
        });
        let user = user_files(program, env)
            .flat_map(|file| loader.user_file(&file))
            .collect();
        Self {
            user,
            repository: own,
            command_line: from_variables(env),
            common_dir,
            is_linked_worktree,
        }
    }

    /// Includes count whatever their condition, so that no misjudged one can hide a filter.
    pub fn repository_settings(&self) -> Result<impl Iterator<Item = &Setting>, String> {
        Ok(self
            .repository
            .as_ref()
            .map_err(Clone::clone)?
            .iter()
            .map(|loaded| &loaded.setting))
    }

    pub fn is_bare(&self) -> bool {
        let own = self.repository.as_deref().unwrap_or_default();
        let bare = in_effect(own).rfind(|setting| setting.key == b"core.bare");
        !self.is_linked_worktree && bare.is_some_and(Setting::is_true)
    }

    pub fn shows_untracked_files(&self) -> bool {
        self.get("status.showuntrackedfiles")
            .is_none_or(|it| it.as_bool() != Some(false))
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

    pub fn uses_reftable(&self) -> bool {
        self.get("extensions.refstorage")
            .is_some_and(|it| it.text() == b"reftable")
    }

    pub fn hash_length(&self) -> usize {
        match self.get("extensions.objectformat").map(Setting::text) {
            Some(b"sha256") => 32,
            _ => 20,
        }
    }

    pub fn has_remote(&self) -> bool {
        self.in_effect()
            .any(|it| it.subsection("remote", "url").is_some())
    }

    pub fn is_partial_clone(&self) -> bool {
        let promises = |it: &Setting| it.subsection("remote", "promisor").is_some() && it.is_true();
        self.get("extensions.partialclone").is_some() || self.in_effect().any(promises)
    }

    pub fn get(&self, key: impl AsRef<[u8]>) -> Option<&Setting> {
        self.in_effect()
            .rfind(|setting| setting.key == key.as_ref())
    }

    /// In the order git reads them, so the last one counts.
    pub fn in_effect(&self) -> impl DoubleEndedIterator<Item = &Setting> {
        let own = self.repository.as_deref().unwrap_or_default();
        in_effect(&self.user)
            .chain(in_effect(own))
            .chain(&self.command_line)
    }
}

impl Setting {
    fn as_bool(&self) -> Option<bool> {
        self.value.as_deref().map_or(Some(true), encoding::boolean)
    }

    fn is_true(&self) -> bool {
        self.as_bool() == Some(true)
    }
}

fn in_effect(loaded: &[Loaded]) -> impl DoubleEndedIterator<Item = &Setting> {
    loaded
        .iter()
        .filter(|loaded| loaded.applies)
        .map(|loaded| &loaded.setting)
}

/// In the order git reads them.
fn user_files(program: &Path, env: &Environment) -> impl Iterator<Item = PathBuf> {
    let skips_system = env
        .var("GIT_CONFIG_NOSYSTEM")
        .is_some_and(|it| encoding::is_true(it.as_encoded_bytes()));
    let built_in = match program.ancestors().nth(2) {
        Some(prefix) if prefix != Path::new("/usr") => prefix.join("etc/gitconfig"),
        _ => PathBuf::from("/etc/gitconfig"),
    };
    let system =
        (!skips_system).then(|| env.get("GIT_CONFIG_SYSTEM").map_or(built_in, PathBuf::from));

    let in_home = |name| env.home().map(|home| home.join(name));
    let global = match env.get("GIT_CONFIG_GLOBAL") {
        Some(file) => [None, Some(file.into())],
        None => {
            let xdg = env
                .absolute_path("XDG_CONFIG_HOME")
                .map(|dir| dir.join("git/config"));
            [
                xdg.or_else(|| in_home(".config/git/config")),
                in_home(".gitconfig"),
            ]
        }
    };
    system.into_iter().chain(global.into_iter().flatten())
}

fn from_variables(env: &Environment) -> Vec<Setting> {
    let bytes = |name: String| Some(env.get(&name)?.as_encoded_bytes().to_vec());
    let count = env
        .text("GIT_CONFIG_COUNT")
        .and_then(|count| count.parse().ok())
        .unwrap_or(0usize);
    let counted = (0..count).map_while(|index| {
        let key = bytes(format!("GIT_CONFIG_KEY_{index}"))?.to_ascii_lowercase();
        Some(Setting {
            key,
            value: bytes(format!("GIT_CONFIG_VALUE_{index}")),
        })
    });
    let parameters = env
        .var("GIT_CONFIG_PARAMETERS")
        .unwrap_or_default()
        .as_encoded_bytes();
    counted.chain(parse::parse_parameters(parameters)).collect()
}
