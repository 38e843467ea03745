//! The closing lines that tell what git found, however tall the listing is.

use std::collections::BTreeMap;

use super::footer::Footer;
use crate::formatter::color::Tone;
use crate::formatter::note::Phrase;
use crate::git::{Answer, LocalWork, Unpushed};
use crate::listing::{Section, Source, hint_to_look_deeper};
use crate::system::path;
use crate::text::numerals::counted;
use crate::text::width;

/// One child that is a repository is nothing unusual.
const SEVERAL: usize = 2;

pub fn lines(footer: &Footer) -> Vec<Phrase> {
    let mut lines = Vec::from_iter(
        footer
            .sections
            .iter()
            .filter_map(|it| untracked(footer, it)),
    );
    lines.extend(committed(footer));
    if footer.renderer.view.lists_changes() {
        lines.extend(verdict(footer));
        lines.extend(footer.sections.iter().find_map(own_repository_unchecked));
        lines.extend(
            footer
                .sections
                .iter()
                .filter_map(|it| not_looked_into(footer, it)),
        );
    } else if let count @ SEVERAL.. = footer
        .sections
        .iter()
        .map(|it| it.unasked_repositories)
        .sum()
    {
        lines.push(Phrase::quiet(format!(
            "{count} repositories (--repos shows their state)"
        )));
    }
    lines
}

fn untracked(footer: &Footer, section: &Section) -> Option<Phrase> {
    let name = match section.heading() {
        _ if !section.is_untracked => return None,
        Some(dir) => footer.renderer.quoted_text(path::bytes(dir)),
        None => "this directory".to_owned(),
    };
    Some(Phrase::quiet(format!("{name} is untracked as a whole")))
}

/// `3 files committed since origin/main`, for each base that was compared with.
fn committed(footer: &Footer) -> Vec<Phrase> {
    let mut by_base = BTreeMap::<&str, (usize, bool)>::new();
    for answer in footer.sections.iter().flat_map(|it| &it.git) {
        if let Ok(state) = answer.repository()
            && let Some(Ok(base)) = &state.base
        {
            let (files, is_whole) = by_base.entry(base).or_default();
            *files += answer.committed.count() as usize;
            *is_whole |= answer.is_about_root();
        }
    }
    let line = |(base, (files, is_whole))| {
        let what = match files {
            0 if footer.renderer.is_base_default => return None,
            0 => "nothing".to_owned(),
            _ => counted(files, "file", "files"),
        };
        let place = if is_whole { "" } else { " here" };
        Some(Phrase::quiet(format!(
            "{what} committed{place} since {base}"
        )))
    };
    by_base.into_iter().filter_map(line).collect()
}

/// `14 repositories, 3 unfinished; 1 has no remote`, on several lines where one is too short.
fn verdict(footer: &Footer) -> Vec<Phrase> {
    let mut answers = Vec::from_iter(
        footer
            .sections
            .iter()
            .flat_map(|it| it.repositories.values().copied()),
    );
    // A link and its target are one repository.
    let root = |answer: &&'_ Answer| answer.repository().ok().map(|it| it.root.clone());
    answers.sort_by_cached_key(root);
    answers.dedup_by(|a, b| root(a).is_some() && root(a) == root(b));
    if answers.is_empty() {
        return Vec::new();
    }
    let count = |holds: fn(&Answer) -> bool| answers.iter().filter(|it| holds(it)).count();
    let unknown = count(|it| it.failure().is_some());
    let all = counted(answers.len(), "repository", "repositories");
    let first = match count(Answer::is_unfinished) {
        0 if unknown > 0 => all,
        0 => format!("{all}, nothing unfinished"),
        unfinished => format!("{all}, {unfinished} unfinished"),
    };
    let with = |holds: fn(&LocalWork) -> bool| {
        answers
            .iter()
            .filter_map(|it| it.local_work())
            .filter(|(_, work)| holds(work))
            .count()
    };
    let doubts = [
        (unknown, "could not be checked", "could not be checked"),
        (
            with(|it| matches!(it.unpushed, Unpushed::NoRemote)),
            "has no remote",
            "have no remote",
        ),
        (
            with(|it| matches!(it.unpushed, Unpushed::RemoteNotTracked)),
            "does not track its remote",
            "do not track their remotes",
        ),
        (
            with(|it| it.worktrees.as_ref().is_ok_and(|it| it.not_found > 0)),
            "misses a worktree",
            "miss a worktree",
        ),
    ];
    let doubts = doubts
        .into_iter()
        .filter(|it| it.0 > 0)
        .map(|(count, one, many)| counted(count, one, many));
    let clauses = Vec::from_iter([first].into_iter().chain(doubts));
    let joined = clauses.join("; ");
    let lines = if width::of(&joined) <= footer.renderer.edge() {
        vec![joined]
    } else {
        clauses
    };
    lines
        .into_iter()
        .map(|it| Phrase::new(Tone::Normal, it))
        .collect()
}

/// The verdict is about the rows, and must not pass for one on the repository that holds them.
fn own_repository_unchecked(section: &Section) -> Option<Phrase> {
    let is_inside =
        matches!(section.source, Source::Directory { .. }) && section.states().next().is_some();
    (is_inside && !section.repositories.is_empty()).then(|| {
        Phrase::new(
            Tone::Normal,
            "not checked: commits of the repository around them",
        )
    })
}

fn not_looked_into(footer: &Footer, section: &Section) -> Option<Phrase> {
    let names = Vec::from_iter(
        section
            .not_looked_into
            .iter()
            .map(|name| footer.directory_label(section, name)),
    );
    if names.is_empty() {
        return None;
    }
    let hint = match section.source {
        Source::Directory { path: dir, .. } => format!(" {}", hint_to_look_deeper(dir)),
        Source::Operands { .. } => String::new(),
    };
    Some(Phrase::new(
        Tone::Normal,
        footer.list_before("not looked into: ", &names, names.len(), &hint),
    ))
}
