//! Notices a rule that ignores everything in a directory.
//!
//! Git reports an ignored directory as such only when nothing in it is tracked, and never the root.

use std::path::Path;

use super::{control_file, encoding};
use crate::system::path;

/// `dir` is a path from `root`, and `exclude` is the repository's own list.
pub fn ignores_everything(root: &Path, dir: &[u8], exclude: &Path) -> bool {
    let file_has_catch_all = |file: &Path, is_here| {
        let rules = control_file::read(file).ok().flatten();
        rules.is_some_and(|rules| has_catch_all(&rules, is_here))
    };
    for above in path::up_to_root(dir) {
        let file = root.join(path::from_bytes(above)).join(".gitignore");
        if file_has_catch_all(&file, above == dir) {
            return true;
        }
    }
    file_has_catch_all(exclude, dir.is_empty())
}

/// Whether the rules have a `*`, or a `/*` if their file `is_here`, in the directory itself.
///
/// With an exception such as `!*.c` that does not count: there, being ignored sets an entry
/// apart from the sources around it.
fn has_catch_all(rules: &[u8], is_here: bool) -> bool {
    let lines = || encoding::lines(rules).map(<[u8]>::trim_ascii_end);
    let is_catch_all = |line: &[u8]| line == b"*" || (is_here && line == b"/*");
    let is_wildcard_exception = |line: &[u8]| {
        let (_, name) = path::split(line);
        line.starts_with(b"!") && name.contains(&b'*')
    };
    lines().any(is_catch_all) && !lines().any(is_wildcard_exception)
}
