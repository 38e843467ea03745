//! What a run has to do, with every flag, default and variable settled. `cli::resolve` builds it
//! once, and nothing changes it afterwards.

mod column;
mod filter;
mod format;
mod style;

use std::path::PathBuf;

pub use column::{Align, Column, Need};
pub use filter::Filter;
pub use format::{Edge, Flow, Format, Long, TableLayout};
pub use style::{Indicator, Scale, Style, TimeStyle, Units};

use crate::entry::TimeField;
use crate::git::{self, Base, Plan, Stages};
use crate::listing::order::{Basis, Order};
use crate::listing::{Recent, Time};
use crate::scanner::{Depth, Request};
use crate::scorer::{self, Roles};
use crate::system::platform;
use crate::system::privacy::PrivateDirs;
use crate::view::{DeletedRows, Keeps, View};

#[derive(Debug)]
pub struct Options {
    pub face: Face,
    pub view: View,
    pub operands: Vec<PathBuf>,
    /// `--paths`: all operands make one list, of paths from the working directory.
    pub paths: bool,
    /// List a directory operand itself instead of what is in it.
    pub directories_as_files: bool,
    pub follow: Option<Follow>,
    pub filter: Filter,
    /// The same without the defaults of the config file.
    pub typed_filter: Filter,
    /// The time that `--since` goes by.
    pub since_time: Time,
    pub order: Order,
    pub format: Format,
    pub style: Style,
    pub git: Git,
    pub roles: Roles,
}

/// Whose look the output has. The command line and the config file decide it, and git's answer
/// never changes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    /// The ranked table, or any other format that was asked for.
    Own,
    /// Behind the alias on a terminal, like the next two: the bytes of `ls`, and nothing more.
    Ls,
    /// The grid of `ls`, and then what is new in the one directory.
    LsWithNews,
    /// The lines of `ls -l`, with git's marks in front if there are any.
    LsWithMarks,
}

impl Face {
    pub fn is_ls(self) -> bool {
        self != Self::Own
    }
}

/// Which links are replaced by what they lead to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Follow {
    Operands,
    All,
}

/// Whether a flag is on, and from where. A default keeps quiet where a typed flag would speak.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Asked {
    No,
    ByDefault,
    Typed,
}

impl Asked {
    pub fn is_on(self) -> bool {
        self != Self::No
    }
}

#[derive(Debug)]
pub struct Git {
    /// `None` if git does not run.
    pub plan: Option<Plan>,
    /// `--branch`. It is off in a format that cannot show it.
    pub branch: Asked,
    /// Whether the row of each listed repository names its branch.
    pub shows_heads: bool,
    /// `--repos`: also ask each listed directory that is itself a repository.
    pub repos: Asked,
    pub base: Option<Base>,
    /// `--base` came from the config file, so it keeps quiet where it has nothing to say.
    pub is_base_default: bool,
    /// Whether a directory is dated by the work inside it, which takes git's index.
    pub needs_activity: bool,
    /// `--time=commit`.
    pub commit_times: Asked,
    pub trust_all: bool,
    pub trusted: Vec<PathBuf>,
    /// Where not to look for a repository.
    pub private_dirs: PrivateDirs,
}

/// What has to be fetched for the chosen output, and nothing more.
impl Options {
    pub fn scan_request(&self) -> Request {
        let time = self.order.time.field();
        let needs_details = self.needs(Need::Details)
            || self.order.sort.basis() == Basis::Details
            || time != TimeField::Modified
            || self.sums_up_sizes();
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
        let names_starts = self.view.keeps == Keeps::EntryPoints && self.style.has_closing_lines;
        Some(git::Settings {
            plan: self.git.plan.clone()?,
            describes_branch: self.git.branch.is_on(),
            needs_activity: self.git.needs_activity && self.has_rows_of_entries(),
            needs_commit_times: self.git.commit_times.is_on(),
            searched_files: names_starts.then_some(scorer::starts_a_program),
            is_about_repositories: self.git.repos.is_on(),
            lists_changes: self.view.lists_changes(),
            lists_files: self.view.lists_changes() && self.paths,
            // Under `--paths`, what is ignored must rank the same in every format.
            needs_ignored: self.filter.no_noise || self.format.shows_every_fact() || self.paths,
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

    /// Whether the rows are the changed files, at any depth.
    pub fn lists_changed_files(&self) -> bool {
        let names_untracked =
            self.filter.stages == Some(Stages::UNTRACKED) && self.format.is_names_only();
        self.view.lists_changes() && (self.paths || names_untracked)
    }

    /// False if the entries of a listed directory get no rows, and only tell that it can be read.
    pub fn has_rows_of_entries(&self) -> bool {
        !(self.paths && self.view.lists_changes()) || self.git.repos.is_on()
    }

    /// Whether the rows are searched for numbered series.
    pub fn has_series(&self) -> bool {
        let names_faults = self.style.has_closing_lines && self.view.keeps == Keeps::Everything;
        names_faults || self.newest().is_some()
    }

    /// Which entries can be repeated below a grid for being the newest.
    pub fn newest(&self) -> Option<Recent> {
        let may_become_grids =
            self.format.table() == Some(TableLayout::Flexible) && self.view.is_plain();
        match self.face {
            Face::Own => may_become_grids.then_some(Recent::EntriesOfTheWeek),
            Face::LsWithNews => Some(Recent::FilesOfTheDay),
            Face::Ls | Face::LsWithMarks => None,
        }
    }

    /// Whether `large` tells of hidden files, of the total, and of the space on disk.
    pub fn sums_up_sizes(&self) -> bool {
        self.view.keeps == Keeps::RegularFiles && self.style.has_closing_lines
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
