//! One module for each way to write the rows of a section.

pub mod json;
pub mod long;
pub mod names;
pub mod raw;
pub mod table;
