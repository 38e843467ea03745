//! Tells local filesystems from those that may have a server behind them, without asking one.

use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use rustix::fs::{self, AtFlags, Mode, OFlags, Statx, StatxAttributes, StatxFlags};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filesystem {
    /// A disk or memory. The attributes in the kernel's cache are always current.
    Local,
    /// Lies on other filesystems, or is served by a local program or by the host of this virtual
    /// machine. Cached attributes can be stale, but there is no network to wait for.
    Layered,
    /// Mounts something when one of its entries is entered.
    Automounter,
    /// Any filesystem that the tables below do not name. That includes 9p, on which git takes seconds.
    Network,
}

/// Filesystems by their names in `/proc/self/mountinfo`, without a leading `fuse.`.
#[rustfmt::skip]
const NAMES: [(Filesystem, &str); 4] = [
    (Filesystem::Local,
        "ext2 ext3 ext4 xfs btrfs zfs f2fs bcachefs jfs nilfs2 reiserfs ubifs jffs2 vfat msdos exfat \
         ntfs ntfs3 hfsplus apfs ufs iso9660 udf squashfs erofs tmpfs devtmpfs ramfs rootfs hugetlbfs \
         proc sysfs devpts mqueue cgroup cgroup2 debugfs tracefs securityfs configfs efivarfs pstore \
         bpf selinuxfs binfmt_misc fusectl nsfs"),
    (Filesystem::Layered,
        "overlay aufs shiftfs ecryptfs fuseblk fuse-overlayfs gocryptfs encfs cryfs securefs mergerfs \
         unionfs bindfs shfs squashfuse lxcfs portal"),
    // Folders that a virtual machine shares with its host: virtiofs, and those of Docker Desktop,
    // VirtualBox, VMware, Parallels and WSL 1.
    (Filesystem::Layered,
        "virtiofs fakeowner grpcfuse osxfs vboxsf vmhgfs vmhgfs-fuse prl_fs prl_fsd drvfs lxfs wslfs"),
    (Filesystem::Automounter, "autofs"),
];

/// The most common of those, by their numbers in `statfs`.
const NUMBERS: [(Filesystem, u32); 8] = [
    (Filesystem::Local, 0xef53),        // ext2, ext3, ext4
    (Filesystem::Local, 0x5846_5342),   // xfs
    (Filesystem::Local, 0x9123_683e),   // btrfs
    (Filesystem::Local, 0x2fc1_2fc1),   // zfs
    (Filesystem::Local, 0xf2f5_2010),   // f2fs
    (Filesystem::Local, 0x0102_1994),   // tmpfs
    (Filesystem::Layered, 0x794c_7630), // overlay
    (Filesystem::Automounter, 0x0187),
];

static MOUNTS: LazyLock<String> = LazyLock::new(|| {
    let table = std::fs::read("/proc/self/mountinfo").unwrap_or_default();
    String::from_utf8_lossy(&table).into_owned()
});

impl Filesystem {
    /// The kind of filesystem that holds `file`.
    ///
    /// There are two ways to find out. `statfs` is cheap on a disk, but costs a round trip on a
    /// network mount. The mount table needs no server, but reading 66 mounts adds 14% to a listing
    /// of 200 entries. So `statfs` goes first only if the filesystem supports immutable files,
    /// which NFS, SMB and FUSE do not.
    pub fn of(file: BorrowedFd) -> Self {
        let statx = cached_statx(file);
        let looks_like_a_disk = statx.is_some_and(|statx| {
            statx
                .stx_attributes_mask
                .contains(StatxAttributes::IMMUTABLE)
        });
        let by_name = || Self::by_name(statx.as_ref()?);
        let known = if looks_like_a_disk {
            Self::by_number(file).or_else(by_name)
        } else {
            by_name().or_else(|| Self::by_number(file))
        };
        known.unwrap_or(Self::Network)
    }

    fn by_number(file: BorrowedFd) -> Option<Self> {
        let number = fs::fstatfs(file).ok()?.f_type as u32;
        let &(filesystem, _) = NUMBERS.iter().find(|&&(_, known)| known == number)?;
        Some(filesystem)
    }

    fn by_name(statx: &Statx) -> Option<Self> {
        Self::in_table(&device_in_table(statx), &MOUNTS)
    }

    fn in_table(device: &str, mounts: &str) -> Option<Self> {
        let is_of_device = |line: &&str| line.split(' ').nth(2) == Some(device);
        let line = mounts.lines().find(is_of_device)?;
        let mount = Mount::parse(line)?;
        if mount.local_source().is_none() {
            return Some(Self::named(mount.type_name));
        }
        let table = mounts.lines().filter_map(Mount::parse).collect();
        Some(match Self::beneath(mount, table) {
            Self::Local | Self::Layered => Self::Layered,
            Self::Automounter | Self::Network => Self::Network,
        })
    }

    /// The filesystem that holds the data of `mount`. This goes by the table alone, since a look
    /// at the source could hang on a dead server.
    fn beneath(mount: Mount, mut table: Vec<Mount>) -> Self {
        let Some(source) = mount.local_source() else {
            return Self::named(mount.type_name);
        };
        // A directory can be mounted over itself, and would then be found as its own holder for ever.
        table.retain(|other| *other != mount);
        let around_source = table.iter().filter(|other| source.starts_with(other.point));
        match around_source.max_by_key(|other| other.point.len()) {
            Some(&holder) => Self::beneath(holder, table),
            None => Self::Network,
        }
    }

    fn named(type_name: &str) -> Self {
        // `fuse.sshfs` is sshfs, and `virtiofs.virtiofs0` is virtiofs.
        let name = type_name.trim_start_matches("fuse.");
        let name = name.split_once('.').map_or(name, |(name, _subtype)| name);
        for (filesystem, names) in NAMES {
            if names.split(' ').any(|known| known == name) {
                return filesystem;
            }
        }
        Self::Network
    }
}

/// A line of `/proc/self/mountinfo`. The paths keep their escapes, such as `\040` for a space.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Mount<'a> {
    id: &'a str,
    point: &'a str,
    type_name: &'a str,
    source: &'a str,
}

impl<'a> Mount<'a> {
    /// A line reads `ID PARENT DEVICE ROOT POINT ... - TYPE SOURCE ...`.
    fn parse(line: &'a str) -> Option<Self> {
        let (place, filesystem) = line.split_once(" - ")?;
        let mut place = place.split(' ');
        let mut filesystem = filesystem.split(' ');
        Some(Self {
            id: place.next()?,
            point: place.nth(3)?,
            type_name: filesystem.next()?,
            source: filesystem.next()?,
        })
    }

    /// The directory or image that a FUSE program without a type of its own serves, as bindfs and
    /// ntfs-3g do.
    fn local_source(&self) -> Option<&'a Path> {
        let is_path = self.source.starts_with('/') && !self.source.starts_with("//");
        // A FUSE program that names no source gets this one.
        let is_placeholder = self.source == "/dev/fuse";
        (self.type_name == "fuse" && is_path && !is_placeholder).then(|| Path::new(self.source))
    }
}

/// The device as the mount table writes it, such as `254:0`.
fn device_in_table(statx: &Statx) -> String {
    format!("{}:{}", statx.stx_dev_major, statx.stx_dev_minor)
}

/// The canonical path, if it lies on a network filesystem.
pub fn network_path(path: &Path) -> Option<PathBuf> {
    let file = locate(path)?;
    if Filesystem::of(file.as_fd()) != Filesystem::Network {
        return None;
    }
    // `realpath` would ask the server about each step.
    std::fs::read_link(format!("/proc/self/fd/{}", file.as_raw_fd())).ok()
}

/// Identifies the filesystem that holds `path`.
pub fn device(path: &Path) -> Option<u64> {
    match fs::statx(fs::CWD, path, AtFlags::STATX_DONT_SYNC, StatxFlags::empty()) {
        Ok(statx) => Some(fs::makedev(statx.stx_dev_major, statx.stx_dev_minor)),
        Err(_) => Some(fs::stat(path).ok()?.st_dev),
    }
}

/// Whether a network filesystem is mounted at `path` or where it leads. Before Linux 5.8 the
/// answer is always no.
pub fn is_network_mount(path: &Path) -> bool {
    let Some(file) = locate(path) else {
        return false;
    };
    let Some(statx) = cached_statx(file.as_fd()) else {
        return false;
    };
    if !statx.stx_attributes.contains(StatxAttributes::MOUNT_ROOT) {
        return false;
    }
    // The mount table goes first, since `statfs` can hang even on what looks like a disk.
    let known = Filesystem::by_name(&statx).or_else(|| Filesystem::by_number(file.as_fd()));
    known.unwrap_or(Filesystem::Network) == Filesystem::Network
}

/// Whether looking inside the directory would mount something.
pub fn is_automount_point(path: &Path) -> bool {
    let Some(file) = locate(path) else {
        return false;
    };
    if Filesystem::of(file.as_fd()) == Filesystem::Automounter {
        return true;
    }
    cached_statx(file.as_fd())
        .is_some_and(|statx| statx.stx_attributes.contains(StatxAttributes::AUTOMOUNT))
}

/// A descriptor that only refers to `path`. Adding `O_DIRECTORY` would trigger an automount.
fn locate(path: &Path) -> Option<OwnedFd> {
    fs::open(path, OFlags::PATH | OFlags::CLOEXEC, Mode::empty()).ok()
}

/// The attributes in the kernel's cache. No server is asked.
fn cached_statx(file: BorrowedFd) -> Option<Statx> {
    let flags = AtFlags::EMPTY_PATH | AtFlags::STATX_DONT_SYNC;
    fs::statx(file, c"", flags, StatxFlags::empty()).ok()
}

#[cfg(test)]
mod tests {
    use super::Filesystem::*;
    use super::*;

    #[test]
    fn a_filesystem_is_on_a_network_unless_it_is_known_not_to_be() {
        let mounts = "\
            28 1 254:0 / / rw - ext4 /dev/vda rw\n\
            2 28 0:50 / /a\\040-\\040tmpfs rw shared:7 - fuse.sshfs me@host: rw\n\
            30 28 0:51 / /b rw - gpfs scratch rw\n\
            31 28 0:52 / /nfs rw - fusectl fuse rw\n\
            32 28 0:53 / /c rw - overlay overlay rw\n\
            33 28 0:54 / /d rw - fuse.vmhgfs-fuse .host:/ rw\n\
            34 28 0:55 / /e rw - virtiofs.virtiofs0 virtiofs0 rw\n\
            35 28 0:56 / /f rw - 9p C: rw\n";
        let devices = [
            "254:0", "0:50", "0:51", "0:52", "0:53", "0:54", "0:55", "0:56",
        ];
        assert_eq!(
            devices.map(|device| Filesystem::in_table(device, mounts)),
            [
                Local, Network, Network, Local, Layered, Layered, Layered, Network
            ]
            .map(Some)
        );
        assert_eq!(Filesystem::in_table("0:5", mounts), None);
    }

    #[test]
    fn a_bare_fuse_mount_of_a_path_is_judged_by_what_lies_beneath() {
        let others = "\
            28 1 254:0 / / rw - ext4 /dev/vda rw\n\
            29 28 0:49 / /my\\040share rw - nfs4 a:/ rw\n\
            30 28 0:50 / /bound/far rw - fuse /my\\040share/dir rw\n\
            31 28 0:51 / /bound/near rw - fuse /home rw\n";
        for (source, expected) in [
            ("/home/me", Layered),
            ("/disk.ntfs", Layered),
            ("/mnt", Layered),
            ("/bound/near/dir", Layered),
            ("/my\\040shares", Layered),
            ("/my\\040share/dir", Network),
            ("/bound/far", Network),
            ("/dev/fuse", Network),
            ("//server/share", Network),
            ("https://example.org/dav", Network),
        ] {
            let mounts = format!("{others}40 28 0:60 / /mnt rw - fuse {source} rw\n");
            let found = Filesystem::in_table("0:60", &mounts);
            assert_eq!(found, Some(expected), "{source}");
        }
    }

    #[test]
    fn a_local_mount_and_a_plain_directory_are_no_network_mounts() {
        let dir = tempfile::tempdir().unwrap();
        assert!(!is_network_mount(Path::new("/proc")));
        assert!(!is_network_mount(dir.path()));
    }
}
