//! Finds programs on `PATH`, and never in the listed directory.

use std::env::{self, consts::EXE_SUFFIX};
use std::path::PathBuf;

use super::environment::Environment;
use super::platform;

/// An empty or relative entry would lead into the listed directory.
pub fn directories(env: &Environment) -> impl Iterator<Item = PathBuf> {
    let entries = env.var("PATH").into_iter().flat_map(env::split_paths);
    entries.filter(|dir| dir.is_absolute())
}

/// Every program of this name, in the order of `PATH`.
pub fn programs(name: &str, env: &Environment) -> impl Iterator<Item = PathBuf> {
    let file = format!("{name}{EXE_SUFFIX}");
    directories(env)
        .map(move |dir| dir.join(&file))
        .filter(|program| platform::is_runnable(program))
}
