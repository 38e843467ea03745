//! Points to `--paths` where the names of `dirty` are likely to mislead a script.

use std::path::Path;

use super::selection::Selection;
use crate::git::Change;
use crate::listing::Section;
use crate::options::{Format, Options};
use crate::system::environment::Environment;
use crate::system::report::Report;
use crate::system::{path, platform};

pub fn give(sections: &[Section], options: &Options, env: &Environment, report: &mut Report) {
    if !options.view.lists_changes() || options.paths || !env.stderr_is_terminal {
        return;
    }
    let passes_over = |section| passes_over_matches(section, options);
    let has_bare_names = |section| has_names_from_elsewhere(section, options.format);
    let is_piped = !env.stdout_is_terminal && !options.git.repos.is_on();
    if sections.iter().any(passes_over) {
        report.notice("--match passed over changed files further down; --paths lists them".into());
    } else if is_piped && sections.iter().any(has_bare_names) {
        report.notice("these names do not work from this directory; --paths gives paths".into());
    }
}

/// Whether a changed path matches, and the name of the directory that holds it does not.
fn passes_over_matches(section: &Section, options: &Options) -> bool {
    if options.filter.patterns.is_empty() || options.lists_changed_files() {
        return false;
    }
    let selection = Selection::of_names(options);
    let holds_match = |name: &[u8], change: &Change| {
        let mut records = change.records.iter();
        !selection.is_matched(name)
            && !selection.is_excluded(name)
            && records.any(|record| selection.admits_path(&record.path))
    };
    section.git.iter().any(|answer| {
        let operand = answer.change().filter(|_| !section.is_directory());
        let operand = operand.map(|change| (path::base_name(&answer.path), change));
        answer
            .changed_children()
            .chain(operand)
            .any(|(name, change)| holds_match(name, change))
    })
}

fn has_names_from_elsewhere(section: &Section, format: Format) -> bool {
    let Some(dir) = section.directory else {
        return false;
    };
    // With several operands, `--raw` puts the directory before each name.
    let is_bare = format.is_names_only() || (format == Format::Raw && !section.is_one_of_several);
    let resolved = |dir: &Path| platform::canonicalize(dir).ok();
    is_bare && !section.rows.is_empty() && resolved(dir) != resolved(Path::new("."))
}
