//! Numbers, sizes and times as text.

mod digits;
pub mod size;
pub mod time;

pub use digits::{integer, pad};
