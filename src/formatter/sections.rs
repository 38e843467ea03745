//! Writes the sections for people, with the headings and blank lines between them.

use std::io;

use super::cells::note;
use super::footer;
use super::formats::{long, names, table};
use super::page::Page;
use super::sink::Sink;
use super::units::size;
use crate::listing::{self, Section, Source};
use crate::options::Format;
use crate::system::environment::Environment;
use crate::system::path;

impl Page<'_> {
    pub fn write(
        &self,
        sections: &[Section],
        env: &Environment,
        sink: &mut Sink,
    ) -> io::Result<()> {
        let mut lines = 0;
        for (index, section) in sections.iter().enumerate() {
            let mut above = Vec::new();
            self.introduce(section, sections[..index].last(), &mut above);
            lines += above.iter().filter(|&&byte| byte == b'\n').count();
            sink.buffer.append(&mut above);

            lines += self.rows(section, sink)?;
            // `ls` ends the file operands with this line even if no directory can then be read.
            if !section.rows.is_empty() && section.bystanders().next().is_some() {
                sink.buffer.push(b'\n');
                lines += 1;
            }
        }
        if env.stdout_is_terminal {
            footer::write(self, sections, lines, env.screen, &mut sink.buffer);
        }
        Ok(())
    }

    /// The heading, the branch unless it has just been shown, and the total of `ls`.
    fn introduce(&self, section: &Section, previous: Option<&Section>, out: &mut Vec<u8>) {
        if let Some(dir) = section.heading() {
            out.extend(previous.and_then(Section::heading).map(|_| b'\n'));
            self.heading(path::bytes(dir), section, out);
        }
        let announced = previous.and_then(|previous| listing::sole_repository([previous]));
        if self.shows_branch
            && let Some(summary) = listing::sole_repository([section])
            && announced.is_none_or(|announced| !std::ptr::eq(announced, summary))
        {
            let line = note::branch(&summary.branch);
            self.palette.branch.paint(line.as_bytes(), out);
            self.end_line(out);
        }
        let has_total = match self.format {
            Format::Table => false,
            format => format == Format::Long || self.style.blocks,
        };
        if has_total && matches!(section.source, Source::Directory { .. }) {
            let rows = section.rows.unordered().iter();
            let blocks = rows.filter_map(|row| Some(row.entry.details.as_ref()?.blocks));
            out.extend_from_slice(b"total ");
            size::blocks(blocks.fold(0, u64::saturating_add), self.style.units, out);
            self.end_line(out);
        }
    }

    /// Returns the height of a table, the one format whose footer depends on it.
    fn rows(&self, section: &Section, sink: &mut Sink) -> io::Result<usize> {
        match self.format {
            Format::Table => return table::write(self, section, sink),
            Format::Long => long::write(self, section, sink)?,
            Format::Grid(flow) => names::write_grid(self, section, flow, sink)?,
            _ => names::write_list(self, section, sink)?,
        }
        Ok(0)
    }
}
