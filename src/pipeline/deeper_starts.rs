//! For `entry`: where the program starts, if that is further down.

use std::path::Path;

use super::selection::Selection;
use crate::git::Answer;
use crate::options::Options;
use crate::scorer;
use crate::system::path;

/// More than this many are a collection of tools or packages, and none is the place to start.
const MOST: usize = 3;

/// Their paths from `dir`, which the `answer` is about.
pub fn find<'a>(dir: &Path, answer: &'a Answer, options: &Options) -> Vec<&'a [u8]> {
    let roles = &options.roles;
    let is_passed_over =
        |name: &[u8]| scorer::is_beside_the_program(name) || roles.is_noise(name, true, || true);
    let is_of_the_project = |file: &&[u8]| {
        let (parent, name) = path::split(file);
        !parent.is_empty()
            && roles.is_entry_point(name)
            && !parent.split(|&byte| byte == b'/').any(is_passed_over)
    };
    let mut starts: Vec<&[u8]> = answer.found_files().filter(is_of_the_project).collect();
    // A conflict is in the index several times.
    starts.dedup();
    if starts.len() > MOST {
        return Vec::new();
    }
    let selection = Selection::of_names(options);
    starts.retain(|file| selection.admits_path(file) && path::child(dir, file).exists());
    starts
}
