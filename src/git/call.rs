//! The one `git status` of a repository: its command line, its environment and its outcome.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::Arc;
use std::time::Instant;

use super::answer::Summary;
use super::branch::Branch;
use super::config::Config;
use super::discover::{Origin, Repository};
use super::guard::Guard;
use super::porcelain::{self, Status};
use super::question::Settings;
use super::unavailable::{Unavailable, cannot_run};
use crate::system::environment::Environment;
use crate::system::path;
use crate::system::platform::{self, Supervisor};
use crate::text::escape::{quoted_path, visible};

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

/// Git tries every pathspec on every file, so beyond this the common parent is cheaper.
const MOST_PATHSPECS: usize = 64;

/// Unlike `.`, this yields a record for each child of an untracked directory.
const CHILDREN: &[u8] = b"?*";

pub type Outcome = Result<(Status, Arc<Summary>), Unavailable>;

pub struct Call {
    pub repository: Repository,
    pub targets: Vec<Target>,
}

/// A subject as a path from the repository's root.
pub enum Target {
    Contents(PathBuf),
    Itself(PathBuf),
}

impl Call {
    pub fn run(
        &self,
        supervisor: &Supervisor,
        deadline: Instant,
        settings: &Settings,
        env: &Environment,
    ) -> Outcome {
        let search_path = search_path(env);
        let mut programs = search_path
            .iter()
            .map(|dir| dir.join(platform::GIT_PROGRAM));
        let program = programs
            .find(|it| platform::is_runnable(it))
            .ok_or(Unavailable::Missing)?;

        let config = Config::load(&self.repository, &program, env);
        // Pinned to a work tree, a bare repository would report every file as deleted.
        if config.is_bare() && self.repository.origin != Origin::Environment {
            return Err(Unavailable::NoRepository);
        }
        let guard = (!self.is_trusted(settings))
            .then(|| Guard::new(&config, &self.repository.root))
            .transpose()
            .map_err(|reason| Unavailable::Error(format!("git was not run: {reason}")))?;

        let mut command = Command::new(program);
        command.env("PATH", env::join_paths(search_path).unwrap_or_default());
        self.describe(&mut command, &config, guard.as_ref(), settings)?;
        let output = supervisor
            .run(&mut command, deadline)
            .map_err(|error| cannot_run(&error))?;
        let output = output.ok_or(Unavailable::Timeout(settings.timeout))?;

        let (mut branch, mut status) = parse(&output).map_err(Unavailable::Error)?;
        if let Some(stages) = settings.stages {
            status.narrow_to(stages);
        }
        branch.complete_from(&self.repository.git_dir);
        let restrictions = guard.map(|guard| guard.restrictions).unwrap_or_default();
        let warning = first_line(&output.stderr, "warning: could not open");
        Ok((
            status,
            Arc::new(Summary {
                branch,
                restrictions,
                warning,
            }),
        ))
    }

    fn is_trusted(&self, settings: &Settings) -> bool {
        let mut trusted = settings
            .trusted
            .iter()
            .flat_map(|dir| platform::canonicalize(dir));
        settings.trust_all || trusted.any(|dir| self.repository.root.starts_with(dir))
    }

    fn describe(
        &self,
        command: &mut Command,
        config: &Config,
        guard: Option<&Guard>,
        settings: &Settings,
    ) -> Result<(), Unavailable> {
        let (base, pathspecs) = self.scope();
        for variable in REPOSITORY_VARIABLES {
            command.env_remove(variable);
        }
        // Its warnings are recognised by their words.
        command.env("LANGUAGE", "C");
        command.arg("-C").arg(self.repository.root.join(base));
        self.pin(command)?;
        command.arg("--no-optional-locks");
        if let Some(guard) = guard {
            guard.restrain(command);
        }

        command.args(["status", "--porcelain=v1", "-z", "--no-renames", "--branch"]);
        command.args(guard.map(|_| Guard::STATUS_FLAG));
        command.args((!settings.count_divergence).then_some("--no-ahead-behind"));
        let asks_for_untracked = settings.stages.is_some_and(|stages| stages.untracked);
        if asks_for_untracked || config.shows_untracked_files() {
            // Any pathspec has already turned the cache off.
            let spares_cache = pathspecs.is_empty() && config.uses_untracked_cache();
            command.arg("--untracked-files=normal");
            command.args((settings.needs_ignored || !spares_cache).then_some("--ignored=matching"));
        } else {
            command.arg("--untracked-files=no");
        }
        command
            .arg("--")
            .args(pathspecs.iter().map(|pathspec| platform::os_str(pathspec)));
        Ok(())
    }

    /// Holds git to the repository whose config was read. Left alone, it would step over a
    /// broken `.git` into an outer repository, and follow `core.worktree`.
    fn pin(&self, command: &mut Command) -> Result<(), Unavailable> {
        let Repository {
            root,
            git_dir,
            origin,
        } = &self.repository;
        command.arg("--work-tree").arg(root);
        if *origin != Origin::Foreign {
            command.arg("--git-dir").arg(git_dir);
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

    /// The directory to run in, from the root, and the pathspecs that cover every target.
    fn scope(&self) -> (&Path, Vec<Vec<u8>>) {
        let base = self.targets.iter().map(Target::dir).reduce(|common, dir| {
            common
                .ancestors()
                .find(|ancestor| dir.starts_with(ancestor))
                .unwrap_or(common)
        });
        let base = base.unwrap_or(Path::new(""));
        let narrow = self.targets.iter().map(|target| target.pathspec(base));
        match (self.targets.len() <= MOST_PATHSPECS)
            .then(|| narrow.collect())
            .flatten()
        {
            Some(pathspecs) => (base, pathspecs),
            None if base.as_os_str().is_empty() => (base, Vec::new()),
            None => (base, vec![CHILDREN.to_vec()]),
        }
    }
}

impl Target {
    fn dir(&self) -> &Path {
        match self {
            Self::Contents(dir) => dir,
            Self::Itself(entry) => entry.parent().unwrap_or(entry),
        }
    }

    /// `None` when the target is all of `base`.
    fn pathspec(&self, base: &Path) -> Option<Vec<u8>> {
        let (Self::Contents(target) | Self::Itself(target)) = self;
        let relative = path::with_slashes(target.strip_prefix(base).ok()?);
        if relative.is_empty() {
            return None;
        }
        Some(match self {
            Self::Itself(_) => [b":(literal)", &*relative].concat(),
            Self::Contents(_) => {
                let literal = relative.into_iter().flat_map(|byte| match byte {
                    b'*' | b'?' | b'[' => vec![b'[', byte, b']'],
                    b'\\' => vec![byte, byte],
                    _ => vec![byte],
                });
                [b"./", &*literal.collect::<Vec<_>>(), b"/", CHILDREN].concat()
            }
        })
    }
}

/// An empty or relative entry would find a `git` in the listed directory.
fn search_path(env: &Environment) -> Vec<PathBuf> {
    let entries = env.var("PATH").into_iter().flat_map(env::split_paths);
    entries.filter(|dir| dir.is_absolute()).collect()
}

fn parse(output: &Output) -> Result<(Branch, Status), String> {
    if output.status.success() {
        return porcelain::parse(&output.stdout)
            .ok_or_else(|| "git printed something that is not a status".to_owned());
    }
    let reason = ["error: ", "fatal: ", ""]
        .iter()
        .find_map(|it| first_line(&output.stderr, it));
    Err(format!(
        "git failed: {}",
        reason.unwrap_or_else(|| output.status.to_string())
    ))
}

fn first_line(text: &[u8], starting_with: &str) -> Option<String> {
    let mut lines = text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    lines
        .find(|line| !line.is_empty() && line.starts_with(starting_with.as_bytes()))
        .map(visible)
}
