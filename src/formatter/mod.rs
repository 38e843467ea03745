//! Turns sections into bytes. It never touches the filesystem.

mod cells;
mod color;
mod footer;
mod formats;
mod page;
mod sections;
mod sink;
mod units;

use std::io::{self, Write};

use formats::{json, raw};
pub use page::Locale;
use page::Page;
use sink::Sink;

use crate::listing::Section;
use crate::options::{Format, Options};
use crate::system::environment::Environment;
use crate::system::report::Report;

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
