//! A private directory that takes what git or git-lfs would write into the repository.

use std::path::Path;
use std::{fs, io};

use tempfile::TempDir;

use crate::system::platform;

/// Removed when dropped.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> io::Result<Self> {
        platform::private_directory("wodilist-").map(Self)
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }
}

impl Drop for Scratch {
    /// A git-lfs that was just killed can finish one more file, so the directory is removed
    /// twice: here, and then by `TempDir`.
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(self.path());
    }
}
