//! Windows shells leave `*` and `?` to the program.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use crate::text::glob::Glob;

/// As elsewhere, a glob without matches stays.
pub fn expand_globs(operands: Vec<PathBuf>) -> Vec<PathBuf> {
    operands
        .into_iter()
        .flat_map(|operand| matches(&operand).unwrap_or_else(|| vec![operand]))
        .collect()
}

fn matches(operand: &Path) -> Option<Vec<PathBuf>> {
    let pattern = operand
        .file_name()?
        .to_str()
        .filter(|name| name.contains(['*', '?']))?;
    let (dir, glob) = (
        operand.parent()?,
        Glob::new(pattern.to_lowercase().as_bytes()),
    );
    let names = fs::read_dir(Path::new(".").join(dir))
        .ok()?
        .flatten()
        .map(|entry| entry.file_name());
    let is_match =
        |name: &OsString| glob.matches_as_shell(name.to_string_lossy().to_lowercase().as_bytes());
    let paths: Vec<_> = names.filter(is_match).map(|name| dir.join(name)).collect();
    (!paths.is_empty()).then_some(paths)
}
