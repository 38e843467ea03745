//! Messages for stderr, and the exit code that the worst of them earns.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::Path;

use crate::text::escape::quoted_path;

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
#[derive(Debug, Default)]
pub struct Report {
    messages: Vec<String>,
    exit: Exit,
}

impl Report {
    /// Outside text in `message` must already have been through [`crate::text::escape`].
    pub fn add(&mut self, exit: Exit, message: String) {
        self.messages.push(message);
        self.exit = self.exit.max(exit);
    }

    pub fn notice(&mut self, message: String) {
        self.add(Exit::Success, message);
    }

    pub fn cannot(&mut self, exit: Exit, action: &str, path: &Path, error: &io::Error) {
        self.add(
            exit,
            format!("cannot {action} {}: {}", quoted_path(path), cause(error)),
        );
    }

    pub fn finish(self, stderr: &mut dyn Write) -> Exit {
        // Every operand in one repository meets the same git failure.
        let mut said = HashSet::new();
        for message in self.messages.iter().filter(|message| said.insert(*message)) {
            // With stderr gone there is nowhere left to complain.
            let _ = stderr.write_all(format!("wodilist: {message}\n").as_bytes());
        }
        self.exit
    }
}

/// The system's words for an error, without the number.
pub fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.rsplit_once(" (os error ")
        .map_or(&*text, |(words, _)| words)
        .to_owned()
}
