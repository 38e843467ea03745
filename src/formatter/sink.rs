//! The one buffered writer.

use std::io::{self, Write};
use std::ops::Range;

use crate::listing::{Row, Rows};
use crate::parallel;

/// What a pipe holds.
const FLUSH_AT: usize = 64 << 10;

/// Few enough to stay in cache until they are written.
const LINES_PER_RUN: usize = 512;

pub struct Sink<'a> {
    pub buffer: Vec<u8>,
    out: &'a mut (dyn Write + Send),
}

impl<'a> Sink<'a> {
    pub fn new(out: &'a mut (dyn Write + Send)) -> Self {
        Self {
            buffer: Vec::with_capacity(FLUSH_AT),
            out,
        }
    }

    /// Writes a line for each row, in order.
    pub fn rows(
        &mut self,
        rows: &Rows,
        render: impl Fn(&Row, &mut Vec<u8>) + Sync,
    ) -> io::Result<()> {
        self.lines(rows.len(), |positions, out| {
            rows.prefetch(positions.clone());
            positions.for_each(|position| render(rows.get(position), out));
        })
    }

    /// Writes `count` lines in order, a run at a time. Many are rendered on several threads.
    pub fn lines(
        &mut self,
        count: usize,
        render: impl Fn(Range<usize>, &mut Vec<u8>) + Sync,
    ) -> io::Result<()> {
        let mut runs = (0..count)
            .step_by(LINES_PER_RUN)
            .map(|start| start..count.min(start + LINES_PER_RUN));
        let threads = parallel::threads_for_rows(count);
        if threads == 1 {
            return runs.try_for_each(|run| {
                render(run, &mut self.buffer);
                if self.buffer.len() < FLUSH_AT {
                    Ok(())
                } else {
                    self.flush()
                }
            });
        }

        self.flush()?;
        let render_run = |run| {
            let mut text = Vec::with_capacity(FLUSH_AT);
            render(run, &mut text);
            text
        };
        parallel::try_in_order(threads, runs, render_run, |text| self.out.write_all(&text))
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(())
    }
}
