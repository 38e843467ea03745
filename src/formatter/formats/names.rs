//! The formats that show only names: one on each line, or a grid laid out as `ls` does.

use std::io;

use crate::formatter::cells::Columns;
use crate::formatter::cells::grid::Grid;
use crate::formatter::page::Page;
use crate::formatter::sink::Sink;
use crate::listing::order::Sort;
use crate::listing::{Row, Section, Source};
use crate::options::Flow;

pub fn write_list(page: &Page, section: &Section, sink: &mut Sink) -> io::Result<()> {
    // `ls -1U` prints entries as it reads them, so it cannot line up their inodes.
    let is_streamed = page.order.sort == Sort::None
        && !page.style.blocks
        && matches!(section.source, Source::Directory { .. });
    let measured = if is_streamed {
        &[]
    } else {
        section.rows.unordered()
    };
    let leading = Columns::measure(page, section, measured, page.leading_columns());
    sink.rows(&section.rows, |row, out| {
        write_item(page, &leading, row, section, out);
        page.end_line(out);
    })
}

pub fn write_grid(page: &Page, section: &Section, flow: Flow, sink: &mut Sink) -> io::Result<()> {
    let leading = Columns::measure(
        page,
        section,
        section.rows.unordered(),
        page.leading_columns(),
    );
    let width_of = |row| leading.width(1) + page.name(row).width;
    let grid = Grid::as_ls(
        section.rows.iter().map(width_of).collect(),
        flow,
        page.style.width,
    );
    // Some terminals mishandle tabs among escape sequences.
    let tab_size = if page.style.width.is_some() && !page.style.color {
        8
    } else {
        0
    };
    sink.lines(grid.lines, |lines, out| {
        for line in lines {
            grid.write_line(line, tab_size, out, |index, _, out| {
                write_item(page, &leading, section.rows.get(index), section, out)
            });
            page.end_line(out);
        }
    })
}

fn write_item(page: &Page, leading: &Columns, row: &Row, section: &Section, out: &mut Vec<u8>) {
    leading.write_before_name(row, out);
    page.write_name(&page.name(row), row, section, out);
}
