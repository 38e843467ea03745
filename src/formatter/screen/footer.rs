//! The lines below a listing on a terminal, about what cannot be seen.

use crate::entry::Referent;
use crate::formatter::note::repository;
use crate::formatter::renderer::Renderer;
use crate::git::{Branch, RepositoryState, ShownMark, Unavailable};
use crate::listing::Section;
use crate::system::path;
use crate::text::numerals::{counted, with_commas};
use crate::text::width::{self, clip};

/// No line has room for more labels than this.
pub(super) const MOST_LABELS: usize = 100;

pub fn left_out(sections: &[Section]) -> Option<String> {
    let count: usize = sections.iter().map(|section| section.left_out).sum();
    (count > 0).then(|| format!("{} more left out by --top", with_commas(count)))
}

pub fn entries(count: usize) -> String {
    counted(count, "entry", "entries")
}

/// The `count` of entries, and how many names a long series took out of the grid.
pub fn with_folded(count: &str, folded: usize) -> String {
    let folded = with_commas(folded);
    format!("{count}; {folded} not named (--table shows every name)")
}

pub struct Footer<'a> {
    pub renderer: &'a Renderer<'a>,
    pub sections: &'a [Section<'a>],
}

/// What stands above the closing lines.
#[derive(Default)]
pub struct Above<'a> {
    /// The sections that were written as grids.
    pub grids: Vec<&'a Section<'a>>,
    /// The first line is out of sight.
    pub scrolls: bool,
    /// A series gets a line even without a fault.
    pub sums_up_series: bool,
    /// The line that counts the entries, if their layout calls for one.
    pub count_line: Option<String>,
    /// The `--branch` line, if it has found no place there.
    pub owed_branch: Option<&'a Branch>,
}

impl<'a> Footer<'a> {
    /// `hidden (-a): M .env, ? .gitignore`.
    pub fn hidden_changes(&self) -> Option<String> {
        let mut labels = Vec::new();
        for section in self.sections {
            for &(name, mark) in &section.hidden_changes {
                labels.push(self.label(section, name, Some(mark)));
            }
        }
        self.list_any("hidden (-a): ", &labels)
    }

    pub fn broken_links(&self, sections: impl Iterator<Item = &'a Section<'a>>) -> Option<String> {
        let mut labels = Vec::new();
        for section in sections {
            for row in section.rows.unordered() {
                if row.entry.referent() == Referent::Broken {
                    labels.push(self.label(section, row.name, None));
                }
            }
        }
        labels.sort_unstable();
        let plural = if labels.len() == 1 { "" } else { "s" };
        self.list_any(&format!("broken link{plural}: "), &labels)
    }

    pub fn missing_marks(&self) -> Option<String> {
        const LINE: &str = "network mount, no git marks (try wodilist dirty, or set git.timeout)";
        let in_repository = Unavailable::OnNetwork {
            is_in_repository: true,
        };
        let lacks_marks = self
            .sections
            .iter()
            .flat_map(|section| &section.git)
            .any(|answer| answer.repository().err() == Some(&in_repository));
        lacks_marks.then(|| LINE.to_owned())
    }

    /// `merge in progress`, with the repository's name where there are several.
    pub fn operations(&self) -> Option<String> {
        let mut repositories: Vec<&RepositoryState> =
            self.sections.iter().flat_map(Section::states).collect();
        repositories.sort_by_key(|state| &state.root);
        repositories.dedup_by_key(|state| &state.root);
        let mut operations = Vec::new();
        for state in &repositories {
            let Some(operation) = state.branch.operation else {
                continue;
            };
            let mut text = repository::in_progress(operation);
            if repositories.len() > 1 {
                let name = path::base_name(path::bytes(&state.root));
                text += &format!(" in {}", self.renderer.quoted_text(name));
            }
            operations.push(text);
        }
        self.list_any("", &operations)
    }

    /// `3 of 793 entries have changes, 244 ignored`, for the one section.
    pub fn below_overview(&self) -> Option<String> {
        let section = &self.sections[0];
        let entries = entries(section.entry_count());
        let mut line = match section.count(|row| row.mark.is_some()) {
            0 => entries,
            1 => format!("1 of {entries} has changes"),
            changed => format!("{} of {entries} have changes", with_commas(changed)),
        };
        let checked = section.repos.entries.values();
        let unknown = checked
            .filter_map(|checked| checked.verdict.failure())
            .count();
        for (count, what) in [
            (section.unfinished_repositories(), "unfinished"),
            (unknown, "unknown"),
            (section.count(|row| row.is_ignored), "ignored"),
        ] {
            if count > 0 {
                line += &format!(", {} {what}", with_commas(count));
            }
        }
        // Names that are missing from the grid are mentioned even with `--no-footer`.
        let folded = section.folded();
        if folded > 0 {
            return Some(with_folded(&line, folded));
        }
        if !self.renderer.style.has_closing_lines {
            return None;
        }
        let with_hint = format!("{line} (--table shows all)");
        if width::of(&with_hint) <= self.renderer.edge() {
            Some(with_hint)
        } else {
            Some(line)
        }
    }

    pub(super) fn directory_label(&self, section: &Section, name: &[u8]) -> String {
        self.label(section, name.strip_suffix(b"/").unwrap_or(name), None) + "/"
    }

    /// `M src/main.rs`: how a closing line names an entry of `section`.
    pub(super) fn label(&self, section: &Section, name: &[u8], mark: Option<ShownMark>) -> String {
        let path = [&section.qualifier(), name].concat();
        let name = self.renderer.quoted_text(&path);
        match mark {
            Some(mark) => format!("{} {name}", mark.letter()),
            None => name,
        }
    }

    pub(super) fn list_any(&self, lead: &str, labels: &[String]) -> Option<String> {
        if labels.is_empty() {
            return None;
        }
        Some(self.list(lead, labels, labels.len(), ""))
    }

    /// As many labels as fit after `lead`, and how many of `total` that leaves out. Then comes
    /// the `ending`, unless that leaves no room for the first label.
    pub fn list(&self, lead: &str, labels: &[String], total: usize, ending: &str) -> String {
        let parts = |shown: usize| {
            let rest = match total.saturating_sub(shown) {
                0 => ending.to_owned(),
                more => format!(" +{more} more{ending}"),
            };
            (format!("{lead}{}", labels[..shown].join(", ")), rest)
        };
        let edge = self.renderer.edge();
        let fits = |(names, rest): &(String, String)| width::of(names) + width::of(rest) <= edge;
        let longest = (1..=labels.len().min(MOST_LABELS)).map(parts).rfind(fits);
        if longest.is_none() && !ending.is_empty() {
            return self.list(lead, labels, total, "");
        }
        let (names, rest) = longest.unwrap_or_else(|| parts(labels.len().min(1)));
        let room = edge.saturating_sub(width::of(&rest));
        clip(&names, room, self.renderer.ellipsis).into_owned() + &rest
    }
}
