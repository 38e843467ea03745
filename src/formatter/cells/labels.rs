//! The items of a grid, each rendered once and later only copied.
//!
//! They are rendered in the order of memory. Measuring and rendering in the order of the grid takes
//! 30 ms longer on 100,000 names, which is about 17%.

use std::ops::Range;

use crate::listing::Row;
use crate::system::parallel::{self, ROWS_PER_RUN};

pub struct Labels {
    runs: Vec<Rendered>,
}

/// An item of a grid, ready to be written.
pub struct Label<'a> {
    pub text: &'a [u8],
    pub measures: Measures,
}

#[derive(Clone, Copy)]
pub struct Measures {
    pub width: usize,
    /// See [`Name::end`](super::name::Name::end).
    pub name_end: usize,
}

/// The labels of several rows, which share one allocation.
struct Rendered {
    text: Vec<u8>,
    places: Vec<(Range<usize>, Measures)>,
}

impl Labels {
    pub fn render(rows: &[Row], write: impl Fn(&Row, &mut Vec<u8>) -> Measures + Sync) -> Self {
        let runs = parallel::map_runs(rows, |run| {
            let mut text = Vec::new();
            let mut places = Vec::with_capacity(run.len());
            for row in run {
                let start = text.len();
                let measures = write(row, &mut text);
                places.push((start..text.len(), measures));
            }
            Rendered { text, places }
        });
        Self { runs }
    }

    /// Those of the rows with these `indices`.
    pub fn in_order(&self, indices: &[u32]) -> Vec<Label<'_>> {
        parallel::map_rows(indices.len(), |position| {
            let index = indices[position] as usize;
            let run = &self.runs[index / ROWS_PER_RUN];
            let (bytes, measures) = &run.places[index % ROWS_PER_RUN];
            Label {
                text: &run.text[bytes.clone()],
                measures: *measures,
            }
        })
    }
}
