//! The closing lines of `--repos`: the verdict, and what it does not cover.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::ptr;

use super::footer::Footer;
use crate::formatter::note::{Phrase, repository};
use crate::git::{Answer, RepositoryState, Unchecked};
use crate::listing::{Section, hint_to_look_deeper};
use crate::system::path;
use crate::text::numerals::counted;
use crate::text::width;

/// Remotes are never contacted, so the verdict rests on what was last fetched from them.
const AS_OF: &str = "(as of the last fetch)";

/// `api/: on main, 1 unpushed`, for each repository that was checked and has no row. `dirty` leaves
/// out the finished ones, as it does among the rows.
pub fn enclosing(footer: &Footer) -> Vec<Phrase> {
    let mut lines = Vec::new();
    for section in footer.sections {
        let Some(enclosing) = section.enclosing else {
            continue;
        };
        let answer = enclosing.answer;
        if footer.renderer.view.lists_changes() && !answer.is_unfinished() {
            continue;
        }
        let label = if section.is_one_of_several {
            directory_label(footer, enclosing.root)
        } else {
            "this repository".to_owned()
        };
        let line = |state| Phrase::join(": ", [Phrase::normal(&label), state]);
        let state = repository::enclosing(answer);
        let whole = line(state.clone());
        if whole.width_to_last_urgent(footer.renderer.ellipsis) <= footer.renderer.edge() {
            lines.push(whole);
        } else {
            lines.push(line(state.urgent_part()));
        }
    }
    lines
}

/// The verdict of `dirty --repos`, and then what it does not cover.
pub fn verdict_lines(footer: &Footer) -> Vec<Phrase> {
    let mut lines = verdict(footer);
    lines.extend(unchecked(footer));
    if has_rows_in_unchecked_repository(footer) {
        let line = "not checked: commits of the repository around them";
        lines.push(Phrase::normal(line));
    }
    lines.extend(not_looked_into(footer));
    lines.extend(submodules(footer));
    lines
}

/// `14 repositories, 3 unfinished; 1 misses a worktree (as of the last fetch)`, on several lines
/// where one is too short.
fn verdict(footer: &Footer) -> Vec<Phrase> {
    let sections = footer.sections.iter();
    let mut answers: Vec<_> = sections.flat_map(Section::checked_repositories).collect();
    // A link and its target are one repository.
    let root = |answer: &&'_ Answer| answer.repository().ok().map(|state| state.root.clone());
    answers.sort_by_cached_key(root);
    answers.dedup_by(|a, b| root(a).is_some() && root(a) == root(b));
    if answers.is_empty() {
        return Vec::new();
    }
    let count = |holds: fn(&Answer) -> bool| answers.iter().filter(|answer| holds(answer)).count();
    let in_doubt = count(Answer::is_in_doubt);
    let all = counted(answers.len(), "repository", "repositories");
    let mut clauses = vec![match count(Answer::is_unfinished) {
        0 if in_doubt > 0 => all,
        0 => format!("{all}, nothing unfinished"),
        unfinished => format!("{all}, {unfinished} unfinished"),
    }];
    if in_doubt > 0 {
        clauses.push(format!("{in_doubt} could not be checked"));
    }
    let missing = count(misses_a_worktree);
    if missing > 0 {
        clauses.push(counted(missing, "misses a worktree", "miss a worktree"));
    }
    let one_line = format!("{} {AS_OF}", clauses.join("; "));
    if width::of(&one_line) <= footer.renderer.edge() {
        return vec![Phrase::normal(one_line)];
    }
    clauses.push(AS_OF.to_owned());
    clauses.into_iter().map(Phrase::normal).collect()
}

fn misses_a_worktree(answer: &Answer) -> bool {
    let worktrees = answer.local_work().map(|(_, work)| &work.worktrees);
    matches!(worktrees, Some(Ok(others)) if others.not_found > 0)
}

/// `not checked: hal/, zephyr/ (remote not tracked)`, for each reason.
fn unchecked(footer: &Footer) -> Vec<Phrase> {
    let mut by_reason = BTreeMap::<Unchecked, Vec<String>>::new();
    for section in footer.sections {
        for (name, answer) in &section.repositories {
            for what in answer.unchecked() {
                let label = footer.directory_label(section, name);
                by_reason.entry(what).or_default().push(label);
            }
        }
        if let Some(enclosing) = section.enclosing {
            for what in enclosing.answer.unchecked() {
                let label = directory_label(footer, enclosing.root);
                by_reason.entry(what).or_default().push(label);
            }
        }
    }
    let line = |(what, mut names): (Unchecked, Vec<String>)| {
        names.sort_unstable();
        let reason = format!(" ({})", what.reason());
        Phrase::normal(footer.list("not checked: ", &names, names.len(), &reason))
    };
    by_reason.into_iter().map(line).collect()
}

/// Whether the checked repositories lie inside one that the verdict does not cover, as those in
/// `~/code` do if the home directory is a repository.
fn has_rows_in_unchecked_repository(footer: &Footer) -> bool {
    let is_checked = |state: &RepositoryState| {
        footer
            .sections
            .iter()
            .flat_map(Section::checked_repositories)
            .flat_map(Answer::repository)
            .any(|checked| ptr::eq(checked, state))
    };
    footer.sections.iter().any(|section| {
        section.is_directory()
            && !section.repositories.is_empty()
            && !section.states().all(is_checked)
    })
}

/// A line for each directory where a look one level deeper finds more, and one for all the others.
fn not_looked_into(footer: &Footer) -> Vec<Phrase> {
    let mut by_ending = BTreeMap::<String, Vec<String>>::new();
    for section in footer.sections {
        let ending = match section.directory {
            Some(dir) if section.has_repositories_deeper => {
                format!(" {}", hint_to_look_deeper(dir))
            }
            _ => String::new(),
        };
        for name in &section.not_looked_into {
            let label = footer.directory_label(section, name);
            by_ending.entry(ending.clone()).or_default().push(label);
        }
    }
    let line = |(ending, names): (String, Vec<String>)| {
        Phrase::normal(footer.list("not looked into: ", &names, names.len(), &ending))
    };
    by_ending.into_iter().map(line).collect()
}

fn submodules(footer: &Footer) -> Option<Phrase> {
    let answers = footer.sections.iter().flat_map(Section::answers);
    let roots: BTreeSet<_> = answers.flat_map(|answer| &answer.submodules).collect();
    let ending = match roots.len() {
        0 => return None,
        1 => " (a submodule)",
        _ => " (submodules)",
    };
    let names: Vec<_> = roots
        .iter()
        .map(|root| directory_label(footer, root))
        .collect();
    let line = footer.list("not looked into: ", &names, names.len(), ending);
    Some(Phrase::normal(line))
}

fn directory_label(footer: &Footer, dir: &Path) -> String {
    let dir = path::bytes(dir);
    let without_slash = dir.strip_suffix(b"/").unwrap_or(dir);
    footer.renderer.quoted_text(without_slash) + "/"
}
