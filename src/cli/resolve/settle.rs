//! Decides what the flags left open, by the format and by where the output goes.

use super::flags::Pending;
use crate::cli::command_line::When;
use crate::entry::TimeField;
use crate::listing::Time;
use crate::listing::order::{Collation, Sort};
use crate::options::{Face, Flow, Format, Indicator, Options};
use crate::system::environment::Environment;
use crate::system::platform;
use crate::text::escape::Charset;
use crate::text::quoting::{Controls, Quoter, Quotes, Quoting};

const USUAL_WIDTH: usize = 80;
const USUAL_TAB_SIZE: usize = 8;

impl Options {
    pub(super) fn settle(&mut self, mut pending: Pending, env: &Environment) {
        if pending.as_ls && env.stdout_is_terminal && !self.needs_own_face(&pending) {
            // Such an order can only be a default, which is meant for the table.
            pending.sort.take_if(|sort| sort.goes_by_relevance());
            self.face = self.face_of_ls(&pending);
            if self.format == Format::Table {
                self.format = Format::Grid(Flow::Down);
            }
        }
        self.settle_look(&pending, env);

        let is_table = self.format == Format::Table;
        let has_footer = is_table || self.format == Format::Long || self.face == Face::LsWithNews;
        self.style.nul_terminated &= self.format.is_ls_format();
        self.style.no_footer |= !(has_footer && env.stdout_is_terminal);
        let keeps_table = self.style.has_table_flag
            || self.filter.top.is_some()
            || self.order.reverse
            || pending.is_sort_typed
            || pending.sort.is_some_and(|sort| !sort.goes_by_relevance())
            || self.order.time.field() != TimeField::Modified;
        self.style.may_rearrange = is_table && env.stdout_is_terminal && !keeps_table;
        self.filter.dot_entries &=
            pending.as_ls && self.format.is_ls_format() && self.view.is_plain();
    }

    fn face_of_ls(&self, pending: &Pending) -> Face {
        let is_sorted = pending.sort.is_some() || pending.time.is_some() || self.order.reverse;
        let is_of_one_directory = self.operands.len() <= 1 && !self.directories_as_files;
        if self.format == Format::Long {
            Face::LsWithMarks
        } else if self.format == Format::Table && is_of_one_directory && !is_sorted {
            Face::LsWithNews
        } else {
            Face::Ls
        }
    }

    /// Whether something was asked for that the lines of `ls` cannot show.
    fn needs_own_face(&self, pending: &Pending) -> bool {
        let style = &self.style;
        !self.view.is_plain()
            || self.format.is_for_machines()
            || (style.has_table_flag && self.format == Format::Table)
            || (style.branch && !style.is_branch_default)
            || (pending.is_sort_typed && pending.sort.is_some_and(Sort::goes_by_relevance))
            || pending.time == Some(Time::Activity)
            || self.filter.top.is_some()
            || self.git.repos
            || style.why
            || style.count
    }

    fn settle_look(&mut self, pending: &Pending, env: &Environment) {
        self.settle_color(pending, env);
        self.settle_width(pending, env);
        self.style.quoter = self.quoter(pending, env);
        self.settle_order(pending, env);
        // Where the locale is not installed, `ls` works in the C locale.
        let stands_in = self.face.is_ls() || pending.is_in_place_of_ls;
        if stands_in && platform::has_locale() == Some(false) {
            (self.style.quoter.charset, self.order.collation) = (Charset::Ascii, Collation::Bytes);
        }
        self.order.quoter = self.style.quoter;
    }

    fn settle_color(&mut self, pending: &Pending, env: &Environment) {
        let is_for_people = !self.format.is_for_machines();
        self.style.hyperlinks &= is_for_people;
        self.style.color = is_for_people
            && match pending.color.unwrap_or(When::Auto) {
                When::Always => true,
                When::Auto => env.wants_color(),
                When::Never => false,
            };
        let has_escapes = self.style.color || self.style.hyperlinks;
        // On Windows, mintty is no console whose mode could be set, but it sets `TERM`.
        let takes_escapes = || platform::enable_escape_sequences() || env.var("TERM").is_some();
        if has_escapes && env.stdout_is_terminal && !takes_escapes() {
            self.style.color = matches!(pending.color, Some(When::Always));
        }
    }

    fn settle_width(&mut self, pending: &Pending, env: &Environment) {
        let natural_width = match self.format {
            Format::Grid(_) | Format::Commas => env.width().or(Some(USUAL_WIDTH)),
            // `ls` erases after a coloured name that would wrap, wherever it writes.
            Format::Long | Format::Names if self.style.color => env.width().or(Some(USUAL_WIDTH)),
            _ => env.width().filter(|_| env.stdout_is_terminal),
        };
        self.style.width = pending.width.or(natural_width).filter(|&width| width > 0);
        // Some terminals mishandle tabs among escape sequences.
        if self.style.width.is_some() && !self.style.color {
            self.style.tab_size = pending.tab_size.unwrap_or(USUAL_TAB_SIZE);
        }
    }

    /// No choice of flags puts a name's raw bytes on a terminal or into the table.
    fn quoter(&self, pending: &Pending, env: &Environment) -> Quoter {
        let must_be_safe = env.stdout_is_terminal || self.format == Format::Table;
        let as_ls_on_a_terminal = Quoting::Shell(Quotes::IfNeeded, Controls::Escaped);
        let quoting = match pending.quoting.unwrap_or_default() {
            _ if self.face.is_ls() => pending.quoting.unwrap_or(as_ls_on_a_terminal).masked(),
            _ if pending.quoting.is_none() && env.stdout_is_terminal => Quoting::Pasteable,
            Quoting::Literal if must_be_safe && !pending.hide_control => Quoting::Visible,
            quoting if must_be_safe || pending.hide_control => quoting.masked(),
            quoting => quoting,
        };
        Quoter {
            quoting,
            // Our own styles assume UTF-8, as terminals do even where no locale is set.
            charset: match quoting {
                Quoting::Visible | Quoting::Pasteable => Charset::Utf8,
                _ => env.charset(),
            },
            signs: match self.style.indicator {
                Indicator::Classify => "=>@|",
                Indicator::FileType => "*=>@|",
                Indicator::None | Indicator::Slash => "",
            },
            lines_up: match self.format {
                Format::Grid(_) => self.style.width.is_some(),
                format => format == Format::Long,
            },
        }
    }

    fn settle_order(&mut self, pending: &Pending, env: &Environment) {
        let natural_time = if self.format == Format::Table {
            Time::Activity
        } else {
            Time::default()
        };
        self.order.time = pending.time.unwrap_or(natural_time);
        // An edit inside a directory is a change, though it leaves the directory's own time alone.
        self.since_time = match pending.time {
            None if self.view.lists_changes() => Time::Activity,
            _ => self.order.time,
        };
        self.order.sort = pending
            .sort
            .unwrap_or_else(|| self.natural_sort(pending, env));
        self.order.ties_by_name = env.stdout_is_terminal && !self.format.is_for_machines();

        let is_sort_of_ls = !self.order.sort.goes_by_relevance()
            && (pending.sort.is_some() || self.view.is_plain());
        self.order.collation = match env.locale("LC_COLLATE").split('.').next() {
            Some("C" | "POSIX") => Collation::Bytes,
            _ if is_sort_of_ls && !self.format.is_for_machines() => Collation::Locale,
            _ => Collation::IgnoreCase,
        };
    }

    fn natural_sort(&self, pending: &Pending, env: &Environment) -> Sort {
        // As in `ls`, `-u` and `-c` without `-l` also sort by that time.
        let implies_time = match self.order.time {
            // In the table, `--time=mtime` only chooses between that time and the activity.
            Time::Own(TimeField::Modified) => pending.is_time_typed && self.format.is_names_only(),
            Time::Own(_) => self.format != Format::Long,
            Time::Activity => false,
        };
        // The formats of `ls` show no reason for a ranking, so whoever typed `ls -l` would find them shuffled.
        let expects_name_order = pending.as_ls
            && (env.stdout_is_terminal || pending.is_in_place_of_ls)
            && self.format.is_ls_format()
            && self.view.is_plain()
            && self.filter.top.is_none();
        if implies_time && self.view.sort.goes_by_relevance() {
            Sort::Time
        } else if expects_name_order {
            Sort::Name
        } else {
            self.view.sort
        }
    }
}
