//! Messages for stderr, and the exit code of the worst of them.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::Path;

use crate::text::escape::quoted_path;

const NAME: &str = env!("CARGO_PKG_NAME");

/// How a run ended. The codes are those of `ls`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    /// Everything was listed.
    #[default]
    Success = 0,
    /// An entry could not be inspected.
    Incomplete = 1,
    /// A usage error, an operand that could not be listed, or a failed write.
    Failure = 2,
}

/// Collects messages so that they follow the listing instead of scrolling away above it.
pub struct Report<'a> {
    stderr: &'a mut dyn Write,
    pub is_behind_alias: bool,
    text: String,
    /// The same lines, to find duplicates.
    said: HashSet<String>,
    exit: Exit,
    progress_width: usize,
}

impl<'a> Report<'a> {
    pub fn new(stderr: &'a mut dyn Write) -> Self {
        Self {
            stderr,
            is_behind_alias: false,
            text: String::new(),
            said: HashSet::new(),
            exit: Exit::Success,
            progress_width: 0,
        }
    }

    /// Shows on one line what we are waiting for, in place of the previous text. `text` must be
    /// ASCII. Empty text erases the line.
    pub fn progress(&mut self, text: &str) {
        // Padding to the previous width overwrites what is left of a longer text.
        let width = self.progress_width.max(text.len());
        self.progress_width = text.len();
        if width > 0 {
            let _ = self.stderr.write_all(format!("{text:width$}\r").as_bytes());
        }
    }

    /// Outside text in `message` must already have been through [`crate::text::escape`].
    pub fn add(&mut self, exit: Exit, message: String) {
        self.add_as(NAME, exit, &message);
    }

    /// For an error that `ls` would report too.
    pub fn add_like_ls(&mut self, exit: Exit, message: String) {
        let program = if self.is_behind_alias { "ls" } else { NAME };
        self.add_as(program, exit, &message);
    }

    fn add_as(&mut self, program: &str, exit: Exit, message: &str) {
        let line = format!("{program}: {message}\n");
        // Duplicates are dropped, since all operands in one repository report the same git failure.
        if self.said.insert(line.clone()) {
            self.text += &line;
        }
        self.worsen(exit);
    }

    pub fn worsen(&mut self, exit: Exit) {
        self.exit = self.exit.max(exit);
    }

    pub fn notice(&mut self, message: String) {
        self.add(Exit::Success, message);
    }

    pub fn cannot(&mut self, exit: Exit, action: &str, path: &Path, error: &io::Error) {
        self.add(exit, format!("cannot {action} {}", about(path, error)));
    }

    /// The same where `ls` would fail too.
    pub fn cannot_list(&mut self, exit: Exit, action: &str, path: &Path, error: &io::Error) {
        self.add_like_ls(exit, format!("cannot {action} {}", about(path, error)));
    }

    /// The lines that will follow the listing.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn finish(self) -> Exit {
        // With stderr gone there is nowhere left to complain.
        let _ = self.stderr.write_all(self.text.as_bytes());
        self.exit
    }
}

/// `'a/b': Permission denied`.
pub fn about(path: &Path, error: &io::Error) -> String {
    format!("{}: {}", quoted_path(path), cause(error))
}

/// The system's words for an error, without the number.
pub fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    match text.rsplit_once(" (os error ") {
        Some((words, _)) => words.to_owned(),
        None => text,
    }
}
