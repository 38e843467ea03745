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

/// By the line that names each file.
#[derive(Default)]
pub struct Patch(BTreeMap<Vec<u8>, FilePatch>);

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
        let (mut commit, mut name, mut object_ids) = (String::new(), &b""[..], &b""[..]);
        for line in output.lines() {
            if let Some(id) = commit_id(line) {
                commit = id;
                continue;
            }
            if line.starts_with(b"diff ") {
                name = line;
            }
            let patch = patches.entry(commit.clone()).or_default();
            let file = patch.0.entry(name.to_vec()).or_default();
            if line.starts_with(b"index ") {
                object_ids = line;
            } else if line.starts_with(b"Binary files ") {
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

    /// To the same files and no others, though perhaps in other places.
    pub fn has_same_edits(&self, other: &Self) -> bool {
        let theirs = other.0.values().map(|it| &it.edits);
        self.0.values().map(|it| &it.edits).eq(theirs)
    }

    /// `drift` leads from where this patch starts to where `other` starts.
    pub fn is_repeated_by(&self, other: &Self, drift: &Self) -> bool {
        // Two patches that say nothing must not pass for the same.
        if self.0.is_empty() || !self.has_same_edits(other) {
            return false;
        }
        self.0.iter().all(|(name, own)| {
            let drift = drift.0.get(name).map_or(&[][..], |it| &it.hunks);
            let expected = own.hunks.iter().map(|it| it.start_after(drift));
            expected.eq(other.0[name].hunks.iter().map(|it| Some(it.old.start)))
        })
    }
}

impl Hunk {
    /// `@@ -START,LENGTH +START,LENGTH @@`, where a length of 1 is left out.
    fn parse(line: &[u8]) -> Option<Self> {
        let range = |word: &[u8]| {
            let text = str::from_utf8(word).ok()?.get(1..)?;
            let (start, length) = text.split_once(',').unwrap_or((text, "1"));
            let (start, length) = (start.parse::<usize>().ok()?, length.parse::<usize>().ok()?);
            // An empty range is named by the line before it.
            let start = start.checked_sub(length.min(1))?;
            Some(start..start + length)
        };
        let mut words = line.split(|&byte| byte == b' ').skip(1);
        let (old, new) = (range(words.next()?)?, range(words.next()?)?);
        Some(Self { old, new })
    }

    /// Where its lines are once `drift` is applied, unless that changes them.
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
