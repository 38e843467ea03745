//! The closing lines that tell what git found, however tall the listing is.

use std::collections::BTreeMap;

use super::footer::Footer;
use crate::formatter::note::Phrase;
use crate::git::{Answer, committed_files};
use crate::listing::Section;
use crate::system::path;
use crate::text::numerals::counted;

/// `--repos` is suggested for this many repositories among the rows. A single one is common.
const SEVERAL: usize = 2;

pub fn unasked_repositories(footer: &Footer) -> Option<Phrase> {
    let count: usize = footer
        .sections
        .iter()
        .map(|section| section.unasked_repositories)
        .sum();
    if count < SEVERAL || footer.renderer.view.lists_changes() {
        return None;
    }
    Some(Phrase::quiet(format!(
        "{count} repositories (--repos shows their state)"
    )))
}

pub fn untracked(footer: &Footer) -> Vec<Phrase> {
    let mut lines = Vec::new();
    for section in footer.sections {
        // The line replaces a `?` on every row. An ignored directory would have none, so it gets no line.
        if !section.is_untracked || section.git[0].saw_no_change() {
            continue;
        }
        let name = match section.heading() {
            Some(dir) => footer.renderer.quoted_text(path::bytes(dir)),
            None => "this directory".to_owned(),
        };
        lines.push(Phrase::quiet(format!("{name} is untracked as a whole")));
    }
    lines
}

/// `3 files committed since origin/main`, for each base that was compared with.
pub fn committed(footer: &Footer) -> Vec<Phrase> {
    let mut by_base = BTreeMap::<&str, Vec<&Answer>>::new();
    for section in footer.sections {
        // A `--base` from the config file adds no line for files that were named as operands.
        if footer.renderer.is_base_default && !section.is_directory() {
            continue;
        }
        for answer in &section.git {
            if let Ok(state) = answer.repository()
                && let Some(Ok(base)) = &state.base
            {
                by_base.entry(base).or_default().push(answer);
            }
        }
    }
    let mut lines = Vec::new();
    for (base, answers) in by_base {
        let is_whole = answers.iter().any(|answer| answer.is_about_root());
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

/// Says that `dirty` lists nothing because nothing has changed. `None` if a filter left changes
/// out, or if `--repos` has a verdict to give.
pub fn nothing_changed(footer: &Footer) -> Option<Phrase> {
    const NOTHING: &str = "no uncommitted changes";
    if !footer.renderer.view.lists_changes() || !footer.sections.iter().all(is_clean) {
        return None;
    }
    let line = if let [only] = footer.sections
        && only.is_directory()
        && !only.is_one_of_several
    {
        if only.git[0].is_about_root() {
            NOTHING.to_owned()
        } else {
            format!("{NOTHING} in this directory; the rest was not checked")
        }
    } else {
        let names = names_of_operands(footer);
        footer.list(&format!("{NOTHING} in "), &names, names.len(), "")
    };
    Some(Phrase::quiet(line))
}

fn is_clean(section: &Section) -> bool {
    section.rows.is_empty()
        && section.git.iter().all(|answer| answer.is_clean())
        && section.repos.checked().next().is_none()
        && section.repos.not_looked_into.is_empty()
}

/// A directory is named as it was typed, and any other operand by its path in the repository.
fn names_of_operands(footer: &Footer) -> Vec<String> {
    let mut names = Vec::new();
    for section in footer.sections {
        if let Some(dir) = section.directory {
            names.push(footer.renderer.quoted_text(path::bytes(dir)));
            continue;
        }
        for answer in &section.git {
            let path: &[u8] = if answer.is_about_root() {
                b"."
            } else {
                &answer.path
            };
            names.push(footer.renderer.quoted_text(path));
        }
    }
    names
}
