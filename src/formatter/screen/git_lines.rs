//! Writes the lines about the branch and about an operation in progress.

use crate::formatter::color::{Ink, Tone};
use crate::formatter::note::{Phrase, repository};
use crate::formatter::renderer::Renderer;
use crate::git::Branch;
use crate::listing::{self, Section};
use crate::options::Asked;
use crate::text::width::{self, clip};

impl Renderer<'_> {
    /// A `--branch` that is only a default applies just to directories whose rows can have marks.
    pub fn shows_branch(&self, section: &Section) -> bool {
        match self.branch {
            Asked::No => false,
            Asked::ByDefault => section.is_directory() && section.has_marks(),
            Asked::Typed => true,
        }
    }

    /// The branch that `--branch` shows, if it is the same for all `sections`.
    pub fn sole_branch<'s>(&self, sections: &[Section<'s>]) -> Option<&'s Branch> {
        let with_branch = sections.iter().filter(|section| self.shows_branch(section));
        Some(&listing::sole_repository(with_branch)?.branch)
    }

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
