//! The long format of `ls`, with the mark in front inside a repository.

use std::io;

use crate::formatter::cells::Columns;
use crate::formatter::cells::column;
use crate::formatter::note::{self, Phrase};
use crate::formatter::renderer::Renderer;
use crate::formatter::sink::Sink;
use crate::listing::{Row, Section, Time};
use crate::options::{Column, Long};

pub fn write(
    renderer: &Renderer,
    section: &Section,
    long: Long,
    sink: &mut Sink,
) -> io::Result<()> {
    let rows = section.rows.unordered();
    let cells = Cells::measure(renderer, section, long);
    let has_marks = renderer.has_mark_column(section, rows);
    let indents = renderer.indents(section, &section.rows);

    sink.rows(&section.rows, |row, out| {
        if has_marks {
            renderer.write_mark(row.shown_mark(), out);
        }
        renderer.begin_item(out);
        let row_start = out.len();
        let mut written = Written::default();
        renderer
            .row_ink(row)
            .around(out, |out| written = cells.write(row, out));
        if row.is_gone && renderer.on_terminal {
            // `ls` fills the cells with question marks, which would suggest a damaged disk.
            out.truncate(row_start);
            write_why_gone(row, written.length, out);
        }
        let name = renderer.lined_up_name(row, indents).at(written.name_column);
        renderer.write_name(&name, row, section, out);
        renderer.write_target(row, section, name.end(), indents, out);
        write_notes(renderer, section, row, out);
        renderer.end_line(out);
    })
}

/// Everything between the mark and the name, measured for one section.
struct Cells<'a> {
    renderer: &'a Renderer<'a>,
    long: Long,
    /// What `-i` and `-s` put in front.
    leading: Columns<'a>,
    /// Whether the mode is followed by a column for `+` and `.`.
    has_access_signs: bool,
    links_and_owners: Columns<'a>,
    /// The size, and the time too if it is lined up.
    size_and_age: Columns<'a>,
}

/// What [`Cells::write`] wrote for one row.
#[derive(Default)]
struct Written {
    /// In bytes.
    length: usize,
    /// The column in which `ls` takes the name to start.
    name_column: usize,
}

impl<'a> Cells<'a> {
    fn measure(renderer: &'a Renderer, section: &'a Section, long: Long) -> Self {
        let rows = section.rows.unordered();
        let measure = |columns| Columns::measure(renderer, section, rows, columns);
        let mut size_and_age = vec![Column::LongSize];
        if lines_up_times(renderer) {
            size_and_age.push(Column::Time);
        }
        Self {
            renderer,
            long,
            leading: measure(renderer.style.leading_columns.clone()),
            has_access_signs: section
                .rows_for_widths()
                .any(|row| row.entry.access().is_some()),
            links_and_owners: measure(long.columns_before_size()),
            size_and_age: measure(size_and_age),
        }
    }

    fn write(&self, row: &Row, out: &mut Vec<u8>) -> Written {
        let start = out.len();
        self.leading.write_before_name(row, out);
        out.extend(column::mode(row.entry));
        if self.has_access_signs {
            out.push(column::access_sign(row.entry));
        }
        out.push(b' ');
        self.links_and_owners.write_before_name(row, out);
        // `ls` counts the name's column from after the owner and group, so we do too.
        let column_zero = if self.long.has_owner || self.long.has_group {
            out.len()
        } else {
            start
        };
        self.size_and_age.write_before_name(row, out);
        let clock = &self.renderer.clock;
        if !lines_up_times(self.renderer) {
            match row.time(self.renderer.order.time) {
                Some(time) => clock.write(time, out),
                None => clock.stand_in("?", out),
            }
            out.push(b' ');
        }
        Written {
            length: out.len() - start,
            name_column: out.len() - column_zero,
        }
    }
}

/// Ages differ in width, and so do the times of commits, which may start with `before`. Other
/// dates are not lined up, as in `ls`.
fn lines_up_times(renderer: &Renderer) -> bool {
    renderer.clock.dates.is_none() || renderer.order.time == Time::Commit
}

fn write_why_gone(row: &Row, width: usize, out: &mut Vec<u8>) {
    let why = if row.is_deleted() {
        "deleted"
    } else {
        "not checked out"
    };
    out.extend_from_slice(format!("{why:width$}").as_bytes());
}

/// What `--why` and `--repos` add after the name.
fn write_notes(renderer: &Renderer, section: &Section, row: &Row, out: &mut Vec<u8>) {
    let mut write_note = |note: Phrase| {
        out.extend_from_slice(b"  ");
        note.write(&renderer.palette, out);
    };
    if renderer.style.why {
        write_note(note::why(row.score));
    }
    if renderer.on_terminal
        && let Some(repository) = section.repository(row)
    {
        write_note(note::verdict::row(repository));
    }
}
