//! Notices a rule that ignores everything in a directory.
//!
//! Git reports an ignored directory as such only when nothing in it is tracked, and never the root.

use std::path::Path;

use super::{control_file, encoding};
use crate::system::path;

/// `dir` is a path from `root`, and `exclude` is the repository's own list.
pub fn ignores_everything(root: &Path, dir: &[u8], exclude: &Path) -> bool {
    let does = |file: &Path, is_here| {
        let rules = control_file::read(file).ok().flatten();
        rules.is_some_and(|rules| has_catch_all(&rules, is_here))
    };
    let file_of = |dir| root.join(path::from_bytes(dir)).join(".gitignore");
    path::up_to_root(dir).any(|it| does(&file_of(it), it == dir)) || does(exclude, dir.is_empty())
}

/// A `*` with an exception such as `!*.c` does not count: there, being ignored sets an entry
/// apart from the sources around it.
fn has_catch_all(rules: &[u8], is_here: bool) -> bool {
    let lines = || encoding::lines(rules).map(<[u8]>::trim_ascii_end);
    let excepts_a_kind =
        |line: &[u8]| line.starts_with(b"!") && path::split(line).1.contains(&b'*');
    lines().any(|line| line == b"*" || (is_here && line == b"/*")) && !lines().any(excepts_a_kind)
}
