//! The listed directories that are themselves repositories.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::entry::Entries;
use crate::entry::timestamp::Timestamp;
use crate::git::{self, Activity, Answer};
use crate::system::{path, platform};

/// Among more directories than this, a look into each would make the listing slow.
const MOST_LOOKS: usize = 500;

/// By the names of their rows.
#[derive(Default)]
pub struct Nested {
    /// With `--repos`.
    pub repositories: HashMap<Vec<u8>, Answer>,
    /// Without it, when the `HEAD` of each last moved.
    pub head_moves: HashMap<Vec<u8>, Activity>,
}

/// The entries of `dir` that are the root of a repository or link to one, with their paths.
pub fn roots<'a>(dir: &Path, entries: &'a Entries) -> impl Iterator<Item = (&'a [u8], PathBuf)> {
    // A link to the repository that we are in says nothing new.
    let leads_back = move |link: &Path| {
        let [here, there] = [dir, link].map(platform::canonicalize);
        here.is_ok_and(|here| there.is_ok_and(|there| here.starts_with(there)))
    };
    entries.iter().filter_map(move |(name, entry)| {
        let root = entry.leads_to_dir().then(|| path::child(dir, name))?;
        let is_wanted = !platform::is_automount_point(&root) && git::is_root(&root);
        (is_wanted && !path::is_dot_entry(name) && (entry.is_dir() || !leads_back(&root)))
            .then_some((name, root))
    })
}

/// For the directories in `dir` whose activity is not `known` already. Enters no mount point.
pub fn head_moves(
    dir: &Path,
    entries: &Entries,
    known: impl Fn(&[u8]) -> bool,
    now: Timestamp,
) -> HashMap<Vec<u8>, Activity> {
    let dirs = entries.iter().filter(|(_, entry)| entry.is_dir());
    let dirs: Vec<_> = dirs.take(MOST_LOOKS + 1).collect();
    if dirs.is_empty() || dirs.len() > MOST_LOOKS || platform::is_automount_point(dir) {
        return HashMap::new();
    }
    let head_move = |(name, _): (&[u8], _)| {
        let child = path::child(dir, name);
        let may_enter =
            !path::is_dot_entry(name) && !known(name) && !platform::is_mount_point(&child);
        let time = may_enter.then(|| git::last_move(&child))??;
        Some((name.to_vec(), Activity::at(time, now)))
    };
    dirs.into_iter().filter_map(head_move).collect()
}
