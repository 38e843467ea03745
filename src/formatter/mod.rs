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
mod page;
mod palette;
mod raw;
mod sink;
mod size;
mod table;
mod time;

use std::collections::BTreeMap;
use std::io::{self, Write};

use jiff::tz::TimeZone;

use page::Page;
use sink::Sink;

use crate::environment::Environment;
use crate::listing::Section;
use crate::options::{Format, Options};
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
        Format::Raw => raw::write(sections, env.stdout_is_terminal, &mut sink)?,
        Format::Json => json::write(sections, &options.style, &mut sink)?,
        _ => Page::new(options, env, locale).write(sections, env, &mut sink)?,
    }
    if options.format.is_for_machines()
        && env.stdout_is_terminal
        && let Some(line) = footer::left_out(sections)
    {
        report.notice(line);
    }
    sink.flush()
}

fn pad(columns: usize, out: &mut Vec<u8>) {
    out.resize(out.len() + columns, b' ');
}

fn integer(number: impl itoa::Integer, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}
