//! One module for each way to write the rows of a section.

pub mod json;
pub mod long;
pub mod names;
pub mod raw;
pub mod table;

use std::io;

use super::renderer::Renderer;
use super::sink::Sink;
use crate::listing::{Rows, Section};
use crate::options::Format;

/// Writes a section in a format for people. Only a grid can have other `rows` than the section's.
pub fn write(
    renderer: &Renderer,
    section: &Section,
    rows: &Rows,
    sink: &mut Sink,
) -> io::Result<()> {
    let format = renderer.format;
    let has_total = format.is_long() || (renderer.style.shows_blocks() && format.is_of_ls());
    if has_total && section.is_directory() {
        let total = section
            .rows
            .unordered()
            .iter()
            .filter_map(|row| row.entry.details.as_ref())
            .map(|details| details.blocks)
            .fold(0, u64::saturating_add);
        sink.buffer.extend_from_slice(b"total ");
        renderer.sizes.blocks(total, &mut sink.buffer);
        renderer.end_line(&mut sink.buffer);
    }
    match format {
        Format::Table(_) => table::write(renderer, section, sink),
        Format::Long(long) => long::write(renderer, section, long, sink),
        Format::Names => names::write_list(renderer, section, sink),
        Format::Grid { flow, tab_size } => {
            names::write_grid(renderer, section, rows, flow, tab_size, sink)
        }
        Format::Commas => names::write_commas(renderer, section, sink),
        Format::Raw | Format::Json => unreachable!("a format for machines is written as a whole"),
    }
}
