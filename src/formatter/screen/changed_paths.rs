//! `dirty`, with the changed paths under each directory as far as the screen allows.

use crate::formatter::cells::column::MARK_WIDTH;
use crate::formatter::formats::table::Table;
use crate::formatter::note::Paths;
use crate::formatter::renderer::Renderer;
use crate::git::{Mark, Record, ShownMark};
use crate::listing::{Row, Section};
use crate::system::environment::Screen;
use crate::text::width::{self, pad};

const INDENT: usize = 4;

/// A row, its changed paths with the most pressing first, and how many of those are named.
struct RowWithPaths<'a> {
    row: &'a Row<'a>,
    paths: Vec<(ShownMark, &'a Record)>,
    named: usize,
}

pub fn write(
    renderer: &Renderer,
    section: &Section,
    screen: Screen,
    room: usize,
    out: &mut Vec<u8>,
) {
    let table = Table::new(renderer, section, section.rows.unordered());
    let height = |row: &RowWithPaths| {
        let mut text = Vec::new();
        row.write(&table, renderer, &mut text);
        screen.lines(&text)
    };
    let mut rows: Vec<_> = section.rows.iter().map(RowWithPaths::of).collect();
    let mut used: usize = rows.iter().map(height).sum();

    // Spare lines go to conflicts first and committed paths last, and to each directory in turn.
    // A directory with a single path waits, since its note names that path anyway.
    let mut turns = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let turn = |(turn, &(mark, _)): (usize, &(ShownMark, _))| {
            (
                mark != ShownMark::Uncommitted(Mark::Conflict),
                matches!(mark, ShownMark::Committed(_)),
                row.paths.len() == 1,
                turn,
                index,
            )
        };
        turns.extend(row.paths.iter().take(room).enumerate().map(turn));
    }
    turns.sort_unstable();
    for (.., turn, index) in turns {
        let row = &mut rows[index];
        if row.named == turn {
            let others = used - height(row);
            row.named += 1;
            match others + height(row) {
                total if total <= room => used = total,
                _ => row.named -= 1,
            }
        }
    }
    rows.iter().for_each(|row| row.write(&table, renderer, out));
}

impl<'a> RowWithPaths<'a> {
    fn of(row: &'a Row) -> Self {
        let paths = row.changed_paths();
        Self {
            row,
            paths,
            named: 0,
        }
    }

    fn write(&self, table: &Table, renderer: &Renderer, out: &mut Vec<u8>) {
        if self.named == 0 {
            return table.write_row(self.row, Paths::InNote, out);
        }
        table.write_row(self.row, Paths::Beneath, out);
        for &(mark, record) in &self.paths[..self.named] {
            write_path(renderer, mark, record, out);
        }
        if let more @ 1.. = self.paths.len() - self.named {
            renderer.write_dim_line(&format!("{:INDENT$}+{more} more", ""), out);
        }
    }
}

fn write_path(renderer: &Renderer, mark: ShownMark, record: &Record, out: &mut Vec<u8>) {
    let path = renderer.quoted_text(&record.shown_path());
    let spare = renderer
        .edge()
        .saturating_sub(MARK_WIDTH + width::of(&path));
    // Where the line is too short, `staged` is dropped first and then the indent.
    pad(INDENT.min(spare), out);
    renderer.write_mark(Some(mark), out);
    out.extend_from_slice(path.as_bytes());
    let staged = record
        .staged()
        .filter(|_| matches!(mark, ShownMark::Uncommitted(_)))
        .map(|it| format!("  {}", it.name()));
    if let Some(staged) = staged.filter(|it| INDENT + it.len() <= spare) {
        renderer.palette.dim.paint(staged.as_bytes(), out);
    }
    out.push(b'\n');
}
