//! Finds the repository that holds a directory, without running git.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::real_path::real_path;
use super::{control_file, encoding};
use crate::git::unavailable::Unavailable;
use crate::system::environment::Environment;
use crate::system::report::about;
use crate::system::{bounded_read, path, platform};

/// Both paths are canonical. They are the same for a bare repository such as `project.git`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Repository {
    pub root: PathBuf,
    pub git_dir: PathBuf,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    /// `GIT_DIR` and `GIT_WORK_TREE` name it.
    Environment,
    /// Found on disk, and the user's own.
    Owned,
    /// Found on disk, and another user's. It is used only if `safe.directory` names it.
    Foreign,
}

impl Repository {
    fn found(root: &Path, git_dir: PathBuf, env: &Environment) -> Self {
        let is_own = |path: &Path| platform::belongs_to_user(path, env.text("SUDO_UID"));
        let is_bare = root == git_dir;
        let is_owned = is_own(root) && is_own(&git_dir) && (is_bare || is_own(&root.join(".git")));
        let origin = if is_owned {
            Origin::Owned
        } else {
            Origin::Foreign
        };
        Self {
            root: root.to_owned(),
            git_dir,
            origin,
        }
    }

    /// The root as `PWD` spells it, if the user's shell is in the root by way of a symbolic link.
    /// Git then matches `includeIf "gitdir:"` against this spelling too.
    pub fn linked_root<'a>(&self, env: &'a Environment) -> Option<&'a Path> {
        let spelled = env.absolute_path("PWD")?;
        if spelled.starts_with(&self.root) || self.git_dir != self.root.join(".git") {
            return None;
        }
        let resolved = real_path(spelled).ok()?;
        if resolved == self.root {
            Some(spelled)
        } else {
            None
        }
    }
}

/// `dir` must be canonical.
pub fn repository_of(dir: &Path, env: &Environment) -> Result<Repository, Unavailable> {
    let found = match from_environment(dir, env) {
        Some(named) => named.map(Some),
        None => walk_up(dir, env),
    };
    let Some(repository) = found.map_err(Unavailable::Error)? else {
        return Err(Unavailable::NoRepository);
    };
    // A git directory is no part of the work tree, even if it lies inside it.
    if dir.starts_with(&repository.git_dir) || dir.starts_with(repository.root.join(".git")) {
        return Err(Unavailable::NoRepository);
    }
    Ok(repository)
}

/// The git directory of the work tree whose root is `dir`, if it is one.
pub fn git_dir_at(dir: &Path) -> Result<Option<PathBuf>, String> {
    let dot_git = dir.join(".git");
    let unreadable = |error| about(&dot_git, &error);
    match fs::metadata(&dot_git) {
        Ok(metadata) if metadata.is_file() => control_file::read_pointer(&dot_git, b"gitdir: "),
        // Git ignores a `.git` that it may not read, such as that of etckeeper in `/etc`.
        Ok(_) if is_locked(&dot_git) => Ok(None),
        Ok(metadata) if metadata.is_dir() => match fs::symlink_metadata(dot_git.join("HEAD")) {
            Ok(_) => Ok(Some(real_path(&dot_git).map_err(unreadable)?)),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            Err(error) => Err(unreadable(error)),
        },
        // The path is longer than the system allows, which says nothing of what is there.
        Err(error) if error.kind() == ErrorKind::InvalidFilename => Err(unreadable(error)),
        _ => Ok(None),
    }
}

/// Git has to read `HEAD` and to enter `objects` and `refs`, but not to list them.
fn is_locked(git_dir: &Path) -> bool {
    let is_denied = |dir| {
        fs::metadata(git_dir.join(dir))
            .is_err_and(|error| error.kind() == ErrorKind::PermissionDenied)
    };
    platform::is_forbidden(&git_dir.join("HEAD"))
        || ["objects/.", "refs/."].into_iter().any(is_denied)
}

/// Whether `dir` is the root of a work tree, even of a broken one, or a bare repository.
pub fn is_root(dir: &Path) -> bool {
    git_dir_at(dir) != Ok(None) || looks_bare(dir) || damage_to_dot_git(dir).is_some()
}

/// Git steps over such a `.git`, but there may be work in it or beside it.
fn damage_to_dot_git(dir: &Path) -> Option<&'static str> {
    let dot_git = dir.join(".git");
    if dot_git.is_dir() && (is_locked(&dot_git) || dot_git.join("objects").is_dir()) {
        Some("its .git may not be read, or has no HEAD")
    } else if dot_git.is_symlink() {
        Some("its .git is a link that leads to no repository")
    } else {
        None
    }
}

/// A path that is the same however the repository was reached. [`is_root`] must hold for `root`.
pub fn identity(root: &Path) -> Option<PathBuf> {
    match git_dir_at(root) {
        Ok(Some(git_dir)) => Some(git_dir),
        Ok(None) | Err(_) => real_path(root).ok(),
    }
}

/// The repository for which [`is_root`] holds. `root` must be canonical.
pub fn repository_at(root: &Path, env: &Environment) -> Result<Repository, Unavailable> {
    if looks_bare(root) && git_dir_at(root) == Ok(None) {
        return Ok(Repository::found(root, root.to_owned(), env));
    }
    match repository_of(root, env) {
        Ok(repository) if repository.root == root => Ok(repository),
        Err(failure @ Unavailable::Error(_)) => Err(failure),
        _ => match damage_to_dot_git(root) {
            Some(damage) => Err(Unavailable::Error(damage.into())),
            None => Err(Unavailable::NoRepository),
        },
    }
}

pub fn looks_bare(dir: &Path) -> bool {
    let has = |name| dir.join(name).exists();
    !dir.ends_with(".git") && has("objects") && has("refs") && has("HEAD")
}

/// The work tree whose git directory this is. `None` if it is gone, or if the directory that the
/// repository names does not point back: a repository must not send git just anywhere.
/// `named` is the work tree that its config names, if any.
pub fn work_tree_of(
    git_dir: &Path,
    named: Option<PathBuf>,
    env: &Environment,
) -> Result<Option<Repository>, String> {
    // Only the git directory of a linked worktree records where its `.git` is.
    let dot_git = match (control_file::read(&git_dir.join("gitdir"))?, named) {
        (Some(text), _) => git_dir.join(path::from_bytes(text.trim_ascii_end())),
        (None, Some(root)) => root.join(".git"),
        (None, None) => git_dir.to_owned(),
    };
    let existing_root = real_path(&dot_git.with_file_name("")).and_then(|root| {
        root.join(".git").metadata()?;
        Ok(root)
    });
    let root = match existing_root {
        Err(error) if bounded_read::is_missing(&error) => return Ok(None),
        root => root.map_err(|error| about(&dot_git, &error))?,
    };
    if git_dir_at(&root)?.as_deref() != Some(git_dir) {
        return Ok(None);
    }
    Ok(Some(Repository::found(&root, git_dir.to_owned(), env)))
}

/// Like [`git_dir_at`], but with fewer system calls, and unchecked: never run git on the result.
pub fn unresolved_git_dir_at(dir: &Path) -> Option<PathBuf> {
    let dot_git = dir.join(".git");
    if fs::metadata(&dot_git).ok()?.is_dir() {
        return Some(dot_git);
    }
    control_file::read_pointer(&dot_git, b"gitdir: ").ok()?
}

fn from_environment(dir: &Path, env: &Environment) -> Option<Result<Repository, String>> {
    let named = Path::new(env.var("GIT_DIR")?);
    let root = real_path(Path::new(env.var("GIT_WORK_TREE")?)).ok()?;
    if !dir.starts_with(&root) {
        return None;
    }
    let git_dir = match real_path(named) {
        Ok(file) if file.is_file() => {
            control_file::read_pointer(&file, b"gitdir: ").map(|target| target.unwrap_or(file))
        }
        dir => dir.map_err(|error| format!("GIT_DIR {}", about(named, &error))),
    };
    Some(git_dir.map(|git_dir| Repository {
        root,
        git_dir,
        origin: Origin::Environment,
    }))
}

fn walk_up(dir: &Path, env: &Environment) -> Result<Option<Repository>, String> {
    let crosses_filesystems = encoding::is_on(env, "GIT_DISCOVERY_ACROSS_FILESYSTEM");
    let device = platform::device(dir);
    for root in possible_roots(dir, env) {
        if root != dir && !crosses_filesystems && platform::device(root) != device {
            break;
        }
        if let Some(git_dir) = git_dir_at(root)? {
            return Ok(Some(Repository::found(root, git_dir, env)));
        }
    }
    Ok(None)
}

/// `dir` and the directories above it that git may search, nearest first.
pub fn possible_roots<'a>(dir: &'a Path, env: &Environment) -> impl Iterator<Item = &'a Path> {
    let ceilings = ceilings(env);
    dir.ancestors()
        .take_while(move |&root| root == dir || !ceilings.iter().any(|ceiling| ceiling == root))
}

/// `GIT_CEILING_DIRECTORIES`. As in git, links are not resolved in those after an empty entry.
fn ceilings(env: &Environment) -> Vec<PathBuf> {
    let mut ceilings = Vec::new();
    let mut resolves_links = true;
    for ceiling in env::split_paths(env.var("GIT_CEILING_DIRECTORIES").unwrap_or_default()) {
        if ceiling.as_os_str().is_empty() {
            resolves_links = false;
        }
        if !ceiling.is_absolute() {
            continue;
        }
        if !resolves_links {
            ceilings.push(ceiling);
        } else if let Ok(resolved) = real_path(&ceiling) {
            ceilings.push(resolved);
        }
    }
    ceilings
}
