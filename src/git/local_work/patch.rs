//! Whether two patches make the same edits in the same places. `git cherry` and `git patch-id`
//! cannot tell, since they overlook white space and line numbers.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::git::process::Output;
use crate::git::repository::encoding::commit_id;
use crate::git::unavailable::Unavailable;

/// With these, `diff-tree` and `log` print the same patch, whatever the config says.
pub const PATCH_FORMAT: [&str; 7] = [
    "--unified=0",
    "--inter-hunk-context=0",
    "--diff-algorithm=myers",
    "--full-index",
    "--no-prefix",
    "--no-renames",
    "--submodule=short",
];

#[derive(Default)]
pub struct Patch {
    /// By the `diff --git` line that names each file.
    files: BTreeMap<Vec<u8>, FilePatch>,
}

#[derive(Default)]
struct FilePatch {
    /// Modes and changed lines, without their numbers.
    edits: Vec<Vec<u8>>,
    hunks: Vec<Hunk>,
}

/// Lines count from 0.
struct Hunk {
    old: Range<usize>,
    new: Range<usize>,
}

impl Patch {
    /// The output of `diff-tree` for two commits.
    pub fn parse(output: &Output) -> Result<Self, Unavailable> {
        Ok(Self::parse_log(output)?.remove("").unwrap_or_default())
    }

    /// The output of `log --format=%H`, by commit. An empty commit is left out.
    pub fn parse_log(output: &Output) -> Result<BTreeMap<String, Self>, Unavailable> {
        let mut patches = BTreeMap::<String, Self>::new();
        let mut commit = String::new();
        let mut name: &[u8] = b"";
        let mut object_ids: &[u8] = b"";
        for line in output.lines() {
            if let Some(id) = commit_id(line) {
                commit = id;
                continue;
            }
            if line.starts_with(b"diff ") {
                name = line;
            }
            let patch = patches.entry(commit.clone()).or_default();
            let file = patch.files.entry(name.to_vec()).or_default();
            if line.starts_with(b"index ") {
                object_ids = line;
            } else if line.starts_with(b"Binary files ") {
                // A binary file has no lines to compare, so its object ids stand for the edit.
                file.edits.push(object_ids.to_vec());
            } else if line.starts_with(b"@@ ") {
                let unreadable = || Unavailable::unexpected_output("a patch");
                file.hunks.push(Hunk::parse(line).ok_or_else(unreadable)?);
                file.edits.push(b"@@".to_vec());
            } else {
                file.edits.push(line.to_vec());
            }
        }
        Ok(patches)
    }

    /// Whether both make the same edits to the same files, though perhaps at other line numbers.
    pub fn has_same_edits(&self, other: &Self) -> bool {
        let ours = self.files.values().map(|file| &file.edits);
        let theirs = other.files.values().map(|file| &file.edits);
        ours.eq(theirs)
    }

    /// Whether `other` makes the same edits in the same places. `drift` leads from the commit at
    /// which this patch starts to the one at which `other` starts, and so may have moved lines.
    pub fn is_repeated_by(&self, other: &Self, drift: &Self) -> bool {
        // Two empty patches are equal, but prove nothing.
        if self.files.is_empty() || !self.has_same_edits(other) {
            return false;
        }
        self.files.iter().all(|(name, own)| {
            let drift: &[Hunk] = match drift.files.get(name) {
                Some(file) => &file.hunks,
                None => &[],
            };
            let expected_starts = own.hunks.iter().map(|hunk| hunk.start_after(drift));
            let actual_starts = other.files[name]
                .hunks
                .iter()
                .map(|hunk| Some(hunk.old.start));
            expected_starts.eq(actual_starts)
        })
    }
}

impl Hunk {
    /// `@@ -START,LENGTH +START,LENGTH @@`, where a length of 1 is left out.
    fn parse(line: &[u8]) -> Option<Self> {
        let range = |word: &[u8]| {
            let text = str::from_utf8(word).ok()?.get(1..)?;
            let (start, length) = text.split_once(',').unwrap_or((text, "1"));
            let start: usize = start.parse().ok()?;
            let length: usize = length.parse().ok()?;
            // Git counts lines from 1, but names an empty range by the line before it.
            let start = if length == 0 {
                start
            } else {
                start.checked_sub(1)?
            };
            Some(start..start + length)
        };
        let mut words = line.split(|&byte| byte == b' ').skip(1);
        let old = range(words.next()?)?;
        let new = range(words.next()?)?;
        Some(Self { old, new })
    }

    /// The line at which this hunk starts once `drift` is applied. `None` if `drift` changes the
    /// same lines.
    fn start_after(&self, drift: &[Self]) -> Option<usize> {
        let mut start = self.old.start;
        for other in drift {
            if other.old.end <= self.old.start {
                start = other.new.end + (self.old.start - other.old.end);
            } else if other.old.start < self.old.end {
                return None;
            }
        }
        Some(start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hunk_moves_with_the_lines_above_it_and_has_no_place_once_its_own_have_changed() {
        let hunk = |line: &str| Hunk::parse(line.as_bytes()).unwrap();
        let start_after = |drift| hunk("@@ -10,2 +10,2 @@").start_after(&[hunk(drift)]);
        assert_eq!(start_after("@@ -3 +3,3 @@"), Some(11));
        assert_eq!(start_after("@@ -12 +12,3 @@"), Some(9));
        assert_eq!(start_after("@@ -11 +11 @@"), None);
        assert_eq!(start_after("@@ -9,2 +9,2 @@"), None);
    }
}
