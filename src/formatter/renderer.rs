//! The settings, colours and system names with which every format for people is written.

use std::collections::BTreeMap;

use super::color::Palette;
use super::units::size::Sizes;
use super::units::time::{Clock, Dates};
use crate::listing::Time;
use crate::listing::order::Order;
use crate::options::{Asked, Face, Format, Options, Style, TableLayout};
use crate::system::environment::Environment;
use crate::text::numerals::Numerals;
use crate::text::width::{Ellipsis, clip};
use crate::view::View;

/// The names of users, groups and the host, and how the locale writes dates and numbers. The
/// pipeline looks these up, so that the formatter needs no system call.
#[derive(Default)]
pub struct SystemNames {
    pub dates: Option<Dates>,
    /// For the times of commits, where other times are shown as ages.
    pub days: Option<Dates>,
    pub numerals: Numerals,
    pub host: Vec<u8>,
    pub users: Accounts,
    pub groups: Accounts,
}

/// Names by id; `None` for an id that has none.
pub type Accounts = BTreeMap<u32, Option<Vec<u8>>>;

pub struct Renderer<'a> {
    pub face: Face,
    pub format: Format,
    pub view: View,
    pub style: &'a Style,
    pub order: Order,
    pub system_names: &'a SystemNames,
    pub palette: Palette<'a>,
    pub sizes: Sizes<'a>,
    pub clock: Clock<'a>,
    pub branch: Asked,
    /// Whether `--base` is only a default, and was not typed.
    pub is_base_default: bool,
    pub sums_up_sizes: bool,
    pub on_terminal: bool,
    /// The table is laid out for a screen: it is on a terminal, or `-w` names a width.
    pub fits_a_screen: bool,
    pub ellipsis: Ellipsis,
}

impl<'a> Renderer<'a> {
    pub fn new(options: &'a Options, env: &'a Environment, system_names: &'a SystemNames) -> Self {
        Self::in_format(options.format, options, env, system_names)
    }

    /// For the rows of the table that follow the lines of `ls`.
    pub fn for_news(
        options: &'a Options,
        env: &'a Environment,
        system_names: &'a SystemNames,
    ) -> Self {
        let mut renderer = Self::in_format(
            Format::Table(TableLayout::OnlyRows),
            options,
            env,
            system_names,
        );
        renderer.order.time = Time::Activity;
        renderer
    }

    fn in_format(
        format: Format,
        options: &'a Options,
        env: &'a Environment,
        system_names: &'a SystemNames,
    ) -> Self {
        let style = &options.style;
        Self {
            face: options.face,
            format,
            view: options.view,
            style,
            order: options.order,
            system_names,
            palette: if style.color {
                Palette::new(format, options, env)
            } else {
                Palette::default()
            },
            sizes: Sizes {
                size_units: style.size_units.as_ref(),
                block_units: style.block_units.as_ref(),
                numerals: &system_names.numerals,
            },
            clock: Clock {
                now: env.now,
                dates: system_names.dates.as_ref(),
            },
            is_base_default: options.git.is_base_default,
            sums_up_sizes: options.sums_up_sizes(),
            on_terminal: env.stdout_is_terminal,
            fits_a_screen: env.stdout_is_terminal || (format.is_table() && style.width.is_some()),
            ellipsis: env.ellipsis(),
            branch: options.git.branch,
        }
    }

    /// The column that no line should pass.
    pub fn edge(&self) -> usize {
        self.style.width.unwrap_or(usize::MAX)
    }

    pub fn write_dim_line(&self, text: &str, out: &mut Vec<u8>) {
        let text = clip(text, self.edge(), self.ellipsis);
        self.palette.dim.paint(text.as_bytes(), out);
        out.push(b'\n');
    }

    /// Call it after the last name, and before anything that `ls` would not write.
    pub fn finish_names(&self, out: &mut Vec<u8>) {
        if let Some(painter) = &self.palette.names {
            painter.finish(out);
        }
    }

    pub fn end_line(&self, out: &mut Vec<u8>) {
        out.push(self.style.line_end);
    }
}
