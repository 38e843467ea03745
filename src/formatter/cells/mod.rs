//! The parts of a row, which the formats share.

mod alignment;
pub mod column;
pub mod grid;
pub mod label;
pub mod note;

pub use alignment::Columns;
