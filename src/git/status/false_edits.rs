//! Takes back the false marks that come from turning a filter off.
//!
//! Git reads a file again if it was written in the same moment as the index. Without its filter
//! such a file looks modified, although nothing has touched it.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::path::Path;

use crate::entry::TimeField;
use crate::git::process::Git;
use crate::git::record::{Record, Records};
use crate::git::repository::index::IndexEntry;
use crate::system::{path, platform};

/// Drops the edits of the files that are as the index describes them. Returns whether any file
/// still looks edited.
pub fn forget_untouched(records: &mut Records, git: &Git) -> bool {
    let looks_edited = |record: &Record| matches!(record.code, [_, b'M']);
    if !records.all().iter().any(looks_edited) {
        return false;
    }
    let mut untouched = HashSet::new();
    let root = &git.repository.root;
    git.index().read(git.context.deadline, |file| {
        if records.at(file.path).is_some_and(looks_edited) && is_untouched(file, root) {
            untouched.insert(file.path.to_vec());
        }
        ControlFlow::Continue(())
    });
    records.forget_unstaged(|record| untouched.contains(&record.path));
    records.all().iter().any(looks_edited)
}

/// Whether the file on disk is as the index describes it. The index keeps only the low 32 bits of
/// each number.
fn is_untouched(file: &IndexEntry, root: &Path) -> bool {
    let Ok(metadata) = root.join(path::from_bytes(file.path)).symlink_metadata() else {
        return false;
    };
    let stat = platform::stat(&metadata, file.path);
    let details = platform::details(&metadata, TimeField::Changed);
    let has_same_time_and_size =
        stat.modified == Some(file.modified()) && stat.size as u32 == file.size();
    let is_same_file = details.inode as u32 == file.inode() && details.time == Some(file.changed());
    // Windows has no inode and no time of the last change to compare.
    metadata.is_file() && has_same_time_and_size && (is_same_file || cfg!(windows))
}
