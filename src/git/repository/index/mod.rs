//! Streams the entries of git's index, versions 2 to 4, through one buffer of a fixed size.

use std::io::Read;
use std::ops::ControlFlow;
use std::path::Path;
use std::time::Instant;

use super::varint;
use crate::entry::timestamp::Timestamp;
use crate::system::bounded_read;

/// Also the most that one entry may take.
const BUFFER_BYTES: usize = 64 << 10;
const HEADER_BYTES: usize = 12;
const STAT_BYTES: usize = 40;

const HAS_MORE_FLAGS: u16 = 0x4000;
const NAME_LENGTH: u16 = 0x0fff;
const SKIP_WORKTREE: u16 = 0x4000;

/// Where an index is, and the one thing about its format that it does not say itself.
pub struct Index {
    pub file: Box<Path>,
    pub hash_length: usize,
}

pub struct Tracked<'a> {
    /// From the repository's root.
    pub path: &'a [u8],
    stat: &'a [u8; STAT_BYTES],
    /// Left out by a sparse checkout.
    pub is_skipped: bool,
}

impl Tracked<'_> {
    pub fn changed(&self) -> Timestamp {
        self.time(0)
    }

    /// Zero where git has not looked at the file, as in a conflict.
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

    fn time(&self, field: usize) -> Timestamp {
        Timestamp {
            seconds: self.field(field).into(),
            nanos: self.field(field + 1),
        }
    }

    fn field(&self, field: usize) -> u32 {
        u32::from_be_bytes(self.stat.as_chunks().0[field])
    }
}

impl Index {
    /// Visits entries in path order. `None` for anything unexpected, and past the deadline.
    pub fn read(
        &self,
        deadline: Instant,
        visit: impl FnMut(&Tracked) -> ControlFlow<()>,
    ) -> Option<()> {
        let file = bounded_read::open_untrusted(&self.file).ok()?;
        stream(file, self.hash_length, deadline, visit)
    }
}

fn stream(
    mut source: impl Read,
    hash_length: usize,
    deadline: Instant,
    mut visit: impl FnMut(&Tracked) -> ControlFlow<()>,
) -> Option<()> {
    let mut header = [0; HEADER_BYTES];
    source.read_exact(&mut header).ok()?;
    let [b'D', b'I', b'R', b'C', 0, 0, 0, version @ 2..=4, count @ ..] = header else {
        return None;
    };
    let mut decoder = Decoder {
        hash_length,
        previous_path: (version == 4).then(Vec::new),
    };
    let (mut buffer, mut unread) = (vec![0; BUFFER_BYTES], 0..0);
    for _ in 0..u32::from_be_bytes(count) {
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
            // Whatever makes no sense looks cut short, until the buffer or the file runs out.
            buffer.copy_within(unread.clone(), 0);
            let added = source.read(&mut buffer[unread.len()..]).ok()?;
            if added == 0 || (unread.end > 0 && Instant::now() > deadline) {
                return None;
            }
            unread = 0..unread.len() + added;
        }
    }
    Some(())
}

struct Decoder {
    hash_length: usize,
    /// Version 4 spells each path as a change to the one before.
    previous_path: Option<Vec<u8>>,
}

impl Decoder {
    /// Takes one entry off the front. After a `None` it can be tried again with more bytes.
    fn take<'a, 'b: 'a>(&'a mut self, bytes: &mut &'b [u8]) -> Option<Tracked<'a>> {
        let whole = *bytes;
        let stat = bytes
            .split_off(..STAT_BYTES + self.hash_length)?
            .first_chunk()?;
        let flags = take_u16(bytes)?;
        let more_flags = if flags & HAS_MORE_FLAGS == 0 {
            0
        } else {
            take_u16(bytes)?
        };
        let until_nul = |bytes: &[u8]| bytes.iter().position(|&byte| byte == 0);

        let path = if let Some(path) = &mut self.previous_path {
            let kept = path.len().checked_sub(varint::take(bytes)?)?;
            let added =
                bytes.split_off(..until_nul(bytes).filter(|it| kept + it < BUFFER_BYTES)?)?;
            bytes.split_off_first();
            path.truncate(kept);
            path.extend_from_slice(added);
            path
        } else {
            let length = match flags & NAME_LENGTH {
                NAME_LENGTH => until_nul(bytes)?,
                length => length.into(),
            };
            let path = bytes.split_off(..length)?;
            // One to eight NULs make the entry a multiple of eight bytes.
            let padding = bytes.split_off(..8 - (whole.len() - bytes.len()) % 8)?;
            (padding[0] == 0).then_some(path)?
        };
        Some(Tracked {
            path,
            stat,
            is_skipped: more_flags & SKIP_WORKTREE != 0,
        })
    }
}

fn take_u16(bytes: &mut &[u8]) -> Option<u16> {
    Some(u16::from_be_bytes(*bytes.split_off(..2)?.first_chunk()?))
}

#[cfg(all(test, target_os = "linux"))]
mod tests;
