//! The one buffered writer.

use std::io::{self, Write};
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use super::color::Palette;
use crate::listing::{Row, Rows};
use crate::system::environment::Screen;
use crate::system::parallel;

/// Less than this is held back, so that a small listing takes one system call.
const WORTH_A_WRITE: usize = 16 << 10;

/// A guess at the bytes in a line, for the size of buffers.
const USUAL_LINE: usize = 64;

/// How many rows are fetched ahead. This many are still in the cache when their turn comes.
const PREFETCH: usize = 32;

pub struct Sink<'a> {
    pub buffer: Vec<u8>,
    out: &'a mut (dyn Write + Send),
    /// While all output fits on this screen it is held back, so that the `--branch` line can
    /// still be put above it.
    screen: Option<Screen>,
    /// Set until the first colour is written, which `ls` precedes with a reset. Until then lines
    /// have to be rendered in order, on one thread.
    owes_reset: Option<&'a AtomicBool>,
}

impl<'a> Sink<'a> {
    pub fn new(out: &'a mut (dyn Write + Send), screen: Option<Screen>) -> Self {
        Self {
            buffer: Vec::new(),
            out,
            screen,
            owes_reset: None,
        }
    }

    /// Keeps rendering on one thread until `palette` has written its first colour.
    pub fn follow_first_reset(&mut self, palette: &'a Palette) {
        self.owes_reset = palette.names.as_ref().map(|painter| &painter.owes_reset);
    }

    /// Writes a line for each row, in order.
    pub fn rows(
        &mut self,
        rows: &Rows,
        render: impl Fn(&Row, &mut Vec<u8>) + Sync,
    ) -> io::Result<()> {
        let indices = rows.indices();
        self.lines(rows.len(), |positions, out| {
            for chunk in indices[positions].chunks(PREFETCH) {
                rows.prefetch(chunk);
                for &index in chunk {
                    render(rows.at(index), out);
                }
            }
        })
    }

    /// Writes `count` lines in order, a run at a time. Many are rendered on several threads.
    pub fn lines(
        &mut self,
        count: usize,
        render: impl Fn(Range<usize>, &mut Vec<u8>) + Sync,
    ) -> io::Result<()> {
        let render_run = |run: Range<usize>| {
            let mut text = Vec::with_capacity(run.len() * USUAL_LINE);
            render(run, &mut text);
            text
        };
        let mut runs = parallel::runs(count);
        while self.must_render_in_order()
            && let Some(run) = runs.next()
        {
            self.write(&render_run(run))?;
        }
        let is_many = parallel::is_worth_sharing(count);
        parallel::try_in_order(is_many, runs, render_run, |text| self.write(&text))
    }

    fn must_render_in_order(&self) -> bool {
        self.owes_reset
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// How many more lines, besides the prompt, fit on the screen before the first line scrolls
    /// away. `None` if it has already, or if there is no screen.
    pub fn spare_lines(&self) -> Option<usize> {
        let screen = self.screen?;
        screen.height.checked_sub(screen.lines(&self.buffer) + 1)
    }

    fn write(&mut self, text: &[u8]) -> io::Result<()> {
        if let Some(screen) = self.screen
            && self
                .spare_lines()
                .is_none_or(|spare| spare < screen.lines(text))
        {
            self.screen = None;
        }
        if self.screen.is_some() || self.buffer.len() + text.len() < WORTH_A_WRITE {
            self.buffer.extend_from_slice(text);
            return Ok(());
        }
        self.flush()?;
        self.out.write_all(text)
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(&self.buffer)?;
        self.buffer.clear();
        self.out.flush()
    }
}
