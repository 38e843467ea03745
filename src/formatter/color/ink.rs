//! One colour, ready to be written.

use owo_colors::Style;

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
