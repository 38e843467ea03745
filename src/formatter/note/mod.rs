//! The words at the end of a row, and how they are shortened to fit the screen.

mod path_list;
mod phrase;
pub mod repository;
pub mod verdict;

use path_list::PathList;
pub use path_list::Paths;
pub use phrase::Phrase;

use super::color::Tone;
use super::renderer::Renderer;
use crate::entry::Referent;
use crate::listing::{Row, Section};
use crate::scorer::Score;
use crate::text::width::Ellipsis;

/// Between the parts of a note.
const GAP: &str = "  ";

const BROKEN: &str = " (broken)";

/// To make room for a changed path, a branch name may be cut down to this many cells.
const SHORT_BRANCH: usize = 12;

/// To make room for a warning such as `1 unpushed`, it may be cut down to this many.
const SHORTEST_BRANCH: usize = 5;

/// From this size on, it matters that a file takes much less space than that.
const LARGE_FILE: u64 = 1 << 20;

/// The parts of a note, from left to right. Any of them may be empty.
#[derive(Default)]
pub struct Note {
    why: Phrase,
    repository: Phrase,
    paths: Option<PathList>,
    /// `staged`, `ignored` or `0 on disk`.
    state: Phrase,
    /// Where a link leads.
    end: Phrase,
    is_broken_link: bool,
    ellipsis: Ellipsis,
}

/// A note that has been fitted to the screen.
pub struct FittedNote {
    pub in_row: Phrase,
    pub next_line: Option<Phrase>,
}

impl Note {
    /// `None` if the row can have nothing to say.
    pub fn of(renderer: &Renderer, row: &Row, section: &Section, paths: Paths) -> Option<Self> {
        let link = row.entry.link.as_deref();
        let on_disk = space_on_disk(renderer, row);
        let head = section.extra(row).and_then(|extra| extra.head.as_ref());
        let checked = section.repository(row);
        let has_git = row.change.is_some() || row.committed.is_some() || row.inside.is_some();
        let is_repository = head.is_some() || checked.is_some();
        if !(has_git || is_repository || link.is_some() || on_disk.is_some() || renderer.style.why)
        {
            return None;
        }

        let mut note = Self {
            ellipsis: renderer.ellipsis,
            ..Self::default()
        };
        if renderer.style.why {
            note.why = why(row.score);
        }
        if let Some(checked) = checked {
            note.repository = verdict::row(checked);
        } else if let Some(head) = head {
            note.repository = repository::head(head);
        }
        if row.shown_mark().is_some() {
            note.paths = PathList::of_changes(renderer, row, paths);
        } else if checked.is_none() {
            note.paths = PathList::of_last_work(renderer, row);
        }
        if let Some(staged) = row.change.and_then(|change| change.staged)
            && renderer.fits_a_screen
            && row.mark.is_some()
            && note.paths.is_none()
        {
            note.state = Phrase::quiet(staged.name());
        } else if row.is_ignored && row.is_noise() && renderer.on_terminal && !renderer.style.color
        {
            // Without colour, nothing is dimmed.
            note.state = Phrase::quiet("ignored");
        }
        if let Some(on_disk) = on_disk {
            note.state = Phrase::join(GAP, [note.state, on_disk]);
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

    /// Cuts the note down to `room`. On a terminal, a link's target moves to
    /// the next line instead of being cut: targets often differ only at their ends.
    pub fn fitted(mut self, room: usize, fits_a_screen: bool) -> FittedNote {
        let mut next_line = None;
        if fits_a_screen && !self.end.is_empty() && self.whole_width() > room {
            let suffix = Phrase::new(Tone::Urgent, self.broken_link_suffix());
            next_line = Some(Phrase::join("", [std::mem::take(&mut self.end), suffix]));
            self.is_broken_link = false;
        }
        FittedNote {
            in_row: self.clipped(room, fits_a_screen),
            next_line,
        }
    }

    fn clipped(&self, room: usize, fits_a_screen: bool) -> Phrase {
        let ellipsis = self.ellipsis;
        // That a link is broken matters more than the end of its target.
        let for_text = room.saturating_sub(self.broken_link_suffix().len());
        let repository = if fits_a_screen {
            self.shortened_repository(for_text)
        } else {
            self.repository.clone()
        };
        let for_paths = if fits_a_screen {
            self.room_for_paths(&repository, for_text)
        } else {
            usize::MAX
        };
        let paths = self.paths.as_ref().map(|paths| paths.fitted(for_paths));
        let text = self.assemble(repository, paths).clipped(for_text, ellipsis);
        let suffix = if text.is_empty() {
            self.broken_link_suffix().trim_start()
        } else {
            self.broken_link_suffix()
        };
        Phrase::join("", [text, Phrase::new(Tone::Urgent, suffix)]).clipped(room, ellipsis)
    }

    /// The part about the repository, shortened so that the whole note comes closer to `room`.
    fn shortened_repository(&self, room: usize) -> Phrase {
        let ellipsis = self.ellipsis;
        let excess = |repository: &Phrase, paths: Option<Phrase>| {
            let width = self.assemble(repository.clone(), paths).width();
            width.saturating_sub(room)
        };
        let first_path = self.paths.as_ref().map(PathList::with_first_path);
        let mut repository = self.repository.clone();
        repository.shorten_branches(excess(&repository, first_path), SHORT_BRANCH, ellipsis);
        repository.shorten_branches(excess(&repository, None), SHORTEST_BRANCH, ellipsis);
        // If a warning would still be cut off, show nothing but the warnings.
        if repository.width_to_last_urgent(ellipsis) > room {
            repository = self.repository.urgent_part();
            repository.shorten_branches(excess(&repository, None), SHORTEST_BRANCH, ellipsis);
        }
        repository
    }

    /// What the other parts leave of `room`.
    fn room_for_paths(&self, repository: &Phrase, room: usize) -> usize {
        let others = self.assemble(repository.clone(), None).width();
        let gap = if others > 0 { GAP.len() } else { 0 };
        room.saturating_sub(others + gap)
    }

    fn assemble(&self, repository: Phrase, paths: Option<Phrase>) -> Phrase {
        let parts = [
            self.why.clone(),
            repository,
            paths.unwrap_or_default(),
            self.state.clone(),
            self.end.clone(),
        ];
        Phrase::join(GAP, parts)
    }

    fn broken_link_suffix(&self) -> &'static str {
        if self.is_broken_link { BROKEN } else { "" }
    }
}

/// Under `large`, for a sparse or compressed file, whose removal would free less than its size says.
fn space_on_disk(renderer: &Renderer, row: &Row) -> Option<Phrase> {
    if !renderer.sums_up_sizes {
        return None;
    }
    let size = row.entry.content_size()?;
    let taken = row.entry.details.as_ref()?.blocks.saturating_mul(512);
    if size < LARGE_FILE || taken >= size.div_ceil(2) {
        return None;
    }
    let taken = match taken {
        0 => "0".to_owned(),
        bytes => renderer.sizes.text(bytes),
    };
    Some(Phrase::quiet(format!("{taken} on disk")))
}

/// `150 = modified 100 + last hour 50`.
pub fn why(score: Score) -> Phrase {
    let parts: Vec<String> = score
        .signals()
        .map(|signal| format!("{} {}", signal.label(), signal.points()))
        .collect();
    if parts.is_empty() {
        return Phrase::quiet("0");
    }
    Phrase::quiet(format!("{} = {}", score.total(), parts.join(" + ")))
}
