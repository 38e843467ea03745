//! Reads `HEAD`, its log and the like in a repository that keeps its refs in reftables.
//!
//! Names in capitals sort before `refs/`, so only the first block of each kind is read.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::Path;

use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;

use super::control_file;
use super::encoding::{lines, take_varint};
use crate::system::{bounded_read, path};

/// Git compacts its tables to a few.
const MOST_TABLES: usize = 64;
const BYTES_TO_READ: u64 = 16 << 10;

/// How far before the end of a table the position of its first log block is written.
const LOG_POSITION: i64 = 20;

#[derive(Debug, PartialEq, Eq)]
pub enum Value {
    Deleted,
    Object(Vec<u8>),
    Symbolic(Vec<u8>),
}

/// The value of the ref `name`. A ref that never existed counts as deleted.
pub fn read_ref(git_dir: &Path, name: &str) -> io::Result<Value> {
    for table in newest_tables(git_dir)? {
        let start = read_at(&mut table?, 0)?;
        let found = find(&start, name.as_bytes()).ok_or(ErrorKind::InvalidData)?;
        if let Some(value) = found {
            return Ok(value);
        }
    }
    Ok(Value::Deleted)
}

/// The time in the newest entry of the log of `HEAD`, in seconds since 1970.
pub fn last_head_move(git_dir: &Path) -> Option<i64> {
    let mut tables = newest_tables(git_dir).ok()?;
    tables.find_map(|table| {
        let (records, hash_length) = first_log_records(&mut table.ok()?)?;
        newest_head_entry(&records, hash_length)
    })
}

fn newest_tables(git_dir: &Path) -> io::Result<impl Iterator<Item = io::Result<File>>> {
    let dir = git_dir.join("reftable");
    let list = control_file::read(&dir.join("tables.list")).map_err(io::Error::other)?;
    let list = list.unwrap_or_default();
    let names: Vec<_> = lines(&list)
        .rev()
        .filter(|name| !name.is_empty())
        .take(MOST_TABLES)
        .map(path::from_bytes)
        .collect();
    let open = move |name| bounded_read::open_untrusted(&dir.join(name));
    Ok(names.into_iter().map(open))
}

fn read_at(table: &mut File, position: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    table.seek(SeekFrom::Start(position))?;
    table.take(BYTES_TO_READ).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The first log block, inflated, and the length of a hash.
fn first_log_records(table: &mut File) -> Option<(Vec<u8>, usize)> {
    let (header_length, hash_length) = header(&read_at(table, 0).ok()?)?;
    let mut position = [0; 8];
    table.seek(SeekFrom::End(-LOG_POSITION)).ok()?;
    table.read_exact(&mut position).ok()?;
    // A table that has nothing but logs gives their position as 0.
    let position = u64::from_be_bytes(position).max(header_length as u64);
    // A log block starts with `g` and three bytes of length.
    let [b'g', _, _, _, compressed @ ..] = &*read_at(table, position).ok()? else {
        return None;
    };
    let records = decompress_to_vec_zlib_with_limit(compressed, BYTES_TO_READ as usize);
    let records = records.unwrap_or_else(|cut_short| cut_short.output);
    Some((records, hash_length))
}

/// Log records are sorted by ref, and newest first for each.
fn newest_head_entry(mut records: &[u8], hash_length: usize) -> Option<i64> {
    let mut key = Vec::new();
    // Type 0 is a record that only deletes an older one.
    while take_key(&mut records, &mut key)? == 0 {}
    if !key.starts_with(b"HEAD\0") {
        return None;
    }
    let _old_and_new_commit = records.split_off(..2 * hash_length)?;
    for _name_then_email in 0..2 {
        let length = take_varint(&mut records)?;
        records.split_off(..length)?;
    }
    let seconds = i64::try_from(take_varint(&mut records)?).ok()?;
    // An emptied log keeps one record without a time.
    if seconds > 0 { Some(seconds) } else { None }
}

/// Each key is spelled as a change to the one before. Returns the type of the record.
fn take_key(records: &mut &[u8], key: &mut Vec<u8>) -> Option<usize> {
    key.truncate(take_varint(records)?);
    let length_and_type = take_varint(records)?;
    key.extend_from_slice(records.split_off(..length_and_type >> 3)?);
    Some(length_and_type & 7)
}

/// The lengths of a table's header and of a hash.
fn header(table: &[u8]) -> Option<(usize, usize)> {
    match table.strip_prefix(b"REFT")?.first()? {
        1 => Some((24, 20)),
        2 if table.get(24..28)? == b"s256" => Some((28, 32)),
        2 => Some((28, 20)),
        _ => None,
    }
}

/// The outer `None` is for a table that cannot be read, the inner for one without this ref.
fn find(table: &[u8], wanted: &[u8]) -> Option<Option<Value>> {
    let (mut records, hash_length) = first_records(table)?;
    let mut name = Vec::new();
    while !records.is_empty() && *name < *wanted {
        let record_type = take_key(&mut records, &mut name)?;
        let _update_index = take_varint(&mut records)?;
        let value = match record_type {
            0 => Value::Deleted,
            // A tag comes with the object that it points to.
            hashes @ (1 | 2) => Value::Object(records.split_off(..hashes * hash_length)?.to_vec()),
            3 => {
                let length = take_varint(&mut records)?;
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
    let (header_length, hash_length) = header(table)?;
    // A block of refs starts with `r` and three bytes of length.
    let &[b'r', high, middle, low, ..] = table.get(header_length..)? else {
        return Some((&[], hash_length));
    };
    let block_length = u32::from_be_bytes([0, high, middle, low]) as usize;
    let end = match table.get(..block_length) {
        // The block ends in offsets of three bytes each, and two bytes that count them.
        Some(block) => {
            let offsets = usize::from(u16::from_be_bytes(*block.last_chunk()?));
            block.len().checked_sub(2 + 3 * offsets)?
        }
        // Only the start of the block was read.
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
