//! How the other systems do without what is in `unix/kernel/linux.rs` and `filesystem.rs`.

use std::path::Path;

use crate::entry::{Access, Entry};

pub fn extra_access(_: &Path, _: &Entry, _: bool, _: bool) -> Option<Access> {
    None
}

pub fn is_network_mount(_: &Path) -> bool {
    false
}

pub fn is_automount_point(_: &Path) -> bool {
    false
}

pub fn share_one_heap() {}

pub fn current_core() -> usize {
    0
}

pub fn leave_core(_: usize) {}
