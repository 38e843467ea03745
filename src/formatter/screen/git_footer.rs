//! The closing lines that tell what git found, however tall the listing is.

use std::collections::BTreeMap;

use super::footer::Footer;
use super::repos_footer;
use crate::formatter::note::Phrase;
use crate::git::{Answer, committed_files};
use crate::listing::Section;
use crate::system::path;
use crate::text::numerals::counted;

/// One child that is a repository is nothing unusual.
const SEVERAL: usize = 2;

pub fn lines(footer: &Footer) -> Vec<Phrase> {
    let sections = || footer.sections.iter();
    let mut lines: Vec<_> = sections().filter_map(|it| untracked(footer, it)).collect();
    lines.extend(committed(footer));
    lines.extend(repos_footer::enclosing(footer));
    if footer.renderer.view.lists_changes() {
        lines.extend(nothing_changed(footer));
        lines.extend(repos_footer::verdict_lines(footer));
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
            && section.checked_repositories().next().is_none()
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
