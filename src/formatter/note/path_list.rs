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
        let &(first, _) = all.first()?;
        let uncommitted = all.partition_point(|(mark, _)| matches!(mark, Uncommitted(_)));
        let is_worth_naming = match place {
            Paths::Beneath => false,
            // Scripts may read the table in a pipe, which has always named only a lone path.
            Paths::InNote if !renderer.on_terminal && row.committed.is_none() => all.len() == 1,
            Paths::InNote if uncommitted > 0 => {
                first == CONFLICT || uncommitted <= MOST_WORTH_NAMING
            }
            // Beside a capital such as `?`, a committed path would pass for what the capital means.
            Paths::InNote => row.mark.is_none() && all.len() <= MOST_WORTH_NAMING,
        };
        let (uncommitted, committed) = all.split_at(uncommitted);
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
        if renderer.on_terminal && place == Paths::InNote {
            list.state = state(uncommitted);
        }
        Some(list)
    }

    fn naming(renderer: &Renderer, lead: &str, all: &[(ShownMark, &Record)]) -> Self {
        let path = |&(mark, record): &(ShownMark, &Record)| {
            Path::new(renderer, &record.shown_path(), tone(mark))
        };
        let paths: Vec<_> = all.iter().take(MOST_WORTH_NAMING).map(path).collect();
        Self {
            lead: Phrase::quiet(lead),
            others: all.len() - paths.len(),
            paths,
            ellipsis: renderer.ellipsis,
            ..Self::default()
        }
    }

    pub fn with_first_path(&self) -> Phrase {
        let first = self.paths.first().map(|it| &*it.spellings[0]);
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
        let shortest = self.paths.iter().map(Path::shortest).collect::<Vec<_>>();
        let has_state = fits(&shortest[..shortest.len().min(1)], true);
        // If shortening them all makes room for all, a long path must not crowd out the later ones.
        let all_fit = fits(&shortest, has_state);
        let mut names = Vec::new();
        // Without `1 conflicted`, a second name would pass for a second conflict.
        let most = if has_state { usize::MAX } else { 1 };
        for (index, path) in self.paths.iter().enumerate().take(most) {
            let later = if all_fit { &shortest[index + 1..] } else { &[] };
            let has_room = |it: &&String| fits(&[&names, &[&***it][..], later].concat(), has_state);
            match path.spellings.iter().find(has_room) {
                Some(spelling) => names.push(spelling),
                None => break,
            }
        }
        match shortest.first() {
            Some(first) if names.is_empty() => {
                let around = self.phrase(&[""], false).width();
                match width::clip_start(first, room.saturating_sub(around), self.ellipsis) {
                    end if width::of(&end) < LEAST_ROOM => Phrase::default(),
                    end => self.phrase(&[&end], false),
                }
            }
            _ => self.phrase(&names, has_state),
        }
    }

    /// With `names` for the first paths, and a count of the rest.
    fn phrase(&self, names: &[&str], has_state: bool) -> Phrase {
        let named =
            std::iter::zip(&self.paths, names).map(|(it, &name)| Phrase::new(it.tone, name));
        let mut list = Phrase::join("", [self.lead.clone(), Phrase::join(", ", named)]);
        if let rest @ 1.. = self.paths.len() - names.len() + self.others {
            list = Phrase::join("", [list, Phrase::quiet(format!(" +{rest}"))]);
        }
        let state = has_state.then(|| self.state.clone());
        Phrase::join(GAP, [list, state.unwrap_or_default()])
    }
}

impl Path {
    fn new(renderer: &Renderer, path: &[u8], tone: Tone) -> Self {
        let whole = renderer.quoted_text(path);
        let starts = (1..path.len()).filter(|&at| path[at - 1] == b'/');
        let ellipsis = renderer.ellipsis.as_str();
        let ends = starts.map(|at| format!("{ellipsis}/{}", renderer.quoted_text(&path[at..])));
        let mut spellings = vec![whole.clone()];
        spellings.extend(ends.filter(|it| width::of(it) < width::of(&whole)));
        Self { spellings, tone }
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
    let part = |tone, count, what| match count {
        0 => Phrase::default(),
        _ => Phrase::new(tone, format!("{count} {what}")),
    };
    let counts = row.change.into_iter().flat_map(|it| it.beneath.iter());
    let parts = counts.map(|(it, count)| part(tone(Uncommitted(it)), count as usize, it.name()));
    let committed = part(Tone::Quiet, only_committed, "committed");
    Phrase::join(", ", parts.chain([committed]))
}

/// Without colour, nothing else would tell where the conflicts end and the other paths begin.
fn state(uncommitted: &[(ShownMark, &Record)]) -> Phrase {
    let staged = || uncommitted.iter().map(|(_, record)| record.staged());
    match uncommitted.iter().filter(|it| it.0 == CONFLICT).count() {
        0 if staged().all(|it| it.is_none()) => Phrase::default(),
        0 if staged().all(|it| it == Some(Staged::Wholly)) => Phrase::quiet(Staged::Wholly.name()),
        0 => Phrase::quiet(Staged::Partly.name()),
        conflicts if conflicts == uncommitted.len() => Phrase::default(),
        conflicts => Phrase::new(Tone::Alarm, format!("{conflicts} conflicted")),
    }
}
