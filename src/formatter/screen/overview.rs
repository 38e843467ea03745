//! A crowded directory: grids of the noise, the files and the directories, then the focus as a table.

use std::io;

use super::focus;
use super::labels::Labels;
use crate::formatter::formats::table;
use crate::formatter::renderer::Renderer;
use crate::formatter::sink::Sink;
use crate::listing::{Row, Section};
use crate::system::environment::Screen;
use crate::text::numerals::counted;

/// Returns the line that counts the entries.
pub fn write(
    renderer: &Renderer,
    section: &Section,
    screen: Screen,
    room: usize,
    sink: &mut Sink,
) -> io::Result<Option<String>> {
    let counts = (!renderer.style.no_footer).then(|| counts(section));
    let room = room.saturating_sub(counts.iter().len());
    let labels = Labels::new(renderer, section, screen);
    let render = |focus: &[u32]| {
        let rows: Vec<_> = focus
            .iter()
            .map(|&it| *section.rows.get(it as usize))
            .collect();
        table::render(renderer, section, &rows)
    };
    let fits = |focus: &[u32], lines: usize| {
        lines <= room.min(screen.height / 2)
            || room
                .checked_sub(lines)
                .is_some_and(|it| labels.fit(focus, it))
    };
    // First assume that each row takes one line. Only if that is wrong, render each choice to see.
    let mut focus = focus::choose(section, room, |it| fits(it, it.len()));
    let mut table = render(&focus);
    if screen.lines(&table) > focus.len() {
        focus = focus::choose(section, room, |it| fits(it, screen.lines(&render(it))));
        table = render(&focus);
    }

    for (index, block) in labels.blocks(&focus).iter().enumerate() {
        sink.buffer.extend((index > 0).then_some(b'\n'));
        sink.lines(block.grid.lines, |lines, out| {
            lines.for_each(|line| block.write_line(line, out))
        })?;
    }
    if !focus.is_empty() {
        sink.buffer
            .extend((focus.len() < section.rows.len()).then_some(b'\n'));
        sink.buffer.extend(table);
    }
    Ok(counts)
}

/// `3 of 793 entries have changes, 244 ignored`.
fn counts(section: &Section) -> String {
    let rows = section.rows.unordered();
    let count = |holds: fn(&Row) -> bool| rows.iter().filter(|row| holds(row)).count();
    let entries = counted(rows.len(), "entry", "entries");
    let start = match count(|row| row.mark.is_some()) {
        0 => entries,
        1 => format!("1 of {entries} has changes"),
        changed => format!("{changed} of {entries} have changes"),
    };
    let parts = [
        (section.unfinished_repositories(), "unfinished"),
        (
            section
                .repositories
                .values()
                .filter(|it| it.failure().is_some())
                .count(),
            "unknown",
        ),
        (count(|row| row.is_ignored), "ignored"),
    ];
    let present = parts.into_iter().filter(|&(count, _)| count > 0);
    present.fold(start, |line, (count, what)| {
        format!("{line}, {count} {what}")
    })
}
