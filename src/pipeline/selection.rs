//! Which names are worth inspecting, and which rows the view and the flags keep.

use crate::entry::FileType;
use crate::entry::timestamp::Timestamp;
use crate::listing::{Row, Time};
use crate::options::{Filter, Options};
use crate::scorer::Signal;
use crate::system::path;
use crate::view::{Keeps, View};

#[derive(Clone, Copy)]
pub struct Selection<'a> {
    pub filter: &'a Filter,
    view: View,
    time: Time,
    now: Timestamp,
}

impl<'a> Selection<'a> {
    pub fn new(filter: &'a Filter, options: &Options, now: Timestamp) -> Self {
        Self {
            filter,
            view: options.view,
            time: options.since_time,
            now,
        }
    }

    /// For judging names before anything else is known of them.
    pub fn of_names(options: &'a Options) -> Self {
        Self::new(options.scan_filter(), options, Timestamp::default())
    }

    /// Whether a name in a directory is worth inspecting.
    pub fn admits(&self, name: &[u8]) -> bool {
        (self.shows_hidden() || !path::is_dotfile(name)) && self.passes_patterns(name)
    }

    /// The same for a path from the listed directory. `-I` leaves out what is beneath a name too,
    /// and `--match` goes by the last name.
    pub fn admits_path(&self, path: &[u8]) -> bool {
        let mut names = path.rsplit(|&byte| byte == b'/');
        names.next().is_some_and(|last| self.admits(last))
            && !names.any(|dir| self.is_excluded(dir))
    }

    pub fn shows_hidden(&self) -> bool {
        self.filter.all || self.view.shows_hidden
    }

    pub fn passes_patterns(&self, name: &[u8]) -> bool {
        !self.is_excluded(name) && self.is_matched(name)
    }

    /// By `-I`, `-B` or `--hide`.
    pub fn is_excluded(&self, name: &[u8]) -> bool {
        let mut globs = self.filter.excluded.iter();
        globs.any(|glob| glob.matches_as_shell(name))
    }

    pub fn is_matched(&self, name: &[u8]) -> bool {
        let patterns = &self.filter.patterns;
        patterns.is_empty() || patterns.iter().any(|pattern| pattern.matches(name))
    }

    pub fn keeps(&self, row: &Row) -> bool {
        let filter = self.filter;
        let is_in_view = match self.view.keeps {
            Keeps::Everything => true,
            Keeps::RegularFiles => row.entry.file_type == FileType::Regular,
            Keeps::Changes => {
                row.shown_mark().is_some()
                    || (row.score.has(Signal::Unfinished) && filter.stages.is_none())
            }
            Keeps::EntryPoints => row.score.has(Signal::EntryPoint),
        };
        let is_recent = |span| {
            row.time(self.time)
                .is_some_and(|time| time.is_within(span, self.now))
        };
        is_in_view
            && filter.admits_kind(row.entry.kind())
            && !(filter.no_noise && row.is_noise())
            && filter.since.is_none_or(is_recent)
    }
}
