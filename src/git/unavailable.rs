//! The ways of getting no answer from git.

use std::fmt;
use std::path::Path;
use std::time::Duration;

use crate::text::escape::quoted_path;

/// Why there are no marks, from the mildest reason to the gravest.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unavailable {
    Off,
    /// The subject is on a network filesystem, where git is slow and runs only on request.
    OnNetwork {
        is_in_repository: bool,
    },
    NoRepository,
    Missing,
    Timeout(Duration),
    /// The reason, in one line that is safe to print.
    Error(String),
}

impl Unavailable {
    pub(super) fn unexpected_output(expected: &str) -> Self {
        Self::Error(format!("git printed something that is not {expected}"))
    }

    /// For a message about `operand`, with advice where there is any.
    pub fn explained(&self, operand: &Path) -> String {
        match self {
            Self::NoRepository => format!(
                "{} is not in a git repository's work tree",
                quoted_path(operand)
            ),
            Self::Timeout(timeout) => format!(
                "{self} after {}; run 'git status' once, raise --git-timeout or pass --no-git",
                humantime::format_duration(*timeout)
            ),
            _ => self.to_string(),
        }
    }

    /// The value of `state` in JSON.
    pub fn state(&self) -> &'static str {
        match self {
            Self::Off | Self::OnNetwork { .. } => "off",
            Self::NoRepository => "no_repo",
            Self::Missing => "missing",
            Self::Timeout(_) => "timeout",
            Self::Error(_) => "error",
        }
    }
}

impl fmt::Display for Unavailable {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Off | Self::OnNetwork { .. } => "git is turned off",
            Self::NoRepository => "not a git repository",
            Self::Missing => "git was not found on PATH",
            Self::Timeout(_) => "git timed out",
            Self::Error(reason) => reason,
        })
    }
}
