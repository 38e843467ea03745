//! When work last happened beneath a directory, from git's index and from the changed paths.

mod activities;
mod index_scan;

pub use activities::Activity;
pub use index_scan::IndexScan;
