//! What the user is told when git's answer is missing or incomplete.

use std::path::Path;

use crate::git::{Summary, Unavailable};
use crate::options::View;
use crate::system::report::{Exit, Report};
use crate::text::escape::quoted_path;

/// Returns whether `operand` can still be listed. `dirty` must not look clean when it does not know.
pub fn report(
    answer: Result<&Summary, &Unavailable>,
    operand: &Path,
    view: View,
    report: &mut Report,
) -> bool {
    match (answer, view) {
        (Ok(summary), View::Dirty) => caveats(summary, report),
        (Err(unavailable), View::Dirty) => {
            report.add(Exit::Failure, reason(unavailable, operand));
            return false;
        }
        (Err(failure @ (Unavailable::Timeout(_) | Unavailable::Error(_))), _) => {
            report.notice(format!("no git marks: {}", reason(failure, operand)));
        }
        _ => {}
    }
    true
}

fn reason(unavailable: &Unavailable, operand: &Path) -> String {
    match unavailable {
        Unavailable::Off => "git is turned off".to_owned(),
        Unavailable::NoRepository => format!(
            "{} is not in a git repository's work tree",
            quoted_path(operand)
        ),
        Unavailable::Missing => "git was not found on PATH".to_owned(),
        Unavailable::Timeout(timeout) => format!(
            "git timed out after {}; run 'git status' once, raise --git-timeout or pass --no-git",
            humantime::format_duration(*timeout)
        ),
        Unavailable::Error(reason) => reason.clone(),
    }
}

fn caveats(summary: &Summary, report: &mut Report) {
    let effects = [
        (
            summary.restrictions.filters,
            "a filtered file may show a false M",
        ),
        (
            summary.restrictions.submodules,
            "edits inside submodules do not show",
        ),
    ];
    let effects: Vec<_> = effects
        .iter()
        .filter(|(holds, _)| *holds)
        .map(|(_, it)| *it)
        .collect();
    if !effects.is_empty() {
        report.notice(format!(
            "git ran restricted: {}; --git-trust lifts this",
            effects.join(" and ")
        ));
    }
    if let Some(warning) = &summary.warning {
        report.notice(format!("git may have missed changes: {warning}"));
    }
}
