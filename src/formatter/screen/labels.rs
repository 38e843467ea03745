//! Every row as an item of a grid.
//!
//! They are rendered in the order in which the rows lie in memory, which is several times faster
//! than the order in which they are shown.

use crate::formatter::cells::Columns;
use crate::formatter::cells::column::MARK_WIDTH;
use crate::formatter::cells::grid::Grid;
use crate::formatter::renderer::Renderer;
use crate::listing::{Row, Rows, Section, order};
use crate::system::environment::Screen;
use crate::system::parallel::{self, ROWS_PER_RUN};

const USUAL_LABEL: usize = 24;

pub struct Labels<'a> {
    rows: &'a Rows<'a>,
    /// In the order of the unordered rows.
    runs: Vec<Run>,
    /// The noise first, and then the rest; each with directories first and in natural order.
    sorted: Vec<u32>,
    noise: usize,
    edge: usize,
}

/// The labels of consecutive rows.
struct Run {
    text: Vec<u8>,
    labels: Vec<Label>,
}

struct Label {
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
    pub fn new(renderer: &Renderer, section: &'a Section, screen: Screen) -> Self {
        let rows = section.rows.unordered();
        let leading = Columns::measure(renderer, section, rows, renderer.leading_columns());
        let edge = renderer.style.width.unwrap_or(screen.width);
        let render = |row: &Row, out: &mut Vec<u8>| {
            let (name, start) = (renderer.name(row), out.len() as u32);
            let width = row.mark.map_or(0, |_| MARK_WIDTH) + leading.width(1) + name.width;
            if row.mark.is_some() {
                renderer.write_mark(row.mark, out);
            }
            leading.write_before_name(row, out);
            if name.width <= edge && width > edge {
                out.push(b'\n');
            }
            renderer.write_name(&name, row, section, out);
            Label {
                start,
                end: out.len() as u32,
                width: width as u32,
            }
        };
        let render_run = |rows: &[Row]| {
            let mut text = Vec::with_capacity(rows.len() * USUAL_LABEL);
            let labels = rows.iter().map(|row| render(row, &mut text)).collect();
            Run { text, labels }
        };
        let (runs, (sorted, noise)) = parallel::join(
            parallel::is_worth_sharing(rows.len()),
            || parallel::map_runs(rows, render_run),
            || grid_order(&section.rows),
        );
        Self {
            rows: &section.rows,
            runs,
            sorted,
            noise,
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
                let run = &self.runs[index as usize / ROWS_PER_RUN];
                let label = &run.labels[index as usize % ROWS_PER_RUN];
                items.push(&run.text[label.start as usize..label.end as usize]);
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

/// The indices of the unordered rows as the grids show them, and how many of them are noise.
fn grid_order(rows: &Rows) -> (Vec<u32>, usize) {
    let group = |row: &Row| u32::from(!row.is_noise()) << 1 | u32::from(!row.entry.is_dir());
    let groups: Vec<_> = rows.unordered().iter().map(group).collect();
    let noise = groups.iter().filter(|&&group| group >> 1 == 0).count();
    (order::grouped(rows.by_name(), &groups), noise)
}
