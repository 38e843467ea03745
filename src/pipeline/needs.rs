//! What has to be fetched for the chosen output, and nothing more.

use crate::entry::TimeField;
use crate::git::{self, Stages};
use crate::listing::order::Basis;
use crate::options::{Column, Face, Filter, Follow, Indicator, Need, Options, TableLayout};
use crate::scanner::{Depth, Request};
use crate::system::platform;
use crate::system::privacy::PrivateDirs;
use crate::view::DeletedRows;

impl Options {
    pub fn scan_request(&self) -> Request {
        let time = self.order.time.field();
        let needs_details = self.needs(Need::Details)
            || self.order.sort.basis() == Basis::Details
            || time != TimeField::Modified;
        let is_long = self.format.is_long();
        let signs_follow_targets = is_long && self.style.indicator >= Indicator::FileType;
        Request {
            depth: self.depth(),
            details: needs_details.then_some(time),
            follow_links: self.follow == Some(Follow::All),
            link_targets: self.format.shows_link_targets() || self.has_news(),
            link_referents: self.format.is_table()
                || self.has_news()
                || self.style.color
                || self.git.repos.is_on()
                || self.order.directories_first
                || signs_follow_targets,
            access: is_long,
            dot_entries: self.filter.dot_entries,
            waits_for_mounts: self.waits_for_mounts(),
        }
    }

    /// Whether some column that is shown has this need.
    pub fn needs(&self, need: Need) -> bool {
        let mut columns = self.format.columns();
        columns.extend(&self.style.leading_columns);
        if self.has_news() {
            columns.extend(Column::OF_TABLE);
        }
        columns.iter().any(|column| column.needs().contains(&need))
    }

    /// `dirty` also looks at what the config file's defaults leave out, to be able to say so.
    pub fn scan_filter(&self) -> &Filter {
        if self.view.lists_changes() {
            &self.typed_filter
        } else {
            &self.filter
        }
    }

    pub fn waits_for_mounts(&self) -> bool {
        self.format.waits_for_mounts(self.face.is_ls())
    }

    fn depth(&self) -> Depth {
        let Self {
            filter,
            style,
            order,
            ..
        } = self;
        if self.shows_marks()
            || order.sort.basis() != Basis::Names
            || filter.since.is_some()
            || self.needs(Need::Details)
            || style.color
            || (platform::HAS_HIDDEN_ATTRIBUTE && !filter.all)
        {
            Depth::Everything
        } else if style.indicator == Indicator::Classify || !filter.kinds.is_empty() {
            Depth::Kinds
        } else if style.indicator != Indicator::None
            || order.directories_first
            || filter.no_noise
            || self.git.repos.is_on()
            || !self.view.is_plain()
        {
            Depth::Types
        } else {
            Depth::Names
        }
    }

    /// `None` if git does not run.
    pub fn git_settings(&self) -> Option<git::Settings> {
        Some(git::Settings {
            plan: self.git.plan.clone()?,
            describes_branch: self.git.branch.is_on(),
            needs_activity: self.git.needs_activity,
            is_about_repositories: self.git.repos.is_on(),
            lists_changes: self.view.lists_changes(),
            needs_ignored: self.filter.no_noise || self.format.shows_every_fact(),
            stages: self.filter.stages,
            base: if self.shows_base() {
                self.git.base.clone()
            } else {
                None
            },
            trust_all: self.git.trust_all,
            trusted: self.git.trusted.clone(),
            // `dirty -d DIR` has nothing to show without a look into `DIR`.
            private_dirs: if self.view.requires_git {
                PrivateDirs::default()
            } else {
                self.git.private_dirs.clone()
            },
        })
    }

    /// Whether no line can be written before git has answered.
    pub fn lines_wait_for_git(&self) -> bool {
        match self.face {
            Face::Own | Face::LsWithMarks => true,
            Face::Ls | Face::LsWithNews => self.filter.no_noise,
        }
    }

    /// Whether `--repos` asks git about the repositories that it finds.
    pub fn asks_repositories(&self) -> bool {
        self.git.repos.is_on() && self.git.plan.is_some() && self.view.can_list_directories()
    }

    /// Whether the rows are the untracked paths, at any depth.
    pub fn lists_untracked_paths(&self) -> bool {
        self.view.lists_changes()
            && self.filter.stages == Some(Stages::UNTRACKED)
            && self.format.is_names_only()
    }

    /// Whether the rows are summed up in a [`crate::listing::Digest`].
    pub fn has_digest(&self) -> bool {
        match self.face {
            Face::Own => self.format.table() == Some(TableLayout::Flexible) && self.view.is_plain(),
            Face::Ls => false,
            Face::LsWithNews | Face::LsWithMarks => true,
        }
    }

    /// The news is rows of the table, so it needs what the table does.
    fn has_news(&self) -> bool {
        self.face == Face::LsWithNews
    }

    /// `-1` and the like show no marks, so there `--base` matters only if it affects the order or
    /// which rows are kept.
    fn shows_base(&self) -> bool {
        self.shows_marks() || self.order.sort.goes_by_relevance() || self.view.lists_changes()
    }

    fn shows_marks(&self) -> bool {
        !self.format.is_names_only() || self.has_news()
    }

    pub fn shows_counts(&self) -> bool {
        self.style.count && self.format.can_show_counts()
    }

    pub fn shows_absolute_paths(&self) -> bool {
        self.format.shows_every_fact() || self.style.hyperlinks
    }

    pub fn shows_deleted(&self) -> bool {
        match self.view.deleted_rows {
            DeletedRows::Never => false,
            DeletedRows::WhereMarksShow => self.shows_marks(),
            DeletedRows::Always => true,
        }
    }
}
