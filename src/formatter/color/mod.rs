//! Which colour each thing has.

mod ls_colors;
mod painter;
mod palette;

pub use palette::{Ink, PLAIN, Palette, Tone};
