//! Streams the entries of git's index through one buffer of a fixed size.

mod entry;
mod split;

use std::fs;
use std::io::{ErrorKind, Read};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::Instant;

pub use entry::IndexEntry;
use entry::{Decoder, HEADER_BYTES, LONGEST_ENTRY};
use split::Split;

use crate::system::bounded_read;

/// The small part of a split index is read into memory, up to this size.
const LARGEST_SPLIT: u64 = 64 << 20;

/// Enough for the two last extensions and the checksum.
const END_BYTES: u64 = 128;

/// Where an index is, and the one thing about its format that it does not say itself.
pub struct Index {
    pub git_dir: PathBuf,
    pub file: PathBuf,
    pub hash_length: usize,
}

impl Index {
    pub fn in_git_dir(git_dir: &Path, hash_length: usize) -> Self {
        Self {
            git_dir: git_dir.to_owned(),
            file: git_dir.join("index"),
            hash_length,
        }
    }

    /// Visits the entries in path order, until `visit` breaks. A split index is visited in two
    /// such runs, the shared entries and then the additions, and a break ends only the current
    /// run. Returns `None` for anything unexpected, and once the deadline has passed.
    pub fn read(
        &self,
        deadline: Instant,
        mut visit: impl FnMut(&IndexEntry) -> ControlFlow<()>,
    ) -> Option<()> {
        let mut file = match bounded_read::open_untrusted(&self.file) {
            // Git makes the index when the first file is added.
            Err(error) if error.kind() == ErrorKind::NotFound => return Some(()),
            file => file.ok()?,
        };
        let mut start = Vec::new();
        if self.may_be_split() {
            let mut bounded = (&mut file).take(LARGEST_SPLIT);
            bounded.read_to_end(&mut start).ok()?;
        }
        let Some(split) = Split::parse(&start, self.hash_length) else {
            return stream(start.chain(file), self.hash_length, deadline, visit);
        };
        let shared = bounded_read::open_untrusted(&self.git_dir.join(&split.shared_file)).ok()?;
        let patched = split.patching(&mut visit);
        stream(shared, self.hash_length, deadline, patched)?;
        let _ = split.additions().try_for_each(|entry| visit(&entry));
        Some(())
    }

    /// Whether git wrote it with whole directories as entries. It says so in an empty extension
    /// near the end.
    pub fn is_sparse(&self) -> bool {
        let end = bounded_read::read_end(&self.file, END_BYTES);
        end.is_ok_and(|(end, _)| end.windows(8).any(|window| window == b"sdir\0\0\0\0"))
    }

    /// Whether the git directory has a shared index. The index itself says that it is split only
    /// after its entries, and most listings stop reading before that.
    fn may_be_split(&self) -> bool {
        let mut files = fs::read_dir(&self.git_dir).into_iter().flatten().flatten();
        files.any(|file| {
            file.file_name()
                .to_string_lossy()
                .starts_with("sharedindex.")
        })
    }
}

fn stream(
    mut source: impl Read,
    hash_length: usize,
    deadline: Instant,
    mut visit: impl FnMut(&IndexEntry) -> ControlFlow<()>,
) -> Option<()> {
    let mut header = [0; HEADER_BYTES];
    source.read_exact(&mut header).ok()?;
    let (mut decoder, count) = Decoder::from_header(header, hash_length)?;
    let mut buffer = vec![0; LONGEST_ENTRY];
    let mut unread = 0..0;
    for _ in 0..count {
        loop {
            let mut bytes = &buffer[unread.clone()];
            if let Some(entry) = decoder.take(&mut bytes) {
                if entry.path.is_empty() || entry.modified().nanos >= 1_000_000_000 {
                    return None;
                }
                if visit(&entry).is_break() {
                    return Some(());
                }
                unread.start = unread.end - bytes.len();
                break;
            }
            // The entry is cut short or damaged. Read more; damage shows when nothing more fits.
            buffer.copy_within(unread.clone(), 0);
            let added = source.read(&mut buffer[unread.len()..]).ok()?;
            let is_first_read = unread.end == 0;
            if added == 0 || (!is_first_read && Instant::now() > deadline) {
                return None;
            }
            unread = 0..unread.len() + added;
        }
    }
    Some(())
}

#[cfg(all(test, target_os = "linux"))]
mod tests;
