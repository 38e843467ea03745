//! Writes the lines about the branch and about an operation in progress.

use crate::formatter::color::{Ink, Tone};
use crate::formatter::note::{Phrase, repository};
use crate::formatter::renderer::Renderer;
use crate::git::Branch;
use crate::text::width::{self, clip};

impl Renderer<'_> {
    pub fn write_phrase_line(&self, phrase: Phrase, out: &mut Vec<u8>) {
        let phrase = phrase.clipped(self.edge(), self.ellipsis);
        phrase.write(&self.palette, out);
        out.push(b'\n');
    }

    pub fn write_line(&self, ink: &Ink, text: &str, out: &mut Vec<u8>) {
        ink.paint(text.as_bytes(), out);
        self.end_line(out);
    }

    /// `merge in progress`.
    pub fn write_operations(&self, operations: Option<&str>, out: &mut Vec<u8>) {
        if let Some(line) = operations {
            self.write_line(self.palette.tone(Tone::Alarm), line, out);
        }
    }

    /// The line of `--branch`, without an operation in progress.
    pub fn write_branch_line(&self, branch: &Branch, out: &mut Vec<u8>) {
        let line = repository::branch_line(branch, None);
        let line = clip(&line, self.edge(), self.ellipsis);
        self.write_line(&self.palette.bold, &line, out);
    }

    /// The line of `--branch` at the end of a listing. An operation in progress joins it, or gets
    /// a line of its own if that is too long.
    pub fn write_last_branch_line(&self, branch: &Branch, out: &mut Vec<u8>) {
        let joined = repository::branch_line(branch, branch.operation);
        if branch.operation.is_some() && width::of(&joined) <= self.edge() {
            self.write_operations(Some(&joined), out);
            return;
        }
        self.write_branch_line(branch, out);
        let operation = branch.operation.map(repository::in_progress);
        self.write_operations(operation.as_deref(), out);
    }
}
