//! Notices a rule that ignores everything in a directory.
//!
//! Git reports an ignored directory as such only when nothing in it is tracked, and never the root.

use std::path::Path;

use super::control_file;
use crate::system::path;

/// `dir` is a path from `root`, and `exclude` is the repository's own list.
pub fn ignores_everything(root: &Path, dir: &[u8], exclude: &Path) -> bool {
    let files = path::up_to_root(dir).map(|it| {
        (
            root.join(path::from_bytes(it)).join(".gitignore"),
            it == dir,
        )
    });
    files
        .chain([(exclude.to_owned(), dir.is_empty())])
        .any(|(file, is_here)| {
            let rules = control_file::read(&file).ok().flatten();
            rules.is_some_and(|rules| has_catch_all(&rules, is_here))
        })
}

/// A `*` with an exception such as `!*.c` does not count: there, being ignored sets an entry
/// apart from the sources around it.
fn has_catch_all(rules: &[u8], is_here: bool) -> bool {
    let lines = || {
        rules
            .split(|&byte| byte == b'\n')
            .map(<[u8]>::trim_ascii_end)
    };
    let excepts_a_kind =
        |line: &[u8]| line.starts_with(b"!") && path::split(line).1.contains(&b'*');
    lines().any(|line| line == b"*" || (is_here && line == b"/*")) && !lines().any(excepts_a_kind)
}
