//! What the formatter is handed: rows that are scored, chosen and in order.

pub mod order;
mod row;
mod section;

pub use row::{Row, Rows, Time};
pub use section::{Section, Source, sole_repository};
