//! What a terminal shows of a command.

use std::fs::File;
use std::process::{Child, Command};

use super::pty;

/// More than any test prints, so that nothing scrolls away.
const TALL: u16 = 1000;

pub trait OnTerminal {
    /// Starts the command with all three streams on a new terminal, and returns its other end.
    fn spawn_on_terminal(&mut self, width: u16, height: u16) -> (Child, File);

    fn bytes_on_terminal(&mut self, width: u16, height: u16) -> Vec<u8> {
        let (mut child, terminal) = self.spawn_on_terminal(width, height);
        let bytes = pty::read_until_closed(terminal);
        let status = child.wait().unwrap();
        assert!(status.code().is_some(), "cut off by {status}");
        bytes
    }

    fn on_terminal(&mut self, width: u16, height: u16) -> Screen {
        let bytes = self.bytes_on_terminal(width, height);
        let mut parser = vt100::Parser::new(TALL, width, 0);
        parser.process(&bytes);
        Screen { bytes, parser }
    }
}

impl OnTerminal for Command {
    fn spawn_on_terminal(&mut self, width: u16, height: u16) -> (Child, File) {
        let terminal = pty::attach(self, width, height);
        let child = self.spawn().unwrap();
        pty::detach(self);
        (child, terminal)
    }
}

pub struct Screen {
    pub bytes: Vec<u8>,
    parser: vt100::Parser,
}

impl Screen {
    /// As the terminal shows them, so a line that wrapped counts twice.
    pub fn lines(&self) -> Vec<String> {
        let screen = self.parser.screen();
        let rows = screen
            .rows(0, screen.size().1)
            .take(screen.cursor_position().0.into());
        rows.map(|row| row.trim_end().to_owned()).collect()
    }

    /// As they were written, each with the number of rows that the terminal gave it.
    pub fn unwrapped_lines(&self) -> Vec<(String, usize)> {
        let measure = |line: &[u8]| {
            let shown_on = |height, width| {
                let mut parser = vt100::Parser::new(height, width, 0);
                parser.process(line);
                parser
            };
            let wide = shown_on(2, 500);
            let real = shown_on(100, self.parser.screen().size().1);
            let text = wide.screen().contents().trim_end().to_owned();
            (text, real.screen().cursor_position().0.into())
        };
        self.bytes
            .split_inclusive(|&byte| byte == b'\n')
            .map(measure)
            .collect()
    }

    pub fn last_line(&self) -> String {
        self.lines().pop().unwrap()
    }

    /// The first cell of the first place that shows `text`.
    pub fn cell_of(&self, text: &str) -> &vt100::Cell {
        let lines = self.lines();
        let (row, column) = (0..)
            .zip(&lines)
            .find_map(|(row, line)| Some((row, line.find(text)?)))
            .unwrap();
        self.parser.screen().cell(row, column as u16).unwrap()
    }

    pub fn has_escapes(&self) -> bool {
        self.bytes.contains(&0x1b)
    }
}
