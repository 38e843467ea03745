//! Chooses the shape that a section's table takes on a screen.

use crate::formatter::formats::table;
use crate::formatter::renderer::Renderer;
use crate::listing::{Row, Section};
use crate::options::{Asked, TableLayout};
use crate::system::environment::Screen;
use crate::text::numerals::with_commas;
use crate::view::WhenTall;

pub enum Layout {
    /// Every row, as the format has it.
    Rows,
    /// Three grids, and the focus.
    Overview,
    /// As many rows as fit, and a line that counts the rest if there is any.
    Fitting {
        table: Vec<u8>,
        count_line: Option<String>,
    },
    /// Every row, and changed paths on the lines that this `room` has to spare.
    ChangedPaths { screen: Screen, room: usize },
}

impl Layout {
    /// For a section that has `room` lines on the `screen`.
    pub fn of(renderer: &Renderer, section: &Section, screen: Option<Screen>, room: usize) -> Self {
        let Some(screen) = screen else {
            return Self::Rows;
        };
        let Some(table_layout) = renderer.format.table() else {
            return Self::Rows;
        };
        if matches!(renderer.view.when_tall, WhenTall::ChangedPaths)
            && table_layout != TableLayout::OnlyRows
        {
            return Self::ChangedPaths { screen, room };
        }
        let all = section.rows.len();
        if all <= room {
            let table = first_rows(renderer, section, all);
            if screen.lines(&table) <= room {
                return Self::Fitting {
                    table,
                    count_line: None,
                };
            }
        }
        if table_layout != TableLayout::Flexible {
            return Self::Rows;
        }
        // These flags add something to each row, which a grid would lose. That is accepted only
        // where there are marks to put in the focus.
        let style = renderer.style;
        let details_each_row = style.why || style.count || renderer.branch == Asked::Typed;
        match renderer.view.when_tall {
            WhenTall::Overview if section.has_marks() || !details_each_row => Self::Overview,
            WhenTall::FirstRows { rest_is } if all > 1 => {
                let shown = rows_that_fit(renderer, section, screen, room);
                let rest = with_commas(all - shown);
                Self::Fitting {
                    table: first_rows(renderer, section, shown),
                    count_line: Some(format!("{rest} {rest_is} (--table shows all)")),
                }
            }
            WhenTall::Overview
            | WhenTall::FirstRows { .. }
            | WhenTall::ChangedPaths
            | WhenTall::Scroll => Self::Rows,
        }
    }

    pub fn is_grid(&self) -> bool {
        matches!(self, Self::Overview)
    }
}

/// The table of the section's first `count` rows.
fn first_rows(renderer: &Renderer, section: &Section, count: usize) -> Vec<u8> {
    let rows: Vec<Row> = section.rows.iter().take(count).copied().collect();
    table::render(renderer, section, &rows)
}

/// How many of the first rows fit `room` together with the line that counts the rest. The first
/// row is shown even if it does not fit.
fn rows_that_fit(renderer: &Renderer, section: &Section, screen: Screen, room: usize) -> usize {
    let counts: Vec<usize> = (2..room.min(section.rows.len())).collect();
    let fits = |&count: &usize| screen.lines(&first_rows(renderer, section, count)) < room;
    1 + counts.partition_point(fits)
}
