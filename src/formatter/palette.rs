//! Colours: the 16 of the terminal's theme, bold and dim. None tells anything that text does not.
//! Yellow and bold green are left out, since many light themes make them unreadable.

use owo_colors::Style;

use super::ls_colors::LsColors;
use crate::environment::Environment;
use crate::git::Mark;

const RESET: &[u8] = b"\x1b[0m";

/// An escape sequence, rendered once. The default paints nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ink(Vec<u8>);

pub static PLAIN: Ink = Ink(Vec::new());

impl Ink {
    pub fn of(style: Style) -> Self {
        Self(style.prefix_formatter().to_string().into_bytes())
    }

    /// From parameters such as `01;34`; `None` if they could be anything but a colour.
    pub fn from_parameters(parameters: &[u8]) -> Option<Self> {
        if parameters.iter().all(|&byte| byte == b'0') {
            return Some(Self::default());
        }
        let is_valid = parameters
            .iter()
            .all(|&byte| byte.is_ascii_digit() || byte == b';');
        is_valid.then(|| Self([b"\x1b[", parameters, b"m"].concat()))
    }

    pub fn is_plain(&self) -> bool {
        self.0.is_empty()
    }

    pub fn paint(&self, text: &[u8], out: &mut Vec<u8>) {
        self.around(out, |out| out.extend_from_slice(text));
    }

    pub fn around(&self, out: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
        if self.is_plain() {
            return write(out);
        }
        out.extend_from_slice(&self.0);
        write(out);
        out.extend_from_slice(RESET);
    }
}

#[derive(Default)]
pub struct Palette {
    pub names: Option<LsColors>,
    pub dim: Ink,
    pub branch: Ink,
    conflict: Ink,
    modified: Ink,
    added: Ink,
    deleted: Ink,
    untracked: Ink,
}

impl Palette {
    pub fn new(env: &Environment) -> Self {
        let plain = Style::new();
        Self {
            names: Some(LsColors::parse(
                env.var("LS_COLORS").unwrap_or_default().as_encoded_bytes(),
            )),
            dim: Ink::of(plain.dimmed()),
            branch: Ink::of(plain.bold()),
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
