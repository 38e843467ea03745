//! Runs the one `git status` of a repository, and works out what it means for each entry.

mod branch;
mod changed_path;
mod changes;
mod false_edits;
mod porcelain;
mod scoped;
mod spelling;
mod submodules;

pub use branch::{Branch, Divergence};
pub use changed_path::ChangedPath;
pub use changes::{Change, Changes, Counts, Part, paths_of};
pub use scoped::records_of;
pub use submodules::Submodules;

use std::path::PathBuf;

use super::process::Git;
use super::record::{Records, Stages};
use super::repository::config::RefStorage;
use super::repository::head::{self, Head};
use super::repository::operation::Operation;
use super::repository::ref_files;
use super::scope::{self, Scope};
use super::unavailable::Unavailable;
use crate::system::{path, platform};

#[derive(Default)]
pub struct Status {
    pub records: Records,
    pub branch: Branch,
    /// What git said although it succeeded, such as a path that it could not inspect.
    pub warnings: Vec<String>,
    pub restrictions: Vec<Restriction>,
    /// The roots of the submodules that are checked out and have no row of their own.
    pub submodules: Vec<PathBuf>,
}

/// A way in which the marks may differ from those of plain git.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Restriction {
    /// A file that a local filter would clean can show a false `M`, if any looks edited.
    Filters { has_edits: bool },
    /// Edits inside a submodule do not show from outside.
    Submodules,
    /// A partial clone may never have fetched the rules by which a file is ignored.
    IgnoreRules,
    /// Without its helper program, VFS for Git does not tell git which files were edited.
    VirtualFilesystem,
}

impl Status {
    pub fn of(git: &Git, scopes: &[Scope]) -> Result<Self, Unavailable> {
        let describes_branch =
            git.context.settings.describes_branch || scopes.contains(&Scope::Repository);
        let working_dir = git.working_dir(scopes);
        let pathspecs = scope::pathspecs(scopes, working_dir, git.config.ignores_case());
        let flags = flags(git, scopes, describes_branch, pathspecs.is_empty());
        let words = flags.iter().map(|flag| flag.as_bytes());
        let args = words.chain(pathspecs.iter().map(Vec::as_slice));
        let output = git
            .run(working_dir, args.map(platform::os_str))?
            .checked()?;

        if porcelain::has_unreadable_branch(&output.stdout) {
            let reason = "the current branch cannot be read";
            return Err(Unavailable::Error(reason.into()));
        }
        let not_a_status = || Unavailable::unexpected_output("a status");
        let (mut branch, mut records) =
            porcelain::parse(&output.stdout).ok_or_else(not_a_status)?;
        if git.config.ignores_case() {
            records = spelling::unify(&records);
        }
        add_what_status_omits(&mut branch, git, describes_branch);
        Ok(Self {
            records,
            branch,
            warnings: output.messages,
            ..Self::default()
        })
    }

    /// Takes back the false marks that the guard caused, and notes what may still be wrong.
    /// `submodules` and `without_ignore_file` are paths from the index.
    pub fn correct(
        &mut self,
        git: &Git,
        scopes: &[Scope],
        submodules: &[Vec<u8>],
        without_ignore_file: &[Vec<u8>],
    ) {
        let root = &git.repository.root;
        let records = &mut self.records;
        let restrictions = &mut self.restrictions;
        let submodules = Submodules::new(root, submodules.iter().cloned(), &git.config);
        let mut hides_edits = false;
        for path in submodules.paths() {
            let dir = root.join(path::from_bytes(path));
            let is_in_scope = scopes.iter().any(|scope| scope.holds(path));
            if is_in_scope && !git.context.checks(&dir) && dir.join(".git").exists() {
                hides_edits |= submodules.is_watched(path);
                self.submodules.push(dir);
            }
        }
        // Only `--repos` has anything to say about their commits.
        if !git.context.settings.is_about_repositories {
            self.submodules.clear();
        }
        if let Some(guard) = &git.guard {
            if guard.turns_filters_off() {
                let has_edits = false_edits::forget_untouched(records, git);
                restrictions.push(Restriction::Filters { has_edits });
            }
            if guard.stops_virtual_filesystem {
                restrictions.push(Restriction::VirtualFilesystem);
            }
            submodules.forget_ignored(records);
            if hides_edits {
                restrictions.push(Restriction::Submodules);
            }
        }
        let has_untracked = |dir: &Vec<u8>| {
            records
                .beneath(dir)
                .any(|(_, record)| record.is_untracked())
        };
        if git.config.is_partial_clone() && without_ignore_file.iter().any(has_untracked) {
            restrictions.push(Restriction::IgnoreRules);
        }
    }
}

fn flags(
    git: &Git,
    scopes: &[Scope],
    describes_branch: bool,
    is_whole_tree: bool,
) -> Vec<&'static str> {
    let config = &git.config;
    let settings = &git.context.settings;
    let mut flags = vec!["status", "-z", "--no-renames", "--branch"];
    // Version 2 prints more for each path. It is needed only where we cannot count the stashes.
    if describes_branch && config.ref_storage() != RefStorage::Files {
        flags.extend(["--porcelain=v2", "--show-stash"]);
    } else {
        flags.push("--porcelain=v1");
    }
    // Git would start a status in each submodule, under a config that the guard has not read.
    if git.guard.is_some() {
        flags.push("--ignore-submodules=dirty");
    }
    if !describes_branch {
        flags.push("--no-ahead-behind");
    }

    let asks_for_untracked = settings
        .stages
        .is_some_and(|stages| stages.has_any(Stages::UNTRACKED));
    let is_only_a_row = scopes.iter().all(|scope| *scope == Scope::Repository);
    if !asks_for_untracked && !config.shows_untracked_files() {
        flags.push("--untracked-files=no");
    } else if settings.lists_files && !is_only_a_row {
        flags.push("--untracked-files=all");
    } else {
        let has_rows_inside = scopes.iter().any(|scope| !scope.is_root());
        // `--ignored` turns git's untracked cache off, but so does any pathspec.
        let would_lose_cache = is_whole_tree && config.uses_untracked_cache();
        // A scope below the root may lie in an untracked directory. Only the records of ignored
        // files then tell them from untracked ones.
        let is_below_root = scopes.iter().any(|scope| !scope.path().is_empty());
        let needs_ignored = settings.needs_ignored || is_below_root;
        let wants_ignored = has_rows_inside && (needs_ignored || !would_lose_cache);
        flags.push("--untracked-files=normal");
        if wants_ignored {
            flags.push("--ignored=matching");
        }
    }
    flags.push("--");
    flags
}

fn add_what_status_omits(branch: &mut Branch, git: &Git, describes_branch: bool) {
    let git_dir = &git.repository.git_dir;
    let storage = git.config.ref_storage();
    if let Head::Detached(commit) = &mut branch.head {
        if let Some(Head::Detached(Some(id))) = head::read_head(git_dir) {
            *commit = Some(id);
        }
        branch.rebased = head::rebased_branch(git_dir);
    }
    branch.operation = Operation::in_progress(git_dir, storage);
    branch.has_remote = !git.config.remotes().is_empty();
    if describes_branch && storage == RefStorage::Files {
        branch.stashes = ref_files::count_stashes(&git.config.common_dir);
    }
}
