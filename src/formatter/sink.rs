//! The one buffered writer.

use std::io::{self, Write};

use crate::parallel;

/// What a pipe holds.
const FLUSH_AT: usize = 64 << 10;

/// Few enough to stay in cache until they are written.
const LINES_PER_CHUNK: usize = 512;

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

    /// Writes `count` lines in order. Many are rendered on several threads.
    pub fn lines(
        &mut self,
        count: usize,
        render: impl Fn(usize, &mut Vec<u8>) + Sync,
    ) -> io::Result<()> {
        let threads = parallel::threads_for_rows(count);
        if threads == 1 {
            for index in 0..count {
                render(index, &mut self.buffer);
                if self.buffer.len() >= FLUSH_AT {
                    self.flush()?;
                }
            }
            return Ok(());
        }

        self.flush()?;
        let render_chunk = |start: usize| {
            let mut chunk = Vec::with_capacity(FLUSH_AT);
            (start..count.min(start + LINES_PER_CHUNK)).for_each(|index| render(index, &mut chunk));
            chunk
        };
        let starts = (0..count).step_by(LINES_PER_CHUNK);
        parallel::try_in_order(threads, starts, render_chunk, |chunk| {
            self.out.write_all(&chunk)
        })
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(())
    }
}
