//! The default format: mark, name, kind, size, age and a note.

use std::io;

use crate::formatter::cells::Columns;
use crate::formatter::cells::column::MARK_WIDTH;
use crate::formatter::note::{Note, Paths, Phrase};
use crate::formatter::renderer::Renderer;
use crate::formatter::sink::Sink;
use crate::listing::{Row, Section};
use crate::options::Column;
use crate::system::parallel;
use crate::text::width::pad;

const GAP: usize = 2;

pub fn write(renderer: &Renderer, section: &Section, sink: &mut Sink) -> io::Result<()> {
    let table = Table::new(renderer, section, section.rows.unordered());
    sink.rows(&section.rows, |row, out| {
        table.write_row(row, Paths::InNote, out)
    })
}

/// A table of just these rows.
pub fn render(renderer: &Renderer, section: &Section, rows: &[Row]) -> Vec<u8> {
    let (table, mut out) = (Table::new(renderer, section, rows), Vec::new());
    for row in rows {
        table.write_row(row, Paths::InNote, &mut out);
    }
    out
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
        let name_widths =
            parallel::map_rows(rows.len(), |it| renderer.name(&rows[it], section).width);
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
        let with_gap = |width| if width > 0 { GAP + width } else { 0 };
        for row in rows {
            if let Some(note) = Note::of(self.renderer, row, self.section, Paths::InNote) {
                notes = with_gap(note.whole_width()).max(notes);
                warnings = with_gap(note.warnings_width()).max(warnings);
            }
        }
        if !self.fits(widest_name + notes) {
            self.trailing.remove(Column::Kind);
        }
        // The others give way only to the edge, and to what is unfinished in a repository.
        for column in Column::OF_TABLE {
            if !self.fits(warnings + if warnings > 0 { widest_name } else { 0 }) {
                self.trailing.remove(column);
            }
        }
        warnings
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
            && !self.is_bare(row)
            && name.width <= renderer.edge()
            && self.before_name() + name.width > renderer.edge();

        if !goes_first {
            self.write_before_name(row, out);
        }
        renderer.write_name(&name, row, section, out);
        if self.is_bare(row) {
            return self.end_bare_row(name.width, note, out);
        }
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
            .row_ink(row)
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

    /// In the alias's news, an entry that is gone has no cells to fill with dashes.
    fn is_bare(&self, row: &Row) -> bool {
        row.is_gone && self.renderer.face.is_ls()
    }

    fn end_bare_row(&self, name_width: usize, note: Option<Note>, out: &mut Vec<u8>) {
        let note_column = self.name_column.max(name_width) + self.trailing.width(GAP) + GAP;
        let room = self
            .renderer
            .edge()
            .saturating_sub(self.before_name() + note_column);
        if let Some((note, _)) = note.map(|note| note.fitted(room, true))
            && !note.is_empty()
        {
            pad(note_column - name_width, out);
            note.write(&self.renderer.palette, out);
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
