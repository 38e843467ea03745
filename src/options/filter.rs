//! Which entries are listed.

use std::time::Duration;

use crate::entry::Kind;
use crate::git::Stages;
use crate::text::glob::Glob;
use crate::text::pattern::Pattern;

#[derive(Clone, Debug, Default)]
pub struct Filter {
    /// Hidden entries too.
    pub all: bool,
    /// `.` and `..` too.
    pub dot_entries: bool,
    /// The globs of `-I`, `-B` and `--hide`.
    pub excluded: Vec<Glob>,
    /// Empty admits every name, as `kinds` does every kind.
    pub patterns: Vec<Pattern>,
    pub kinds: Vec<Kind>,
    pub since: Option<Duration>,
    pub no_noise: bool,
    pub stages: Option<Stages>,
    pub top: Option<usize>,
}

impl Filter {
    pub fn admits_kind(&self, kind: Kind) -> bool {
        self.kinds.is_empty() || self.kinds.contains(&kind)
    }

    /// The flags by which this differs from the `typed` filter.
    pub fn defaults_beside(&self, typed: &Self) -> Vec<&'static str> {
        let flags = [
            ("--ignore", self.excluded.len() != typed.excluded.len()),
            ("--match", self.patterns.len() != typed.patterns.len()),
            ("--only", self.kinds != typed.kinds),
            ("--since", self.since != typed.since),
            ("--no-noise", self.no_noise != typed.no_noise),
            (
                "--staged, --unstaged or --untracked",
                self.stages != typed.stages,
            ),
            ("--top", self.top != typed.top),
        ];
        flags
            .into_iter()
            .filter_map(|(flag, differs)| differs.then_some(flag))
            .collect()
    }

    pub fn goes_by_name_or_kind(&self) -> bool {
        !(self.excluded.is_empty() && self.patterns.is_empty() && self.kinds.is_empty())
    }
}
