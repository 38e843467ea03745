//! Turns sections into bytes. It never touches the filesystem.

mod cells;
mod color;
mod document;
mod formats;
mod note;
mod renderer;
mod screen;
mod sink;
#[cfg(test)]
mod tests;
mod units;

use std::cell::OnceCell;
use std::io::{self, Write};

use document::Document;
use formats::{json, raw};
use renderer::Renderer;
pub use renderer::SystemNames;
use screen::footer;
use sink::Sink;
pub use units::time::Dates;

use crate::listing::Section;
use crate::options::{Format, Options};
use crate::system::environment::Environment;
use crate::system::report::Report;

pub fn write(
    sections: &[Section],
    options: &Options,
    env: &Environment,
    system_names: &SystemNames,
    out: &mut (dyn Write + Send),
    report: &mut Report,
) -> io::Result<()> {
    // Every operand failed. Print nothing, since an empty JSON list would look like an answer.
    if sections.is_empty() {
        return Ok(());
    }
    let renderer = Renderer::new(options, env, system_names);
    let for_grid = OnceCell::new();
    let grid = options.grid.as_deref().unwrap_or(options);
    let for_grid = || for_grid.get_or_init(|| Renderer::new(grid, env, system_names));
    let mut sink = Sink::new(out, env.screen);
    match options.format {
        Format::Raw => raw::write(sections, env.stdout_is_terminal, &mut sink)?,
        Format::Json => json::write(sections, options, &mut sink)?,
        _ => {
            let shared_screen = env.screen.filter(|_| env.stderr_is_terminal);
            let messages = shared_screen.map_or(0, |screen| screen.lines(report.text().as_bytes()));
            Document::new(&renderer, sections, env.screen, messages).write(for_grid, &mut sink)?;
        }
    }
    if options.format.is_for_machines()
        && env.stdout_is_terminal
        && let Some(line) = footer::left_out(sections)
    {
        report.notice(line);
    }
    sink.flush()
}
