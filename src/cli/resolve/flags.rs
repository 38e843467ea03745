//! Plays the flags from left to right, so that the last of two rivals wins, as it does in `ls`.

use crate::cli::command_line::{Flag, Meaning, When};
use crate::cli::values::{self, Parser};
use crate::listing::Time;
use crate::listing::order::Sort;
use crate::options::{Format, Indicator, Options, TimeStyle};
use crate::system::environment::Environment;
use crate::system::platform;
use crate::system::report::Report;
use crate::text::quoting::Quoting;

/// Choices whose meaning depends on flags that may come later.
#[derive(Clone, Copy, Default)]
pub struct Pending {
    pub as_ls: bool,
    pub is_in_place_of_ls: bool,
    pub sort: Option<Sort>,
    /// As opposed to a default.
    pub is_sort_typed: bool,
    pub time: Option<Time>,
    pub is_time_typed: bool,
    pub quoting: Option<Quoting>,
    pub hide_control: bool,
    pub kibibytes: bool,
    pub color: Option<When>,
    pub width: Option<usize>,
    pub tab_size: Option<usize>,
}

impl Options {
    pub(super) fn apply(&mut self, flag: Flag, pending: &mut Pending, env: &Environment) {
        let (order, format) = (&mut self.order, &mut self.format);
        let (style, git) = (&mut self.style, &mut self.git);
        let holds = |when| match when {
            When::Always => true,
            When::Auto => env.stdout_is_terminal,
            When::Never => false,
        };
        match flag {
            Flag::Directory => self.directories_as_files = true,
            Flag::Follow(follow) => self.follow = Some(follow),

            Flag::Table => (*format, style.has_table_flag) = (Format::Table, true),
            Flag::Format(chosen) => *format = chosen,
            Flag::LongWithoutOwner => (*format, style.hide_owner) = (Format::Long, true),
            Flag::LongWithoutGroup => (*format, style.hide_group) = (Format::Long, true),
            Flag::LongNumeric => (*format, style.numeric_ids) = (Format::Long, true),
            Flag::FullTime => {
                (*format, style.time_style) = (Format::Long, Some(TimeStyle::full_iso()))
            }
            // The long format is one per line already.
            Flag::OnePerLine if *format == Format::Long => {}
            Flag::OnePerLine => *format = Format::Names,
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
            Flag::TabSize(size) => pending.tab_size = Some(size),

            Flag::Why => style.why = true,
            Flag::Count => style.count = true,
            Flag::NoFooter => style.no_footer = true,
            Flag::Units(units) => {
                (style.size_units, style.block_units) = (Some(units.clone()), Some(units))
            }
            Flag::Kibibytes => pending.kibibytes = true,
            Flag::Inode => style.inode = true,
            Flag::Blocks => style.blocks = true,
            Flag::Classify(when) if holds(when) => style.indicator = Indicator::Classify,
            Flag::Indicator(indicator) => style.indicator = indicator,
            Flag::NoGroup => style.hide_group = true,
            Flag::PosixTimeStyle(_)
                if matches!(env.locale("LC_TIME"), "C" | "POSIX")
                    || platform::has_locale() == Some(false) =>
            {
                style.time_style = Some(TimeStyle::Locale)
            }
            Flag::TimeStyle(chosen) | Flag::PosixTimeStyle(chosen) => {
                style.time_style = Some(chosen)
            }
            Flag::Time(time) => pending.time = Some(time),
            Flag::Quoting(quoting) => pending.quoting = Some(quoting),
            Flag::HideControl(hide) => pending.hide_control = hide,

            Flag::Sort(sort) => pending.sort = Some(sort),
            Flag::Unsorted => pending.sort = Some(Sort::None),
            Flag::Reverse => order.reverse = true,
            Flag::DirectoriesFirst => order.directories_first = true,

            Flag::Color(when) => pending.color = Some(when),
            Flag::Hyperlink(when) => style.hyperlinks = holds(when),

            Flag::Branch => style.branch = true,
            Flag::Repos => git.repos = true,
            Flag::Base(base) => git.base = base,
            Flag::NoGit => git.off = true,
            Flag::GitTimeout(timeout) => git.timeout = Some(timeout),
            Flag::GitTrust => git.trust_all = true,

            Flag::AsLs => pending.as_ls = true,
            Flag::Classify(_) | Flag::NoConfig | Flag::NoEffect => {}
            // These make the filter.
            Flag::All | Flag::AlmostAll | Flag::Ignore(_) | Flag::Hide(_) | Flag::IgnoreBackups => {
            }
            Flag::Top(_) | Flag::Since(_) | Flag::Match(_) | Flag::Only(_) | Flag::Stage(_) => {}
            Flag::NoNoise => {}
        }
    }

    /// Each variable of `ls` stands in for a flag that was not given. As there, only a bad `TIME_STYLE` is an error.
    pub(super) fn read_variables(
        &mut self,
        pending: &mut Pending,
        env: &Environment,
        report: &mut Report,
    ) -> Result<(), String> {
        // `--raw`, `--json` and a piped table ignore them, so that a script gets the same everywhere.
        if !(self.format.is_ls_format() || self.format == Format::Table && env.stdout_is_terminal) {
            return Ok(());
        }
        let read = |name, parser: &Parser| match parser.read(env.var(name)?, name) {
            Ok(Meaning::Flag(flag)) => Some(Ok(flag)),
            other => other.err().map(Err),
        };
        if self.format == Format::Long && self.style.time_style.is_none() {
            let flag = read("TIME_STYLE", &values::TIME_STYLE).transpose()?;
            let flag = flag.unwrap_or(Flag::TimeStyle(TimeStyle::Locale));
            self.apply(flag, pending, env);
        }

        let has_units = self.style.size_units.is_some();
        let mut names = ["LS_BLOCK_SIZE", "BLOCK_SIZE", "BLOCKSIZE"].into_iter();
        let units = names
            .find(|it| env.var(it).is_some())
            .unwrap_or("BLOCK_SIZE");
        let has_tabs = matches!(self.format, Format::Grid(_) | Format::Table);
        let lacks_tab_size = has_tabs && pending.tab_size.is_none();
        let stand_ins = [
            ("QUOTING_STYLE", values::QUOTING, pending.quoting.is_none()),
            ("TABSIZE", values::TAB_SIZE, lacks_tab_size),
            (units, values::BLOCK_SIZE, !has_units),
        ];
        for (name, parser, _) in stand_ins.iter().filter(|(.., applies)| *applies) {
            match read(name, parser) {
                Some(Ok(flag)) => self.apply(flag, pending, env),
                Some(Err(problem)) => report.notice(format!("ignoring {problem}")),
                None => {}
            }
        }
        if !has_units && units == "BLOCKSIZE" {
            self.style.size_units = None;
        }
        if !has_units && pending.kibibytes {
            self.style.block_units = None;
        }
        Ok(())
    }
}
