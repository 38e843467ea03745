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

use std::io::{self, Write};

use document::Document;
use formats::{json, raw};
pub use note::verdict::describe_without_row;
use renderer::Renderer;
pub use renderer::{Accounts, SystemNames};
use screen::footer;
pub use screen::news::AfterNames;
use screen::news::News;
use sink::Sink;
pub use units::time::Dates;

use crate::listing::{Rows, Section};
use crate::options::{Format, Options};
use crate::system::environment::{Environment, Screen};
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
    let mut sink = Sink::new(out, env.screen);
    match options.format {
        Format::Raw => raw::write(sections, env.stdout_is_terminal, &mut sink)?,
        Format::Json => json::write(sections, options, &mut sink)?,
        Format::Table(_)
        | Format::Long(_)
        | Format::Names
        | Format::Grid { .. }
        | Format::Commas => {
            let messages = lines_of_messages(report, env);
            Document::new(&renderer, sections, env.screen, messages).write(&mut sink)?;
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

/// The first step of the plain alias: the grid of `ls`, without the names of a long series.
pub fn write_names(
    section: &Section,
    options: &Options,
    env: &Environment,
    system_names: &SystemNames,
    out: &mut (dyn Write + Send),
) -> io::Result<AfterNames> {
    let renderer = Renderer::new(options, env, system_names);
    let mut rows = section.rows_outside_long_series().into_owned();
    rows.retain(|row| !row.is_gone);
    let rows = Rows::new(rows, options.order);
    let mut sink = Sink::new(out, env.screen.or(Some(Screen::USUAL)));
    sink.follow_first_reset(&renderer.palette);
    formats::write(&renderer, section, &rows, &mut sink)?;
    renderer.finish_names(&mut sink.buffer);
    let spare_lines = sink.spare_lines();
    sink.flush()?;
    Ok(AfterNames {
        spare_lines,
        has_grid: !rows.is_empty(),
        folded: section.folded(),
    })
}

/// The second step, once git has answered.
pub fn write_news(
    section: &Section,
    mut names: AfterNames,
    options: &Options,
    env: &Environment,
    system_names: &SystemNames,
    out: &mut (dyn Write + Send),
    report: &Report,
) -> io::Result<()> {
    if let Some(spare) = &mut names.spare_lines {
        *spare = spare.saturating_sub(lines_of_messages(report, env));
    }
    let news = News {
        renderer: &Renderer::for_news(options, env, system_names),
        section,
        screen: env.screen.unwrap_or(Screen::USUAL),
        names,
    };
    out.write_all(&news.render())
}

/// The lines of stderr that will follow on the same screen.
fn lines_of_messages(report: &Report, env: &Environment) -> usize {
    match env.screen {
        Some(screen) if env.stderr_is_terminal => screen.lines(report.text().as_bytes()),
        _ => 0,
    }
}
