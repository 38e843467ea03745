//! What macOS and the BSDs say about filesystems and children.

use std::os::fd::OwnedFd;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::Child;

pub fn device(path: &Path) -> Option<u64> {
    Some(path.metadata().ok()?.dev())
}

/// The canonical path, if it lies on a network filesystem.
pub fn network_path(path: &Path) -> Option<PathBuf> {
    if is_local(path)? {
        return None;
    }
    path.canonicalize().ok()
}

/// `None` if the system does not say.
fn is_local(_path: &Path) -> Option<bool> {
    #[cfg(any(
        target_os = "macos",
        target_os = "freebsd",
        target_os = "dragonfly",
        target_os = "openbsd"
    ))]
    return Some(rustix::fs::statfs(_path).ok()?.f_flags as u64 & libc::MNT_LOCAL as u64 != 0);
    #[cfg(target_os = "netbsd")]
    return Some(rustix::fs::statvfs(_path).ok()?.f_flag.bits() & libc::MNT_LOCAL as u64 != 0);
    #[allow(unreachable_code, reason = "only where the system does not say")]
    None
}

pub fn exit_descriptor(_: &Child) -> Option<OwnedFd> {
    None
}
