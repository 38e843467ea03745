//! A crowded directory: the noise, then the rest as a grid, then the focus as a table.

use std::io;

use super::focus;
use crate::formatter::cells::Columns;
use crate::formatter::cells::column::MARK_WIDTH;
use crate::formatter::cells::grid::Grid;
use crate::formatter::formats::table;
use crate::formatter::page::Page;
use crate::formatter::sink::Sink;
use crate::listing::order::NaturalOrder;
use crate::listing::{Row, Section};
use crate::scorer::Signal;
use crate::system::environment::Screen;

/// Returns the line that counts the entries.
pub fn write(
    page: &Page,
    section: &Section,
    screen: Screen,
    room: usize,
    sink: &mut Sink,
) -> io::Result<Option<String>> {
    let counts = (!page.style.no_footer).then(|| counts(section));
    let room = room.saturating_sub(counts.iter().len());
    let names = Names::new(page, section, screen);
    let render = |focus: &[u32]| {
        let rows: Vec<_> = focus
            .iter()
            .map(|&it| *section.rows.get(it as usize))
            .collect();
        table::render(page, section, &rows)
    };
    let fits = |focus: &[u32]| {
        let lines = screen.lines(&render(focus));
        lines <= room.min(screen.height / 2)
            || room
                .checked_sub(lines)
                .is_some_and(|it| names.fit(focus, it))
    };
    let focus = focus::choose(section, room, fits);

    for (index, block) in names.blocks(&focus).iter().enumerate() {
        sink.buffer.extend((index > 0).then_some(b'\n'));
        sink.lines(block.grid.lines, |lines, out| {
            for line in lines {
                block.grid.write_line(line, 0, out, |item, _, out| {
                    names.write(block.members[item], out)
                });
                out.push(b'\n');
            }
        })?;
    }
    if !focus.is_empty() {
        sink.buffer
            .extend((focus.len() < section.rows.len()).then_some(b'\n'));
        sink.buffer.extend(render(&focus));
    }
    Ok(counts)
}

/// `793 entries, 3 changed, 244 ignored`.
fn counts(section: &Section) -> String {
    let rows = section.rows.unordered();
    let count = |holds: fn(&Row) -> bool| rows.iter().filter(|row| holds(row)).count();
    let parts = [
        (
            rows.len(),
            if rows.len() == 1 { "entry" } else { "entries" },
        ),
        (count(|row| row.mark.is_some()), "changed"),
        (count(|row| row.score.has(Signal::Unfinished)), "unfinished"),
        (
            section
                .repositories
                .values()
                .filter(|it| it.summary().is_err())
                .count(),
            "unknown",
        ),
        (count(|row| row.is_ignored), "ignored"),
    ];
    let present = parts.into_iter().filter(|&(count, _)| count > 0);
    present
        .map(|(count, what)| format!("{count} {what}"))
        .collect::<Vec<_>>()
        .join(", ")
}

/// Every row as an item of a grid. Rows go by their index among the unordered ones.
struct Names<'a> {
    page: &'a Page<'a>,
    section: &'a Section<'a>,
    leading: Columns<'a>,
    widths: Vec<usize>,
    edge: usize,
    /// The noise, and the rest; each with directories first and then in natural order.
    sorted: [Vec<u32>; 2],
}

struct Block {
    members: Vec<u32>,
    grid: Grid,
}

impl<'a> Names<'a> {
    fn new(page: &'a Page, section: &'a Section, screen: Screen) -> Self {
        let rows = section.rows.unordered();
        let leading = Columns::measure(page, section, rows, page.leading_columns());
        let mut widths = page.name_widths(rows);
        for (width, row) in widths.iter_mut().zip(rows) {
            *width += leading.width(1) + row.mark.map_or(0, |_| MARK_WIDTH);
        }
        let edge = page.style.width.unwrap_or(screen.width);
        Self {
            page,
            section,
            leading,
            widths,
            edge,
            sorted: sorted(rows),
        }
    }

    /// The grids of whatever is not at the positions in `focus`.
    fn blocks(&self, focus: &[u32]) -> Vec<Block> {
        let mut is_in_focus = vec![false; self.widths.len()];
        focus
            .iter()
            .for_each(|&it| is_in_focus[self.section.rows.index_at(it as usize)] = true);
        let block = |sorted: &Vec<u32>| {
            let members: Vec<_> = sorted
                .iter()
                .copied()
                .filter(|&it| !is_in_focus[it as usize])
                .collect();
            let widths = members.iter().map(|&it| self.widths[it as usize]).collect();
            Block {
                members,
                grid: Grid::within(widths, self.edge),
            }
        };
        self.sorted
            .iter()
            .map(block)
            .filter(|block| !block.members.is_empty())
            .collect()
    }

    /// Whether the grids beside `focus`, each with a blank line, take no more than `lines`.
    fn fit(&self, focus: &[u32], lines: usize) -> bool {
        let height = |block: &Block| {
            let wraps = block
                .members
                .iter()
                .map(|&it| self.widths[it as usize].saturating_sub(1) / self.edge);
            block.grid.lines + wraps.sum::<usize>() + 1
        };
        self.widths.len() - focus.len() <= lines.saturating_mul(self.edge)
            && self.blocks(focus).iter().map(height).sum::<usize>() <= lines
    }

    fn write(&self, index: u32, out: &mut Vec<u8>) {
        let row = &self.section.rows.unordered()[index as usize];
        let name = self.page.name(row);
        if row.mark.is_some() {
            self.page.write_mark(row.mark, out);
        }
        self.leading.write_before_name(row, out);
        if name.width <= self.edge && self.widths[index as usize] > self.edge {
            out.push(b'\n');
        }
        self.page.write_name(&name, row, self.section, out);
    }
}

fn sorted(rows: &[Row]) -> [Vec<u32>; 2] {
    let mut groups: [[Vec<u32>; 2]; 2] = Default::default();
    for (row, index) in rows.iter().zip(0..) {
        groups[usize::from(!row.is_noise())][usize::from(!row.entry.is_dir())].push(index);
    }
    let mut natural = NaturalOrder::default();
    for group in groups.as_flattened_mut() {
        natural.sort(group, |index| rows[index as usize].name);
    }
    groups.map(|it| it.concat())
}
