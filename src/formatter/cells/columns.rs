//! Lines up cells: each column is as wide as its widest cell.

use super::column;
use crate::formatter::color::PLAIN;
use crate::formatter::renderer::Renderer;
use crate::listing::{Row, Section};
use crate::options::{Align, Column};
use crate::system::parallel;
use crate::text::escape::Charset;
use crate::text::width::{self, pad};

pub struct Columns<'a> {
    renderer: &'a Renderer<'a>,
    section: &'a Section<'a>,
    widths: Vec<(Column, usize)>,
    /// The width of the widest minor number of a device, which `-l` shows in place of a size.
    minor_width: usize,
}

impl<'a> Columns<'a> {
    /// Columns that do not line up: no cell is padded.
    pub fn ragged(
        renderer: &'a Renderer,
        section: &'a Section,
        columns: impl IntoIterator<Item = Column>,
    ) -> Self {
        // A column in which no value is known still needs one cell for the table's `-`.
        let least = usize::from(renderer.format.is_table());
        let widths = columns.into_iter().map(|column| (column, least)).collect();
        Self {
            renderer,
            section,
            widths,
            minor_width: 0,
        }
    }

    pub fn measure(
        renderer: &'a Renderer,
        section: &'a Section,
        rows: &[Row],
        columns: impl IntoIterator<Item = Column>,
    ) -> Self {
        let mut ragged = Self::ragged(renderer, section, columns);
        if ragged.widths.is_empty() {
            return ragged;
        }
        let has_long_size = ragged
            .widths
            .iter()
            .any(|&(column, _)| column == Column::LongSize);
        if has_long_size {
            ragged.minor_width = column::minor_width(rows);
        }
        // `ls` lets the directories among its operands widen the columns of the files.
        let mut directories = Vec::new();
        if !renderer.format.is_table() {
            directories.extend(section.directory_operands());
        }
        let mut widths = ragged.widths_for(&directories);
        for part in parallel::map_runs(rows, |run| ragged.widths_for(run)) {
            for ((_, widest), (_, width)) in widths.iter_mut().zip(part) {
                *widest = width.max(*widest);
            }
        }
        Self { widths, ..ragged }
    }

    fn widths_for(&self, rows: &[Row]) -> Vec<(Column, usize)> {
        let mut widths = self.widths.clone();
        let mut cell = Vec::new();
        for row in rows {
            for (column, width) in &mut widths {
                cell.clear();
                self.renderer
                    .cell(*column, row, self.section, self.minor_width, &mut cell);
                *width = width::in_charset(&cell, Charset::Utf8).max(*width);
            }
        }
        widths
    }

    /// The width of all columns, with a gap for each.
    pub fn width(&self, gap: usize) -> usize {
        self.widths.iter().map(|(_, width)| width + gap).sum()
    }

    /// How many bytes [`Self::write_before_name`] writes for this row.
    pub fn length_of(&self, row: &Row) -> usize {
        let mut cells = Vec::new();
        self.write_before_name(row, &mut cells);
        cells.len()
    }

    pub fn remove(&mut self, column: Column) {
        self.widths.retain(|&(other, _)| other != column);
    }

    /// Writes each cell with a space after it, as `ls` does.
    pub fn write_before_name(&self, row: &Row, out: &mut Vec<u8>) {
        for &(column, width) in &self.widths {
            self.write_cell(column, width, row, out);
            out.push(b' ');
        }
    }

    /// Writes each cell with two spaces before it.
    pub fn write_after_name(&self, row: &Row, out: &mut Vec<u8>) {
        for &(column, width) in &self.widths {
            out.extend_from_slice(b"  ");
            // A row of noise is dim as a whole already.
            let ink = if row.is_noise() {
                &PLAIN
            } else {
                self.renderer.column_ink(column)
            };
            ink.around(out, |out| self.write_cell(column, width, row, out));
        }
    }

    fn write_unknown(&self, column: Column, out: &mut Vec<u8>) -> Align {
        let is_table = self.renderer.format.is_table();
        out.push(if is_table { b'-' } else { b'?' });
        column.align()
    }

    fn write_cell(&self, column: Column, width: usize, row: &Row, out: &mut Vec<u8>) {
        let start = out.len();
        let known = self
            .renderer
            .cell(column, row, self.section, self.minor_width, out);
        let align = known.unwrap_or_else(|| self.write_unknown(column, out));
        let end = out.len();
        // Outside `-l`, `ls` pads by bytes.
        let taken = if self.renderer.format.is_names_only() {
            end - start
        } else {
            width::in_charset(&out[start..], Charset::Utf8)
        };
        let padding = width.saturating_sub(taken);
        pad(padding, out);
        if align == Align::Right && padding > 0 {
            // Move the text to the end of the cell, and the padding before it.
            out.copy_within(start..end, start + padding);
            out[start..start + padding].fill(b' ');
        }
    }
}
