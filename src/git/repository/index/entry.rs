//! One entry of git's index, versions 2 to 4.

use crate::entry::timestamp::Timestamp;
use crate::git::repository::encoding::{take, take_varint};

pub const HEADER_BYTES: usize = 12;
pub const STAT_BYTES: usize = 40;
pub const LONGEST_ENTRY: usize = 64 << 10;

const HAS_MORE_FLAGS: u16 = 0x4000;
const NAME_LENGTH: u16 = 0x0fff;
const SKIP_WORKTREE: u16 = 0x4000;

pub struct IndexEntry<'a> {
    /// From the repository's root.
    pub path: &'a [u8],
    /// Ten numbers of 32 bits: `ctime` and `mtime`, each as seconds and nanoseconds, and then
    /// the device, inode, mode, owner, group and size.
    stat: [u8; STAT_BYTES],
    /// Left out by a sparse checkout.
    pub is_skipped: bool,
}

impl IndexEntry<'_> {
    pub fn changed(&self) -> Timestamp {
        self.time(0)
    }

    /// Zero where git has not looked at the file: in a conflict, or where jj wrote the entry.
    pub fn modified(&self) -> Timestamp {
        self.time(2)
    }

    pub fn inode(&self) -> u32 {
        self.field(5)
    }

    pub fn is_submodule(&self) -> bool {
        self.field(6) == 0o160_000
    }

    pub fn size(&self) -> u32 {
        self.field(9)
    }

    /// The same entry under another path.
    pub(super) fn at<'p>(&self, path: &'p [u8]) -> IndexEntry<'p> {
        IndexEntry { path, ..*self }
    }

    fn time(&self, field: usize) -> Timestamp {
        Timestamp {
            seconds: self.field(field).into(),
            nanos: self.field(field + 1),
        }
    }

    pub(super) fn field(&self, field: usize) -> u32 {
        let (fields, _) = self.stat.as_chunks();
        u32::from_be_bytes(fields[field])
    }
}

pub struct Decoder {
    hash_length: usize,
    /// Version 4 spells each path as a change to the one before.
    previous_path: Option<Vec<u8>>,
}

impl Decoder {
    /// The decoder for an index that starts with `header`, and how many entries follow.
    pub fn from_header(header: [u8; HEADER_BYTES], hash_length: usize) -> Option<(Self, u32)> {
        let [b'D', b'I', b'R', b'C', 0, 0, 0, version @ 2..=4, count @ ..] = header else {
            return None;
        };
        let decoder = Self {
            hash_length,
            previous_path: if version == 4 { Some(Vec::new()) } else { None },
        };
        Some((decoder, u32::from_be_bytes(count)))
    }

    /// Takes one entry off the front. After a `None` it can be tried again with more bytes.
    pub fn take<'a, 'b: 'a>(&'a mut self, bytes: &mut &'b [u8]) -> Option<IndexEntry<'a>> {
        let whole = *bytes;
        let stat = take(bytes)?;
        let _object = bytes.split_off(..self.hash_length)?;
        let flags = u16::from_be_bytes(take(bytes)?);
        let more_flags = if flags & HAS_MORE_FLAGS == 0 {
            0
        } else {
            u16::from_be_bytes(take(bytes)?)
        };
        let until_nul = |bytes: &[u8]| bytes.iter().position(|&byte| byte == 0);

        let path = if let Some(path) = &mut self.previous_path {
            let kept = path.len().checked_sub(take_varint(bytes)?)?;
            let added_length = until_nul(bytes)?;
            if kept + added_length >= LONGEST_ENTRY {
                return None;
            }
            let added = bytes.split_off(..added_length)?;
            let _nul = bytes.split_off_first();
            path.truncate(kept);
            path.extend_from_slice(added);
            path
        } else {
            let length = match flags & NAME_LENGTH {
                // The largest value means that the length does not fit in the flags.
                NAME_LENGTH => until_nul(bytes)?,
                length => length.into(),
            };
            let path = bytes.split_off(..length)?;
            // One to eight NULs make the entry a multiple of eight bytes.
            let entry_length = whole.len() - bytes.len();
            let padding = bytes.split_off(..8 - entry_length % 8)?;
            if padding[0] != 0 {
                return None;
            }
            path
        };
        Some(IndexEntry {
            path,
            stat,
            is_skipped: more_flags & SKIP_WORKTREE != 0,
        })
    }
}
