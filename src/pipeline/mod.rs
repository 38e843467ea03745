//! Wires the parts together: scanner and git side by side, then selection, then the formatter.

pub(crate) mod digest;
mod directory_rows;
mod extras;
mod findings;
mod git_messages;
mod head_moves;
mod names_first;
mod operands;
mod sections;
mod selection;
mod system_names;
mod untracked_paths;

use std::io::{self, Write};
use std::path::Path;

use findings::Findings;
use operands::Operands;

use crate::formatter;
use crate::options::{Face, Options};
use crate::system::environment::Environment;
use crate::system::report::Report;

pub fn list(
    options: &Options,
    env: &Environment,
    out: &mut (dyn Write + Send),
    report: &mut Report,
) -> io::Result<()> {
    mention_shadowed_entry(options, env, report);
    let operands = Operands::inspect(options, report);
    if let (Face::LsWithNews, [dir]) = (options.face, &operands.to_enter[..]) {
        return names_first::list(dir, options, env, out, report);
    }
    let findings = Findings::gather(&operands, options, env, report);
    let mut sections = sections::build(&operands, &findings, options, env.now, report);
    for section in &sections {
        git_messages::about_repositories_left_out(section, options, report);
    }
    sections.retain_mut(|section| extras::fetch(section, options, report));
    let system_names = system_names::fetch(&sections, options);
    formatter::write(&sections, options, env, &system_names, out, report)
}

fn mention_shadowed_entry(options: &Options, env: &Environment, report: &mut Report) {
    if let Some(view) = options.view.name
        && env.stderr_is_terminal
        && let Ok(metadata) = Path::new(view).metadata()
    {
        let kind = if metadata.is_dir() {
            "directory"
        } else {
            "file"
        };
        report.notice(format!(
            "showing the {view} view; for the {kind}, write ./{view}"
        ));
    }
}
