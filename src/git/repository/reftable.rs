//! Looks up refs such as `HEAD` in a repository that keeps them in reftables.
//!
//! Names in capitals sort before `refs/`, so only the start of each table is read.

use std::io::{self, ErrorKind, Read};
use std::path::Path;

use super::{control_file, varint};
use crate::system::{bounded_read, path};

/// Git compacts its tables to a few.
const MOST_TABLES: usize = 64;
const BYTES_TO_READ: u64 = 16 << 10;

#[derive(Debug, PartialEq, Eq)]
pub enum Value {
    Deleted,
    Object(Vec<u8>),
    Symbolic(Vec<u8>),
}

/// The value of the ref `name`, which is deleted if there never was one.
pub fn look_up(git_dir: &Path, name: &str) -> io::Result<Value> {
    let dir = git_dir.join("reftable");
    let list = control_file::read(&dir.join("tables.list")).map_err(io::Error::other)?;
    let list = list.unwrap_or_default();
    let newest_first = list
        .rsplit(|&byte| byte == b'\n')
        .filter(|it| !it.is_empty());
    for table in newest_first.take(MOST_TABLES) {
        let mut start = Vec::new();
        bounded_read::open_untrusted(&dir.join(path::from_bytes(table)))?
            .take(BYTES_TO_READ)
            .read_to_end(&mut start)?;
        if let Some(value) = find(&start, name.as_bytes()).ok_or(ErrorKind::InvalidData)? {
            return Ok(value);
        }
    }
    Ok(Value::Deleted)
}

/// The outer `None` is for a table that cannot be read, the inner for one without this ref.
fn find(table: &[u8], wanted: &[u8]) -> Option<Option<Value>> {
    let (mut records, hash_length) = first_records(table)?;
    let mut name = Vec::new();
    while !records.is_empty() && *name < *wanted {
        name.truncate(varint::take(&mut records)?);
        let length_and_type = varint::take(&mut records)?;
        name.extend_from_slice(records.split_off(..length_and_type >> 3)?);
        let _update_index = varint::take(&mut records)?;
        let value = match length_and_type & 7 {
            0 => Value::Deleted,
            // A tag comes with the object that it points to.
            hashes @ (1 | 2) => Value::Object(records.split_off(..hashes * hash_length)?.to_vec()),
            3 => {
                let length = varint::take(&mut records)?;
                Value::Symbolic(records.split_off(..length)?.to_vec())
            }
            _ => return None,
        };
        if name == wanted {
            return Some(Some(value));
        }
    }
    Some(None)
}

/// The records of the first block, if that holds refs, and the length of a hash.
fn first_records(table: &[u8]) -> Option<(&[u8], usize)> {
    let (header_length, hash_length) = match table.strip_prefix(b"REFT")?.first()? {
        1 => (24, 20),
        2 if table.get(24..28)? == b"s256" => (28, 32),
        2 => (28, 20),
        _ => return None,
    };
    let &[b'r', high, middle, low, ..] = table.get(header_length..)? else {
        return Some((&[], hash_length));
    };
    // The block ends in offsets of three bytes, and their number.
    let end = match table.get(..u32::from_be_bytes([0, high, middle, low]) as usize) {
        Some(block) => {
            let offsets = usize::from(u16::from_be_bytes(*block.last_chunk()?));
            block.len().checked_sub(2 + 3 * offsets)?
        }
        None => table.len(),
    };
    Some((table.get(header_length + 4..end)?, hash_length))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::text::arbitrary::seeded;

    fn table() -> Vec<u8> {
        let header = [&b"REFT\x01"[..], &[0; 19], b"r\0\0\x2f"].concat();
        [
            &header,
            &b"\0\x08A\0"[..],
            b"\0\x23HEAD\0\x02ab",
            b"\0\0\x1c\0\x01",
        ]
        .concat()
    }

    #[test]
    fn a_ref_is_found_deleted_or_absent() {
        assert_eq!(
            find(&table(), b"HEAD"),
            Some(Some(Value::Symbolic(b"ab".into())))
        );
        assert_eq!(find(&table(), b"A"), Some(Some(Value::Deleted)));
        assert_eq!(find(&table(), b"REVERT_HEAD"), Some(None));
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn a_damaged_table_invents_no_ref(at in 0..47usize, byte: u8, length in 0..=47usize) {
            let mut table = table();
            table[at] = byte;
            prop_assert_eq!(find(&table[..length], b"REVERT_HEAD").flatten(), None);
        }
    }
}
