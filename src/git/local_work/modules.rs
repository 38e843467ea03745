//! The repositories in `.git/modules`. `git rm` and `git submodule deinit` remove a submodule's
//! files, and leave its commits there.

use std::fs;
use std::path::{Path, PathBuf};

use crate::git::process::Git;
use crate::git::repository::{config, discover};
use crate::system::bounded_read::is_missing;

/// Adds the git directory of each such repository whose work tree is neither among the
/// `submodules` nor checked in this run.
pub fn add_left_behind(git: &Git, submodules: &mut Vec<PathBuf>) {
    for git_dir in git_dirs(&git.repository.git_dir.join("modules")) {
        let named = config::named_work_tree(&git_dir);
        let is_accounted_for = match discover::work_tree_of(&git_dir, named, &git.context.env) {
            Ok(Some(work_tree)) => {
                submodules.contains(&work_tree.root) || git.context.checks(&work_tree.root)
            }
            Ok(None) | Err(_) => false,
        };
        if !is_accounted_for {
            submodules.push(git_dir);
        }
    }
}

/// The git directories beneath `modules`. They lie at any depth, since a submodule's name can have
/// slashes. A folder that cannot be read counts as a git directory.
fn git_dirs(modules: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    let mut pending = vec![modules.to_owned()];
    while let Some(dir) = pending.pop() {
        if dir.join("HEAD").is_file() {
            found.push(dir);
            continue;
        }
        match fs::read_dir(&dir) {
            Ok(entries) => {
                for entry in entries.flatten() {
                    if entry.file_type().is_ok_and(|file_type| file_type.is_dir()) {
                        pending.push(entry.path());
                    }
                }
            }
            Err(error) if is_missing(&error) => {}
            Err(_) => found.push(dir),
        }
    }
    found
}
