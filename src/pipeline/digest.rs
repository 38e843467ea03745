//! Decides whether a section has newest entries and series to tell of.

use std::path::Path;

use crate::entry::timestamp::Timestamp;
use crate::listing::{Digest, Section, Series};
use crate::options::Options;
use crate::system::platform;

/// In these everything is new, and the numbers are those of processes and devices.
const KERNEL_DIRECTORIES: [&str; 3] = ["/proc", "/sys", "/dev"];

/// What may follow the names of a section. `unlisted` are the names that a filter left out.
pub fn of(section: &Section, unlisted: &[&[u8]], options: &Options, now: Timestamp) -> Digest {
    // Rows between the sections would interrupt the lines of `ls`.
    let is_only_directory = section.is_directory() && !section.is_one_of_several;
    if !options.has_series() || (options.face.is_ls() && !is_only_directory) {
        return Digest::default();
    }
    let rows = section.rows.unordered();
    let mut series = Vec::new();
    // Whoever names files, or looks for them with `--match`, wants to see them all. And what
    // `--top` has cut would pass for gaps.
    if section.is_directory() && options.filter.patterns.is_empty() && section.left_out == 0 {
        series = Series::find(rows, unlisted);
    }
    let digest = Digest::of(rows, series, options.newest(), now);
    if !digest.is_empty() && section.directory.is_some_and(is_of_the_kernel) {
        return Digest::default();
    }
    digest
}

fn is_of_the_kernel(dir: &Path) -> bool {
    // Resolving a path on a network would ask the server about each step.
    platform::network_path(dir).is_none()
        && platform::canonicalize(dir)
            .is_ok_and(|dir| KERNEL_DIRECTORIES.iter().any(|root| dir.starts_with(root)))
}
