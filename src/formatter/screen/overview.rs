//! A crowded directory: grids of the noise, the files and the directories.

use std::io;

use crate::formatter::cells::Columns;
use crate::formatter::cells::column::MARK_WIDTH;
use crate::formatter::cells::grid::Grid;
use crate::formatter::cells::labels::{Labels, Measures};
use crate::formatter::renderer::Renderer;
use crate::formatter::sink::Sink;
use crate::git::ShownMark;
use crate::listing::order::by_natural_name;
use crate::listing::{Row, Section};
use crate::options::Flow;
use crate::system::parallel;
use crate::text::width::pad;

/// What a row is, as far as that decides where it stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Group {
    NoisyDirectory,
    NoisyFile,
    File,
    Directory,
}

/// The groups in each grid. The directories come last, next to the focus, where they stay in sight.
const GRIDS: [&[Group]; 3] = [
    &[Group::NoisyDirectory, Group::NoisyFile],
    &[Group::File],
    &[Group::Directory],
];

impl Group {
    fn of(row: &Row) -> Self {
        match (row.is_noise(), row.entry.is_dir()) {
            (true, true) => Self::NoisyDirectory,
            (true, false) => Self::NoisyFile,
            (false, false) => Self::File,
            (false, true) => Self::Directory,
        }
    }
}

/// The rows are read only in the order of memory, which is several times faster than that of names.
struct Overview<'a> {
    renderer: &'a Renderer<'a>,
    rows: &'a [Row<'a>],
    leading: Columns<'a>,
    /// For each row, as are the labels.
    marks: Vec<Option<ShownMark>>,
    labels: Labels,
}

pub fn write(renderer: &Renderer, section: &Section, sink: &mut Sink) -> io::Result<()> {
    let rows = section.rows_outside_long_series();
    let rows = &*rows;
    let leading_columns = renderer.style.leading_columns.clone();
    let overview = Overview {
        renderer,
        rows,
        leading: Columns::measure(renderer, section, rows, leading_columns),
        marks: parallel::map_rows(rows.len(), |index| rows[index].shown_mark()),
        labels: Labels::render(rows, |row, out| {
            let name = renderer.name(row);
            renderer.write_name(&name, row, section, out);
            Measures {
                width: name.width,
                name_end: name.end(),
            }
        }),
    };

    let groups = parallel::map_rows(rows.len(), |index| Group::of(&rows[index]));
    let by_name = by_natural_name(rows);
    let mut is_first = true;
    for grid in GRIDS {
        let mut indices = Vec::new();
        for &group in grid {
            let in_group = by_name
                .iter()
                .filter(|&&index| groups[index as usize] == group);
            indices.extend(in_group);
        }
        if indices.is_empty() {
            continue;
        }
        if !is_first {
            sink.buffer.push(b'\n');
        }
        is_first = false;
        overview.write_grid(&indices, sink)?;
    }
    Ok(())
}

impl Overview<'_> {
    fn write_grid(&self, indices: &[u32], sink: &mut Sink) -> io::Result<()> {
        let Self {
            renderer, leading, ..
        } = self;
        let edge = renderer.edge();
        let has_marks = indices
            .iter()
            .any(|&index| self.marks[index as usize].is_some());
        let before_name = usize::from(has_marks) * MARK_WIDTH + leading.width(1);
        let labels = self.labels.in_order(indices);
        let widths = labels
            .iter()
            .map(|label| before_name + label.measures.width);
        let grid = Grid::new(widths.collect(), Flow::Down, renderer.style.width);
        let write_item = |position: usize, _, out: &mut Vec<u8>| {
            let index = indices[position] as usize;
            let mark = self.marks[index];
            let width = labels[position].measures.width;
            // If the name fits a line only without its mark, it gets a line to itself and does not wrap.
            let needs_the_line = width <= edge && before_name + width > edge;
            if mark.is_some() {
                renderer.write_mark(mark, out);
            } else if has_marks && !needs_the_line {
                pad(MARK_WIDTH, out);
            }
            leading.write_before_name(&self.rows[index], out);
            if needs_the_line && (mark.is_some() || leading.width(1) > 0) {
                out.push(b'\n');
            }
            out.extend_from_slice(labels[position].text);
        };
        sink.lines(grid.lines, |lines, out| {
            for line in lines {
                grid.write_line(line, 0, out, write_item);
                out.push(b'\n');
            }
        })
    }
}
