//! Puts items of given widths into as many columns as fit.

use crate::options::Flow;
use crate::text::width::pad;

const GAP: usize = 2;
const NARROWEST_COLUMN: usize = 1 + GAP;

pub struct Grid {
    flow: Flow,
    pub lines: usize,
    /// The width of each column, its gap included.
    columns: Vec<usize>,
    widths: Vec<usize>,
}

impl Grid {
    /// No line passes `edge`, with two exceptions: an item that is wider by itself, and items that
    /// are all one letter wide, because `ls` rounds the highest number of columns up.
    pub fn new(widths: Vec<usize>, flow: Flow, edge: Option<usize>) -> Self {
        let columns = match edge {
            Some(edge) => {
                let most = edge.div_ceil(NARROWEST_COLUMN).min(widths.len());
                let mut counts = (2..=most).rev();
                counts.find_map(|count| columns(count, &widths, flow, edge))
            }
            None => Some(widths.iter().map(|width| width + GAP).collect()),
        };
        let columns = columns.unwrap_or_else(|| vec![0]);
        Self {
            flow,
            lines: widths.len().div_ceil(columns.len().max(1)),
            columns,
            widths,
        }
    }

    /// `write_item` gets an item's index and the column it starts in. A `tab_size` of 0 means no tabs.
    pub fn write_line(
        &self,
        line: usize,
        tab_size: usize,
        out: &mut Vec<u8>,
        write_item: impl Fn(usize, usize, &mut Vec<u8>),
    ) {
        let items = match self.flow {
            Flow::Down => (line..self.widths.len()).step_by(self.lines),
            Flow::Across => (line * self.columns.len()..self.widths.len()).step_by(1),
        };
        let mut column_start = 0;
        let mut cursor = 0;
        for (index, column_width) in items.zip(&self.columns) {
            advance(cursor, column_start, tab_size, out);
            write_item(index, column_start, out);
            cursor = column_start + self.widths[index];
            column_start += column_width;
        }
    }
}

/// The widths of `count` columns, if together they stay short of `edge`.
fn columns(count: usize, widths: &[usize], flow: Flow, edge: usize) -> Option<Vec<usize>> {
    let lines = widths.len().div_ceil(count);
    let mut total = NARROWEST_COLUMN * count;
    let mut columns = Vec::new();
    for column in 0..count {
        let widest = match flow {
            Flow::Down => widths.iter().skip(column * lines).take(lines).max(),
            Flow::Across => widths.iter().skip(column).step_by(count).max(),
        };
        let gap = if column + 1 == count { 0 } else { GAP };
        let growth = widest.map_or(0, |widest| (widest + gap).saturating_sub(NARROWEST_COLUMN));
        total += growth;
        if growth > 0 && total >= edge {
            return None;
        }
        columns.push(NARROWEST_COLUMN + growth);
    }
    Some(columns)
}

/// Moves the cursor with a tab wherever one saves more than a single space.
fn advance(mut from: usize, to: usize, tab_size: usize, out: &mut Vec<u8>) {
    while tab_size > 0 && from < to && to / tab_size > (from + 1) / tab_size {
        out.push(b'\t');
        from += tab_size - from % tab_size;
    }
    pad(to - from, out);
}
