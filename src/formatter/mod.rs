//! Turns sections into bytes. It never touches the filesystem.

mod cells;
mod columns;
mod footer;
mod json;
mod long;
mod ls_colors;
mod name;
mod names;
mod notes;
mod palette;
mod raw;
mod sink;
mod size;
mod table;
mod time;

use std::collections::BTreeMap;
use std::io::{self, Write};

use jiff::tz::TimeZone;

use palette::Palette;
use sink::Sink;
use time::Clock;

use crate::environment::Environment;
use crate::escape::{Charset, Quoting};
use crate::listing::{self, Section, Source};
use crate::options::{Format, Options, Style};
use crate::order::Sort;
use crate::path;
use crate::report::Report;

/// What this machine calls things, looked up beforehand and only where it is shown.
pub struct Locale {
    pub zone: Option<TimeZone>,
    pub host: Vec<u8>,
    pub users: Accounts,
    pub groups: Accounts,
}

/// Names by id; `None` for an id that has none.
type Accounts = BTreeMap<u32, Option<Vec<u8>>>;

/// What the formats for people share.
struct Page<'a> {
    format: Format,
    is_unsorted: bool,
    style: &'a Style,
    locale: &'a Locale,
    charset: Charset,
    palette: Palette,
    clock: Clock<'a>,
}

pub fn write(
    sections: &[Section],
    options: &Options,
    env: &Environment,
    locale: &Locale,
    out: &mut (dyn Write + Send),
    report: &mut Report,
) -> io::Result<()> {
    // Every operand failed, and even an empty document would look like an answer.
    if sections.is_empty() {
        return Ok(());
    }
    let mut sink = Sink::new(out);
    match options.format {
        Format::Raw => raw::write(
            sections,
            options.operands.len() > 1,
            env.stdout_is_terminal,
            &mut sink,
        )?,
        Format::Json => json::write(sections, &options.style, &mut sink)?,
        _ => Page::new(options, env, locale).write(sections, options, env, &mut sink)?,
    }
    if options.format.is_for_machines() && env.stdout_is_terminal {
        footer::left_out(sections)
            .into_iter()
            .for_each(|line| report.notice(line));
    }
    sink.flush()
}

impl<'a> Page<'a> {
    fn new(options: &'a Options, env: &Environment, locale: &'a Locale) -> Self {
        let Options { format, style, .. } = options;
        Self {
            format: *format,
            is_unsorted: options.order.sort == Sort::None,
            style,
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
        }
    }

    fn write(
        &self,
        sections: &[Section],
        options: &Options,
        env: &Environment,
        sink: &mut Sink,
    ) -> io::Result<()> {
        let has_headings = options.operands.len() > 1;
        let shows_branch = options.shows_branch(env.stdout_is_terminal);
        let (mut lines, mut follows_directory) = (0, false);
        let mut announced = None;
        for section in sections {
            let start = sink.buffer.len();
            if let (Source::Directory(dir), true) = (section.source, has_headings) {
                sink.buffer.extend(follows_directory.then_some(b'\n'));
                self.heading(path::bytes(dir), section, &mut sink.buffer);
                follows_directory = true;
            }
            let repository = listing::sole_repository(std::slice::from_ref(section));
            if let Some(summary) = repository.filter(|_| shows_branch)
                && announced
                    .replace(summary)
                    .is_none_or(|last| !std::ptr::eq(last, summary))
            {
                self.palette
                    .branch
                    .paint(notes::branch(&summary.branch).as_bytes(), &mut sink.buffer);
                self.end_line(&mut sink.buffer);
            }
            lines += sink.buffer[start..]
                .iter()
                .filter(|&&byte| byte == b'\n')
                .count();

            lines += self.rows(section, sink)?;
            if section.rows.len() > 0 && section.bystanders().next().is_some() {
                sink.buffer.push(b'\n');
                lines += 1;
            }
        }
        if env.stdout_is_terminal {
            footer::write(self, sections, options, lines, env.screen, &mut sink.buffer);
        }
        Ok(())
    }

    /// Returns how many lines of the terminal the table takes; other formats have no footer to care.
    fn rows(&self, section: &Section, sink: &mut Sink) -> io::Result<usize> {
        if self.format == Format::Table {
            return table::write(self, section, sink);
        }
        if (self.format == Format::Long || self.style.blocks)
            && matches!(section.source, Source::Directory(_))
        {
            sink.buffer.extend_from_slice(b"total ");
            let details = section
                .rows
                .unordered()
                .iter()
                .filter_map(|row| row.entry.details.as_ref());
            size::blocks(
                details.fold(0, |sum, it| it.blocks.saturating_add(sum)),
                self.style.units,
                &mut sink.buffer,
            );
            self.end_line(&mut sink.buffer);
        }
        match self.format {
            Format::Long => long::write(self, section, sink),
            Format::Grid(flow) => names::write_grid(self, section, flow, sink),
            _ => names::write_list(self, section, sink),
        }?;
        Ok(0)
    }

    fn end_line(&self, out: &mut Vec<u8>) {
        out.push(if self.style.nul_terminated { 0 } else { b'\n' });
    }
}

fn pad(columns: usize, out: &mut Vec<u8>) {
    out.resize(out.len() + columns, b' ');
}

fn integer(number: impl itoa::Integer, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}
