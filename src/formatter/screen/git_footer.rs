//! The closing lines that tell what git found, however tall the listing is.

use std::collections::{BTreeMap, BTreeSet};

use super::footer::Footer;
use crate::formatter::note::Phrase;
use crate::git::{Answer, Unchecked, committed_files};
use crate::listing::{Section, hint_to_look_deeper};
use crate::system::path;
use crate::text::numerals::counted;
use crate::text::width;

/// One child that is a repository is nothing unusual.
const SEVERAL: usize = 2;

/// What a remote holds now cannot be known without a network.
const AS_OF: &str = "(as of the last fetch)";

pub fn lines(footer: &Footer) -> Vec<Phrase> {
    let sections = || footer.sections.iter();
    let mut lines: Vec<_> = sections().filter_map(|it| untracked(footer, it)).collect();
    lines.extend(committed(footer));
    if footer.renderer.view.lists_changes() {
        lines.extend(nothing_changed(footer));
        lines.extend(verdict(footer));
        lines.extend(unchecked(footer));
        // "Nothing unfinished" covers only the listed repositories. Say so if we stand inside another.
        if sections().any(has_repositories_inside_another) {
            let line = "not checked: commits of the repository around them";
            lines.push(Phrase::normal(line));
        }
        lines.extend(sections().filter_map(|it| not_looked_into(footer, it)));
        lines.extend(submodules(footer));
    } else if let count @ SEVERAL.. = sections().map(|it| it.unasked_repositories).sum() {
        let line = format!("{count} repositories (--repos shows their state)");
        lines.push(Phrase::quiet(line));
    }
    lines
}

fn untracked(footer: &Footer, section: &Section) -> Option<Phrase> {
    let name = match section.heading() {
        // The line stands in for marks, and an ignored directory has none.
        _ if !section.is_untracked || section.git[0].saw_no_change => return None,
        Some(dir) => footer.renderer.quoted_text(path::bytes(dir)),
        None => "this directory".to_owned(),
    };
    Some(Phrase::quiet(format!("{name} is untracked as a whole")))
}

/// `3 files committed since origin/main`, for each base that was compared with.
fn committed(footer: &Footer) -> Vec<Phrase> {
    let mut by_base = BTreeMap::<&str, Vec<&Answer>>::new();
    let sections = footer.sections.iter();
    // A default is for listings of directories.
    let sections = sections.filter(|it| it.is_directory() || !footer.renderer.is_base_default);
    for answer in sections.flat_map(|it| &it.git) {
        if let Ok(state) = answer.repository()
            && let Some(Ok(base)) = &state.base
        {
            by_base.entry(base).or_default().push(answer);
        }
    }
    let mut lines = Vec::new();
    for (base, answers) in by_base {
        let is_whole = answers.iter().any(|it| it.is_about_root());
        let place = if is_whole { "" } else { " here" };
        let what = match committed_files(answers) {
            0 if footer.renderer.is_base_default => continue,
            0 => "nothing".to_owned(),
            files => counted(files as usize, "file", "files"),
        };
        lines.push(format!("{what} committed{place} since {base}"));
    }
    lines.into_iter().map(Phrase::quiet).collect()
}

/// Why `dirty` lists nothing, unless that is a filter's doing or `--repos` has more to say.
fn nothing_changed(footer: &Footer) -> Option<Phrase> {
    const NOTHING: &str = "no uncommitted changes";
    let mut places = Vec::new();
    for section in footer.sections {
        let is_clean = section.rows.is_empty()
            && section.git.iter().all(|it| it.is_clean())
            && section.repositories.is_empty()
            && section.not_looked_into.is_empty();
        if !is_clean {
            return None;
        }
        match section.directory {
            Some(dir) => places.push(path::bytes(dir)),
            None => {
                let paths = section.git.iter().map(|it| &*it.path);
                places.extend(paths.map(|it| if it.is_empty() { b"." } else { it }));
            }
        }
    }
    let line = match footer.sections {
        [] => return None,
        [only] if only.is_directory() && !only.is_one_of_several => {
            match only.git[0].is_about_root() {
                true => NOTHING.to_owned(),
                false => format!("{NOTHING} in this directory; the rest was not checked"),
            }
        }
        _ => {
            let names = Vec::from_iter(places.iter().map(|it| footer.renderer.quoted_text(it)));
            footer.list(&format!("{NOTHING} in "), &names, names.len(), "")
        }
    };
    Some(Phrase::quiet(line))
}

/// `14 repositories, 3 unfinished; 1 misses a worktree (as of the last fetch)`, on several lines
/// where one is too short.
fn verdict(footer: &Footer) -> Vec<Phrase> {
    let sections = footer.sections.iter();
    let mut answers = Vec::from_iter(sections.flat_map(|it| it.repositories.values().copied()));
    // A link and its target are one repository.
    let root = |answer: &&'_ Answer| answer.repository().ok().map(|it| it.root.clone());
    answers.sort_by_cached_key(root);
    answers.dedup_by(|a, b| root(a).is_some() && root(a) == root(b));
    if answers.is_empty() {
        return Vec::new();
    }
    let count = |holds: fn(&Answer) -> bool| answers.iter().filter(|it| holds(it)).count();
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
    if let missing @ 1.. = count(misses_a_worktree) {
        clauses.push(counted(missing, "misses a worktree", "miss a worktree"));
    }
    let joined = format!("{} {AS_OF}", clauses.join("; "));
    clauses.push(AS_OF.to_owned());
    if width::of(&joined) <= footer.renderer.edge() {
        clauses = vec![joined];
    }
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
    }
    let line = |(what, mut names): (Unchecked, Vec<String>)| {
        names.sort_unstable();
        let reason = format!(" ({})", what.reason());
        Phrase::normal(footer.list("not checked: ", &names, names.len(), &reason))
    };
    by_reason.into_iter().map(line).collect()
}

fn has_repositories_inside_another(section: &Section) -> bool {
    section.is_directory() && section.states().next().is_some() && !section.repositories.is_empty()
}

fn not_looked_into(footer: &Footer, section: &Section) -> Option<Phrase> {
    let label = |name: &&[u8]| footer.directory_label(section, name);
    let names: Vec<_> = section.not_looked_into.iter().map(label).collect();
    if names.is_empty() {
        return None;
    }
    let hint = section.directory.map(hint_to_look_deeper);
    let ending = hint.map(|it| format!(" {it}")).unwrap_or_default();
    let line = footer.list("not looked into: ", &names, names.len(), &ending);
    Some(Phrase::normal(line))
}

fn submodules(footer: &Footer) -> Option<Phrase> {
    let answers = footer.sections.iter().flat_map(Section::answers);
    let roots = BTreeSet::from_iter(answers.flat_map(|it| &it.submodules));
    let ending = match roots.len() {
        0 => return None,
        1 => " (a submodule)",
        _ => " (submodules)",
    };
    let label = |root| footer.renderer.quoted_text(path::bytes(root)) + "/";
    let names = Vec::from_iter(roots.iter().map(|it| label(it)));
    let line = footer.list("not looked into: ", &names, names.len(), ending);
    Some(Phrase::normal(line))
}
