//! An entry joined with what git says about it, and with its score.

use std::cmp::Reverse;
use std::hint::black_box;
use std::ops::Range;

use crate::entry::timestamp::Timestamp;
use crate::entry::{Entry, TimeField};
use crate::git::{Activity, Change, Mark};
use crate::scorer::{Score, Signal};

#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    /// For an operand, the path as it was typed.
    pub name: &'a [u8],
    pub entry: &'a Entry,
    pub change: Option<&'a Change>,
    /// What is known of the work inside a directory.
    pub inside: Option<&'a Activity>,
    /// That work, and not the entry's own time, is its activity.
    pub is_active_inside: bool,
    pub mark: Option<Mark>,
    pub score: Score,
    /// Counted from the newest, in the orders that go by relevance.
    pub burst: u32,
    pub is_ignored: bool,
    /// Tracked by git, but no longer on disk.
    pub is_gone: bool,
}

/// Which time is shown, sorted by and filtered on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Time {
    /// One that the filesystem keeps for the entry itself.
    Own(TimeField),
    Activity,
}

impl Default for Time {
    fn default() -> Self {
        Self::Own(TimeField::Modified)
    }
}

impl Time {
    /// What the scanner has to fetch for it.
    pub fn field(self) -> TimeField {
        match self {
            Self::Own(field) => field,
            Self::Activity => TimeField::Modified,
        }
    }
}

impl<'a> Row<'a> {
    pub fn unranked((name, entry): (&'a [u8], &'a Entry)) -> Self {
        Self {
            name,
            entry,
            change: None,
            inside: None,
            is_active_inside: false,
            mark: None,
            score: Score::default(),
            burst: 0,
            is_ignored: false,
            is_gone: false,
        }
    }

    pub fn is_noise(&self) -> bool {
        self.score.has(Signal::Noise)
    }

    pub fn activity(&self) -> Option<Timestamp> {
        match self.inside {
            Some(inside) if self.is_active_inside => inside.time(),
            _ => self.entry.modified(),
        }
    }

    pub fn time(&self, time: Time) -> Option<Timestamp> {
        match time {
            Time::Own(_) => self.entry.time(),
            Time::Activity => self.activity(),
        }
    }

    /// Rows with the same standing are told apart by nothing but their names. Lowest is best.
    pub fn standing(&self) -> (Reverse<i16>, u32) {
        (Reverse(self.score.total()), self.burst)
    }
}

/// Rows stay where the scan put them, next to their entries, and only their indices are sorted.
/// An index counts among the unordered rows, a position among the rows as they are shown.
pub struct Rows<'a> {
    unordered: Vec<Row<'a>>,
    order: Vec<u32>,
    /// Empty, unless the order had a use for it.
    by_name: Vec<u32>,
}

impl<'a> Rows<'a> {
    /// The rows at the indices in `order`, which need not name them all.
    pub fn new(rows: Vec<Row<'a>>, order: Vec<u32>, by_name: Vec<u32>) -> Self {
        if order.len() == rows.len() {
            return Self {
                unordered: rows,
                order,
                by_name,
            };
        }
        let unordered = order.iter().map(|&index| rows[index as usize]).collect();
        Self {
            unordered,
            order: (0..).take(order.len()).collect(),
            by_name: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn is_empty(&self) -> bool {
        self.order.is_empty()
    }

    pub fn get(&self, position: usize) -> &Row<'a> {
        &self.unordered[self.index_at(position)]
    }

    /// Where the row at `position` is among the unordered ones.
    pub fn index_at(&self, position: usize) -> usize {
        self.order[position] as usize
    }

    /// The position of each of the unordered rows.
    pub fn positions(&self) -> Vec<u32> {
        let mut positions = vec![0; self.len()];
        for (&index, position) in self.order.iter().zip(0..) {
            positions[index as usize] = position;
        }
        positions
    }

    pub fn iter(&self) -> impl Iterator<Item = &Row<'a>> + Clone {
        (0..self.len()).map(|position| self.get(position))
    }

    /// Several times faster to walk than [`Self::iter`].
    pub fn unordered(&self) -> &[Row<'a>] {
        &self.unordered
    }

    pub(super) fn known_by_name(&self) -> Option<&[u32]> {
        (self.by_name.len() == self.len()).then_some(&self.by_name)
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
                entry
                    .details
                    .as_ref()
                    .map(|it| (it.links, it.time, it.access)),
                name.first().copied(),
                name.last().copied(),
            ));
        }
    }
}
