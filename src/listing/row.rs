//! An entry joined with what git says about it, and with its score.

use std::hint::black_box;
use std::ops::Range;

use crate::entry::Entry;
use crate::git::{Change, Mark};
use crate::scorer::{Score, Signal};

#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    /// For an operand, the path as it was typed.
    pub name: &'a [u8],
    pub entry: &'a Entry,
    pub change: Option<&'a Change>,
    pub mark: Option<Mark>,
    pub score: Score,
    /// Tracked by git, but no longer on disk.
    pub is_gone: bool,
}

impl<'a> Row<'a> {
    pub fn unranked((name, entry): (&'a [u8], &'a Entry)) -> Self {
        Self {
            name,
            entry,
            change: None,
            mark: None,
            score: Score::default(),
            is_gone: false,
        }
    }

    pub fn is_noise(&self) -> bool {
        self.score.has(Signal::Noise)
    }
}

/// Rows stay where the scan put them, next to their entries, and only their indices are sorted.
pub struct Rows<'a> {
    unordered: Vec<Row<'a>>,
    order: Vec<u32>,
}

impl<'a> Rows<'a> {
    /// The rows at the indices in `order`, which need not name them all.
    pub fn new(rows: Vec<Row<'a>>, order: Vec<u32>) -> Self {
        if order.len() == rows.len() {
            return Self {
                unordered: rows,
                order,
            };
        }
        let unordered = order.iter().map(|&index| rows[index as usize]).collect();
        Self {
            unordered,
            order: (0..).take(order.len()).collect(),
        }
    }

    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn is_empty(&self) -> bool {
        self.order.is_empty()
    }

    pub fn get(&self, position: usize) -> &Row<'a> {
        &self.unordered[self.order[position] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &Row<'a>> + Clone {
        (0..self.len()).map(|position| self.get(position))
    }

    /// Several times faster to walk than [`Self::iter`].
    pub fn unordered(&self) -> &[Row<'a>] {
        &self.unordered
    }

    /// Pulls rows into the cache. In a bare loop the misses overlap; met one by one while
    /// formatting, they would cost more than the formatting.
    pub fn prefetch(&self, positions: Range<usize>) {
        for row in positions.map(|position| self.get(position)) {
            let (entry, name) = (row.entry, row.name);
            black_box((
                entry.file_type,
                entry.modified(),
                entry.link.is_some(),
                name.first().copied(),
            ));
        }
    }
}
