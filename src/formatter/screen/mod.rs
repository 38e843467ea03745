//! Makes the most of one screen. A terminal shows the end of the output, so that is where what
//! matters has to be.

mod changed_paths;
mod focus;
pub mod footer;
mod labels;
mod overview;

use std::io;

use super::formats::table;
use super::page::Page;
use super::sink::Sink;
use crate::listing::Section;
use crate::options::View;
use crate::system::environment::Screen;

/// Writes a section's table for a screen on which it has `room` lines. Returns the line that has
/// to close it, if its rows were not all written as a table.
pub fn write_table(
    page: &Page,
    section: &Section,
    screen: Screen,
    room: usize,
    sink: &mut Sink,
) -> io::Result<Option<String>> {
    let rows = &section.rows;
    let first = |count| {
        table::render(
            page,
            section,
            &rows.iter().take(count).copied().collect::<Vec<_>>(),
        )
    };
    let whole = || {
        (rows.len() <= room)
            .then(|| first(rows.len()))
            .filter(|it| screen.lines(it) <= room)
    };
    let cut_off = match page.view {
        View::Dirty if !page.style.is_bare_table && rows.len() < room => {
            changed_paths::write(page, section, screen, room, &mut sink.buffer);
            return Ok(None);
        }
        View::Dirty | View::Entry => return table::write(page, section, sink).map(|()| None),
        _ if page.style.keeps_every_row => return table::write(page, section, sink).map(|()| None),
        View::Default => None,
        View::Recent => Some("older"),
        View::Large => Some("smaller"),
    };
    if let Some(whole) = whole() {
        sink.buffer.extend(whole);
        return Ok(None);
    }
    let Some(cut_off) = cut_off else {
        return overview::write(page, section, screen, room, sink);
    };

    // One row is an answer, even where it does not fit.
    let counts: Vec<_> = (2..room.min(rows.len())).collect();
    let shown = 1 + counts.partition_point(|&count| screen.lines(&first(count)) < room);
    sink.buffer.extend(first(shown));
    let left_out = rows.len().saturating_sub(shown);
    Ok((left_out > 0).then(|| format!("{left_out} {cut_off} (--table shows all)")))
}
