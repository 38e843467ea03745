//! Stand-ins for the functions in `unix/kernel` that only Linux has.

use std::path::Path;

use super::dataless::is_dataless;
use crate::entry::{Access, Entry};

pub fn extra_access(_: &Path, _: &Entry, _: bool, _: bool) -> Option<Access> {
    None
}

/// A directory whose contents are still in the cloud counts as a network mount.
pub fn is_network_mount(path: &Path) -> bool {
    is_dataless(path)
}

pub fn is_automount_point(_: &Path) -> bool {
    false
}

pub fn current_core() -> usize {
    0
}

pub fn leave_core(_: usize) {}
