//! Rows in their order.

use std::hint::black_box;
use std::sync::OnceLock;

use super::order::Order;
use super::row::Row;

/// Rows stay where the scan put them, next to their entries, and only their indices are sorted.
/// They are sorted only when the order is first asked for, since the grids of a crowded screen
/// use other orders and never need this one.
#[derive(Default)]
pub struct Rows<'a> {
    unordered: Vec<Row<'a>>,
    order: Order,
    indices: OnceLock<Vec<u32>>,
}

impl<'a> Rows<'a> {
    pub fn new(unordered: Vec<Row<'a>>, order: Order) -> Self {
        Self {
            unordered,
            order,
            indices: OnceLock::new(),
        }
    }

    /// The rows that `--top` keeps, which are the same on a terminal as in a pipe.
    pub fn top(all: Vec<Row<'a>>, order: Order, count: Option<usize>) -> Self {
        let Some(count) = count.filter(|&count| count < all.len()) else {
            return Self::new(all, order);
        };
        let as_in_a_pipe = Order {
            ties_by_name: false,
            ..order
        };
        let kept = as_in_a_pipe.first(&all, count);
        let kept_rows = kept.iter().map(|&index| all[index as usize]).collect();
        let mut rows = Self::new(kept_rows, order);
        // They are in order already, unless a terminal breaks their ties in another way.
        let needs_sorting = order.ties_by_name && order.sort.goes_by_relevance();
        if !needs_sorting {
            let indices: Vec<u32> = (0..).take(kept.len()).collect();
            rows.indices = OnceLock::from(indices);
        }
        rows
    }

    pub fn len(&self) -> usize {
        self.unordered.len()
    }

    pub fn is_empty(&self) -> bool {
        self.unordered.is_empty()
    }

    /// In the order of memory, which is several times faster to walk than [`Self::iter`].
    pub fn unordered(&self) -> &[Row<'a>] {
        &self.unordered
    }

    /// For each row as it is shown, its index among the unordered ones. The first call sorts on
    /// the thread pool, so it must not be made from a job in that pool.
    pub fn indices(&self) -> &[u32] {
        let sort = || self.order.first(&self.unordered, usize::MAX);
        self.indices.get_or_init(sort)
    }

    pub fn at(&self, index: u32) -> &Row<'a> {
        &self.unordered[index as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &Row<'a>> {
        self.indices().iter().map(|&index| self.at(index))
    }

    /// Reads a few rows only to pull them into the processor's cache. Sorted rows lie all over
    /// memory, and in this short loop the processor can wait for many of them at once. Without it,
    /// `-l` on 100,000 entries takes 20 ms longer, which is about 9%.
    pub fn prefetch(&self, indices: &[u32]) {
        for &index in indices {
            let Row { entry, name, .. } = self.at(index);
            let details = entry.details.as_ref();
            black_box((
                entry.file_type,
                entry.modified(),
                entry.link.is_some(),
                details.map(|details| (details.links, details.time, details.access)),
                name.first().copied(),
                name.last().copied(),
            ));
        }
    }
}
