//! What git is asked.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::change::Stages;

#[derive(Debug)]
pub struct Settings<'a> {
    pub timeout: Duration,
    pub count_divergence: bool,
    /// Ask for ignored entries even where that turns git's untracked cache off.
    pub needs_ignored: bool,
    /// Only the changes that wait in these.
    pub stages: Option<Stages>,
    pub trust_all: bool,
    /// Repositories at or below these directories run without the guard.
    pub trusted: &'a [PathBuf],
}

/// What marks are wanted for.
#[derive(Clone, Copy, Debug)]
pub enum Subject<'a> {
    Contents(&'a Path),
    Itself(&'a Path),
}
