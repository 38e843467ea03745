//! Keeps a stalled mount among the children from hanging the Linux scanner.
//!
//! A mount point is described from what the kernel remembers, and its server is never asked. To
//! ask with a deadline would not do: a process cannot exit while a FUSE server holds its request.

use std::ffi::CStr;
use std::os::fd::BorrowedFd;

use rustix::fs::{self, AtFlags, Mode, OFlags, Statx, StatxAttributes, StatxFlags};
use rustix::io::{Errno, Result};

use super::probe::Request;
use crate::entry::FileType;
use crate::system::path::is_dot_entry;
use crate::system::platform::Filesystem;

/// Where an entry's attributes come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Freshness {
    /// From its filesystem, however long that takes.
    Fresh,
    /// From the kernel's memory, which for a local filesystem is the same.
    Remembered,
    /// Fresh, except that a mount point is taken from memory. This is for entries that may be on a
    /// server themselves, and costs three more system calls.
    FreshUnlessMountPoint,
}

impl Freshness {
    pub fn on(filesystem: Filesystem, request: &Request) -> Self {
        let may_be_stale = matches!(filesystem, Filesystem::Layered | Filesystem::Network);
        if request.waits_for_mounts {
            Self::Fresh
        } else if request.follow_links || may_be_stale {
            Self::FreshUnlessMountPoint
        } else {
            Self::Remembered
        }
    }

    pub fn for_entry(self, name: &[u8], listed_type: FileType) -> Self {
        // A file that is mounted by itself is rare, and its size has to be right.
        if listed_type == FileType::Regular || is_dot_entry(name) {
            Self::Fresh
        } else {
            self
        }
    }

    pub fn statx(
        self,
        dir: BorrowedFd,
        name: &CStr,
        flags: AtFlags,
        wanted: StatxFlags,
    ) -> Result<Statx> {
        match self {
            Self::Fresh => fs::statx(dir, name, flags, wanted),
            Self::Remembered => fs::statx(dir, name, flags | AtFlags::STATX_DONT_SYNC, wanted),
            Self::FreshUnlessMountPoint => fresh_unless_mount_point(dir, name, flags, wanted),
        }
    }

    /// The kernel remembers times of 0 for a mount that has not been asked yet.
    pub fn knows_times(self, statx: &Statx) -> bool {
        self == Self::Fresh || statx.stx_mtime.tv_sec != 0 || is_mount_point(statx) == Some(false)
    }
}

/// Goes through a descriptor, so that the server has to look the name up only once.
fn fresh_unless_mount_point(
    dir: BorrowedFd,
    name: &CStr,
    flags: AtFlags,
    wanted: StatxFlags,
) -> Result<Statx> {
    let mut open_flags = OFlags::PATH | OFlags::CLOEXEC;
    open_flags.set(OFlags::NOFOLLOW, flags.contains(AtFlags::SYMLINK_NOFOLLOW));
    let entry = match fs::openat(dir, name, open_flags, Mode::empty()) {
        Err(Errno::MFILE | Errno::NFILE) => return fs::statx(dir, name, flags, wanted),
        entry => entry?,
    };
    let statx = |sync| fs::statx(&entry, c"", flags | AtFlags::EMPTY_PATH | sync, wanted);
    match statx(AtFlags::STATX_DONT_SYNC)? {
        remembered if is_mount_point(&remembered) == Some(true) => Ok(remembered),
        _ => statx(AtFlags::STATX_SYNC_AS_STAT),
    }
}

/// `None` before Linux 5.8, which does not say.
pub fn is_mount_point(statx: &Statx) -> Option<bool> {
    let attributes = StatxAttributes::MOUNT_ROOT | StatxAttributes::AUTOMOUNT;
    let says_so = statx
        .stx_attributes_mask
        .contains(StatxAttributes::MOUNT_ROOT);
    says_so.then(|| statx.stx_attributes.intersects(attributes))
}
