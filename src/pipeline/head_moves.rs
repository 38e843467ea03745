//! Dates the listed directories that are repositories, without running git in them.

use std::collections::HashMap;
use std::path::Path;

use crate::entry::{Entries, Entry};
use crate::git::{self, Activity, Answer, Part};
use crate::options::Options;
use crate::system::environment::Environment;
use crate::system::{parallel, path, platform};

/// Among more directories than this, a look into each would make a plain listing slow.
const MOST_LOOKS: usize = 500;

/// When the `HEAD` of each repository last moved, by the name of its row.
pub type HeadMoves = HashMap<Vec<u8>, Activity>;

/// Looks into the subdirectories that could be repositories, where that is cheap: not on a
/// network, at a mount point, or where the repository around them tracks files. `answer_of`
/// gives what git said about an entry's place.
pub fn among<'a>(
    dir: &Path,
    entries: &Entries,
    answer_of: impl Fn(&[u8], &Entry) -> &'a Answer,
    options: &Options,
    env: &Environment,
) -> HeadMoves {
    let shows_activity = options.git.plan.is_some()
        && options.git.needs_activity
        && options.view.can_list_directories();
    // `ls` looks into no listed directory, so the alias does not either.
    if !shows_activity || options.face.is_ls() {
        return HeadMoves::new();
    }
    let mut dirs: Vec<_> = entries
        .iter()
        .filter(|(name, entry)| entry.is_dir() && !path::is_dot_entry(name))
        .take(MOST_LOOKS + 1)
        .collect();
    if dirs.len() > MOST_LOOKS {
        return HeadMoves::new();
    }
    dirs.retain(|&(name, entry)| {
        let answer = answer_of(name, entry);
        let is_tracked = answer.activity(Part::Child(name)).is_some();
        !answer.is_on_network() && !is_tracked && !is_mount_point(dir, name, entry)
    });
    if dirs.is_empty() || platform::is_automount_point(dir) {
        return HeadMoves::new();
    }
    let found = parallel::overlap(&dirs, |(name, _)| {
        let child = path::child(dir, name);
        if options.git.private_dirs.contains(&child) {
            return None;
        }
        let time = git::last_move(&child)?;
        Some((name.to_vec(), Activity::at(time, env.now)))
    });
    found.into_iter().flatten().collect()
}

/// As a rule the scan has found that out already.
fn is_mount_point(dir: &Path, name: &[u8], entry: &Entry) -> bool {
    match entry.stat.and_then(|stat| stat.is_mount_point) {
        Some(is_mount_point) => is_mount_point,
        None => platform::is_mount_point(&path::child(dir, name)),
    }
}
