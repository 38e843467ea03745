//! The words at the end of a row, and how they give way to the edge of the screen.

mod path_list;
mod phrase;
pub mod repository;
mod series;

use path_list::PathList;
pub use path_list::Paths;
pub use phrase::Phrase;

use super::color::Tone;
use super::renderer::Renderer;
use crate::entry::Referent;
use crate::listing::{Row, Section};
use crate::scorer::{Score, Signal};
use crate::text::width::Ellipsis;

/// Between the parts of a note.
const GAP: &str = "  ";

const BROKEN: &str = " (broken)";

/// A branch name is cut to this, at most, to make room for a changed path.
const SHORT_BRANCH: usize = 12;
/// And to this, to make room for the reasons why a repository is unfinished.
const SHORTEST_BRANCH: usize = 5;

/// Its parts, from left to right. Any of them may be empty.
#[derive(Default)]
pub struct Note {
    why: Phrase,
    repository: Phrase,
    paths: Option<PathList>,
    staged: Phrase,
    /// Where a link leads, or what a series holds.
    end: Phrase,
    is_broken_link: bool,
    ellipsis: Ellipsis,
}

impl Note {
    pub fn of(renderer: &Renderer, row: &Row, section: &Section, paths: Paths) -> Option<Self> {
        let (link, series) = (row.entry.link.as_deref(), section.series(row));
        let head = section.extra(row).and_then(|extra| extra.head.as_ref());
        let answer = section.repository(row);
        let has_git = row.change.is_some() || row.committed.is_some() || row.inside.is_some();
        let is_repository = head.is_some() || answer.is_some();
        if !(has_git || is_repository || link.is_some() || series.is_some() || renderer.style.why) {
            return None;
        }

        let mut note = Self {
            ellipsis: renderer.ellipsis,
            ..Self::default()
        };
        if renderer.style.why {
            note.why = why(row.score);
        }
        if let Some(series) = series {
            note.end = Phrase::quiet(series::contents(series, renderer.ellipsis));
            return Some(note);
        }
        let repository = answer.map(repository::row).or(head.map(repository::head));
        note.repository = repository.unwrap_or_default();
        note.paths = match row.shown_mark() {
            Some(_) => PathList::of_changes(renderer, row, paths),
            None if answer.is_none() => PathList::of_last_work(renderer, row),
            None => None,
        };
        if let Some(staged) = row.change.and_then(|it| it.staged)
            && renderer.on_terminal
            && row.mark.is_some()
            && note.paths.is_none()
        {
            note.staged = Phrase::quiet(staged.name());
        }
        if let Some(link) = link {
            note.end = Phrase::quiet(format!("-> {}", renderer.quoted_text(&link.target)));
            note.is_broken_link = link.referent == Referent::Broken;
        }
        Some(note)
    }

    /// The room in which nothing has to be cut, though further paths may only be counted.
    pub fn whole_width(&self) -> usize {
        let first_path = self.paths.as_ref().map(PathList::with_first_path);
        self.assemble(self.repository.clone(), first_path).width() + self.broken_link_suffix().len()
    }

    /// The room that a repository's `1 unpushed, 1 stash` takes by itself.
    pub fn warnings_width(&self) -> usize {
        self.repository.urgent_part().width()
    }

    /// What fits `room`, and what goes on the next line. A terminal gets a link's target whole,
    /// since its end is what tells one from another.
    pub fn fitted(mut self, room: usize, on_terminal: bool) -> (Phrase, Option<Phrase>) {
        let mut next_line = None;
        if on_terminal && !self.end.is_empty() && self.whole_width() > room {
            let suffix = Phrase::new(Tone::Urgent, self.broken_link_suffix());
            next_line = Some(Phrase::join("", [std::mem::take(&mut self.end), suffix]));
            self.is_broken_link = false;
        }
        (self.clipped(room, on_terminal), next_line)
    }

    fn clipped(&self, room: usize, on_terminal: bool) -> Phrase {
        let ellipsis = self.ellipsis;
        // That a link is broken matters more than the end of its target.
        let for_text = room.saturating_sub(self.broken_link_suffix().len());
        let mut repository = self.repository.clone();
        let mut for_paths = usize::MAX;
        if on_terminal {
            let width = |it: &Phrase, paths| self.assemble(it.clone(), paths).width();
            let excess = |it: &Phrase, paths| width(it, paths).saturating_sub(for_text);
            let first_path = self.paths.as_ref().map(PathList::with_first_path);
            repository.shorten_branches(excess(&repository, first_path), SHORT_BRANCH, ellipsis);
            repository.shorten_branches(excess(&repository, None), SHORTEST_BRANCH, ellipsis);
            if repository.width_to_last_urgent(ellipsis) > for_text {
                repository = self.repository.urgent_part();
                repository.shorten_branches(excess(&repository, None), SHORTEST_BRANCH, ellipsis);
            }
            let others = width(&repository, None);
            for_paths = for_text.saturating_sub(others + if others > 0 { GAP.len() } else { 0 });
        }
        let paths = self.paths.as_ref().map(|it| it.fitted(for_paths));
        let text = self.assemble(repository, paths).clipped(for_text, ellipsis);
        let suffix = if text.is_empty() {
            self.broken_link_suffix().trim_start()
        } else {
            self.broken_link_suffix()
        };
        Phrase::join("", [text, Phrase::new(Tone::Urgent, suffix)]).clipped(room, ellipsis)
    }

    fn assemble(&self, repository: Phrase, paths: Option<Phrase>) -> Phrase {
        let (why, staged, end) = (self.why.clone(), self.staged.clone(), self.end.clone());
        let parts = [why, repository, paths.unwrap_or_default(), staged, end];
        Phrase::join(GAP, parts)
    }

    fn broken_link_suffix(&self) -> &'static str {
        if self.is_broken_link { BROKEN } else { "" }
    }
}

/// `150 = modified 100 + last hour 50`.
pub fn why(score: Score) -> Phrase {
    let part = |signal: Signal| format!("{} {}", signal.label(), signal.points());
    let parts = Vec::from_iter(score.signals().map(part));
    Phrase::quiet(match &*parts {
        [] => "0".to_owned(),
        _ => format!("{} = {}", score.total(), parts.join(" + ")),
    })
}
