//! Which colour each thing has.

mod endings;
mod ink;
mod ls_colors;
mod painter;
mod palette;

pub use ink::{Ink, PLAIN};
pub use palette::{Palette, Tone};
