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
    let count = section.rows.len();
    let (buffer, style) = (&mut sink.buffer, page.style);
    match page.view {
        View::Dirty if !style.is_bare_table && count < room => {
            changed_paths::write(page, section, screen, room, buffer);
            Ok(None)
        }
        View::Default | View::Recent | View::Large if !style.keeps_table => {
            let whole = (count <= room).then(|| first_rows(page, section, count));
            match whole.filter(|table| screen.lines(table) <= room) {
                Some(table) => {
                    buffer.extend(table);
                    Ok(None)
                }
                None if page.view == View::Default => {
                    overview::write(page, section, screen, room, sink)
                }
                None => Ok(write_start(page, section, screen, room, buffer)),
            }
        }
        _ => table::write(page, section, sink).map(|()| None),
    }
}

/// As many rows as leave room to count the rest. One is an answer, even where it does not fit.
fn write_start(
    page: &Page,
    section: &Section,
    screen: Screen,
    room: usize,
    out: &mut Vec<u8>,
) -> Option<String> {
    let counts: Vec<_> = (2..room.min(section.rows.len())).collect();
    let fits = |&count: &usize| screen.lines(&first_rows(page, section, count)) < room;
    let shown = 1 + counts.partition_point(fits);
    out.extend(first_rows(page, section, shown));
    let left_out = section.rows.len().saturating_sub(shown);
    let others = if page.view == View::Recent {
        "older"
    } else {
        "smaller"
    };
    (left_out > 0).then(|| format!("{left_out} {others} (--table shows all)"))
}

fn first_rows(page: &Page, section: &Section, count: usize) -> Vec<u8> {
    table::render(
        page,
        section,
        &Vec::from_iter(section.rows.iter().take(count).copied()),
    )
}
