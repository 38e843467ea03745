//! What has to be fetched for the chosen output, and nothing more.

use crate::entry::TimeField;
use crate::git::{self, Stages};
use crate::options::{Face, Filter, Follow, Format, Indicator, Options};
use crate::scanner::{Depth, Request};
use crate::system::environment::Environment;
use crate::system::platform;
use crate::system::privacy::PrivateDirs;
use crate::view::DeletedRows;

impl Options {
    pub fn scan_request(&self) -> Request {
        let Self { format, style, .. } = self;
        let is_long = *format == Format::Long;
        let needs_details = self.shows_details() || self.order.time.field() != TimeField::Modified;
        Request {
            depth: self.depth(),
            details: needs_details.then_some(self.order.time.field()),
            follow_links: self.follow == Some(Follow::All),
            link_targets: is_long || self.has_table_rows(),
            link_referents: self.has_table_rows()
                || style.color
                || self.git.repos
                || self.order.directories_first
                || (is_long && style.indicator >= Indicator::FileType),
            access: is_long,
            dot_entries: self.filter.dot_entries,
            waits_for_mounts: self.waits_for_mounts(),
        }
    }

    /// `dirty` also looks at what the config file's defaults leave out, to be able to say so.
    pub fn scan_filter(&self) -> &Filter {
        if self.view.lists_changes() {
            &self.typed_filter
        } else {
            &self.filter
        }
    }

    /// The table and the alias's grid would rather do without a mount's attributes than hang on a
    /// dead server. The other formats promise exact values.
    pub fn waits_for_mounts(&self) -> bool {
        let is_grid_of_alias = self.face.is_ls() && matches!(self.format, Format::Grid(_));
        self.format != Format::Table && !is_grid_of_alias
    }

    pub fn has_table_rows(&self) -> bool {
        self.format == Format::Table || self.face == Face::LsWithNews
    }

    fn shows_details(&self) -> bool {
        let has_leading_columns = self.style.inode || self.style.blocks;
        self.format == Format::Long || (has_leading_columns && !self.format.is_for_machines())
    }

    fn depth(&self) -> Depth {
        let (filter, style, order) = (&self.filter, &self.style, &self.order);
        if self.shows_marks()
            || order.sort.needs_stat()
            || filter.since.is_some()
            || self.shows_details()
            || style.color
            || (platform::HAS_HIDDEN_ATTRIBUTE && !filter.all)
        {
            Depth::Everything
        } else if style.indicator == Indicator::Classify || !filter.kinds.is_empty() {
            Depth::Kinds
        } else if style.indicator != Indicator::None
            || order.directories_first
            || filter.no_noise
            || self.git.repos
            || !self.view.is_plain()
        {
            Depth::Types
        } else {
            Depth::Names
        }
    }

    /// `None` if git does not run.
    pub fn git_settings(&self, env: &Environment) -> Option<git::Settings> {
        Some(git::Settings {
            plan: self.git.plan.clone()?,
            describes_branch: self.shows_branch(env.stdout_is_terminal),
            needs_activity: self.needs_activity(),
            is_about_repositories: self.git.repos,
            lists_changes: self.view.lists_changes(),
            needs_ignored: self.filter.no_noise || self.format == Format::Json,
            stages: self.filter.stages,
            base: self.git.base.clone().filter(|_| self.shows_base()),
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

    /// Whether `--repos` asks git about the repositories that it finds.
    pub fn asks_repositories(&self) -> bool {
        self.git.repos && self.git.plan.is_some() && self.view.can_list_directories()
    }

    /// Whether the rows are the untracked paths, at any depth.
    pub fn lists_untracked_paths(&self) -> bool {
        self.view.lists_changes()
            && self.filter.stages == Some(Stages::UNTRACKED)
            && self.format.is_names_only()
    }

    /// `-1` and the like show no marks, so there `--base` matters only if it affects the order or
    /// which rows are kept.
    fn shows_base(&self) -> bool {
        self.shows_marks() || self.order.sort.goes_by_relevance() || self.view.lists_changes()
    }

    fn shows_marks(&self) -> bool {
        !self.format.is_names_only() || self.face == Face::LsWithNews
    }

    /// Whether `--branch` names the branch of each listed repository.
    pub fn shows_heads(&self) -> bool {
        self.style.branch && !self.git.off && matches!(self.format, Format::Table | Format::Json)
    }

    pub fn shows_counts(&self) -> bool {
        self.style.count && matches!(self.format, Format::Table | Format::Long | Format::Json)
    }

    pub fn shows_absolute_paths(&self) -> bool {
        self.format == Format::Json || self.style.hyperlinks
    }

    pub fn shows_deleted(&self) -> bool {
        match self.view.deleted_rows {
            DeletedRows::Never => false,
            DeletedRows::WhereMarksShow => self.shows_marks(),
            DeletedRows::Always => true,
        }
    }
}
