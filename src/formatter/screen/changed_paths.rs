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

/// A path's claim to a spare line. Claims compare field by field, and the lowest is served first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    is_no_conflict: bool,
    is_committed: bool,
    /// The note of a directory names its only path anyway.
    is_only_path: bool,
    /// The path's place among those of its row. Comparing it makes the directories take turns.
    turn: usize,
    row_index: usize,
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

    for claim in claims(&rows, room) {
        let row = &mut rows[claim.row_index];
        // Once a path has not fitted, the later ones of its row are not named either.
        if row.named != claim.turn {
            continue;
        }
        let others = used - height(row);
        row.named += 1;
        let total = others + height(row);
        if total <= room {
            used = total;
        } else {
            row.named -= 1;
        }
    }
    for row in &rows {
        row.write(&table, renderer, out);
    }
}

/// The claims of all paths that could fit `room`, the strongest first.
fn claims(rows: &[RowWithPaths], room: usize) -> Vec<Claim> {
    let mut claims = Vec::new();
    for (row_index, row) in rows.iter().enumerate() {
        for (turn, &(mark, _)) in row.paths.iter().take(room).enumerate() {
            claims.push(Claim {
                is_no_conflict: mark != ShownMark::Uncommitted(Mark::Conflict),
                is_committed: matches!(mark, ShownMark::Committed(_)),
                is_only_path: row.paths.len() == 1,
                turn,
                row_index,
            });
        }
    }
    claims.sort_unstable();
    claims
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
            table.write_row(self.row, Paths::InNote, out);
            return;
        }
        table.write_row(self.row, Paths::Beneath, out);
        for &(mark, record) in &self.paths[..self.named] {
            write_path(renderer, mark, record, out);
        }
        let more = self.paths.len() - self.named;
        if more > 0 {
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
    if let ShownMark::Uncommitted(_) = mark
        && let Some(staged) = record.staged()
    {
        let note = format!("  {}", staged.name());
        if INDENT + note.len() <= spare {
            renderer.palette.dim.paint(note.as_bytes(), out);
        }
    }
    out.push(b'\n');
}
