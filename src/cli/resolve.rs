//! Plays the flags from left to right, so that the last of two rivals wins, as it does in `ls`.

use super::config::Config;
use super::line::{CommandLine, Flag, When};
use super::values;
use crate::entry::TimeField;
use crate::listing::Time;
use crate::listing::order::{Collation, Sort};
use crate::options::{Format, Git, Indicator, Options, TimeStyle, View};
use crate::system::environment::Environment;
use crate::system::platform;
use crate::text::escape::Quoting;
use crate::text::glob::Glob;

const GRID_WIDTH: usize = 80;

/// Choices whose meaning depends on flags that may come later.
#[derive(Default)]
struct Pending {
    sort: Option<Sort>,
    time: Option<Time>,
    quoting: Option<Quoting>,
    hide_control: bool,
    color: Option<When>,
    width: Option<usize>,
}

impl Options {
    /// Fails with a usage message when the flags contradict each other.
    pub fn resolve(line: CommandLine, config: Config, env: &Environment) -> Result<Self, String> {
        check(&line)?;
        let Config {
            mut defaults,
            roles,
            timeout,
            trusted,
        } = config;
        defaults.retain(|default| !line.overrules(default));

        let git = Git {
            timeout,
            trusted,
            ..Git::default()
        };
        let mut options = Self {
            view: line.view,
            operands: platform::expand_globs(line.operands),
            git,
            roles,
            ..Self::default()
        };
        let mut typed = Self::default();
        for flag in &line.flags {
            typed.apply(flag.clone(), &mut Pending::default(), env);
        }
        options.operand_filter = typed.filter;

        let mut pending = Pending::default();
        for flag in defaults.into_iter().chain(line.flags) {
            options.apply(flag, &mut pending, env);
        }
        options.settle(&pending, env)?;
        Ok(options)
    }

    fn apply(&mut self, flag: Flag, pending: &mut Pending, env: &Environment) {
        let Self {
            filter,
            order,
            format,
            style,
            git,
            ..
        } = self;
        let holds = |when| match when {
            When::Always => true,
            When::Auto => env.stdout_is_terminal,
            When::Never => false,
        };
        match flag {
            Flag::All => filter.all = true,
            Flag::Directory => self.directories_as_files = true,
            Flag::Ignore(glob) => filter.ignored.push(glob),
            Flag::IgnoreBackups => filter.ignored.extend([Glob::new(b"*~"), Glob::new(b".*~")]),
            Flag::Follow(follow) => self.follow = Some(follow),

            Flag::Top(count) => filter.top = count,
            Flag::Since(span) => filter.since = Some(span),
            Flag::Match(pattern) => filter.patterns.push(pattern),
            Flag::Only(kinds) => filter.kinds = kinds,
            Flag::NoNoise => filter.no_noise = true,
            Flag::Stage(stage) => *filter.stages.get_or_insert_default() |= stage,

            Flag::Table => (*format, style.is_bare_table) = (Format::Table, true),
            Flag::Long => *format = Format::Long,
            Flag::LongWithoutOwner => (*format, style.hide_owner) = (Format::Long, true),
            Flag::LongWithoutGroup => (*format, style.hide_group) = (Format::Long, true),
            Flag::LongNumeric => (*format, style.numeric_ids) = (Format::Long, true),
            Flag::FullTime => {
                (*format, style.time_style) = (Format::Long, Some(TimeStyle::full_iso()))
            }
            // The long format is one per line already.
            Flag::OnePerLine if *format == Format::Long => {}
            Flag::OnePerLine => *format = Format::Names,
            Flag::Grid(flow) => *format = Format::Grid(flow),
            Flag::Zero => {
                style.nul_terminated = true;
                pending.quoting = Some(Quoting::Literal);
                pending.hide_control = false;
                pending.color = Some(When::Never);
                self.apply(Flag::OnePerLine, pending, env);
            }
            Flag::Raw => *format = Format::Raw,
            Flag::Json => *format = Format::Json,
            Flag::Width(width) => pending.width = Some(width),

            Flag::Why => style.why = true,
            Flag::Count => style.count = true,
            Flag::NoFooter => style.no_footer = true,
            Flag::Units(units) => style.units = Some(units),
            Flag::Inode => style.inode = true,
            Flag::Blocks => style.blocks = true,
            Flag::Classify(when) if holds(when) => style.indicator = Indicator::Classify,
            Flag::Indicator(indicator) => style.indicator = indicator,
            Flag::NoGroup => style.hide_group = true,
            Flag::TimeStyle(time_style) => style.time_style = Some(time_style),
            Flag::Time(time) => pending.time = Some(time),
            Flag::Quoting(quoting) => pending.quoting = Some(quoting),
            Flag::HideControl => pending.hide_control = true,

            Flag::Sort(sort) => pending.sort = Some(sort),
            Flag::Unsorted => {
                (filter.all, style.blocks, style.hyperlinks) = (true, false, false);
                (pending.sort, pending.color) = (Some(Sort::None), Some(When::Never));
                if *format == Format::Long {
                    *format = Format::Names;
                }
            }
            Flag::Reverse => order.reverse = true,
            Flag::DirectoriesFirst => order.directories_first = true,

            Flag::Color(when) => pending.color = Some(when),
            Flag::Hyperlink(when) => style.hyperlinks = holds(when),

            Flag::Branch => style.branch = true,
            Flag::Repos => git.repos = true,
            Flag::NoGit => git.off = true,
            Flag::GitTimeout(timeout) => git.timeout = Some(timeout),
            Flag::GitTrust => git.trust_all = true,

            Flag::Classify(_) | Flag::NoConfig | Flag::NoEffect => {}
        }
    }

    fn settle(&mut self, pending: &Pending, env: &Environment) -> Result<(), String> {
        let natural_time = if self.format == Format::Table {
            Time::Activity
        } else {
            Time::default()
        };
        self.order.time = pending.time.unwrap_or(natural_time);
        self.order.sort = pending.sort.unwrap_or_else(|| self.natural_sort());
        self.order.collation = Collation::of_locale(env.locale("LC_COLLATE"));
        self.style.quoting = self.quoting(pending, env);

        let has_footer =
            matches!(self.format, Format::Table | Format::Long) && env.stdout_is_terminal;
        self.style.no_footer |= !has_footer;
        self.style.keeps_every_row = self.style.is_bare_table
            || self.filter.top.is_some()
            || self.order.reverse
            || pending.sort.is_some()
            || self.order.time.field() != TimeField::Modified;

        let is_for_people = !self.format.is_for_machines();
        self.style.hyperlinks &= is_for_people;
        self.style.color = is_for_people
            && match pending.color.unwrap_or(When::Auto) {
                When::Always => true,
                When::Auto => env.wants_color(),
                When::Never => false,
            };
        let has_escapes = self.style.color || self.style.hyperlinks;
        // A terminal that is not a Windows console, such as mintty, has no mode to set but names itself.
        let takes_escapes = || platform::enable_escape_sequences() || env.var("TERM").is_some();
        if has_escapes && env.stdout_is_terminal && !takes_escapes() {
            self.style.color = matches!(pending.color, Some(When::Always));
        }

        let natural_width = match self.format {
            Format::Grid(_) => env.width().or(Some(GRID_WIDTH)),
            _ => env.width().filter(|_| env.stdout_is_terminal),
        };
        self.style.width = pending.width.or(natural_width).filter(|&width| width > 0);

        if self.format == Format::Long && self.style.time_style.is_none() {
            let from_variable = env
                .var("TIME_STYLE")
                .map(values::time_style_variable)
                .transpose()?;
            self.style.time_style = Some(from_variable.unwrap_or_else(TimeStyle::locale));
        }
        Ok(())
    }

    fn natural_sort(&self) -> Sort {
        // As in `ls`, asking for another time without `-l` asks for its order.
        let implies_time =
            self.order.time.field() != TimeField::Modified && self.format != Format::Long;
        match self.view {
            View::Large => Sort::Size,
            View::Recent => Sort::Time,
            _ if implies_time => Sort::Time,
            View::Dirty | View::Entry => Sort::Relevance,
            View::Default => Sort::Kind,
        }
    }

    /// No choice of flags puts a name's raw bytes on a terminal or into the table.
    fn quoting(&self, pending: &Pending, env: &Environment) -> Quoting {
        let default = if env.stdout_is_terminal {
            Quoting::Shell
        } else {
            Quoting::Literal
        };
        match pending.quoting.unwrap_or(default) {
            Quoting::Literal if pending.hide_control => Quoting::Masked,
            Quoting::Literal if env.stdout_is_terminal || self.format == Format::Table => {
                Quoting::Visible
            }
            quoting => quoting,
        }
    }
}

fn check(line: &CommandLine) -> Result<(), &'static str> {
    let is_dirty = line.view == View::Dirty;
    if line.has(|flag| matches!(flag, Flag::Raw)) && line.has(|flag| matches!(flag, Flag::Json)) {
        Err("--raw and --json cannot be used together")
    } else if is_dirty && line.has(|flag| matches!(flag, Flag::NoGit)) {
        Err("dirty needs git, so it cannot be used with --no-git")
    } else if !is_dirty && line.has(|flag| matches!(flag, Flag::Stage(_))) {
        Err(
            "--staged, --unstaged and --untracked belong to the dirty view: wodilist dirty --staged",
        )
    } else {
        Ok(())
    }
}
