//! What the flags say, before anything is concluded from it. They are played from left to right,
//! so that the last of two rivals wins, as it does in `ls`.

use std::time::Duration;

use crate::cli::command_line::{Flag, FormatChoice, When};
use crate::git::Base;
use crate::listing::Time;
use crate::listing::order::Sort;
use crate::options::{Filter, Follow, Indicator, TimeStyle, Units};
use crate::system::environment::Environment;
use crate::system::platform;
use crate::text::glob::Glob;
use crate::text::quoting::Quoting;

/// `None` and `false` stand for a flag that was not given.
#[derive(Default)]
pub struct Choices {
    pub as_ls: bool,

    pub filter: Filter,
    /// The globs of `--hide`, which count only without `-a`.
    pub hidden_globs: Vec<Glob>,
    pub directories_as_files: bool,
    pub follow: Option<Follow>,

    pub format: Option<FormatChoice>,
    pub no_owner: bool,
    pub no_group: bool,
    pub numeric_ids: bool,
    pub zero: bool,
    pub paths: bool,
    pub width: Option<usize>,
    pub tab_size: Option<usize>,

    pub why: bool,
    pub count: bool,
    pub no_footer: bool,
    pub size_units: Option<Units>,
    pub block_units: Option<Units>,
    pub kibibytes: bool,
    pub inode: bool,
    pub blocks: bool,
    pub indicator: Indicator,
    pub time_style: Option<TimeStyle>,
    pub time: Option<Time>,
    pub quoting: Option<Quoting>,
    pub hide_control: bool,

    pub sort: Option<Sort>,
    pub reverse: bool,
    pub directories_first: bool,

    pub color: Option<When>,
    pub hyperlinks: bool,

    pub branch: bool,
    pub repos: bool,
    pub base: Option<Base>,
    pub no_git: bool,
    pub git_timeout: Option<Duration>,
    pub git_trust: bool,
}

impl Choices {
    pub fn of(flags: impl IntoIterator<Item = Flag>, env: &Environment) -> Self {
        let mut choices = Self::default();
        for flag in flags {
            choices.apply(flag, env);
        }
        if choices.paths {
            choices.prepare_for_a_script(env);
        }
        choices
    }

    /// What `--paths` implies, wherever it stands among the flags.
    fn prepare_for_a_script(&mut self, env: &Environment) {
        self.as_ls = false;
        self.no_footer = true;
        self.format.get_or_insert(FormatChoice::Names);
        self.time.get_or_insert(Time::Activity);
        // `FORCE_COLOR` and `QUOTING_STYLE` must not change the bytes of a path.
        if !env.stdout_is_terminal {
            self.color.get_or_insert(When::Never);
            self.quoting.get_or_insert(Quoting::Literal);
        }
    }

    pub fn apply(&mut self, flag: Flag, env: &Environment) {
        let holds = |when| match when {
            When::Always => true,
            When::Auto => env.stdout_is_terminal,
            When::Never => false,
        };
        match flag {
            Flag::All => {
                self.filter.all = true;
                self.filter.dot_entries = true;
            }
            Flag::AlmostAll => {
                self.filter.all = true;
                self.filter.dot_entries = false;
            }
            Flag::Directory => self.directories_as_files = true,
            Flag::Ignore(glob) => self.filter.excluded.push(glob),
            Flag::Hide(glob) => self.hidden_globs.push(glob),
            Flag::IgnoreBackups => {
                let backups = [Glob::new(b"*~"), Glob::new(b".*~")];
                self.filter.excluded.extend(backups);
            }
            Flag::Follow(follow) => self.follow = Some(follow),

            Flag::Top(count) => self.filter.top = count,
            Flag::Since(span) => self.filter.since = Some(span),
            Flag::Match(pattern) => self.filter.patterns.push(pattern),
            Flag::Only(kinds) => self.filter.kinds = kinds,
            Flag::NoNoise => self.filter.no_noise = true,
            Flag::Stage(stage) => *self.filter.stages.get_or_insert_default() |= stage,

            Flag::Format(format) => self.format = Some(format),
            Flag::LongWithoutOwner => {
                self.format = Some(FormatChoice::Long);
                self.no_owner = true;
            }
            Flag::LongWithoutGroup => {
                self.format = Some(FormatChoice::Long);
                self.no_group = true;
            }
            Flag::LongNumeric => {
                self.format = Some(FormatChoice::Long);
                self.numeric_ids = true;
            }
            Flag::FullTime => {
                self.format = Some(FormatChoice::Long);
                self.time_style = Some(TimeStyle::full_iso());
            }
            // The long format is one per line already.
            Flag::OnePerLine if self.format == Some(FormatChoice::Long) => {}
            Flag::OnePerLine => self.format = Some(FormatChoice::Names),
            Flag::Zero => {
                self.zero = true;
                self.quoting = Some(Quoting::Literal);
                self.hide_control = false;
                self.color = Some(When::Never);
                self.apply(Flag::OnePerLine, env);
            }
            Flag::Paths => self.paths = true,
            Flag::Width(width) => self.width = Some(width),
            Flag::TabSize(size) => self.tab_size = Some(size),

            Flag::Why => self.why = true,
            Flag::Count => self.count = true,
            Flag::NoFooter => self.no_footer = true,
            Flag::Units(units) => {
                self.size_units = Some(units.clone());
                self.block_units = Some(units);
            }
            Flag::Kibibytes => self.kibibytes = true,
            Flag::Inode => self.inode = true,
            Flag::Blocks => self.blocks = true,
            Flag::Classify(when) if holds(when) => self.indicator = Indicator::Classify,
            Flag::Classify(_) => {}
            Flag::Indicator(indicator) => self.indicator = indicator,
            Flag::NoGroup => self.no_group = true,
            Flag::PosixTimeStyle(_) if has_posix_dates(env) => {
                self.time_style = Some(TimeStyle::Locale);
            }
            Flag::TimeStyle(style) | Flag::PosixTimeStyle(style) => self.time_style = Some(style),
            Flag::Time(time) => self.time = Some(time),
            Flag::Quoting(quoting) => self.quoting = Some(quoting),
            Flag::HideControl(hide) => self.hide_control = hide,

            Flag::Sort(sort) => self.sort = Some(sort),
            Flag::Unsorted => {
                self.sort = Some(Sort::None);
                self.apply(Flag::All, env);
            }
            Flag::Reverse => self.reverse = true,
            Flag::DirectoriesFirst => self.directories_first = true,

            Flag::Color(when) => self.color = Some(when),
            Flag::Hyperlink(when) => self.hyperlinks = holds(when),

            Flag::Branch => self.branch = true,
            Flag::Repos => self.repos = true,
            Flag::Base(base) => self.base = base,
            Flag::NoGit => self.no_git = true,
            Flag::GitTimeout(timeout) => self.git_timeout = Some(timeout),
            Flag::GitTrust => self.git_trust = true,

            Flag::AsLs => self.as_ls = true,
            Flag::NoConfig | Flag::NoEffect => {}
        }
    }
}

fn has_posix_dates(env: &Environment) -> bool {
    matches!(env.locale("LC_TIME"), "C" | "POSIX") || platform::has_locale() == Some(false)
}
