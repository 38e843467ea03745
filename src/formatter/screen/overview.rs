//! A crowded directory: grids of the noise, the files and the directories.

use std::io;

use crate::formatter::cells::Columns;
use crate::formatter::cells::column::MARK_WIDTH;
use crate::formatter::cells::grid::Grid;
use crate::formatter::renderer::Renderer;
use crate::formatter::sink::Sink;
use crate::listing::order::by_natural_name;
use crate::listing::{Row, Section};
use crate::options::Flow;
use crate::text::width::pad;

/// The directories come last, next to the focus, where they stay in sight.
pub fn write(renderer: &Renderer, section: &Section, sink: &mut Sink) -> io::Result<()> {
    let rows = section.rows.unordered();
    let mut noisy_directories = Vec::new();
    let mut noisy_files = Vec::new();
    let mut files = Vec::new();
    let mut directories = Vec::new();
    for index in by_natural_name(rows) {
        let row = section.rows.at(index);
        if section.digest.folds(index as usize, row) {
            continue;
        }
        if row.is_noise() && row.entry.is_dir() {
            noisy_directories.push(row);
        } else if row.is_noise() {
            noisy_files.push(row);
        } else if row.entry.is_dir() {
            directories.push(row);
        } else {
            files.push(row);
        }
    }
    let mut noise = noisy_directories;
    noise.append(&mut noisy_files);

    let leading = Columns::measure(
        renderer,
        section,
        rows,
        renderer.style.leading_columns.clone(),
    );
    let blocks = [noise, files, directories];
    for (index, block) in blocks.iter().filter(|block| !block.is_empty()).enumerate() {
        if index > 0 {
            sink.buffer.push(b'\n');
        }
        write_block(renderer, section, &leading, block, sink)?;
    }
    Ok(())
}

fn write_block(
    renderer: &Renderer,
    section: &Section,
    leading: &Columns,
    rows: &[&Row],
    sink: &mut Sink,
) -> io::Result<()> {
    let edge = renderer.edge();
    let has_marks = rows.iter().any(|row| row.shown_mark().is_some());
    let before_name = usize::from(has_marks) * MARK_WIDTH + leading.width(1);
    let width = |row: &&Row| before_name + renderer.name(row).width;
    let widths = rows.iter().map(width).collect();
    let grid = Grid::new(widths, Flow::Down, renderer.style.width);
    let write_item = |index: usize, _, out: &mut Vec<u8>| {
        let row = rows[index];
        let name = renderer.name(row);
        // If the name fits a line only without its mark, it gets a line to itself and does not wrap.
        let needs_the_line = name.width <= edge && before_name + name.width > edge;
        if row.shown_mark().is_some() {
            renderer.write_mark(row.shown_mark(), out);
        } else if has_marks && !needs_the_line {
            pad(MARK_WIDTH, out);
        }
        leading.write_before_name(row, out);
        if needs_the_line && (row.shown_mark().is_some() || leading.width(1) > 0) {
            out.push(b'\n');
        }
        renderer.write_name(&name, row, section, out);
    };
    sink.lines(grid.lines, |lines, out| {
        for line in lines {
            grid.write_line(line, 0, out, write_item);
            out.push(b'\n');
        }
    })
}
