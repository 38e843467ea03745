//! `dirty`, with the changed paths under each directory as far as the screen allows.

use crate::formatter::cells::column::MARK_WIDTH;
use crate::formatter::formats::table::{GAP, Table, with_gap};
use crate::formatter::note::Paths;
use crate::formatter::renderer::Renderer;
use crate::git::{Mark, Record, ShownMark, Staged};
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
        let line =
            |&(mark, record): &(ShownMark, _)| PathLine::of(renderer, self.row, mark, record);
        let lines: Vec<_> = self.paths[..self.named].iter().map(line).collect();
        write_paths(renderer, &lines, out);
        let more = self.paths.len() - self.named;
        if more > 0 {
            renderer.write_dim_line(&format!("{:INDENT$}+{more} more", ""), out);
        }
    }
}

/// A changed path on a line of its own.
struct PathLine {
    mark: ShownMark,
    path: String,
    /// Empty where there is none to tell, here and below.
    age: String,
    staged: &'static str,
}

impl PathLine {
    fn of(renderer: &Renderer, row: &Row, mark: ShownMark, record: &Record) -> Self {
        let mut age = Vec::new();
        let mut staged = "";
        if let ShownMark::Uncommitted(mark) = mark {
            staged = record.staged().map_or("", Staged::name);
            if let Some(time) = row.time_of_change(record)
                && mark != Mark::Deleted
            {
                renderer.clock.write(time, &mut age);
            }
        }
        Self {
            mark,
            path: renderer.quoted_text(&record.shown_path()),
            age: String::from_utf8_lossy(&age).into_owned(),
            staged,
        }
    }
}

/// Where a line is too short, its age is dropped first, then `staged`, and then the indent.
fn write_paths(renderer: &Renderer, lines: &[PathLine], out: &mut Vec<u8>) {
    let room = renderer.edge().saturating_sub(MARK_WIDTH);
    let age_column = lines
        .iter()
        .map(|line| width::of(&line.age))
        .max()
        .unwrap_or(0);
    let fits = |path_width: usize, line: &PathLine| {
        INDENT + path_width + with_gap(age_column) + with_gap(line.staged.len()) <= room
    };
    // A path too long to have its age does not push the other ages away.
    let widths = lines.iter().map(|line| width::of(&line.path));
    let fitting = widths.filter(|&width| lines.iter().all(|line| fits(width, line)));
    let path_column = fitting.max().unwrap_or(0);

    for line in lines {
        let path_width = width::of(&line.path);
        pad(INDENT.min(room.saturating_sub(path_width)), out);
        renderer.write_mark(Some(line.mark), out);
        out.extend_from_slice(line.path.as_bytes());

        let mut note = Vec::new();
        if age_column > 0 && path_width <= path_column {
            let padding = path_column - path_width + GAP + age_column - width::of(&line.age);
            pad(padding, &mut note);
            note.extend_from_slice(line.age.as_bytes());
        }
        if INDENT + path_width + with_gap(line.staged.len()) <= room {
            pad(GAP, &mut note);
            note.extend_from_slice(line.staged.as_bytes());
        }
        let note = note.trim_ascii_end();
        if !note.is_empty() {
            renderer.palette.dim.paint(note, out);
        }
        out.push(b'\n');
    }
}
