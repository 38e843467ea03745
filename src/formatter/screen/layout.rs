//! Chooses the shape that a section's table takes on a screen.

use crate::formatter::formats::table;
use crate::formatter::renderer::Renderer;
use crate::listing::Section;
use crate::options::{Asked, TableLayout};
use crate::system::environment::Screen;
use crate::view::WhenTall;

pub enum Layout {
    /// Every row, as the format has it.
    Rows,
    /// Three grids, and the focus.
    Overview,
    /// As many rows as fit, and a line that counts the rest if there is any.
    Fitting(Vec<u8>, Option<String>),
    /// Every row, and changed paths on the lines that this `room` has to spare.
    ChangedPaths { screen: Screen, room: usize },
}

impl Layout {
    /// For a section that has `room` lines on the `screen`.
    pub fn of(renderer: &Renderer, section: &Section, screen: Option<Screen>, room: usize) -> Self {
        let style = renderer.style;
        let (Some(screen), Some(table_layout)) = (screen, renderer.format.table()) else {
            return Self::Rows;
        };
        if matches!(renderer.view.when_tall, WhenTall::ChangedPaths)
            && table_layout != TableLayout::OnlyRows
        {
            return Self::ChangedPaths { screen, room };
        }
        let first = |count: usize| {
            let rows = Vec::from_iter(section.rows.iter().take(count).copied());
            table::render(renderer, section, &rows)
        };
        let all = section.rows.len();
        if all <= room
            && let whole = first(all)
            && screen.lines(&whole) <= room
        {
            return Self::Fitting(whole, None);
        }
        // Without marks, what these flags add to each row is all that the listing has to tell.
        let details_each_row = style.why || style.count || renderer.branch == Asked::Typed;
        match renderer.view.when_tall {
            _ if table_layout != TableLayout::Flexible => Self::Rows,
            WhenTall::Overview if section.has_marks() || !details_each_row => Self::Overview,
            // As many as fit above one closing line, and at least one.
            WhenTall::FirstRows { rest_is } if all > 1 => {
                let counts = Vec::from_iter(2..room.min(all));
                let shown = 1 + counts.partition_point(|&it| screen.lines(&first(it)) < room);
                let rest = format!("{} {rest_is} (--table shows all)", all - shown);
                Self::Fitting(first(shown), Some(rest))
            }
            _ => Self::Rows,
        }
    }

    pub fn is_grid(&self) -> bool {
        matches!(self, Self::Overview)
    }
}
