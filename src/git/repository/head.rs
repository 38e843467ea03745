//! Reads a repository's `HEAD` without running git.

use std::path::Path;

use super::reftable::{self, Value};
use super::{control_file, discover};
use crate::entry::timestamp::Timestamp;
use crate::text::escape::hex;

const SHORT_COMMIT_LENGTH: usize = 7;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Head {
    Branch(Vec<u8>),
    /// The abbreviated commit, unless `HEAD` could not be read.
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

/// When `HEAD` last moved in the repository whose root is `dir`, if it is one.
pub fn last_move(dir: &Path) -> Option<Timestamp> {
    let git_dir = discover::unresolved_git_dir_at(dir)?;
    let modified = |file| git_dir.join(file).symlink_metadata().ok()?.modified().ok();
    let witnesses = ["logs/HEAD", "reftable/tables.list", "HEAD"];
    witnesses
        .into_iter()
        .find_map(modified)
        .map(Timestamp::from)
}

pub fn read_head(git_dir: &Path) -> Option<Head> {
    let text = control_file::read(&git_dir.join("HEAD")).ok()??;
    let text = text.trim_ascii_end();
    match text.strip_prefix(b"ref: ") {
        // The placeholder of a reftable repository.
        Some(b"refs/heads/.invalid") => match reftable::look_up(git_dir, "HEAD").ok()? {
            Value::Symbolic(target) => branch_name(&target).map(Head::Branch),
            Value::Object(id) => detached(hex(&id).as_bytes()),
            Value::Deleted => None,
        },
        Some(target) => branch_name(target).map(Head::Branch),
        None => detached(text),
    }
}

/// The branch that a rebase will return to.
pub fn rebased_branch(git_dir: &Path) -> Option<Vec<u8>> {
    let read = |file| control_file::read(&git_dir.join(file)).ok()?;
    let text = read("rebase-merge/head-name").or_else(|| read("rebase-apply/head-name"))?;
    branch_name(text.trim_ascii_end())
}

fn branch_name(full_name: &[u8]) -> Option<Vec<u8>> {
    full_name.strip_prefix(b"refs/heads/").map(<[u8]>::to_vec)
}

fn detached(id: &[u8]) -> Option<Head> {
    let is_id = id.len() >= 40 && id.iter().all(u8::is_ascii_hexdigit);
    let short = || String::from_utf8_lossy(&id[..SHORT_COMMIT_LENGTH]).into();
    is_id.then(|| Head::Detached(Some(short())))
}
