//! One run of git: its arguments and its environment.

use std::env;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use super::guard::Guard;
use super::lfs::{self, Scratch};
use super::outcome::Outcome;
use crate::git::question::Settings;
use crate::git::repository::config::Config;
use crate::git::repository::discover::{Origin, Repository};
use crate::git::scope::{self, Target};
use crate::git::unavailable::{Unavailable, cannot_run};
use crate::system::environment::Environment;
use crate::system::platform::{self, Supervisor};
use crate::system::search_path;
use crate::text::escape::quoted_path;

/// Inherited from a hook or an alias, these would describe some other repository.
const REPOSITORY_VARIABLES: [&str; 18] = [
    "GIT_ALTERNATE_OBJECT_DIRECTORIES",
    "GIT_COMMON_DIR",
    "GIT_CONFIG",
    "GIT_DIR",
    "GIT_GRAFT_FILE",
    "GIT_IMPLICIT_WORK_TREE",
    "GIT_INDEX_FILE",
    "GIT_INTERNAL_SUPER_PREFIX",
    "GIT_NO_REPLACE_OBJECTS",
    "GIT_OBJECT_DIRECTORY",
    "GIT_PREFIX",
    "GIT_REPLACE_REF_BASE",
    "GIT_SHALLOW_FILE",
    "GIT_WORK_TREE",
    "GIT_GLOB_PATHSPECS",
    "GIT_ICASE_PATHSPECS",
    "GIT_LITERAL_PATHSPECS",
    "GIT_NOGLOB_PATHSPECS",
];

/// What git's built-in monitor keeps in the git directory while it runs.
const MONITOR_TRACE: &str = if cfg!(windows) {
    "fsmonitor--daemon"
} else {
    "fsmonitor--daemon.ipc"
};

pub struct Invocation<'a> {
    pub program: &'a Path,
    pub repository: &'a Repository,
    pub config: &'a Config,
    /// `None` for a repository that the user trusts.
    pub guard: Option<&'a Guard>,
    pub targets: &'a [Target],
    /// The repository is asked about as a whole, with its upstream and its stashes.
    pub is_whole: bool,
    pub settings: &'a Settings,
    pub env: &'a Environment,
}

impl Invocation<'_> {
    pub fn run(&self, deadline: Instant) -> Result<Outcome, Unavailable> {
        let timeout = Unavailable::Timeout(self.settings.timeout);
        if Instant::now() >= deadline {
            return Err(timeout);
        }
        // Made first and so dropped last: a signal has to wait until the scratch is gone.
        let supervisor = Supervisor::new().map_err(|error| cannot_run(&error))?;
        let linked_root = self.repository.linked_root(self.env);
        let base = match linked_root {
            Some(_) => Path::new(""),
            None => scope::common_parent(self.targets),
        };

        let mut command = self.command(base);
        self.pin(&mut command, linked_root.is_some())?;
        let _scratch = self.restrain(&mut command);
        self.ask(&mut command, base);
        let output = supervisor
            .run(command, deadline)
            .map_err(|error| cannot_run(&error))?;
        Outcome::of(&output.ok_or(timeout)?).map_err(Unavailable::Error)
    }

    fn command(&self, base: &Path) -> Command {
        let mut command = Command::new(self.program);
        for variable in REPOSITORY_VARIABLES {
            command.env_remove(variable);
        }
        let search_path = env::join_paths(search_path::directories(self.env));
        command.env("PATH", search_path.unwrap_or_default());
        // Its failures are recognised by their words.
        command.env("LANGUAGE", "C");
        command.arg("-C").arg(self.repository.root.join(base));
        command
    }

    /// Holds git to the repository whose config was read. Left alone, it would step over a
    /// broken `.git` into an outer repository, and follow `core.worktree`.
    fn pin(&self, command: &mut Command, is_linked: bool) -> Result<(), Unavailable> {
        let Repository {
            root,
            git_dir,
            origin,
        } = self.repository;
        command.arg("--work-tree").arg(root);
        if *origin != Origin::Foreign {
            // Only a relative one makes git try the shell's spelling of the root.
            command.arg("--git-dir").arg(if is_linked {
                Path::new(".git")
            } else {
                git_dir
            });
            return Ok(());
        }
        // `--git-dir` would skip git's ownership check, so fence its own search instead.
        let ceiling = env::join_paths(root.parent()).map_err(|_| {
            let root = quoted_path(root);
            Unavailable::Error(format!(
                "git was not run: {root} is another user's and has a ':'"
            ))
        })?;
        command
            .env("GIT_CEILING_DIRECTORIES", ceiling)
            .args(["-c", "safe.bareRepository=explicit"]);
        Ok(())
    }

    /// Keeps git from writing and from fetching, trusted or not, and applies the guard.
    fn restrain(&self, command: &mut Command) -> Option<Scratch> {
        // A partial clone fetches what it lacks. Each of these stops that in some versions: the
        // first quietly, the second before the fetch can write, and the third in all.
        command
            .arg("--no-optional-locks")
            .env("GIT_NO_LAZY_FETCH", "1");
        command
            .args(["-c", "fetch.parallel=-1"])
            .env("GIT_ALLOW_PROTOCOL", "");

        let mut settings = Vec::new();
        let may_monitor = if self.config.uses_builtin_monitor() {
            self.repository.git_dir.join(MONITOR_TRACE).exists()
        } else {
            self.guard.is_none()
        };
        if !may_monitor {
            settings.push(b"core.fsmonitor=".into());
        } else if self.guard.is_some() {
            settings.push(b"core.fsmonitor=true".into());
        }

        let mut lfs_commands = lfs::commands(self.config);
        if let Some(guard) = self.guard {
            settings.extend(guard.settings(self.program));
            lfs_commands.retain(|it| lfs::filter_of(it).is_some_and(|name| !guard.turns_off(name)));
        }
        for setting in settings {
            command.arg("-c").arg(platform::os_str(&setting));
        }
        lfs::divert(&lfs_commands, self.config, command)
    }

    fn ask(&self, command: &mut Command, base: &Path) {
        let Self {
            config, settings, ..
        } = self;
        let pathspecs = scope::pathspecs(self.targets, base);
        command.args(["status", "-z", "--no-renames", "--branch"]);
        // A reftable's stashes are compressed, and only version 2 tells their number.
        if self.is_whole && config.uses_reftable() {
            command.args(["--porcelain=v2", "--show-stash"]);
        } else {
            command.arg("--porcelain=v1");
        }
        command.args(self.guard.map(|_| Guard::STATUS_FLAG));
        command.args((!settings.count_divergence && !self.is_whole).then_some("--no-ahead-behind"));

        let asks_for_untracked = settings.stages.is_some_and(|stages| stages.untracked);
        if asks_for_untracked || config.shows_untracked_files() {
            let has_rows_inside = self.targets.iter().any(|it| !it.is_root());
            // Any pathspec has already turned the cache off.
            let spares_cache = pathspecs.is_empty() && config.uses_untracked_cache();
            let wants_ignored = has_rows_inside && (settings.needs_ignored || !spares_cache);
            command.arg("--untracked-files=normal");
            command.args(wants_ignored.then_some("--ignored=matching"));
        } else {
            command.arg("--untracked-files=no");
        }
        command
            .arg("--")
            .args(pathspecs.iter().map(|it| platform::os_str(it)));
    }
}
