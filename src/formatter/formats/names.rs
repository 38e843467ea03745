//! The formats that show only names: one on each line, a grid, or a list with commas.

use std::io;

use crate::formatter::cells::Columns;
use crate::formatter::cells::column::Column;
use crate::formatter::cells::grid::Grid;
use crate::formatter::cells::name::Name;
use crate::formatter::renderer::Renderer;
use crate::formatter::sink::Sink;
use crate::listing::order::Sort;
use crate::listing::{Row, Rows, Section};
use crate::options::Flow;
use crate::system::parallel;

/// How many lines of a grid have their rows fetched together.
const LINES_AHEAD: usize = 16;

pub fn write_list(renderer: &Renderer, section: &Section, sink: &mut Sink) -> io::Result<()> {
    // `ls -1U` prints entries as it reads them, so it cannot line up their inodes.
    let is_streamed =
        renderer.order.sort == Sort::None && !renderer.style.blocks && section.is_directory();
    let items = Items::new(renderer, section, &section.rows, !is_streamed);
    sink.rows(&section.rows, |row, out| {
        items.write(row, 0, out);
        renderer.end_line(out);
    })
}

/// The `rows` are those of the section, or what is left of them without a long series.
pub fn write_grid(
    renderer: &Renderer,
    section: &Section,
    rows: &Rows,
    flow: Flow,
    sink: &mut Sink,
) -> io::Result<()> {
    let (items, style) = (Items::new(renderer, section, rows, true), renderer.style);
    let width = |index| items.leading.width(1) + items.name(&rows.unordered()[index]).width;
    let (widths, indices) = (parallel::map_rows(rows.len(), width), rows.indices());
    let widths = indices.iter().map(|&it| widths[it as usize]).collect();
    let grid = Grid::new(widths, flow, style.width);
    sink.lines(grid.lines, |lines, out| {
        for line in lines {
            if line % LINES_AHEAD == 0 {
                let ahead =
                    (line..grid.lines.min(line + LINES_AHEAD)).flat_map(|it| grid.items(it));
                rows.prefetch(&Vec::from_iter(ahead.map(|position| indices[position])));
            }
            grid.write_line(line, style.tab_size, out, |position, column, out| {
                items.write(rows.at(indices[position]), column, out)
            });
            renderer.end_line(out);
        }
    })
}

pub fn write_commas(renderer: &Renderer, section: &Section, sink: &mut Sink) -> io::Result<()> {
    let (rows, indices) = (&section.rows, section.rows.indices());
    let items = Items::new(renderer, section, rows, false);
    let (mut columns, mut end) = (Vec::with_capacity(section.rows.len()), None);
    for row in section.rows.iter() {
        let width = items.leading.length_of(row) + items.name(row).width;
        let after_comma = end.map(|end| end + ", ".len());
        let column = after_comma
            .filter(|it| it + width < renderer.edge())
            .unwrap_or(0);
        columns.push(column);
        end = Some(column + width);
    }
    sink.lines(columns.len(), |positions, out| {
        for position in positions {
            items.write(rows.at(indices[position]), columns[position], out);
            let next = columns.get(position + 1);
            if next.is_some() {
                out.push(b',');
            }
            match next {
                None | Some(0) => renderer.end_line(out),
                Some(_) => out.push(b' '),
            }
        }
    })
}

/// Names, with what `-i` and `-s` put before them.
struct Items<'a> {
    renderer: &'a Renderer<'a>,
    section: &'a Section<'a>,
    leading: Columns<'a>,
    indents: bool,
}

impl<'a> Items<'a> {
    fn new(renderer: &'a Renderer, section: &'a Section, rows: &Rows, lines_up: bool) -> Self {
        let columns = Column::leading(renderer.style);
        let leading = if lines_up {
            Columns::measure(renderer, section, rows.unordered(), columns)
        } else {
            Columns::ragged(renderer, section, columns)
        };
        Self {
            renderer,
            section,
            leading,
            indents: renderer.indents(section, rows),
        }
    }

    fn name<'r>(&self, row: &Row<'r>) -> Name<'r> {
        self.renderer.lined_up_name(row, self.section, self.indents)
    }

    fn write(&self, row: &Row, column: usize, out: &mut Vec<u8>) {
        self.renderer.begin_item(out);
        self.leading.write_before_name(row, out);
        let name = self.name(row).at(column);
        self.renderer.write_name(&name, row, self.section, out);
    }
}
