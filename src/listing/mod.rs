//! What the formatter is handed: rows that are scored and chosen, their order, and what stands out.

mod digest;
pub mod order;
mod row;
mod row_builder;
mod rows;
mod section;
mod series;
mod totals;

pub use digest::{Digest, Recent};
pub use row::{Row, Time};
pub use row_builder::RowBuilder;
pub use rows::Rows;
pub use section::{Section, sole_repository};
pub use series::{MOST_RUNS, Runs, Series};
pub use totals::{Totals, hidden_among_largest};
