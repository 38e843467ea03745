//! Wires the parts together: scanner and git side by side, then selection, then the formatter.

mod assemble;
mod filter;
mod gather;
mod git_report;
mod join;
mod look_up;
mod needs;
mod nested;
mod operands;
mod vocabulary;

use std::io::{self, Write};
use std::path::Path;

use operands::Operands;

use crate::formatter;
use crate::options::Options;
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
    let findings = gather::gather(&operands, options, env, report);
    let mut sections = assemble::sections(&operands, &findings, options, env.now, report);
    sections.retain_mut(|section| look_up::fetch(section, options, report));
    let vocabulary = vocabulary::fetch(&sections, options);
    formatter::write(&sections, options, env, &vocabulary, out, report)
}

fn mention_shadowed_entry(options: &Options, env: &Environment, report: &mut Report) {
    if let Some(view) = options.view.name()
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
