//! The verdicts as messages on stderr, and as the exit code.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::survey::Survey;
use super::verdict::{Checked, Doubt, Gap, Unchecked};
use crate::system::path;
use crate::system::report::{Exit, Report, cause};
use crate::text::escape::quoted_path;

/// Stderr says what the listing itself does not.
pub struct Messages {
    /// The view is `dirty`, whose silence is taken for an all-clear.
    pub gives_verdict: bool,
    pub has_closing_lines: bool,
    /// The row of a repository says why its state is unknown.
    pub rows_have_notes: bool,
    /// The state of a repository in the words of its note.
    pub describe: fn(&Checked) -> String,
}

impl Messages {
    /// `survey` is about the entries of `dir`, and `submodules` are those that were not checked.
    pub fn about(
        &self,
        survey: &Survey,
        dir: &Path,
        submodules: BTreeSet<&PathBuf>,
        report: &mut Report,
    ) {
        if self.stands_in_for_closing_lines() {
            about_places_not_looked_into(survey, dir, submodules, report);
        }
        for (name, checked) in survey.entries_by_name() {
            let root = path::child(dir, name);
            self.about_missing_marks(checked, &root, report);
            self.about_doubts(checked, &root, report);
        }
        for enclosing in &survey.enclosing {
            self.about_one_without_row(&enclosing.checked, enclosing.root, report);
            self.about_doubts(&enclosing.checked, enclosing.root, report);
        }
    }

    pub fn about_one_without_row(&self, checked: &Checked, root: &Path, report: &mut Report) {
        if self.stands_in_for_closing_lines() && checked.is_unfinished() {
            let state = (self.describe)(checked);
            report.notice(format!("unfinished: {} ({state})", quoted_path(root)));
        }
    }

    fn stands_in_for_closing_lines(&self) -> bool {
        self.gives_verdict && !self.has_closing_lines
    }

    fn about_missing_marks(&self, checked: &Checked, root: &Path, report: &mut Report) {
        if self.gives_verdict || self.rows_have_notes {
            return;
        }
        if let [Doubt::Failed(Gap::Everything, failure)] = checked.verdict.doubts[..] {
            let reason = failure.explained(root);
            report.notice(format!("no git marks for {}: {reason}", quoted_path(root)));
        }
    }

    fn about_doubts(&self, checked: &Checked, root: &Path, report: &mut Report) {
        if self.stands_in_for_closing_lines() {
            for what in checked.verdict.unchecked() {
                report.notice(not_checked(root, what));
            }
        }
        if self.gives_verdict
            && let Some(failure) = checked.verdict.failure()
        {
            let message = format!("{}: {}", quoted_path(root), failure.explained(root));
            report.add(Exit::Failure, message);
        }
    }
}

fn about_places_not_looked_into(
    survey: &Survey,
    dir: &Path,
    submodules: BTreeSet<&PathBuf>,
    report: &mut Report,
) {
    for name in &survey.not_looked_into {
        let dir = path::child(dir, name);
        if dir.join(".jj").is_dir() {
            // jj can keep its git repository inside `.jj`, where it is not found.
            report.notice(not_checked(&dir, Unchecked::JjChanges));
        } else if let Err(error) = fs::metadata(dir.join(".")) {
            // It may be a repository itself.
            let dir = quoted_path(&dir);
            report.notice(format!("not looked into: {dir} ({})", cause(&error)));
        }
    }
    for root in submodules {
        let root = quoted_path(root);
        report.notice(format!("not looked into: {root} (a submodule)"));
    }
}

fn not_checked(root: &Path, what: Unchecked) -> String {
    format!("not checked: {} ({})", quoted_path(root), what.reason())
}
