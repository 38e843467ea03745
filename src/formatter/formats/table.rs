//! The default format: mark, name, kind, size, age and a note.

use std::io;

use crate::formatter::cells::Columns;
use crate::formatter::cells::column::{Column, MARK_WIDTH};
use crate::formatter::note::{Note, Paths, Phrase};
use crate::formatter::renderer::Renderer;
use crate::formatter::sink::Sink;
use crate::listing::{Row, Section};
use crate::system::environment::Screen;
use crate::text::width::pad;

const GAP: usize = 2;

/// The columns after the name, and what each makes room for on a narrow terminal. They are shown,
/// and dropped, in this order.
const TRAILING: [(Column, GivesWayTo); 3] = [
    (Column::Kind, GivesWayTo::NamesAndNotes),
    (Column::TableSize, GivesWayTo::Warnings),
    (Column::Time, GivesWayTo::Warnings),
];

#[derive(Clone, Copy)]
enum GivesWayTo {
    NamesAndNotes,
    /// Only to what is unfinished in a repository, such as `1 unpushed`.
    Warnings,
}

pub fn columns() -> Vec<Column> {
    TRAILING.iter().map(|&(column, _)| column).collect()
}

pub fn write(renderer: &Renderer, section: &Section, sink: &mut Sink) -> io::Result<()> {
    let table = Table::new(renderer, section, section.rows.unordered());
    sink.rows(&section.rows, |row, out| {
        table.write_row(row, Paths::InNote, out)
    })
}

/// A table of just these rows.
pub fn render(renderer: &Renderer, section: &Section, rows: &[Row]) -> Vec<u8> {
    let (table, mut out) = (Table::new(renderer, section, rows), Vec::new());
    rows.iter()
        .for_each(|row| table.write_row(row, Paths::InNote, &mut out));
    out
}

/// The whole table, unless it takes more than `room` lines.
pub fn render_within(
    renderer: &Renderer,
    section: &Section,
    screen: Screen,
    room: usize,
) -> Option<Vec<u8>> {
    if section.rows.len() > room {
        return None;
    }
    let table = render(
        renderer,
        section,
        &Vec::from_iter(section.rows.iter().copied()),
    );
    (screen.lines(&table) <= room).then_some(table)
}

pub struct Table<'a> {
    renderer: &'a Renderer<'a>,
    section: &'a Section<'a>,
    has_marks: bool,
    leading: Columns<'a>,
    trailing: Columns<'a>,
    name_column: usize,
}

impl<'a> Table<'a> {
    pub fn new(renderer: &'a Renderer, section: &'a Section, rows: &[Row]) -> Self {
        let mut table = Self {
            renderer,
            section,
            has_marks: section.has_marks(),
            leading: Columns::measure(renderer, section, rows, Column::leading(renderer.style)),
            trailing: Columns::measure(renderer, section, rows, columns()),
            name_column: 0,
        };
        let name_widths = renderer.name_widths(rows, section);
        let widest = name_widths.iter().copied().max().unwrap_or(0);
        let after_name = if renderer.on_terminal {
            table.drop_columns(rows, widest)
        } else {
            0
        };
        // A name too long for its row gets a line of its own, so it does not widen the column.
        let fitting = name_widths
            .into_iter()
            .filter(|&width| table.fits(width + after_name));
        table.name_column = fitting.max().unwrap_or(0);
        table
    }

    /// Returns the room that has to stay free for the warnings of repositories.
    fn drop_columns(&mut self, rows: &[Row], widest_name: usize) -> usize {
        let (mut notes, mut warnings) = (0, 0);
        for note in rows
            .iter()
            .filter_map(|row| Note::of(self.renderer, row, self.section, Paths::InNote))
        {
            notes = notes.max(note.whole_width());
            warnings = warnings.max(note.warnings_width());
        }
        for (column, gives_way_to) in TRAILING {
            let needed = match gives_way_to {
                GivesWayTo::NamesAndNotes if notes > 0 => widest_name + GAP + notes,
                GivesWayTo::NamesAndNotes => widest_name,
                GivesWayTo::Warnings if warnings > 0 => widest_name + GAP + warnings,
                GivesWayTo::Warnings => 0,
            };
            if !self.fits(needed) {
                self.trailing.remove(column);
            }
        }
        if warnings > 0 { GAP + warnings } else { 0 }
    }

    fn before_name(&self) -> usize {
        usize::from(self.has_marks) * MARK_WIDTH + self.leading.width(1)
    }

    fn fits(&self, name_width: usize) -> bool {
        self.before_name() + name_width + self.trailing.width(GAP) <= self.renderer.edge()
    }

    pub fn write_row(&self, row: &Row, paths: Paths, out: &mut Vec<u8>) {
        let (renderer, section) = (self.renderer, self.section);
        let name = renderer.name(row, section);
        let note = Note::of(renderer, row, section, paths);
        let warnings = note.as_ref().map(Note::warnings_width).filter(|&it| it > 0);
        let stands_alone =
            renderer.on_terminal && !self.fits(name.width + warnings.map_or(0, |it| GAP + it));
        // The name fits the line only without the mark, so the mark moves to the next line.
        let goes_first = stands_alone
            && name.width <= renderer.edge()
            && self.before_name() + name.width > renderer.edge();

        if !goes_first {
            self.write_before_name(row, out);
        }
        renderer.write_name(&name, row, section, out);
        let mut name_width = name.width;
        if stands_alone {
            out.push(b'\n');
            let has_cells = self.trailing.width(GAP) > 0 || (warnings.is_some() && self.fits(GAP));
            let has_lead = row.shown_mark().is_some() || self.leading.width(1) > 0;
            if goes_first && has_lead && self.fits(0) {
                self.write_before_name(row, out);
            } else if has_cells {
                pad(self.before_name(), out);
            } else {
                let end = note.and_then(|it| it.fitted(0, true).1);
                return self.write_next_line(end, out);
            }
            name_width = 0;
        }
        pad(self.name_column.saturating_sub(name_width), out);
        renderer
            .row_ink(row, section)
            .around(out, |out| self.trailing.write_after_name(row, out));

        let used =
            self.before_name() + self.name_column.max(name_width) + self.trailing.width(GAP) + GAP;
        let room = renderer.edge().saturating_sub(used);
        let Some((note, end)) = note.map(|it| it.fitted(room, renderer.on_terminal)) else {
            return out.push(b'\n');
        };
        if !note.is_empty() {
            pad(GAP, out);
            note.write(&renderer.palette, out);
        }
        out.push(b'\n');
        self.write_next_line(end, out);
    }

    /// Indented under the name, as far as the edge allows.
    fn write_next_line(&self, text: Option<Phrase>, out: &mut Vec<u8>) {
        if let Some(text) = text {
            let spare = self.renderer.edge().saturating_sub(text.width());
            pad(spare.min(self.before_name() + GAP), out);
            text.write(&self.renderer.palette, out);
            out.push(b'\n');
        }
    }

    fn write_before_name(&self, row: &Row, out: &mut Vec<u8>) {
        if self.has_marks {
            self.renderer.write_mark(row.shown_mark(), out);
        }
        self.leading.write_before_name(row, out);
    }
}
