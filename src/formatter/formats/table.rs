//! The default format: mark, name, kind, size, age and a note.

use std::io;
use std::ops::Range;

use crate::formatter::cells::Columns;
use crate::formatter::cells::column::Column;
use crate::formatter::cells::note;
use crate::formatter::page::Page;
use crate::formatter::sink::Sink;
use crate::formatter::units::pad;
use crate::listing::{Row, Section};
use crate::system::parallel;

const GAP: usize = 2;
const MARK_WIDTH: usize = 2;

/// Returns how many lines of the terminal it takes.
pub fn write(page: &Page, section: &Section, sink: &mut Sink) -> io::Result<usize> {
    let has_marks = section.has_marks();
    let leading = Columns::measure(page, section, page.leading_columns());
    let trailing = Columns::measure(
        page,
        section,
        [Column::Kind, Column::TableSize, Column::Time],
    );
    let beside_name = usize::from(has_marks) * MARK_WIDTH + leading.width(1) + trailing.width(GAP);

    // A name that would wrap its row does not get to widen the others.
    let edge = page.style.width.unwrap_or(usize::MAX);
    let names = names_by_width(page, section.rows.unordered());
    let fits = |&width: &usize| names[width] > 0 && beside_name + width <= edge;
    let name_column = (0..names.len()).rfind(fits).unwrap_or(0);

    sink.rows(&section.rows, |row, out| {
        let name = page.name(row);
        if has_marks {
            page.write_mark(row, out);
        }
        leading.write_before_name(row, out);
        page.write_name(&name, row, section, out);
        pad(name_column.saturating_sub(name.width), out);
        page.row_ink(row)
            .around(out, |out| trailing.write_after_name(row, out));
        let used = beside_name + name_column.max(name.width) + GAP;
        if let Some(note) = note::for_table(page, row, section, edge.saturating_sub(used)) {
            pad(GAP, out);
            page.palette.dim.paint(note.as_bytes(), out);
        }
        out.push(b'\n');
    })?;
    Ok(names
        .iter()
        .enumerate()
        .map(|(width, count)| count * (beside_name + width).div_ceil(edge))
        .sum())
}

/// How many names there are of each width.
fn names_by_width(page: &Page, rows: &[Row]) -> Vec<usize> {
    let add = |counts: &mut Vec<usize>, width: usize, count| {
        counts.resize(counts.len().max(width + 1), 0);
        counts[width] += count;
    };
    let count = |run: Range<usize>| {
        let mut counts = Vec::new();
        rows[run]
            .iter()
            .for_each(|row| add(&mut counts, page.name(row).width, 1));
        counts
    };
    let mut total = Vec::new();
    parallel::over_rows(rows.len(), count, |counts| {
        counts
            .into_iter()
            .enumerate()
            .for_each(|(width, count)| add(&mut total, width, count));
    });
    total
}
