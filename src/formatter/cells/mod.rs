//! The parts of a row, which the formats share.

pub mod column;
mod columns;
pub mod grid;
pub mod labels;
pub mod name;

pub use columns::Columns;
