//! What the user is told when git's answer is missing or incomplete. `dirty` must never look
//! clean when it does not know.

use std::collections::HashMap;
use std::path::Path;

use crate::entry::{Entries, Entry};
use crate::formatter;
use crate::git::{Answer, BaseName, NotCompared, RepositoryState, Restriction, Unavailable};
use crate::listing::Section;
use crate::options::{Asked, Options};
use crate::repos::{self, Checked, Messages, not_looked_into};
use crate::system::report::{Exit, Report};
use crate::system::{path, platform};
use crate::text::escape::{quoted_path, visible};
use crate::text::quoting::pasteable;

/// Git can have a complaint for every file.
const MOST_WARNINGS: usize = 5;

/// An operand, and the answer from the repository that holds it.
pub struct OperandAnswer<'a> {
    pub answer: &'a Answer,
    pub operand: &'a Path,
    /// `None` for an operand that is listed as itself.
    pub entries: Option<&'a Entries>,
    /// The rows of its section that `--repos` asked about.
    pub repositories: &'a HashMap<&'a [u8], Checked<'a>>,
    /// From the repository that `--repos` checks because the operand lies in it.
    pub enclosing: Option<&'a Answer>,
    /// `--repos` has found a repository, if only by way of another operand.
    pub has_repositories_anywhere: bool,
}

impl OperandAnswer<'_> {
    /// Reports what git could not tell, and returns whether a listing still makes sense.
    pub fn is_listable(&self, options: &Options, report: &mut Report) -> bool {
        let has_repositories = !self.repositories.is_empty();
        let is_filtered = options.git.repos.is_on() && options.filter.goes_by_name_or_kind();
        self.about_commit_times(options, report);
        match self.answer.repository() {
            Ok(state) => {
                if let Some(Err(failure)) = &state.base {
                    about_base(failure, options, report);
                }
                if options.view.requires_git {
                    caveats(state, "", options, report);
                }
            }
            Err(failure) if self.has_row_that_reports(failure) => {}
            Err(failure) if options.view.requires_git && self.enclosing_reports(failure) => {}
            // With `--repos`, the repositories are the rows, and need not lie in one themselves.
            // And `~/code/*` may name a file or a folder of notes beside them.
            Err(Unavailable::NoRepository) if self.has_repositories_anywhere || is_filtered => {}
            Err(failure) if options.view.requires_git => {
                let advice = self.advice(failure, options);
                report.add(Exit::Failure, failure.explained(self.operand) + &advice);
                return has_repositories;
            }
            Err(failure @ (Unavailable::Timeout(_) | Unavailable::Error(_))) => {
                report.notice(format!("no git marks: {}", failure.explained(self.operand)));
            }
            Err(_) => {}
        }
        true
    }

    /// Says why a listing with `--time=commit` goes by activity.
    fn about_commit_times(&self, options: &Options, report: &mut Report) {
        let failure = match self.answer.repository() {
            Ok(RepositoryState {
                commit_times: Some(Err(failure)),
                ..
            }) => failure,
            // Any other failure costs the marks too, and is reported with them.
            Err(failure)
                if options.git.commit_times == Asked::Typed
                    && self.answer.has_no_git_to_tell_of()
                    && !options.view.requires_git =>
            {
                failure
            }
            _ => return,
        };
        let reason = failure.explained(self.operand);
        report.notice(format!("no commit times, so going by activity: {reason}"));
    }

    /// With `-d --repos`, an operand is asked about twice, and one message is enough.
    fn has_row_that_reports(&self, failure: &Unavailable) -> bool {
        let own = self.repositories.get(path::bytes(self.operand));
        self.entries.is_none()
            && own.is_some_and(|own| own.answer.repository().err() == Some(failure))
    }

    /// The section has to stay then, so that the verdict counts the repository as not checked.
    fn enclosing_reports(&self, failure: &Unavailable) -> bool {
        self.enclosing
            .is_some_and(|enclosing| enclosing.repository().err() == Some(failure))
    }

    fn advice(&self, failure: &Unavailable, options: &Options) -> String {
        let mut entries = self.entries.into_iter().flat_map(Entries::iter);
        let is_root = |(name, entry): (&[u8], &Entry)| {
            let child = path::child(self.operand, name);
            entry.leads_to_dir()
                && !platform::is_network_mount(&child)
                && !options.git.private_dirs.contains(&child)
                && repos::root(self.operand, name, entry).is_some()
        };
        let is_outside = *failure == Unavailable::NoRepository;
        if is_outside && !options.git.repos.is_on() && entries.any(is_root) {
            "; --repos asks the repositories in it".to_owned()
        } else if is_outside && options.git.repos.is_on() {
            let dirs = entries.filter(|(_, entry)| entry.leads_to_dir());
            let dirs: Vec<_> = dirs.map(|(name, _)| name).collect();
            let mut advice = String::new();
            if !dirs.is_empty() {
                advice += ", and no directory in it is a repository";
            }
            if not_looked_into::hold_a_repository(self.operand, &dirs) {
                advice += &format!(" {}", not_looked_into::hint_to_look_deeper(self.operand));
            }
            advice
        } else {
            String::new()
        }
    }
}

/// What stderr has to say of the repositories that `--repos` checked for a section.
pub fn about_repositories(section: &Section, options: &Options, report: &mut Report) {
    if options.view.requires_git {
        for (name, checked) in section.repos.entries_by_name() {
            if let Ok(state) = checked.answer.repository() {
                let about = format!("{}: ", quoted_path(&section.path_of(name)));
                caveats(state, &about, options, report);
            }
        }
    }
    let dir = section.directory.unwrap_or(Path::new("."));
    let submodules = section.answers().flat_map(|answer| &answer.submodules);
    verdict_messages(options).about(&section.repos, dir, submodules.collect(), report);
}

/// Names the unfinished repositories that a filter has left without a row.
pub fn about_repositories_left_out(sections: &[Section], options: &Options, report: &mut Report) {
    let messages = verdict_messages(options);
    for section in sections {
        for (name, checked) in section.unfinished_without_row() {
            messages.about_one_without_row(checked, &section.path_of(name), report);
        }
    }
}

fn verdict_messages(options: &Options) -> Messages {
    Messages {
        gives_verdict: options.view.lists_changes(),
        has_closing_lines: options.style.has_closing_lines,
        rows_have_notes: options.format.describes_repositories(),
        describe: formatter::describe_without_row,
    }
}

fn about_base(failure: &NotCompared, options: &Options, report: &mut Report) {
    let named = |base: &BaseName| match &base.setting {
        Some(setting) => format!("'{}' (from {setting})", visible(&base.name)),
        None => format!("'{}'", visible(&base.name)),
    };
    let reason = match failure {
        NotCompared::NoCommits => return,
        NotCompared::NoTrunk if options.git.is_base_default => return,
        NotCompared::NoTrunk => {
            "there is no main, master or develop to compare with; name a branch with --base=REF"
                .to_owned()
        }
        NotCompared::UnknownBranch(base) => {
            format!("{} names no branch here or on a remote", named(base))
        }
        NotCompared::UnknownRef(base) => {
            format!("{} names no commit in this repository", named(base))
        }
        NotCompared::NotFetched(base) => format!(
            "this partial clone has not fetched the files of {}; to fetch them, run: git diff {}...",
            named(base),
            pasteable(&base.name)
        ),
        NotCompared::NoCommonAncestor { base, is_shallow } => {
            let advice = if *is_shallow {
                " in this shallow clone; run 'git fetch --unshallow'"
            } else {
                ""
            };
            format!("HEAD and {} have no common ancestor{advice}", named(base))
        }
        NotCompared::Git(Unavailable::Timeout(timeout)) => format!(
            "git timed out after {}; raise --git-timeout",
            humantime::format_duration(*timeout)
        ),
        NotCompared::Git(failure) => failure.to_string(),
    };
    let exit = if options.view.requires_git {
        Exit::Failure
    } else {
        Exit::Success
    };
    report.add(exit, format!("--base: {reason}"));
}

fn caveats(state: &RepositoryState, about: &str, options: &Options, report: &mut Report) {
    for restriction in &state.restrictions {
        let effect = match restriction {
            Restriction::Filters { has_edits: false } => continue,
            Restriction::Filters { has_edits: true } => {
                "a filtered file may show a false M; --git-trust lifts this"
            }
            Restriction::Submodules if options.git.repos.is_on() => {
                "edits inside deeper submodules do not show; --git-trust lifts this"
            }
            Restriction::Submodules => {
                "edits inside submodules do not show; --repos or --git-trust lifts this"
            }
            Restriction::VirtualFilesystem => {
                "without core.virtualFilesystem, edits may not show; --git-trust lifts this"
            }
            Restriction::IgnoreRules => {
                "this sparse partial clone lacks a .gitignore, so an ignored file may show as ?; \
                run 'git status' once to fetch it, or add it to the sparse checkout"
            }
        };
        report.notice(format!("{about}git ran restricted: {effect}"));
    }
    for warning in state.warnings.iter().take(MOST_WARNINGS) {
        report.notice(format!("{about}git may have missed changes: {warning}"));
    }
    if let more @ 1.. = state.warnings.len().saturating_sub(MOST_WARNINGS) {
        report.notice(format!(
            "{about}'git status' shows {more} more such messages"
        ));
    }
}
