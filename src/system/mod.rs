//! The operating system, as the stages see it.

pub mod bounded_read;
pub mod environment;
pub mod family;
pub mod ls;
pub mod parallel;
pub mod path;
pub mod platform;
pub mod privacy;
pub mod report;
