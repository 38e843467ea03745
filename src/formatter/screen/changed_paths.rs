//! `dirty`, with the changed paths under each directory as far as the screen allows.

use crate::formatter::cells::column::MARK_WIDTH;
use crate::formatter::cells::note::{self, Paths};
use crate::formatter::formats::table::Table;
use crate::formatter::renderer::Renderer;
use crate::git::{Mark, Record};
use crate::listing::{Row, Section};
use crate::system::environment::Screen;
use crate::text::width::{self, pad};

const INDENT: usize = 4;

/// A row, its changed paths with the most pressing first, and how many of those are named.
struct Family<'a> {
    row: &'a Row<'a>,
    paths: Vec<&'a Record>,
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
    let height = |family: &Family| {
        let mut text = Vec::new();
        family.write(&table, renderer, &mut text);
        screen.lines(&text)
    };
    let mut families: Vec<_> = section.rows.iter().map(Family::of).collect();
    let mut used: usize = families.iter().map(height).sum();

    // Directories take turns. A lone path is in the note already, so it can wait.
    let mut turns = Vec::new();
    for (index, family) in families.iter().enumerate() {
        let turn = |(turn, path): (usize, &&Record)| {
            (
                path.mark != Some(Mark::Conflict),
                family.paths.len() == 1,
                turn,
                index,
            )
        };
        turns.extend(family.paths.iter().take(room).enumerate().map(turn));
    }
    turns.sort_unstable();
    for (.., turn, index) in turns {
        let family = &mut families[index];
        if family.named == turn {
            let others = used - height(family);
            family.named += 1;
            match others + height(family) {
                total if total <= room => used = total,
                _ => family.named -= 1,
            }
        }
    }
    families
        .iter()
        .for_each(|family| family.write(&table, renderer, out));
}

impl<'a> Family<'a> {
    fn of(row: &'a Row) -> Self {
        let mut paths: Vec<_> = row
            .change
            .iter()
            .flat_map(|change| &change.records)
            .collect();
        paths.sort_by_key(|record| record.mark);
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
        for record in &self.paths[..self.named] {
            write_path(renderer, record, out);
        }
        if let more @ 1.. = self.paths.len() - self.named {
            renderer.write_remark(&format!("{:INDENT$}+{more} more", ""), out);
        }
    }
}

fn write_path(renderer: &Renderer, record: &Record, out: &mut Vec<u8>) {
    let path = renderer.quoted_text(&record.shown_path());
    let spare = renderer
        .edge()
        .saturating_sub(MARK_WIDTH + width::of(&path));
    // The indent goes before the path has to wrap, and the note before the indent.
    pad(INDENT.min(spare), out);
    renderer.write_mark(record.mark, out);
    out.extend_from_slice(path.as_bytes());
    let staged = record.staged().map(|it| format!("  {}", note::staged(it)));
    if let Some(staged) = staged.filter(|it| INDENT + it.len() <= spare) {
        renderer.palette.dim.paint(staged.as_bytes(), out);
    }
    out.push(b'\n');
}
