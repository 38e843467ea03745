//! Git, confined to one repository. [`Git::run`] is the only place that starts it.

use std::env::join_paths;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use super::guard::Guard;
use super::output::Output;
use super::scratch::Scratch;
use super::{lfs, program};
use crate::git::context::Context;
use crate::git::repository::config::Config;
use crate::git::repository::discover::{Origin, Repository};
use crate::git::repository::encoding::double_quoted;
use crate::git::repository::index::Index;
use crate::git::repository::real_path::real_path;
use crate::git::scope::{self, Scope};
use crate::git::unavailable::Unavailable;
use crate::system::path;
use crate::system::platform::{self, Supervisor};
use crate::system::report::cause;

/// Inherited from a hook or an alias, these would describe some other repository.
const REPOSITORY_VARIABLES: [&str; 19] = [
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
    "GIT_REFERENCE_BACKEND",
    "GIT_REPLACE_REF_BASE",
    "GIT_SHALLOW_FILE",
    "GIT_WORK_TREE",
    "GIT_GLOB_PATHSPECS",
    "GIT_ICASE_PATHSPECS",
    "GIT_LITERAL_PATHSPECS",
    "GIT_NOGLOB_PATHSPECS",
];

/// These would add context to our patches, and keep git from telling of a broken ref.
const OUTPUT_VARIABLES: [&str; 2] = ["GIT_DIFF_OPTS", "GIT_REF_PARANOIA"];

/// Where git's built-in file system monitor listens, in the git directory.
const MONITOR_SOCKET: &str = "fsmonitor--daemon.ipc";

pub struct Git<'a> {
    pub repository: &'a Repository,
    pub context: &'a Context,
    pub config: Config,
    /// `None` for a repository that the user trusts.
    pub guard: Option<Guard>,
    program: &'a Path,
    /// The user's shell reached the root through a symbolic link. See [`Repository::linked_root`].
    is_behind_link: bool,
}

impl<'a> Git<'a> {
    /// Fails where git is missing, and where it must not be run on this repository.
    pub fn new(repository: &'a Repository, context: &'a Context) -> Result<Self, Unavailable> {
        let program = context.program.get_or_init(|| program::find(&context.env));
        let program = program.as_deref().ok_or(Unavailable::Missing)?;
        let config = Config::load(repository, program, &context.env);
        let refused = |reason| Unavailable::Error(format!("git was not run: {reason}"));
        // Git skips its own check of the owner when it is told which repository to use.
        if repository.origin == Origin::Foreign {
            config
                .require_safe_directory(&repository.root, &context.env)
                .map_err(refused)?;
        }
        let guard = if context.settings.trusts(&repository.root) {
            None
        } else {
            Some(Guard::new(&config, &repository.root).map_err(refused)?)
        };
        Ok(Self {
            repository,
            context,
            guard,
            config,
            program,
            is_behind_link: repository.linked_root(&context.env).is_some(),
        })
    }

    /// `GIT_WORK_TREE` gives even a bare repository a work tree, as for dotfiles.
    pub fn is_bare(&self) -> bool {
        self.config.is_bare() && self.repository.origin != Origin::Environment
    }

    /// Whether the disk may spell a path in another way than the index does.
    pub fn has_loose_names(&self) -> bool {
        platform::LOOSE_NAMES || self.config.ignores_case()
    }

    pub fn index(&self) -> Index {
        let mut index = Index::in_git_dir(&self.repository.git_dir, self.config.hash_length());
        if let Some(file) = self.index_of_commit() {
            index.file = file;
        }
        index
    }

    /// `git commit -a` stages into an index of its own, which it names to its hooks. One that lies
    /// outside the git directory belongs to another repository.
    fn index_of_commit(&self) -> Option<PathBuf> {
        let file = real_path(self.context.env.var("GIT_INDEX_FILE")?.as_ref()).ok()?;
        (file.parent() == Some(&self.repository.git_dir)).then_some(file)
    }

    /// The directory to run git in for these scopes, as a path from the root.
    pub fn working_dir<'s>(&self, scopes: &'s [Scope]) -> &'s Path {
        // Git compares the path of its working directory with the index letter by letter.
        if self.is_behind_link || self.config.ignores_case() {
            Path::new("")
        } else {
            scope::common_parent(scopes)
        }
    }

    /// Runs git on exactly this repository, with the guard and the deadline. A git that ran and
    /// failed is no error here; see [`Output::checked`].
    pub fn run(
        &self,
        working_dir: &Path,
        args: impl IntoIterator<Item: AsRef<OsStr>>,
    ) -> Result<Output, Unavailable> {
        let timeout = Unavailable::Timeout(self.context.timeout);
        if Instant::now() >= self.context.deadline {
            return Err(timeout);
        }
        let cannot_run = |error| Unavailable::Error(format!("cannot run git: {}", cause(&error)));
        // The supervisor holds back signals. It is made first and so dropped last, so that a signal
        // cannot end us before the scratch directories are removed.
        let supervisor = Supervisor::new().map_err(cannot_run)?;

        let mut command = self.command(working_dir);
        self.pin(&mut command);
        forbid_writing_and_fetching(&mut command);
        let _objects = self.divert_objects(&mut command)?;
        let _lfs_files = self.apply_guard(&mut command);
        command.args(args);
        let output = supervisor.run(command, self.context.deadline);
        match output.map_err(cannot_run)? {
            Some(output) => Ok(Output::from(output)),
            None => Err(timeout),
        }
    }

    fn command(&self, working_dir: &Path) -> Command {
        let mut command = Command::new(self.program);
        for variable in REPOSITORY_VARIABLES.into_iter().chain(OUTPUT_VARIABLES) {
            command.env_remove(variable);
        }
        // Git must find the same config files as we did. A relative path is dropped, since git
        // would resolve it inside the repository.
        let env = &self.context.env;
        for (variable, dir) in [
            ("HOME", env.home()),
            ("XDG_CONFIG_HOME", env.absolute_path("XDG_CONFIG_HOME")),
        ] {
            match dir {
                Some(dir) => command.env(variable, dir),
                None => command.env_remove(variable),
            };
        }
        let search_path = join_paths(env.search_path());
        command.env("PATH", search_path.unwrap_or_default());
        // We recognise some of git's failures by their English words.
        command.env("LANGUAGE", "C");
        command
            .arg("-C")
            .arg(self.repository.root.join(working_dir));
        command
    }

    /// Names every directory whose config we read, so that git searches for none. A search of
    /// its own could end in another repository, whose programs the guard does not know.
    fn pin(&self, command: &mut Command) {
        let Repository { root, git_dir, .. } = self.repository;
        command.arg("--work-tree").arg(root);
        // Only with a relative path does git try the shell's spelling of the root in `includeIf`.
        if self.is_behind_link {
            command.args(["--git-dir", ".git"]);
        } else {
            command.arg("--git-dir").arg(git_dir);
        }
        if self.config.common_dir != *git_dir {
            command.env("GIT_COMMON_DIR", &self.config.common_dir);
        }
        if let Some(file) = self.index_of_commit() {
            command.env("GIT_INDEX_FILE", file);
        }
    }

    /// To shrink or expand a sparse index, git writes tree objects, even during a status. They
    /// are sent to a private directory, and git reads the real objects as an alternate.
    fn divert_objects(&self, command: &mut Command) -> Result<Option<Scratch>, Unavailable> {
        if !self.config.may_use_sparse_index() && !self.index().is_sparse() {
            return Ok(None);
        }
        let scratch = Scratch::new().map_err(|error| {
            let cause = cause(&error);
            Unavailable::Error(format!(
                "git was not run: a sparse index needs a TMPDIR that can be written: {cause}"
            ))
        })?;
        let real = double_quoted(path::bytes(&self.config.common_dir.join("objects")));
        command.env("GIT_OBJECT_DIRECTORY", scratch.path());
        command.env("GIT_ALTERNATE_OBJECT_DIRECTORIES", platform::os_str(&real));
        Ok(Some(scratch))
    }

    /// Turns off what the guard found. Even in a trusted repository, no monitor daemon is started,
    /// and git-lfs writes only to a private place.
    fn apply_guard(&self, command: &mut Command) -> Option<Scratch> {
        let may_monitor = if self.config.uses_builtin_monitor() {
            platform::is_listening(&self.repository.git_dir.join(MONITOR_SOCKET))
        } else {
            self.guard.is_none()
        };
        let mut settings = Vec::new();
        if !may_monitor {
            settings.push(b"core.fsmonitor=".to_vec());
        } else if self.guard.is_some() {
            // Name the built-in monitor, to override any program that hides behind an `includeIf`.
            settings.push(b"core.fsmonitor=true".to_vec());
        }
        let mut lfs_commands = lfs::commands(&self.config);
        if let Some(guard) = &self.guard {
            settings.extend(guard.settings(self.program));
            lfs_commands.retain(|setting| {
                lfs::filter_of(setting).is_some_and(|name| !guard.turns_off(name))
            });
        }
        for setting in settings {
            command.arg("-c").arg(platform::os_str(&setting));
        }
        lfs::divert(&lfs_commands, &self.config, command)
    }
}

fn forbid_writing_and_fetching(command: &mut Command) {
    command.arg("--no-optional-locks");
    // A partial clone fetches the objects that it lacks. Since 2.45, this stops it quietly.
    command.env("GIT_NO_LAZY_FETCH", "1");
    // In an older git, this invalid value ends the fetch before it has written anything.
    command.args(["-c", "fetch.parallel=-1"]);
    // In any git, a fetch with no protocol reaches no remote and starts no program.
    command.env("GIT_ALLOW_PROTOCOL", "");
}
