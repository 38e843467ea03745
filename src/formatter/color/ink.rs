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

    pub fn paint(&self, text: &[u8], out: &mut Vec<u8>) {
        self.around(out, |out| out.extend_from_slice(text));
    }

    pub fn around(&self, out: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
        if self.0.is_empty() {
            return write(out);
        }
        out.extend_from_slice(&self.0);
        write(out);
        out.extend_from_slice(RESET);
    }
}
