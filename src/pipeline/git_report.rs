//! What the user is told when git's answer is missing or incomplete. `dirty` must never look
//! clean when it does not know.

use std::path::Path;

use super::nested::{self, Nested};
use crate::entry::Entries;
use crate::git::{Answer, Restriction, Summary, Unavailable};
use crate::listing::Section;
use crate::options::{Format, Options, View};
use crate::system::path;
use crate::system::report::{Exit, Report};
use crate::text::escape::quoted_path;

/// Git can have a complaint for every file.
const MOST_WARNINGS: usize = 5;

/// Reports on the repository that holds `operand`. Returns whether that can still be listed.
pub fn check_outer(
    answer: &Answer,
    operand: &Path,
    nested: &Nested,
    entries: Option<&Entries>,
    options: &Options,
    report: &mut Report,
) -> bool {
    let has_nested = !nested.repositories.is_empty();
    let could_have_nested = || {
        let mut entries = entries.into_iter().flat_map(Entries::iter);
        !options.git.repos
            && entries.any(|(name, entry)| nested::root(operand, name, entry).is_some())
    };
    let is_filtered = options.git.repos && options.filter.goes_by_name_or_kind();
    // An operand that is a repository is reported with the others.
    let own = nested
        .repositories
        .get(path::bytes(operand))
        .filter(|_| entries.is_none());
    if own
        .is_some_and(|own| own.summary().is_err() && own.summary().err() == answer.summary().err())
    {
        return true;
    }
    match (answer.summary(), options.view) {
        (Ok(summary), View::Dirty) => caveats(summary, "", options, report),
        (Err(Unavailable::NoRepository), View::Dirty) if has_nested || is_filtered => {}
        (Err(unavailable), View::Dirty) => {
            let mut message = reason(unavailable, operand);
            if *unavailable == Unavailable::NoRepository && could_have_nested() {
                message += "; --repos asks the repositories in it";
            }
            report.add(Exit::Failure, message);
            return has_nested;
        }
        (Err(failure @ (Unavailable::Timeout(_) | Unavailable::Error(_))), _) => {
            report.notice(format!("no git marks: {}", reason(failure, operand)));
        }
        _ => {}
    }
    true
}

/// About the rows that are repositories.
pub fn nested(section: &Section, options: &Options, report: &mut Report) {
    let mut repositories = Vec::from_iter(&section.repositories);
    repositories.sort_unstable_by_key(|&(name, _)| name);
    for (name, answer) in repositories {
        let root = section.path_of(name);
        let about = format!("{}: ", quoted_path(&root));
        match (answer.summary(), options.view) {
            (Ok(summary), View::Dirty) => caveats(summary, &about, options, report),
            (Err(unavailable), View::Dirty) => {
                report.add(Exit::Failure, about + &reason(unavailable, &root))
            }
            // The table and JSON say it in the row.
            (Err(unavailable), _) if !matches!(options.format, Format::Table | Format::Json) => {
                report.notice(format!(
                    "no git marks for {about}{}",
                    reason(unavailable, &root)
                ));
            }
            _ => {}
        }
    }
}

fn reason(unavailable: &Unavailable, operand: &Path) -> String {
    match unavailable {
        Unavailable::NoRepository => format!(
            "{} is not in a git repository's work tree",
            quoted_path(operand)
        ),
        Unavailable::Timeout(timeout) => format!(
            "{unavailable} after {}; run 'git status' once, raise --git-timeout or pass --no-git",
            humantime::format_duration(*timeout)
        ),
        _ => unavailable.to_string(),
    }
}

fn caveats(summary: &Summary, about: &str, options: &Options, report: &mut Report) {
    for restriction in &summary.restrictions {
        let effect = match restriction {
            Restriction::Filters { has_edits: false } => continue,
            Restriction::Filters { has_edits: true } => {
                "a filtered file may show a false M; --git-trust lifts this"
            }
            Restriction::Submodules if options.git.repos => {
                "edits inside deeper submodules do not show; --git-trust lifts this"
            }
            Restriction::Submodules => {
                "edits inside submodules do not show; --repos or --git-trust lifts this"
            }
            Restriction::IgnoreRules => {
                "this sparse partial clone lacks a .gitignore, so an ignored file may show as ?; \
                run 'git status' once to fetch it, or add it to the sparse checkout"
            }
        };
        report.notice(format!("{about}git ran restricted: {effect}"));
    }
    for warning in summary.warnings.iter().take(MOST_WARNINGS) {
        report.notice(format!("{about}git may have missed changes: {warning}"));
    }
    if let more @ 1.. = summary.warnings.len().saturating_sub(MOST_WARNINGS) {
        report.notice(format!(
            "{about}'git status' shows {more} more such messages"
        ));
    }
}
