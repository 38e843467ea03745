//! Every row as an item of a grid.
//!
//! They are rendered in the order in which the rows lie in memory, which is several times faster
//! than the order in which they are shown.

use std::ops::Range;

use crate::formatter::cells::Columns;
use crate::formatter::cells::column::MARK_WIDTH;
use crate::formatter::cells::grid::Grid;
use crate::formatter::page::Page;
use crate::listing::{Row, Rows, Section, order};
use crate::system::environment::Screen;
use crate::system::parallel;

const USUAL_LABEL: usize = 24;

pub struct Labels<'a> {
    rows: &'a Rows<'a>,
    /// The bytes of a run of labels each.
    texts: Vec<Vec<u8>>,
    /// One for each of the unordered rows.
    labels: Vec<Label>,
    /// The noise first, and then the rest; each with directories first and in natural order.
    sorted: Vec<u32>,
    noise: usize,
    edge: usize,
}

#[derive(Clone, Copy)]
struct Label {
    text: u32,
    start: u32,
    end: u32,
    width: u32,
}

pub struct Block<'a> {
    items: Vec<&'a [u8]>,
    pub grid: Grid,
    /// What items wider than the screen add to the grid's lines.
    wraps: usize,
}

impl<'a> Labels<'a> {
    pub fn new(page: &Page, section: &'a Section, screen: Screen) -> Self {
        let rows = section.rows.unordered();
        let leading = Columns::measure(page, section, rows, page.leading_columns());
        let edge = page.style.width.unwrap_or(screen.width);
        let render = |index: usize, out: &mut Vec<u8>| {
            let (row, start) = (&rows[index], out.len() as u32);
            let name = page.name(row);
            let width = row.mark.map_or(0, |_| MARK_WIDTH) + leading.width(1) + name.width;
            if row.mark.is_some() {
                page.write_mark(row.mark, out);
            }
            leading.write_before_name(row, out);
            if name.width <= edge && width > edge {
                out.push(b'\n');
            }
            page.write_name(&name, row, section, out);
            Label {
                text: 0,
                start,
                end: out.len() as u32,
                width: width as u32,
            }
        };
        let render_run = |run: Range<usize>| {
            let mut text = Vec::with_capacity(run.len() * USUAL_LABEL);
            (
                Vec::from_iter(run.map(|index| render(index, &mut text))),
                text,
            )
        };

        let (mut labels, mut texts) = (Vec::with_capacity(rows.len()), Vec::new());
        parallel::over_rows(rows.len(), render_run, |(run, bytes)| {
            let text = texts.len() as u32;
            labels.extend(run.into_iter().map(|label| Label { text, ..label }));
            texts.push(bytes);
        });
        let group = |row: &Row| u32::from(!row.is_noise()) << 1 | u32::from(!row.entry.is_dir());
        let groups: Vec<_> = rows.iter().map(group).collect();
        Self {
            rows: &section.rows,
            texts,
            labels,
            sorted: order::grouped(&order::by_name(&section.rows), &groups),
            noise: groups.iter().filter(|&&group| group >> 1 == 0).count(),
            edge,
        }
    }

    /// The grids of whatever is not at the positions in `focus`.
    pub fn blocks(&self, focus: &[u32]) -> Vec<Block<'_>> {
        let mut is_in_focus = vec![false; self.sorted.len()];
        focus
            .iter()
            .for_each(|&it| is_in_focus[self.rows.index_at(it as usize)] = true);
        let block = |indices: &[u32]| {
            let mut items = Vec::with_capacity(indices.len());
            let mut widths = Vec::with_capacity(indices.len());
            for &index in indices.iter().filter(|&&it| !is_in_focus[it as usize]) {
                let label = self.labels[index as usize];
                let text = &self.texts[label.text as usize];
                items.push(&text[label.start as usize..label.end as usize]);
                widths.push(label.width as usize);
            }
            let too_wide = widths.iter().filter(|&&it| it > self.edge);
            let wraps = too_wide.map(|it| (it - 1) / self.edge).sum();
            (!items.is_empty()).then(|| Block {
                items,
                grid: Grid::within(widths, self.edge),
                wraps,
            })
        };
        let (noise, rest) = self.sorted.split_at(self.noise);
        [noise, rest].into_iter().filter_map(block).collect()
    }

    /// Whether the grids beside `focus`, each with a blank line, take no more than `lines`.
    pub fn fit(&self, focus: &[u32], lines: usize) -> bool {
        let height = |block: &Block| block.grid.lines + block.wraps + 1;
        self.sorted.len() - focus.len() <= lines.saturating_mul(self.edge)
            && self.blocks(focus).iter().map(height).sum::<usize>() <= lines
    }
}

impl Block<'_> {
    pub fn write_line(&self, line: usize, out: &mut Vec<u8>) {
        self.grid.write_line(line, 0, out, |item, _, out| {
            out.extend_from_slice(self.items[item])
        });
        out.push(b'\n');
    }
}
