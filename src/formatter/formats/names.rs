//! The formats that show only names: one on each line, or a grid laid out as `ls` does.

use std::io;

use crate::formatter::cells::Columns;
use crate::formatter::page::Page;
use crate::formatter::sink::Sink;
use crate::formatter::units::pad;
use crate::listing::order::Sort;
use crate::listing::{Row, Section, Source};
use crate::options::Flow;

const GAP: usize = 2;
const NARROWEST_COLUMN: usize = 1 + GAP;
const TAB_STOP: usize = 8;

pub fn write_list(page: &Page, section: &Section, sink: &mut Sink) -> io::Result<()> {
    // `ls -1U` prints entries as it reads them, so it cannot line up their inodes.
    let is_streamed = page.order.sort == Sort::None
        && !page.style.blocks
        && matches!(section.source, Source::Directory { .. });
    let columns = if is_streamed {
        Columns::ragged
    } else {
        Columns::measure
    };
    let leading = columns(page, section, page.leading_columns());
    sink.rows(&section.rows, |row, out| {
        write_item(page, &leading, row, section, out);
        page.end_line(out);
    })
}

pub fn write_grid(page: &Page, section: &Section, flow: Flow, sink: &mut Sink) -> io::Result<()> {
    let leading = Columns::measure(page, section, page.leading_columns());
    let width_of = |row| leading.width(1) + page.name(row).width;
    let widths: Vec<_> = section.rows.iter().map(width_of).collect();
    let grid = Grid::fit(&widths, flow, page.style.width);
    // Some terminals mishandle tabs among escape sequences.
    let uses_tabs = page.style.width.is_some() && !page.style.color;

    let write_line = |line, out: &mut Vec<u8>| {
        let (mut column_start, mut cursor) = (0, 0);
        for (index, column_width) in grid
            .items_on(line)
            .take_while(|&it| it < widths.len())
            .zip(&grid.columns)
        {
            advance(cursor, column_start, uses_tabs, out);
            write_item(page, &leading, section.rows.get(index), section, out);
            cursor = column_start + widths[index];
            column_start += column_width;
        }
        page.end_line(out);
    };
    sink.lines(grid.lines, |lines, out| {
        lines.for_each(|line| write_line(line, out))
    })
}

fn write_item(page: &Page, leading: &Columns, row: &Row, section: &Section, out: &mut Vec<u8>) {
    leading.write_before_name(row, out);
    page.write_name(&page.name(row), row, section, out);
}

struct Grid {
    flow: Flow,
    lines: usize,
    /// The width of each column, its gap included.
    columns: Vec<usize>,
}

impl Grid {
    /// The grid with the most columns that stays short of `edge`.
    fn fit(widths: &[usize], flow: Flow, edge: Option<usize>) -> Self {
        let Some(edge) = edge else {
            let columns = widths.iter().map(|width| width + GAP).collect();
            return Self {
                flow,
                lines: widths.len().min(1),
                columns,
            };
        };
        let most = widths.len().min(edge.div_ceil(NARROWEST_COLUMN));
        let fitting = (2..=most)
            .rev()
            .find_map(|count| Self::with_columns(count, widths, flow, edge));
        fitting.unwrap_or(Self {
            flow,
            lines: widths.len(),
            columns: vec![0],
        })
    }

    fn with_columns(count: usize, widths: &[usize], flow: Flow, edge: usize) -> Option<Self> {
        let lines = widths.len().div_ceil(count);
        let mut columns = vec![NARROWEST_COLUMN; count];
        let mut total = NARROWEST_COLUMN * count;
        for (index, width) in widths.iter().enumerate() {
            let column = match flow {
                Flow::Down => index / lines,
                Flow::Across => index % count,
            };
            let needed = width + if column + 1 == count { 0 } else { GAP };
            if needed > columns[column] {
                total += needed - columns[column];
                columns[column] = needed;
                if total >= edge {
                    return None;
                }
            }
        }
        Some(Self {
            flow,
            lines,
            columns,
        })
    }

    fn items_on(&self, line: usize) -> impl Iterator<Item = usize> + use<> {
        match self.flow {
            Flow::Down => (line..).step_by(self.lines),
            Flow::Across => (line * self.columns.len()..).step_by(1),
        }
    }
}

/// Moves the cursor with a tab wherever one saves more than a single space.
fn advance(mut from: usize, to: usize, uses_tabs: bool, out: &mut Vec<u8>) {
    if uses_tabs {
        while to / TAB_STOP > (from + 1) / TAB_STOP {
            out.push(b'\t');
            from += TAB_STOP - from % TAB_STOP;
        }
    }
    pad(to - from, out);
}
