//! The closing lines of `--repos`: the verdict, and what it does not cover.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::ptr;

use super::footer::Footer;
use crate::formatter::note::{self, Phrase};
use crate::git::RepositoryState;
use crate::listing::Section;
use crate::repos::not_looked_into::hint_to_look_deeper;
use crate::repos::{Checked, Tally, Unchecked};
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
        for enclosing in &section.repos.enclosing {
            if footer.renderer.view.lists_changes() && !enclosing.checked.is_unfinished() {
                continue;
            }
            let label = if section.is_one_of_several {
                directory_label(footer, enclosing.root)
            } else {
                "this repository".to_owned()
            };
            let line = |state| Phrase::join(": ", [Phrase::normal(&label), state]);
            let state = note::verdict::without_row(&enclosing.checked);
            let whole = line(state.clone());
            if whole.width_to_last_urgent(footer.renderer.ellipsis) <= footer.renderer.edge() {
                lines.push(whole);
            } else {
                lines.push(line(state.urgent_part()));
            }
        }
    }
    lines
}

/// `unfinished, but filtered out: api/, web/`.
pub fn left_out(footer: &Footer) -> Option<Phrase> {
    let mut labels = Vec::new();
    for section in footer.sections {
        for (name, _) in section.unfinished_without_row() {
            labels.push(footer.directory_label(section, name));
        }
    }
    let line = footer.list_any("unfinished, but filtered out: ", &labels)?;
    Some(Phrase::normal(line))
}

/// The verdict of `dirty --repos`, and then what it does not cover.
pub fn verdict_lines(footer: &Footer) -> Vec<Phrase> {
    if !footer.renderer.view.lists_changes() {
        return Vec::new();
    }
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
    let tally = Tally::of(all_checked(footer));
    if tally.repositories == 0 {
        return Vec::new();
    }
    let all = counted(tally.repositories, "repository", "repositories");
    let mut clauses = vec![match tally.unfinished {
        0 if tally.in_doubt > 0 => all,
        0 => format!("{all}, nothing unfinished"),
        unfinished => format!("{all}, {unfinished} unfinished"),
    }];
    if tally.in_doubt > 0 {
        clauses.push(format!("{} could not be checked", tally.in_doubt));
    }
    if let missing @ 1.. = tally.missing_a_worktree {
        clauses.push(counted(missing, "misses a worktree", "miss a worktree"));
    }
    let one_line = format!("{} {AS_OF}", clauses.join("; "));
    if width::of(&one_line) <= footer.renderer.edge() {
        return vec![Phrase::normal(one_line)];
    }
    clauses.push(AS_OF.to_owned());
    clauses.into_iter().map(Phrase::normal).collect()
}

fn all_checked<'a>(footer: &Footer<'a>) -> impl Iterator<Item = &'a Checked<'a>> {
    let sections = footer.sections.iter();
    sections.flat_map(|section| section.repos.checked())
}

/// `not checked: hal/, zephyr/ (remote not tracked)`, for each reason.
fn unchecked(footer: &Footer) -> Vec<Phrase> {
    let mut by_reason = BTreeMap::<Unchecked, Vec<String>>::new();
    for section in footer.sections {
        for (name, checked) in &section.repos.entries {
            for what in checked.verdict.unchecked() {
                let label = footer.directory_label(section, name);
                by_reason.entry(what).or_default().push(label);
            }
        }
        for enclosing in &section.repos.enclosing {
            for what in enclosing.checked.verdict.unchecked() {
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
        all_checked(footer)
            .flat_map(|checked| checked.answer.repository())
            .any(|checked| ptr::eq(checked, state))
    };
    footer.sections.iter().any(|section| {
        section.is_directory()
            && !section.repos.entries.is_empty()
            && !section.states().all(is_checked)
    })
}

/// A line for each directory where a look one level deeper finds more, and one for all the others.
fn not_looked_into(footer: &Footer) -> Vec<Phrase> {
    let mut by_ending = BTreeMap::<String, Vec<String>>::new();
    for section in footer.sections {
        let ending = match section.directory {
            Some(dir) if section.repos.has_repositories_deeper => {
                format!(" {}", hint_to_look_deeper(dir))
            }
            _ => String::new(),
        };
        for name in &section.repos.not_looked_into {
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
