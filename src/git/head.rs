//! Reads a repository's `HEAD` without running git.

use std::path::Path;

use super::{control_file, discover};

const SHORT_COMMIT_LENGTH: usize = 7;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Head {
    Branch(Vec<u8>),
    /// The abbreviated commit, unless the repository keeps `HEAD` in a reftable.
    Detached(Option<String>),
}

impl Default for Head {
    fn default() -> Self {
        Self::Detached(None)
    }
}

/// The head of the repository whose root is `dir`, if it is one.
pub fn head_of(dir: &Path) -> Option<Head> {
    read_head(&discover::git_dir_at(dir).ok()??)
}

pub(super) fn read_head(git_dir: &Path) -> Option<Head> {
    let text = control_file::read(&git_dir.join("HEAD")).ok()??;
    let text = text.trim_ascii_end();
    match text.strip_prefix(b"ref: refs/heads/") {
        // The placeholder of a reftable repository.
        Some(b".invalid") => None,
        Some(name) => Some(Head::Branch(name.to_vec())),
        None => (text.len() >= 40 && text.iter().all(u8::is_ascii_hexdigit)).then(|| {
            Head::Detached(Some(
                String::from_utf8_lossy(&text[..SHORT_COMMIT_LENGTH]).into(),
            ))
        }),
    }
}
