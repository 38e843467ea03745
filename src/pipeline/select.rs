//! Joins entries with their marks and scores, and keeps those that the view and filters want.

use std::collections::HashMap;
use std::ops::Range;

use crate::entry::timestamp::Timestamp;
use crate::entry::{Entries, Entry, FileType};
use crate::git::{Change, Mark, Marks};
use crate::listing::order::Sort;
use crate::listing::{Row, Section, Source};
use crate::options::{Options, View};
use crate::scorer::{Scorer, Signal, Tracking};
use crate::system::{parallel, path};

static GONE_FILE: Entry = Entry::of_type(FileType::Regular);
static GONE_DIR: Entry = Entry::of_type(FileType::Directory);

pub struct Selector<'o> {
    options: &'o Options,
    scorer: Scorer<'o>,
}

impl<'o> Selector<'o> {
    pub fn new(options: &'o Options, now: Timestamp) -> Self {
        Self {
            options,
            scorer: Scorer {
                roles: &options.roles,
                now,
            },
        }
    }

    /// Whether a name in a directory is worth inspecting.
    pub fn admits(&self, name: &[u8]) -> bool {
        (self.shows_hidden() || !path::is_dotfile(name)) && self.passes_patterns(name)
    }

    /// `look_up` describes a name that the scan passed over, if it is on disk.
    pub fn directory<'a>(
        &self,
        source: Source<'a>,
        entries: &'a Entries,
        marks: Option<&'a Marks>,
        look_up: impl Fn(&[u8]) -> Option<Entry>,
    ) -> Section<'a> {
        let mut rows = Vec::with_capacity(entries.len());
        let mut hidden_changes = Vec::new();
        let sift = |indices: Range<usize>| {
            let (mut shown, mut hidden) = (Vec::with_capacity(indices.len()), Vec::new());
            for (name, entry) in indices.map(|index| entries.get(index)) {
                let row = self.row(
                    name,
                    name,
                    Some(entry),
                    marks.and_then(|marks| marks.get(name)),
                );
                if !self.keeps(&row) {
                    continue;
                }
                if row.score.has(Signal::Hidden) && !self.shows_hidden() {
                    hidden.extend(row.mark.map(|mark| (name, mark)));
                } else {
                    shown.push(row);
                }
            }
            (shown, hidden)
        };
        parallel::over_rows(entries.len(), sift, |(shown, hidden)| {
            rows.extend(shown);
            hidden_changes.extend(hidden);
        });
        if let Some(marks) = marks {
            if self.options.shows_deleted() {
                rows.extend(self.gone_rows(entries, marks));
            }
            if !self.options.style.no_footer {
                hidden_changes.extend(self.changed_dotfiles(marks, look_up));
            }
            hidden_changes.sort_unstable_by_key(|&(name, mark)| (mark as u8, name));
        }
        Section {
            hidden_changes,
            ..self.arrange(source, rows)
        }
    }

    /// Operands are listed even if they are hidden or `-I` matches them.
    pub fn operands<'a>(
        &self,
        source: Source<'a>,
        operands: impl Iterator<Item = (&'a [u8], &'a Entry, Option<&'a Marks>)>,
    ) -> Section<'a> {
        let rows = operands.filter_map(|(typed, entry, marks)| {
            let name = path::base_name(typed);
            let row = self.row(
                typed,
                name,
                Some(entry),
                marks.and_then(|marks| marks.get(name)),
            );
            (self.is_matched(name) && self.keeps(&row)).then_some(row)
        });
        self.arrange(source, rows.collect())
    }

    fn row<'a>(
        &self,
        shown_as: &'a [u8],
        name: &[u8],
        on_disk: Option<&'a Entry>,
        change: Option<&'a Change>,
    ) -> Row<'a> {
        let was_dir = || change.is_some_and(Change::is_tracked_dir);
        let entry = on_disk.unwrap_or_else(|| if was_dir() { &GONE_DIR } else { &GONE_FILE });
        let mark = change.and_then(|change| change.mark(on_disk));
        let is_ignored = change.is_some_and(|change| change.is_ignored);
        let score = self
            .scorer
            .score(name, entry, Tracking { mark, is_ignored });
        Row {
            name: shown_as,
            entry,
            change,
            mark,
            score,
            is_gone: on_disk.is_none(),
        }
    }

    /// Tracked names that the scan would have found if they were still there.
    fn gone_rows<'a>(&self, entries: &Entries, marks: &'a Marks) -> Vec<Row<'a>> {
        // Keyed by identity, since the name on disk may be another spelling of git's.
        let mut missing: HashMap<*const Change, _> = (marks.iter())
            .filter(|(name, change)| change.mark(None).is_some() && self.admits(name))
            .map(|(name, change)| (&raw const *change, (name, change)))
            .collect();
        if !missing.is_empty() {
            for change in entries.iter().filter_map(|(name, _)| marks.get(name)) {
                missing.remove(&&raw const *change);
            }
        }
        let rows = missing
            .into_values()
            .map(|(name, change)| self.row(name, name, None, Some(change)));
        let mut rows: Vec<_> = rows.filter(|row| self.keeps(row)).collect();
        rows.sort_unstable_by_key(|row| row.name);
        rows
    }

    /// The rows with a mark that `-a` would add.
    fn changed_dotfiles<'a>(
        &self,
        marks: &'a Marks,
        look_up: impl Fn(&[u8]) -> Option<Entry>,
    ) -> impl Iterator<Item = (&'a [u8], Mark)> {
        (marks.iter())
            .filter(|(name, _)| !self.admits(name) && self.passes_patterns(name))
            .filter_map(move |(name, change)| {
                let on_disk = look_up(name);
                let row = self.row(name, name, on_disk.as_ref(), Some(change));
                let is_shown = self.keeps(&row) && (!row.is_gone || self.options.shows_deleted());
                Some((name, row.mark.filter(|_| is_shown)?))
            })
    }

    fn shows_hidden(&self) -> bool {
        self.options.filter.all || self.options.view == View::Dirty
    }

    fn passes_patterns(&self, name: &[u8]) -> bool {
        !self
            .options
            .filter
            .ignored
            .iter()
            .any(|glob| glob.matches_as_shell(name))
            && self.is_matched(name)
    }

    fn is_matched(&self, name: &[u8]) -> bool {
        let patterns = &self.options.filter.patterns;
        patterns.is_empty() || patterns.iter().any(|pattern| pattern.matches(name))
    }

    fn keeps(&self, row: &Row) -> bool {
        let filter = &self.options.filter;
        let is_in_view = match self.options.view {
            View::Default | View::Recent => true,
            View::Large => row.entry.file_type == FileType::Regular,
            View::Dirty => row.mark.is_some(),
            View::Entry => row.score.has(Signal::EntryPoint),
        };
        let is_recent = |span| {
            row.entry
                .time()
                .is_some_and(|time| time.is_within(span, self.scorer.now))
        };
        is_in_view
            && (filter.kinds.is_empty() || filter.kinds.contains(&row.entry.kind()))
            && !(filter.no_noise && row.is_noise())
            && filter.since.is_none_or(is_recent)
    }

    fn arrange<'a>(&self, source: Source<'a>, mut rows: Vec<Row<'a>>) -> Section<'a> {
        let (order, found) = (self.options.order, rows.len());
        let top = self.options.filter.top.unwrap_or(found);
        // Grouped by kind, the first rows are just directories; the best are anywhere.
        if order.sort == Sort::Kind && top < found {
            rows = order.by_relevance().apply(rows, top).unordered().to_vec();
        }
        let rows = order.apply(rows, top);
        Section {
            left_out: found - rows.len(),
            ..Section::new(source, rows)
        }
    }
}
