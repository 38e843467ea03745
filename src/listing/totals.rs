//! What `large` has seen, and what it has not.

use std::cmp::Reverse;

use super::row::Row;
use crate::entry::{Entries, FileType};

/// A hidden file is named if it would be among this many first rows.
const FIRST_ROWS: usize = 3;

#[derive(Clone, Copy, Default)]
pub struct Totals {
    /// Hidden ones too, and those that `--top` cuts.
    pub files: usize,
    pub bytes: u64,
    /// What these hold or lead to is not counted.
    pub directories: usize,
    pub links: usize,
}

impl Totals {
    /// `files` are those of the `entries` that the filters keep.
    pub fn of<'a>(files: impl Iterator<Item = &'a Row<'a>>, entries: &Entries) -> Self {
        let mut totals = Self::default();
        for file in files {
            totals.files += 1;
            totals.bytes = totals.bytes.saturating_add(size(file));
        }
        for (_, entry) in entries.iter() {
            totals.directories += usize::from(entry.is_dir());
            totals.links += usize::from(entry.file_type == FileType::Symlink);
        }
        totals
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            files: self.files + other.files,
            bytes: self.bytes.saturating_add(other.bytes),
            directories: self.directories + other.directories,
            links: self.links + other.links,
        }
    }
}

/// The names and sizes of the `hidden` files that `-a` would put among the first rows.
pub fn hidden_among_largest<'a>(shown: &[Row], hidden: &[Row<'a>]) -> Vec<(&'a [u8], u64)> {
    let mut largest: Vec<_> = hidden.iter().map(|row| (row.name, size(row))).collect();
    largest.sort_unstable_by_key(|&(name, size)| (Reverse(size), name));
    let mut named = Vec::new();
    for (name, own_size) in largest {
        let shown_before = shown.iter().filter(|row| size(row) >= own_size).count();
        if named.len() + shown_before >= FIRST_ROWS {
            break;
        }
        named.push((name, own_size));
    }
    named
}

fn size(row: &Row) -> u64 {
    row.entry.content_size().unwrap_or(0)
}
