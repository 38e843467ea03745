//! The long format of `ls`, with the mark in front inside a repository.

use std::io;

use crate::formatter::cells::Columns;
use crate::formatter::cells::column;
use crate::formatter::note::{self, Phrase};
use crate::formatter::renderer::Renderer;
use crate::formatter::sink::Sink;
use crate::listing::Section;
use crate::options::{Column, Long};

pub fn write(
    renderer: &Renderer,
    section: &Section,
    long: Long,
    sink: &mut Sink,
) -> io::Result<()> {
    let style = renderer.style;
    let rows = section.rows.unordered();
    // `ls` does not line up dates, which are as a rule equally wide.
    let has_dates = renderer.clock.dates.is_some();
    let measure = |columns| Columns::measure(renderer, section, rows, columns);
    let leading = measure(style.leading_columns.clone());
    let owners = measure(long.columns_before_size());
    let size = if has_dates {
        measure(vec![Column::LongSize])
    } else {
        measure(vec![Column::LongSize, Column::Time])
    };
    let mut all = section.rows_for_widths();
    let has_signs = all.any(|row| row.entry.access().is_some());
    let has_marks = renderer.has_mark_column(section, rows);
    let indents = renderer.indents(section, &section.rows);

    sink.rows(&section.rows, |row, out| {
        if has_marks {
            renderer.write_mark(row.shown_mark(), out);
        }
        renderer.begin_item(out);
        let (row_start, mut cells, mut name_column) = (out.len(), 0, 0);
        renderer.row_ink(row).around(out, |out| {
            let first = out.len();
            let mut start = first;
            leading.write_before_name(row, out);
            out.extend(column::mode(row.entry));
            if has_signs {
                out.push(column::access_sign(row.entry));
            }
            out.push(b' ');
            owners.write_before_name(row, out);
            // `ls` counts the name's column from after the owner and group, so we do too.
            if long.has_owner || long.has_group {
                start = out.len();
            }
            size.write_before_name(row, out);
            if has_dates {
                match row.time(renderer.order.time) {
                    Some(time) => renderer.clock.write(time, out),
                    None => renderer.clock.stand_in("?", out),
                }
                out.push(b' ');
            }
            (cells, name_column) = (out.len() - first, out.len() - start);
        });
        if row.is_gone && renderer.on_terminal {
            // The question marks of `ls` would look like a damaged disk.
            out.truncate(row_start);
            let why = if row.is_deleted() {
                "deleted"
            } else {
                "not checked out"
            };
            out.extend_from_slice(format!("{why:cells$}").as_bytes());
        }
        let name = renderer
            .lined_up_name(row, section, indents)
            .at(name_column);
        renderer.write_name(&name, row, section, out);
        renderer.write_target(row, section, name.end(), indents, out);
        let mut write_note = |note: Phrase| {
            out.extend_from_slice(b"  ");
            note.write(&renderer.palette, out);
        };
        if style.why {
            write_note(note::why(row.score));
        }
        if renderer.on_terminal
            && let Some(repository) = section.repository(row)
        {
            write_note(note::repository::row(repository));
        }
        renderer.end_line(out);
    })
}
