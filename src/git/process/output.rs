//! What a git that has ended left on its two streams.

use std::process::{self, ExitStatus};

use crate::git::repository::encoding;
use crate::git::unavailable::Unavailable;
use crate::text::escape::visible;

/// Git's exit code for a flag that it does not know.
const USAGE_ERROR: i32 = 129;

pub struct Output {
    pub exit: ExitStatus,
    pub stdout: Vec<u8>,
    /// The lines of stderr, safe to print.
    pub messages: Vec<String>,
}

impl From<process::Output> for Output {
    fn from(output: process::Output) -> Self {
        let lines = encoding::lines(&output.stderr).map(<[u8]>::trim_ascii);
        let messages = lines
            .filter(|line| !line.is_empty() && !line.starts_with(b"hint:"))
            .map(visible)
            .collect();
        Self {
            exit: output.status,
            messages,
            stdout: output.stdout,
        }
    }
}

impl Output {
    /// Fails, with the reason in one line, unless git succeeded.
    pub fn checked(self) -> Result<Self, Unavailable> {
        if self.exit.success() {
            Ok(self)
        } else {
            Err(Unavailable::Error(self.reason()))
        }
    }

    pub fn lines(&self) -> impl Iterator<Item = &[u8]> {
        encoding::lines(&self.stdout).filter(|line| !line.is_empty())
    }

    fn reason(&self) -> String {
        if self.exit.code() == Some(USAGE_ERROR) {
            return "git is too old; wodilist needs git 2.18 or later".to_owned();
        }
        if self
            .messages
            .iter()
            .any(|line| line.ends_with("from promisor remote"))
        {
            return "this partial clone lacks an object that git needs; run 'git status' once to fetch it".to_owned();
        }
        let starting_with = |start| self.messages.iter().find(|line| line.starts_with(start));
        let gravest_first = ["error: ", "fatal: ", ""];
        match gravest_first.into_iter().find_map(starting_with) {
            Some(reason) => format!("git failed: {reason}"),
            None => format!("git failed: {}", self.exit),
        }
    }
}
