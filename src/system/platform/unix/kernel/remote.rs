//! Recognises the filesystems of Linux that have a server behind them, which may stall.

use std::os::fd::BorrowedFd;
use std::path::Path;

use rustix::fs::{self, AtFlags, StatxAttributes, StatxFlags};

/// Each by its name in `/proc/self/mountinfo` and its number in `statfs`.
const REMOTE_FILESYSTEMS: [(&str, u32); 14] = [
    ("9p", 0x0102_1997),
    ("afs", 0x6b41_4653),
    ("afs", 0x5346_414f),
    ("ceph", 0x00c3_6400),
    ("cifs", 0xff53_4d42),
    ("coda", 0x7375_7245),
    ("fuse", 0x6573_5546),
    ("fuseblk", 0x6573_5546),
    ("lustre", 0x0bd0_0bd0),
    ("nfs", 0x6969),
    ("nfs4", 0x6969),
    ("smb3", 0xfe53_4d42),
    ("vboxsf", 0x786f_4256),
    ("virtiofs", 0x6573_5546),
];

/// Whether `dir` lies on a remote filesystem, or might. This asks its server.
pub fn is_on_remote_filesystem(dir: BorrowedFd) -> bool {
    let is_remote = |number| REMOTE_FILESYSTEMS.iter().any(|it| it.1 == number);
    fs::fstatfs(dir).map_or(true, |filesystem| is_remote(filesystem.f_type as u32))
}

/// Whether a remote filesystem is mounted at `path` or where it leads, or might be. This does not
/// ask its server. Before Linux 5.8 the answer is always no.
pub fn is_remote_mount(path: &Path) -> bool {
    let flags = AtFlags::NO_AUTOMOUNT | AtFlags::STATX_DONT_SYNC;
    fs::statx(fs::CWD, path, flags, StatxFlags::empty()).is_ok_and(|statx| {
        statx.stx_attributes.contains(StatxAttributes::MOUNT_ROOT)
            && std::fs::read("/proc/self/mountinfo").map_or(true, |mounts| {
                is_listed_as_remote(statx.stx_mnt_id, &String::from_utf8_lossy(&mounts))
            })
    })
}

/// A line reads `ID ... - TYPE[.SUBTYPE] ...`, and spaces inside its fields are escaped.
fn is_listed_as_remote(mount_id: u64, mountinfo: &str) -> bool {
    let start = format!("{mount_id} ");
    let line = mountinfo.lines().find(|line| line.starts_with(&start));
    let name = line.and_then(|line| line.split_once(" - ")?.1.split([' ', '.']).next());
    name.is_none_or(|name| REMOTE_FILESYSTEMS.iter().any(|it| it.0 == name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mount_is_remote_by_its_type_or_if_it_is_not_listed() {
        let mountinfo = "\
            28 1 254:0 / / rw - ext4 /dev/vda rw\n\
            2 28 0:50 / /a\\040-\\040tmpfs rw shared:7 - fuse.sshfs me@host: rw\n\
            30 28 0:51 / /b rw - nfs4 host:/b rw\n\
            31 28 0:52 / /nfs rw - fusectl fuse rw\n";
        assert_eq!(
            [28, 2, 30, 31, 99].map(|id| is_listed_as_remote(id, mountinfo)),
            [false, true, true, false, true]
        );
    }

    #[test]
    fn a_local_mount_and_a_plain_directory_are_no_remote_mounts() {
        let dir = tempfile::tempdir().unwrap();
        assert!(!is_remote_mount(Path::new("/proc")));
        assert!(!is_remote_mount(dir.path()));
    }
}
