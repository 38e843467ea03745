//! The listed directories that are themselves repositories.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::entry::timestamp::Timestamp;
use crate::entry::{Entries, Entry};
use crate::git::{self, Activity, Answer};
use crate::system::{parallel, path, platform};

/// Among more directories than this, a look into each would make the listing slow.
const MOST_LOOKS: usize = 500;
const LOOKS_WORTH_A_THREAD: usize = 150;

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
    known: impl Fn(&[u8]) -> bool + Sync,
    now: Timestamp,
) -> HashMap<Vec<u8>, Activity> {
    let dirs = entries.iter().filter(|(_, entry)| entry.is_dir());
    let dirs: Vec<_> = dirs.take(MOST_LOOKS + 1).collect();
    if dirs.is_empty() || dirs.len() > MOST_LOOKS || platform::is_automount_point(dir) {
        return HashMap::new();
    }
    let head_move = |&(name, entry): &(&[u8], &Entry)| {
        let child = path::child(dir, name);
        let is_mount_point = || {
            let told = entry.stat.and_then(|stat| stat.is_mount_point);
            told.unwrap_or_else(|| platform::is_mount_point(&child))
        };
        let may_enter = !path::is_dot_entry(name) && !known(name) && !is_mount_point();
        let time = may_enter.then(|| git::last_move(&child))??;
        Some((name.to_vec(), Activity::at(time, now)))
    };
    let look = |dirs: &[_]| Vec::from_iter(dirs.iter().filter_map(head_move));
    if dirs.iter().filter(|(name, _)| !known(name)).count() < LOOKS_WORTH_A_THREAD {
        return look(&dirs).into_iter().collect();
    }
    let (first, second) = dirs.split_at(dirs.len() / 2);
    let (first, second) = parallel::join(|| look(first), || look(second));
    first.into_iter().chain(second).collect()
}
