//! Reads refs without running git, where they are plain files.

use std::path::Path;

use super::control_file;

/// A log that is too large or may not be read still means at least one stash.
pub fn count_stashes(common_dir: &Path) -> usize {
    let log = control_file::read(&common_dir.join("logs/refs/stash"));
    log.map_or(1, |log| {
        log.into_iter()
            .flatten()
            .filter(|&byte| byte == b'\n')
            .count()
    })
}
