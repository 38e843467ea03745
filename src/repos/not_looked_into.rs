//! The directories about which `--repos` can say nothing, since it looks only one level down.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use super::verdict::Checked;
use crate::entry::Entries;
use crate::git::{self, Answer, Part};
use crate::scorer::Roles;
use crate::system::{path, platform};
use crate::text::quoting::pasteable;

/// `answer` is from the repository around `dir`, and `repositories` are the entries that were checked.
pub fn among<'a>(
    dir: &Path,
    entries: &'a Entries,
    answer: &Answer,
    repositories: &HashMap<&[u8], Checked>,
    roles: &Roles,
) -> Vec<&'a [u8]> {
    // The directories of a bare repository, such as `objects`, are git's own.
    if git::looks_bare(dir) {
        return Vec::new();
    }
    // A repository around them answers for what it tracks or marks, and build output holds no work.
    let is_answered_for = |name: &[u8], entry| {
        let is_marked = answer
            .uncommitted
            .get(Part::Child(name))
            .is_some_and(|change| change.mark(Some(entry)).is_some());
        answer.repository().is_ok()
            && (is_marked
                || !entry.is_dir()
                || answer.activity(Part::Child(name)).is_some()
                || roles.is_noise(name, true, || false))
    };
    let mut names = Vec::new();
    for (name, entry) in entries.iter().filter(|(_, entry)| entry.leads_to_dir()) {
        if name != b".git" && !repositories.contains_key(name) && !is_answered_for(name, entry) {
            names.push(name);
        }
    }
    names.sort_unstable();
    names
}

/// Whether `dirty --repos DIR/*` would find a repository in one of these entries of `dir`.
pub fn hold_a_repository(dir: &Path, names: &[&[u8]]) -> bool {
    // A look into a mount could mount it, or wait for its server.
    let is_local =
        |dir: &Path| !platform::is_automount_point(dir) && !platform::is_network_mount(dir);
    let is_repository = |entry: fs::DirEntry| {
        let is_file = entry.file_type().is_ok_and(|file_type| file_type.is_file());
        !is_file && is_local(&entry.path()) && git::is_root(&entry.path())
    };
    // The shell's `*` passes over hidden names.
    let mut visible = names.iter().filter(|name| !name.starts_with(b"."));
    visible.any(|name| {
        let child = path::child(dir, name);
        is_local(&child)
            && fs::read_dir(child).is_ok_and(|entries| entries.flatten().any(is_repository))
    })
}

/// How to ask `--repos` about the directories one level below those in `dir`.
pub fn hint_to_look_deeper(dir: &Path) -> String {
    // Git Bash would take a backslash for an escape, and every shell on Windows takes a slash.
    let prefix = path::with_slashes(&dir.join(""));
    format!("(try dirty --repos {}*)", pasteable(&prefix))
}
