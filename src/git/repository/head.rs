//! Reads a repository's `HEAD` without running git.

use std::path::Path;

use super::encoding::commit_id;
use super::reftable::{self, Value};
use super::{control_file, discover};
use crate::entry::timestamp::Timestamp;
use crate::system::bounded_read;
use crate::text::escape::hex;

const SHORT_COMMIT_LENGTH: usize = 7;
const LONGEST_LOG_LINE: u64 = 8 << 10;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Head {
    Branch(Vec<u8>),
    /// The commit, unless `HEAD` could not be read.
    Detached(Option<String>),
}

impl Head {
    /// `None` unless `id` is a whole commit id.
    pub fn detached_at(id: &[u8]) -> Option<Self> {
        commit_id(id).map(|id| Self::Detached(Some(id)))
    }

    pub fn short_commit(&self) -> Option<&str> {
        match self {
            Self::Detached(commit) => commit.as_ref()?.get(..SHORT_COMMIT_LENGTH),
            Self::Branch(_) => None,
        }
    }
}

impl Default for Head {
    fn default() -> Self {
        Self::Detached(None)
    }
}

/// The [`working_head`] of the repository whose root is `dir`, if it is one.
pub fn head_of(dir: &Path) -> Option<Head> {
    let git_dir = discover::git_dir_at(dir).ok().flatten()?;
    working_head(&git_dir)
}

/// When `HEAD` last moved in the repository whose root is `dir`, if it is one.
///
/// The time comes from inside the log, because `git gc` rewrites the log's file.
pub fn last_move(dir: &Path) -> Option<Timestamp> {
    let git_dir = discover::unresolved_git_dir_at(dir)?;
    let modified = |file| bounded_read::modified(&git_dir.join(file));
    let logged = match bounded_read::read_end(&git_dir.join("logs/HEAD"), LONGEST_LOG_LINE) {
        Ok((end, metadata)) => {
            let written = metadata.modified().ok().map(Timestamp::from);
            last_logged_time(&end).zip(written)
        }
        // Without that file, the log may be in reftables.
        Err(_) => modified("reftable/tables.list").and_then(|written| {
            let seconds = reftable::last_head_move(&git_dir)?;
            Some((seconds, written))
        }),
    };
    match logged {
        // `GIT_COMMITTER_DATE` can put any time into the log, but no move is newer than the file.
        Some((seconds, written)) => Some(written.min(Timestamp::at(seconds))),
        None => modified("HEAD"),
    }
}

/// A line is `OLD NEW NAME <EMAIL> SECONDS ZONE`, and then perhaps a tab and a message.
fn last_logged_time(log: &[u8]) -> Option<i64> {
    let line = log.trim_ascii_end().rsplit(|&byte| byte == b'\n').next()?;
    let before_message = line.split(|&byte| byte == b'\t').next()?;
    let seconds = before_message.rsplit(|&byte| byte == b' ').nth(1)?;
    str::from_utf8(seconds).ok()?.parse().ok()
}

pub fn read_head(git_dir: &Path) -> Option<Head> {
    let text = control_file::read(&git_dir.join("HEAD")).ok()??;
    let text = text.trim_ascii_end();
    match text.strip_prefix(b"ref: ") {
        // The placeholder of a reftable repository.
        Some(b"refs/heads/.invalid") => match reftable::read_ref(git_dir, "HEAD").ok()? {
            Value::Symbolic(target) => branch_name(&target).map(Head::Branch),
            Value::Object(id) => Head::detached_at(hex(&id).as_bytes()),
            Value::Deleted => None,
        },
        Some(target) => branch_name(target).map(Head::Branch),
        None => Head::detached_at(text),
    }
}

/// Like [`read_head`], but during a rebase this is the branch that is being rebased.
pub fn working_head(git_dir: &Path) -> Option<Head> {
    let head = read_head(git_dir)?;
    if let Head::Detached(_) = head
        && let Some(branch) = rebased_branch(git_dir)
    {
        return Some(Head::Branch(branch));
    }
    Some(head)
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
