//! Colours: the 16 of the terminal's theme, bold and dim. None tells anything that text does not.
//! Yellow and bold green are left out, since many light themes make them unreadable.

use std::ffi::OsStr;

use owo_colors::Style;

use super::ink::Ink;
use super::painter::Painter;
use crate::git::Mark;
use crate::options::Options;
use crate::system::environment::Environment;

#[derive(Default)]
pub struct Palette<'a> {
    pub names: Option<Painter<'a>>,
    pub dim: Ink,
    pub bold: Ink,
    conflict: Ink,
    modified: Ink,
    added: Ink,
    deleted: Ink,
    untracked: Ink,
}

impl<'a> Palette<'a> {
    pub fn new(options: &Options, env: &'a Environment) -> Self {
        let plain = Style::new();
        Self {
            names: Some(Painter::new(
                env.var("LS_COLORS").map(OsStr::as_encoded_bytes),
                options,
            )),
            dim: Ink::of(plain.dimmed()),
            bold: Ink::of(plain.bold()),
            conflict: Ink::of(plain.red().bold()),
            modified: Ink::of(plain.magenta().bold()),
            added: Ink::of(plain.green()),
            deleted: Ink::of(plain.red()),
            untracked: Ink::of(plain.blue().bold()),
        }
    }

    pub fn mark(&self, mark: Mark) -> &Ink {
        match mark {
            Mark::Conflict => &self.conflict,
            Mark::Modified => &self.modified,
            Mark::Added => &self.added,
            Mark::Deleted => &self.deleted,
            Mark::Untracked => &self.untracked,
        }
    }
}
