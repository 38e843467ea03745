//! The default format: mark, name, kind, size, age and a note.

use std::io;

use crate::formatter::cells::Columns;
use crate::formatter::cells::column::MARK_WIDTH;
use crate::formatter::cells::name::Name;
use crate::formatter::note::{Note, Paths, Phrase};
use crate::formatter::renderer::Renderer;
use crate::formatter::sink::Sink;
use crate::listing::{Row, Section};
use crate::options::Column;
use crate::system::parallel;
use crate::text::width::pad;

pub const GAP: usize = 2;

/// The room for something of this `width` and the gap before it. What is empty needs no gap.
pub fn with_gap(width: usize) -> usize {
    if width > 0 { GAP + width } else { 0 }
}

pub fn write(renderer: &Renderer, section: &Section, sink: &mut Sink) -> io::Result<()> {
    let table = Table::new(renderer, section, section.rows.unordered());
    sink.rows(&section.rows, |row, out| {
        table.write_row(row, Paths::InNote, out)
    })
}

/// A table of just these rows.
pub fn render(renderer: &Renderer, section: &Section, rows: &[Row]) -> Vec<u8> {
    let table = Table::new(renderer, section, rows);
    let mut out = Vec::new();
    for row in rows {
        table.write_row(row, Paths::InNote, &mut out);
    }
    out
}

pub struct Table<'a> {
    renderer: &'a Renderer<'a>,
    section: &'a Section<'a>,
    has_marks: bool,
    /// The columns before the name.
    leading: Columns<'a>,
    /// The columns after the name.
    trailing: Columns<'a>,
    /// The width of the column of names.
    name_column: usize,
}

impl<'a> Table<'a> {
    pub fn new(renderer: &'a Renderer, section: &'a Section, rows: &[Row]) -> Self {
        let mut table = Self {
            renderer,
            section,
            has_marks: renderer.has_mark_column(section, rows),
            leading: Columns::measure(
                renderer,
                section,
                rows,
                renderer.style.leading_columns.clone(),
            ),
            trailing: Columns::measure(renderer, section, rows, Column::OF_TABLE),
            name_column: 0,
        };
        let name_widths = parallel::map_rows(rows.len(), |index| renderer.name(&rows[index]).width);
        let widest = name_widths.iter().copied().max().unwrap_or(0);
        let after_name = if renderer.fits_a_screen {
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

    /// Drops the columns that the screen has no room for. Returns the room that has to stay free
    /// for the warnings of repositories, such as `1 unpushed`.
    fn drop_columns(&mut self, rows: &[Row], widest_name: usize) -> usize {
        let mut notes = 0;
        let mut warnings = 0;
        for row in rows {
            if let Some(note) = Note::of(self.renderer, row, self.section, Paths::InNote) {
                notes = with_gap(note.whole_width()).max(notes);
                warnings = with_gap(note.warnings_width()).max(warnings);
            }
        }
        if !self.fits(widest_name + notes) {
            self.trailing.remove(Column::Kind);
        }
        // Size and age matter more than a note. They go only if the columns alone are too wide,
        // or to make room for a warning.
        let needed = if warnings > 0 {
            widest_name + warnings
        } else {
            0
        };
        for column in Column::OF_TABLE {
            if !self.fits(needed) {
                self.trailing.remove(column);
            }
        }
        warnings
    }

    /// The width of the mark and the leading columns.
    fn before_name(&self) -> usize {
        usize::from(self.has_marks) * MARK_WIDTH + self.leading.width(1)
    }

    /// Whether a line has room for `width` cells besides the mark and the columns.
    fn fits(&self, width: usize) -> bool {
        self.before_name() + width + self.trailing.width(GAP) <= self.renderer.edge()
    }

    pub fn write_row(&self, row: &Row, paths: Paths, out: &mut Vec<u8>) {
        let renderer = self.renderer;
        let name = renderer.name(row);
        let note = Note::of(renderer, row, self.section, paths);
        let warnings = note.as_ref().map_or(0, Note::warnings_width);
        if self.is_bare(row) {
            self.write_before_name(row, out);
            renderer.write_name(&name, row, self.section, out);
            self.end_bare_row(name.width, note, out);
        } else if renderer.fits_a_screen && !self.fits(name.width + with_gap(warnings)) {
            self.write_split_row(row, &name, note, out);
        } else {
            self.write_before_name(row, out);
            renderer.write_name(&name, row, self.section, out);
            self.write_after_name(row, name.width, note, out);
        }
    }

    /// Writes a name that is too long for its row on one line, and the rest on the next.
    fn write_split_row(&self, row: &Row, name: &Name, note: Option<Note>, out: &mut Vec<u8>) {
        // If the name fits the line only without the mark, the mark moves to the next line.
        let edge = self.renderer.edge();
        let name_goes_first = name.width <= edge && self.before_name() + name.width > edge;
        if !name_goes_first {
            self.write_before_name(row, out);
        }
        self.renderer.write_name(name, row, self.section, out);
        out.push(b'\n');

        let has_warnings = note.as_ref().is_some_and(|note| note.warnings_width() > 0);
        let has_cells = self.trailing.width(GAP) > 0 || (has_warnings && self.fits(GAP));
        let has_lead = row.shown_mark().is_some() || self.leading.width(1) > 0;
        if name_goes_first && has_lead && self.fits(0) {
            self.write_before_name(row, out);
            self.write_after_name(row, 0, note, out);
        } else if has_cells {
            pad(self.before_name(), out);
            self.write_after_name(row, 0, note, out);
        } else if let Some(note) = note {
            self.write_next_line(note.fitted(0, true).next_line, out);
        }
    }

    /// Writes the trailing columns and the note, on a line where the name took `name_width`.
    fn write_after_name(
        &self,
        row: &Row,
        name_width: usize,
        note: Option<Note>,
        out: &mut Vec<u8>,
    ) {
        let renderer = self.renderer;
        pad(self.name_column.saturating_sub(name_width), out);
        renderer
            .row_ink(row)
            .around(out, |out| self.trailing.write_after_name(row, out));

        let Some(note) = note else {
            out.push(b'\n');
            return;
        };
        let note = note.fitted(self.room_for_note(name_width), renderer.fits_a_screen);
        if !note.in_row.is_empty() {
            pad(GAP, out);
            note.in_row.write(&renderer.palette, out);
        }
        out.push(b'\n');
        self.write_next_line(note.next_line, out);
    }

    /// How far the note starts from the start of the name.
    fn note_offset(&self, name_width: usize) -> usize {
        self.name_column.max(name_width) + self.trailing.width(GAP) + GAP
    }

    fn room_for_note(&self, name_width: usize) -> usize {
        let used = self.before_name() + self.note_offset(name_width);
        self.renderer.edge().saturating_sub(used)
    }

    /// In the alias's news, an entry that is gone has blanks in place of its kind, size and age.
    fn is_bare(&self, row: &Row) -> bool {
        row.is_gone && self.renderer.face.is_ls()
    }

    fn end_bare_row(&self, name_width: usize, note: Option<Note>, out: &mut Vec<u8>) {
        if let Some(note) = note {
            let text = note.fitted(self.room_for_note(name_width), true).in_row;
            if !text.is_empty() {
                pad(self.note_offset(name_width) - name_width, out);
                text.write(&self.renderer.palette, out);
            }
        }
        out.push(b'\n');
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
