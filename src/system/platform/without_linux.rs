//! How the other systems do without what is in `unix/kernel/linux.rs` and `filesystem.rs`.

use std::path::Path;

use super::dataless::is_dataless;
use crate::entry::{Access, Entry};

pub fn extra_access(_: &Path, _: &Entry, _: bool, _: bool) -> Option<Access> {
    None
}

/// A directory that is still in the cloud counts as one.
pub fn is_network_mount(path: &Path) -> bool {
    is_dataless(path)
}

pub fn is_automount_point(_: &Path) -> bool {
    false
}

pub fn share_one_heap() {}

pub fn current_core() -> usize {
    0
}

pub fn leave_core(_: usize) {}
