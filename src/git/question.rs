//! What git is asked.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::status::change::Stages;

#[derive(Debug)]
pub struct Settings {
    pub timeout: Duration,
    pub count_divergence: bool,
    pub needs_activity: bool,
    /// Ask for ignored entries even where that turns git's untracked cache off.
    pub needs_ignored: bool,
    /// Only the changes that wait in these.
    pub stages: Option<Stages>,
    pub trust_all: bool,
    /// Repositories at or below these directories run without the guard.
    pub trusted: Vec<PathBuf>,
}

/// What marks are wanted for.
#[derive(Clone, Copy, Debug)]
pub enum Subject<'a> {
    Contents(&'a Path),
    Itself(&'a Path),
    /// The repository whose root this is, with everything that may be unfinished in it.
    Repository(&'a Path),
}
