//! The formats that show only names: one on each line, a grid, or a list with commas.

use std::io;

use crate::formatter::cells::Columns;
use crate::formatter::cells::grid::Grid;
use crate::formatter::cells::labels::{Labels, Measures};
use crate::formatter::cells::name::Name;
use crate::formatter::renderer::Renderer;
use crate::formatter::sink::Sink;
use crate::listing::order::Sort;
use crate::listing::{Row, Rows, Section};
use crate::options::Flow;

pub fn write_list(renderer: &Renderer, section: &Section, sink: &mut Sink) -> io::Result<()> {
    // `ls -1U` prints entries as it reads them, so it cannot line up their inodes.
    let is_streamed = renderer.order.sort == Sort::None
        && !renderer.style.shows_blocks()
        && section.is_directory();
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
    tab_size: usize,
    sink: &mut Sink,
) -> io::Result<()> {
    let items = Items::new(renderer, section, rows, true);
    let indices = rows.indices();
    let render = || Labels::render(rows.unordered(), |row, out| items.write_label(row, out));
    let rendered = renderer.palette.without_first_reset(render);
    let labels = rendered.in_order(indices);
    let widths = labels.iter().map(|label| label.measures.width).collect();
    let grid = Grid::new(widths, flow, renderer.style.width);
    let write_item = |position: usize, column: usize, out: &mut Vec<u8>| {
        let label = &labels[position];
        // `ls` writes further codes before its first colour, and after a coloured name that wraps.
        let may_wrap = column + label.measures.name_end > renderer.edge();
        let may_have_color = label.text.len() != label.measures.width;
        if may_have_color && (may_wrap || renderer.palette.owes_reset()) {
            items.write(rows.at(indices[position]), column, out);
        } else {
            out.extend_from_slice(label.text);
        }
    };
    sink.lines(grid.lines, |lines, out| {
        for line in lines {
            grid.write_line(line, tab_size, out, write_item);
            renderer.end_line(out);
        }
    })
}

pub fn write_commas(renderer: &Renderer, section: &Section, sink: &mut Sink) -> io::Result<()> {
    let rows = &section.rows;
    let indices = rows.indices();
    let items = Items::new(renderer, section, rows, false);
    // The column in which each item starts. 0 means that it starts a line.
    let mut columns = Vec::with_capacity(rows.len());
    let mut after_comma = 0;
    for row in rows.iter() {
        let width = items.leading.length_of(row) + items.name(row).width;
        let fits_the_line = after_comma + width < renderer.edge();
        let column = if fits_the_line { after_comma } else { 0 };
        columns.push(column);
        after_comma = column + width + ", ".len();
    }
    sink.lines(columns.len(), |positions, out| {
        for position in positions {
            items.write(rows.at(indices[position]), columns[position], out);
            match columns.get(position + 1) {
                None => renderer.end_line(out),
                Some(0) => {
                    out.push(b',');
                    renderer.end_line(out);
                }
                Some(_) => out.extend_from_slice(b", "),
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
        let columns = renderer.style.leading_columns.clone();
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
        self.renderer.lined_up_name(row, self.indents)
    }

    fn write(&self, row: &Row, column: usize, out: &mut Vec<u8>) {
        self.write_as(&self.name(row).at(column), row, out);
    }

    fn write_as(&self, name: &Name, row: &Row, out: &mut Vec<u8>) {
        self.renderer.begin_item(out);
        self.leading.write_before_name(row, out);
        self.renderer.write_name(name, row, self.section, out);
    }

    fn write_label(&self, row: &Row, out: &mut Vec<u8>) -> Measures {
        let name = self.name(row);
        self.write_as(&name, row, out);
        Measures {
            width: self.leading.width(1) + name.width,
            name_end: name.end(),
        }
    }
}
