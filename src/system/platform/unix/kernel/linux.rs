//! What only Linux offers.

use std::os::fd::OwnedFd;
use std::path::Path;
use std::process::Child;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rustix::fs;
use rustix::io::Errno;
use rustix::process::{Pid, PidfdFlags, pidfd_open};
use rustix::thread::{
    CpuSet, SecureComputingMode, sched_getaffinity, sched_getcpu, sched_setaffinity,
    secure_computing_mode,
};

use crate::entry::{Access, Entry, FileType};

/// What beside its mode decides who may use a file.
///
/// On a disk, one list of its attributes tells. A server would have to be asked for that list,
/// whereas the clients of NFS 4 and SMB refuse a request for an ACL by themselves.
pub fn extra_access(
    path: &Path,
    entry: &Entry,
    follow: bool,
    is_on_network: bool,
) -> Option<Access> {
    // Like `ls`, we remember the device that last refused each: on FUSE, every try waits.
    static NO_LISTS: AtomicU64 = AtomicU64::new(u64::MAX);
    static NO_CONTEXTS: AtomicU64 = AtomicU64::new(u64::MAX);

    let (device, mut names) = (entry.details.as_ref()?.filesystem, [0; 256]);
    let listed = match (is_on_network, follow) {
        (true, _) => None,
        (false, true) => fs::listxattr(path, &mut names).ok(),
        (false, false) => fs::llistxattr(path, &mut names).ok(),
    };
    let has = |name: &str, refuser: &AtomicU64| {
        let length = match listed {
            Some(end) => {
                return names[..end]
                    .split(|&it| it == 0)
                    .any(|it| it == name.as_bytes());
            }
            None if refuser.load(Relaxed) == device => return false,
            None if follow => fs::getxattr(path, name, &mut [0]),
            None => fs::lgetxattr(path, name, &mut [0]),
        };
        // rclone refuses with an I/O error. A link is no witness, since none has an ACL.
        if matches!(length, Err(Errno::NOTSUP | Errno::IO)) && entry.file_type != FileType::Symlink
        {
            refuser.store(device, Relaxed);
        }
        matches!(length, Ok(1..) | Err(Errno::RANGE))
    };
    if has("system.posix_acl_access", &NO_LISTS)
        || (entry.is_dir() && has("system.posix_acl_default", &NO_LISTS))
    {
        return Some(Access::List);
    }
    has("security.selinux", &NO_CONTEXTS).then_some(Access::Context)
}

/// A descriptor that becomes readable when the child exits.
pub fn exit_descriptor(child: &Child) -> Option<OwnedFd> {
    pidfd_open(Pid::from_child(child), PidfdFlags::empty()).ok()
}

/// For a process whose threads only wait. glibc would otherwise map a heap for each, which adds 5%
/// to a small listing over NFS.
#[allow(unsafe_code)]
pub fn share_one_heap() {
    #[cfg(target_env = "gnu")]
    // SAFETY: this sets a limit that the allocator reads when a thread first allocates.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
}

pub fn current_core() -> usize {
    sched_getcpu()
}

/// Moves this thread off `core` if it is there, and leaves it free to go anywhere afterwards.
pub fn leave_core(core: usize) {
    // A sandbox may answer the call with death.
    let is_unfiltered = || secure_computing_mode() == Ok(SecureComputingMode::Disabled);
    if core == current_core()
        && is_unfiltered()
        && core < CpuSet::MAX_CPU
        && let Ok(allowed) = sched_getaffinity(None)
    {
        let mut others = allowed;
        others.unset(core);
        if sched_setaffinity(None, &others).is_ok() {
            let _ = sched_setaffinity(None, &allowed);
        }
    }
}
