//! What the formats for people share, and the headings and blank lines between their sections.

use std::io;

use super::palette::Palette;
use super::sink::Sink;
use super::time::Clock;
use super::{Locale, footer, long, names, notes, size, table};
use crate::environment::Environment;
use crate::escape::{Charset, Quoting};
use crate::listing::{self, Section, Source};
use crate::options::{Format, Options, Style};
use crate::order::Sort;
use crate::path;

pub struct Page<'a> {
    pub format: Format,
    pub style: &'a Style,
    pub is_unsorted: bool,
    pub locale: &'a Locale,
    pub charset: Charset,
    pub palette: Palette,
    pub clock: Clock<'a>,
    shows_branch: bool,
}

impl<'a> Page<'a> {
    pub fn new(options: &'a Options, env: &Environment, locale: &'a Locale) -> Self {
        let style = &options.style;
        Self {
            format: options.format,
            style,
            is_unsorted: options.order.sort == Sort::None,
            locale,
            // Our own styles assume UTF-8, as terminals do even where no locale is set.
            charset: match style.quoting {
                Quoting::Visible | Quoting::Shell => Charset::Utf8,
                _ => env.charset(),
            },
            palette: if style.color {
                Palette::new(env)
            } else {
                Palette::default()
            },
            clock: Clock::new(style.time_style.as_ref(), env.now, locale.zone.as_ref()),
            shows_branch: options.shows_branch(env.stdout_is_terminal),
        }
    }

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

    pub fn end_line(&self, out: &mut Vec<u8>) {
        out.push(if self.style.nul_terminated { 0 } else { b'\n' });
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
            let line = notes::branch(&summary.branch);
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
