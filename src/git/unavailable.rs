//! The ways of getting no answer from git.

use std::time::Duration;

use crate::system::report::cause;

/// Why there are no marks, from the mildest reason to the gravest.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unavailable {
    Off,
    NoRepository,
    Missing,
    Timeout(Duration),
    /// The reason, in one line that is safe to print.
    Error(String),
}

pub fn cannot_run(error: &std::io::Error) -> Unavailable {
    Unavailable::Error(format!("cannot run git: {}", cause(error)))
}
