//! The paths in a directory's note: `core/main.rs, cli/args.rs +3  staged`.

use super::phrase::Phrase;
use crate::formatter::color::Tone;
use crate::formatter::renderer::Renderer;
use crate::git::ShownMark::{Committed, Uncommitted};
use crate::git::{Mark, Record, ShownMark, Staged};
use crate::listing::Row;
use crate::text::width::{self, Ellipsis};

/// Among more changes than this, as after a formatter run, the first few names would say nothing.
const MOST_WORTH_NAMING: usize = 20;

/// A name or a count that would be cut to fewer cells than this is left out.
const LEAST_ROOM: usize = 5;

const GAP: &str = "  ";

const CONFLICT: ShownMark = Uncommitted(Mark::Conflict);

/// Where the changed paths of a directory are named.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Paths {
    InNote,
    /// On lines of their own, so the note only counts them.
    Beneath,
}

#[derive(Default)]
pub struct PathList {
    /// `last: `, or counts in place of any path.
    lead: Phrase,
    paths: Vec<Path>,
    /// How many paths there are beyond these.
    others: usize,
    /// `staged`, or `1 conflicted`.
    state: Phrase,
    /// `committed: walk.rs`, after uncommitted paths. It gets only the room that those leave.
    committed: Option<Box<PathList>>,
    ellipsis: Ellipsis,
}

struct Path {
    /// The whole path, and then ever shorter ones: `a/b/main.rs`, `…/b/main.rs`, `…/main.rs`.
    spellings: Vec<String>,
    tone: Tone,
}

impl PathList {
    /// `last: auth/login.rs +3`.
    pub fn of_last_work(renderer: &Renderer, row: &Row) -> Option<Self> {
        let (path, others) = row.inside?.last_work()?;
        let paths = vec![Path::new(renderer, path, Tone::Quiet)];
        Some(Self {
            lead: Phrase::quiet("last: "),
            paths,
            others,
            ellipsis: renderer.ellipsis,
            ..Self::default()
        })
    }

    pub fn of_changes(renderer: &Renderer, row: &Row, place: Paths) -> Option<Self> {
        let all = row.changed_paths();
        if all.is_empty() {
            return None;
        }
        let first_committed = all.partition_point(|(mark, _)| matches!(mark, Uncommitted(_)));
        let (uncommitted, committed) = all.split_at(first_committed);
        let is_worth_naming = if place == Paths::Beneath {
            false
        } else if !renderer.fits_a_screen && row.committed.is_none() {
            // Scripts may read the table in a pipe, and expect a path only if there is just one.
            all.len() == 1
        } else if let Some(&(most_pressing, _)) = uncommitted.first() {
            most_pressing == CONFLICT || uncommitted.len() <= MOST_WORTH_NAMING
        } else {
            // In a row that is marked `?`, say, a committed path would be taken for untracked.
            row.mark.is_none() && all.len() <= MOST_WORTH_NAMING
        };
        let mut list = if !is_worth_naming {
            Self {
                lead: counts(row, committed.len()),
                ..Self::default()
            }
        } else if uncommitted.is_empty() || committed.is_empty() {
            Self::naming(renderer, "", &all)
        } else {
            Self {
                committed: Some(Box::new(Self::naming(renderer, "committed: ", committed))),
                ..Self::naming(renderer, "", uncommitted)
            }
        };
        if renderer.fits_a_screen && place == Paths::InNote {
            list.state = state(uncommitted);
        }
        Some(list)
    }

    fn naming(renderer: &Renderer, lead: &str, all: &[(ShownMark, &Record)]) -> Self {
        let paths: Vec<Path> = all
            .iter()
            .take(MOST_WORTH_NAMING)
            .map(|&(mark, record)| Path::new(renderer, &record.shown_path(), tone(mark)))
            .collect();
        Self {
            lead: Phrase::quiet(lead),
            others: all.len() - paths.len(),
            paths,
            ellipsis: renderer.ellipsis,
            ..Self::default()
        }
    }

    /// The first path in full, and a count of the others.
    pub fn with_first_path(&self) -> Phrase {
        let first = self.paths.first().map(Path::whole);
        self.phrase(first.as_slice(), true)
    }

    pub fn fitted(&self, room: usize) -> Phrase {
        let own = self.own_paths_fitted(room);
        match &self.committed {
            Some(committed) if !own.is_empty() => {
                let rest = committed.fitted(room.saturating_sub(own.width() + GAP.len()));
                Phrase::join(GAP, [own, rest])
            }
            _ => own,
        }
    }

    /// As many paths as `room` takes. `staged` or `1 conflicted` is dropped only if the first
    /// name would not fit otherwise.
    fn own_paths_fitted(&self, room: usize) -> Phrase {
        if room < LEAST_ROOM.min(self.with_first_path().width()) {
            return Phrase::default();
        }
        let fits = |names: &[&str], has_state| self.phrase(names, has_state).width() <= room;
        let shortest: Vec<&str> = self.paths.iter().map(Path::shortest).collect();
        let has_state = fits(shortest.first().copied().as_slice(), true);
        // If all paths fit in their shortest spellings, keep that room free for the later ones.
        let all_fit = fits(&shortest, has_state);
        // Without `1 conflicted`, a second name would be taken for a second conflict.
        let most = if has_state { usize::MAX } else { 1 };

        let mut names: Vec<&str> = Vec::new();
        for (index, path) in self.paths.iter().enumerate().take(most) {
            let later = if all_fit { &shortest[index + 1..] } else { &[] };
            let longest_that_fits = path.spellings.iter().find(|spelling| {
                let trial = [names.as_slice(), &[spelling.as_str()], later].concat();
                fits(&trial, has_state)
            });
            match longest_that_fits {
                Some(spelling) => names.push(spelling),
                None => break,
            }
        }
        if names.is_empty()
            && let Some(first) = shortest.first()
        {
            return self.with_end_of(first, room);
        }
        self.phrase(&names, has_state)
    }

    /// `…gs.rs +4`, for a first `name` that is too long for `room` even in its shortest spelling.
    fn with_end_of(&self, name: &str, room: usize) -> Phrase {
        let around = self.phrase(&[""], false).width();
        let end = width::clip_start(name, room.saturating_sub(around), self.ellipsis);
        if width::of(&end) < LEAST_ROOM {
            return Phrase::default();
        }
        self.phrase(&[&end], false)
    }

    /// With `names` for the first paths, and a count of the rest.
    fn phrase(&self, names: &[&str], has_state: bool) -> Phrase {
        let named = self
            .paths
            .iter()
            .zip(names)
            .map(|(path, &name)| Phrase::new(path.tone, name));
        let mut list = Phrase::join("", [self.lead.clone(), Phrase::join(", ", named)]);
        let unnamed = self.paths.len() - names.len() + self.others;
        if unnamed > 0 {
            list = Phrase::join("", [list, Phrase::quiet(format!(" +{unnamed}"))]);
        }
        if has_state {
            list = Phrase::join(GAP, [list, self.state.clone()]);
        }
        list
    }
}

impl Path {
    fn new(renderer: &Renderer, path: &[u8], tone: Tone) -> Self {
        let whole = renderer.quoted_text(path);
        let whole_width = width::of(&whole);
        let ellipsis = renderer.ellipsis.as_str();
        let mut spellings = vec![whole];
        for start in 1..path.len() {
            if path[start - 1] == b'/' {
                let spelling = format!("{ellipsis}/{}", renderer.quoted_text(&path[start..]));
                if width::of(&spelling) < whole_width {
                    spellings.push(spelling);
                }
            }
        }
        Self { spellings, tone }
    }

    fn whole(&self) -> &str {
        &self.spellings[0]
    }

    fn shortest(&self) -> &str {
        self.spellings.last().map_or("", String::as_str)
    }
}

fn tone(mark: ShownMark) -> Tone {
    match mark {
        CONFLICT => Tone::Alarm,
        Uncommitted(_) => Tone::Normal,
        Committed(_) => Tone::Quiet,
    }
}

/// `3 modified, 1 untracked`.
fn counts(row: &Row, only_committed: usize) -> Phrase {
    let part = |tone: Tone, count: usize, what: &str| {
        if count == 0 {
            Phrase::default()
        } else {
            Phrase::new(tone, format!("{count} {what}"))
        }
    };
    let uncommitted = row
        .change
        .into_iter()
        .flat_map(|change| change.beneath.iter())
        .map(|(mark, count)| part(tone(Uncommitted(mark)), count as usize, mark.name()));
    let committed = part(Tone::Quiet, only_committed, "committed");
    Phrase::join(", ", uncommitted.chain([committed]))
}

/// `1 conflicted`, `staged`, `partly staged` or nothing.
fn state(uncommitted: &[(ShownMark, &Record)]) -> Phrase {
    let conflicts = uncommitted
        .iter()
        .filter(|&&(mark, _)| mark == CONFLICT)
        .count();
    if conflicts == uncommitted.len() {
        return Phrase::default();
    }
    if conflicts > 0 {
        // Without colour, nothing else would tell where the conflicts end and other paths begin.
        return Phrase::new(Tone::Alarm, format!("{conflicts} conflicted"));
    }
    let stages = || uncommitted.iter().map(|(_, record)| record.staged());
    if stages().all(|staged| staged.is_none()) {
        Phrase::default()
    } else if stages().all(|staged| staged == Some(Staged::Wholly)) {
        Phrase::quiet(Staged::Wholly.name())
    } else {
        Phrase::quiet(Staged::Partly.name())
    }
}
