//! The formats that show only names: one on each line, a grid, or a list with commas.

use std::io;

use crate::formatter::cells::Columns;
use crate::formatter::cells::grid::Grid;
use crate::formatter::cells::label::Name;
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
    let items = Items::new(page, section, !is_streamed);
    sink.rows(&section.rows, |row, out| {
        items.write(row, 0, out);
        page.end_line(out);
    })
}

pub fn write_grid(page: &Page, section: &Section, flow: Flow, sink: &mut Sink) -> io::Result<()> {
    let (items, style) = (Items::new(page, section, true), page.style);
    let widths = section
        .rows
        .iter()
        .map(|row| items.leading.width(1) + items.name(row).width);
    let grid = Grid::as_ls(widths.collect(), flow, style.width);
    sink.lines(grid.lines, |lines, out| {
        for line in lines {
            grid.write_line(line, style.tab_size, out, |index, column, out| {
                items.write(section.rows.get(index), column, out)
            });
            page.end_line(out);
        }
    })
}

pub fn write_commas(page: &Page, section: &Section, sink: &mut Sink) -> io::Result<()> {
    let items = Items::new(page, section, false);
    let (mut columns, mut end) = (Vec::with_capacity(section.rows.len()), None);
    for row in section.rows.iter() {
        let width = items.leading.length_of(row) + items.name(row).width;
        let after_comma = end.map(|end| end + ", ".len());
        let column = after_comma
            .filter(|it| it + width < page.edge())
            .unwrap_or(0);
        columns.push(column);
        end = Some(column + width);
    }
    sink.lines(columns.len(), |positions, out| {
        for position in positions {
            items.write(section.rows.get(position), columns[position], out);
            let next = columns.get(position + 1);
            out.extend(next.map(|_| b','));
            match next {
                None | Some(0) => page.end_line(out),
                Some(_) => out.push(b' '),
            }
        }
    })
}

/// Names, with what `-i` and `-s` put before them.
struct Items<'a> {
    page: &'a Page<'a>,
    section: &'a Section<'a>,
    leading: Columns<'a>,
    indents: bool,
}

impl<'a> Items<'a> {
    fn new(page: &'a Page, section: &'a Section, lines_up: bool) -> Self {
        let leading = if lines_up {
            Columns::measure(
                page,
                section,
                section.rows.unordered(),
                page.leading_columns(),
            )
        } else {
            Columns::ragged(page, section, page.leading_columns())
        };
        Self {
            page,
            section,
            leading,
            indents: page.indents(section),
        }
    }

    fn name<'r>(&self, row: &Row<'r>) -> Name<'r> {
        self.page.lined_up_name(row, self.indents)
    }

    fn write(&self, row: &Row, column: usize, out: &mut Vec<u8>) {
        self.page.begin_item(out);
        self.leading.write_before_name(row, out);
        let name = self.name(row).at(column);
        self.page.write_name(&name, row, self.section, out);
    }
}
