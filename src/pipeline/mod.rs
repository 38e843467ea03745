//! Wires the parts together: scanner and git side by side, then selection, then the formatter.

mod changed_files;
mod deeper_starts;
pub(crate) mod digest;
mod directory_rows;
mod extras;
mod findings;
mod git_messages;
mod head_moves;
mod names_first;
mod one_list;
mod operands;
mod paths_hint;
mod sections;
mod selection;
mod system_names;

use std::io::{self, Write};
use std::path::Path;

use findings::Findings;
use one_list::Paths;
use operands::Operands;

use crate::formatter;
use crate::options::{Face, Options};
use crate::system::environment::Environment;
use crate::system::report::Report;
use crate::text::pattern::Pattern;

pub fn list(
    options: &Options,
    env: &Environment,
    out: &mut (dyn Write + Send),
    report: &mut Report,
) -> io::Result<()> {
    mention_shadowed_entry(options, env, report);
    mention_pattern_with_slash(options, report);
    let operands = Operands::inspect(options, report);
    if let (Face::LsWithNews, [dir]) = (options.face, &operands.to_enter[..]) {
        return names_first::list(dir, options, env, out, report);
    }
    let findings = Findings::gather(&operands, options, env, report);
    let mut sections = sections::build(&operands, &findings, options, env.now, report);
    git_messages::about_repositories_left_out(&sections, options, report);
    paths_hint::give(&sections, options, env, report);
    let paths = options.paths.then(|| Paths::of(&sections, options));
    if let Some(paths) = &paths {
        sections = Vec::from_iter(paths.join(sections, options));
        // `--top` has only now cut its rows.
        git_messages::about_repositories_left_out(&sections, options, report);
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

/// A glob with a slash is refused, but plain text with one has always been accepted.
fn mention_pattern_with_slash(options: &Options, report: &mut Report) {
    if options.filter.patterns.iter().any(Pattern::has_slash) {
        report.notice("--match goes by one name, so a pattern with '/' cannot match".into());
    }
}
