//! Colours: the 16 of the terminal's theme, bold and dim. Colour only repeats what the text says.
//! Yellow and bold green are left out, since many light themes make them unreadable.

use std::ffi::OsStr;
use std::sync::atomic::Ordering::Relaxed;

use owo_colors::Style;

use super::painter::Painter;
use crate::git::{Mark, ShownMark};
use crate::options::{Format, Options};
use crate::system::environment::Environment;

const RESET: &[u8] = b"\x1b[0m";

/// An escape sequence, rendered once. The default paints nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ink {
    escape: Vec<u8>,
}

pub static PLAIN: Ink = Ink { escape: Vec::new() };

impl Ink {
    pub fn of(style: Style) -> Self {
        Self {
            escape: style.prefix_formatter().to_string().into_bytes(),
        }
    }

    pub fn paint(&self, text: &[u8], out: &mut Vec<u8>) {
        self.around(out, |out| out.extend_from_slice(text));
    }

    pub fn around(&self, out: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
        if self.escape.is_empty() {
            write(out);
            return;
        }
        out.extend_from_slice(&self.escape);
        write(out);
        out.extend_from_slice(RESET);
    }
}

/// How much attention a piece of text asks for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tone {
    Quiet,
    Normal,
    /// Work that could be lost.
    Urgent,
    /// A conflict, or an operation that waits for the user.
    Alarm,
}

#[derive(Default)]
pub struct Palette<'a> {
    pub names: Option<Painter<'a>>,
    pub dim: Ink,
    pub bold: Ink,
    /// False in a pipe, where every note is dim whatever its tone.
    has_tones: bool,
    conflict: Ink,
    modified: Ink,
    modified_on_branch: Ink,
    added: Ink,
    deleted: Ink,
    untracked: Ink,
}

impl<'a> Palette<'a> {
    pub fn new(format: Format, options: &Options, env: &'a Environment) -> Self {
        let plain = Style::new();
        let ls_colors = env.var("LS_COLORS").map(OsStr::as_encoded_bytes);
        Self {
            names: Some(Painter::new(ls_colors, format, options)),
            dim: Ink::of(plain.dimmed()),
            bold: Ink::of(plain.bold()),
            has_tones: env.stdout_is_terminal,
            conflict: Ink::of(plain.red().bold()),
            modified: Ink::of(plain.magenta().bold()),
            modified_on_branch: Ink::of(plain.magenta()),
            added: Ink::of(plain.green()),
            deleted: Ink::of(plain.red()),
            untracked: Ink::of(plain.blue().bold()),
        }
    }

    pub fn owes_reset(&self) -> bool {
        self.names
            .as_ref()
            .is_some_and(|painter| painter.owes_reset.load(Relaxed))
    }

    /// For text that is painted out of order: the reset before the first colour stays owed.
    pub fn without_first_reset<T>(&self, paint: impl FnOnce() -> T) -> T {
        let Some(painter) = &self.names else {
            return paint();
        };
        let was_owed = painter.owes_reset.swap(false, Relaxed);
        let painted = paint();
        painter.owes_reset.store(was_owed, Relaxed);
        painted
    }

    pub fn tone(&self, tone: Tone) -> &Ink {
        if !self.has_tones {
            return &self.dim;
        }
        match tone {
            Tone::Quiet => &self.dim,
            Tone::Normal => &PLAIN,
            Tone::Urgent => &self.modified,
            Tone::Alarm => &self.conflict,
        }
    }

    pub fn mark(&self, mark: ShownMark) -> &Ink {
        if mark == ShownMark::Committed(Mark::Modified) {
            return &self.modified_on_branch;
        }
        let (ShownMark::Uncommitted(change) | ShownMark::Committed(change)) = mark;
        match change {
            Mark::Conflict => &self.conflict,
            Mark::Modified => &self.modified,
            Mark::Added => &self.added,
            Mark::Deleted => &self.deleted,
            Mark::Untracked => &self.untracked,
        }
    }
}
