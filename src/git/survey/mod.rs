//! What the index adds to the status: when work last happened, and where the status is wrong.

pub mod activity;
mod bursts;
pub mod filtered;
mod pass;
pub mod submodules;

pub use pass::Survey;
