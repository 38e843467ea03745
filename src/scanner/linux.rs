//! The fast scanner: `getdents64`, then `statx` relative to the directory's descriptor.

use std::borrow::Cow;
use std::ffi::{CStr, CString, OsStr};
use std::io;
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use rustix::fs::{self, AtFlags, Mode, OFlags, RawDir, Statx, StatxFlags, StatxTimestamp};

use super::batch::{self, Listed, Scan};
use super::freshness::{Freshness, is_mount_point};
use super::probe::{Admits, Depth, Probe, Request};
use crate::entry::timestamp::Timestamp;
use crate::entry::{Details, Entry, FileType, Permissions, Stat, TimeField};
use crate::system::path::is_dot_entry;
use crate::system::platform::Filesystem;

/// The same size as in `ls`, so that a server gets the same requests from both.
const BUFFER_BYTES: usize = 32 << 10;

/// What the kernel writes for each name, beside the name.
const BYTES_PER_ENTRY: usize = 20;

pub fn scan(path: &Path, admits: Admits, request: &Request) -> io::Result<Scan> {
    let dir = fs::open(
        path,
        OFlags::RDONLY | OFlags::DIRECTORY | OFlags::CLOEXEC,
        Mode::empty(),
    )?;
    let mut buffer = Vec::with_capacity(BUFFER_BYTES);
    let mut reader = RawDir::new(dir.as_fd(), buffer.spare_capacity_mut());
    let admits = |name: &[u8]| (request.dot_entries || !is_dot_entry(name)) && admits(name);
    let filesystem = match request.depth {
        // Nothing is asked about the entries, so it makes no difference.
        Depth::Names => Filesystem::Local,
        _ => Filesystem::of(dir.as_fd()),
    };
    // NFS stops sending attributes with the names if we read on before we have used the last ones.
    let may_read_ahead = request.depth != Depth::Names && filesystem != Filesystem::Network;
    let mut is_at_end = false;
    batch::scan_all(
        || read_batch(&mut reader, &mut is_at_end, &admits),
        |batch| scan_batch(dir.as_fd(), path, &batch, filesystem, request),
        may_read_ahead,
    )
}

pub fn probe(path: &Path) -> At<'_> {
    At {
        dir: fs::CWD,
        dir_path: Path::new("."),
        // A path with a NUL names no file. It becomes the empty path, which is not found either.
        name: CString::new(path.as_os_str().as_bytes())
            .unwrap_or_default()
            .into(),
        freshness: Freshness::Fresh,
        is_on_network: true,
    }
}

#[derive(Default)]
struct Batch {
    names: Vec<u8>,
    /// Where each name starts in `names`. It ends in a NUL, as the system calls want it.
    entries: Vec<(usize, FileType)>,
}

impl Batch {
    fn is_large(&self) -> bool {
        self.names.len() + BYTES_PER_ENTRY * self.entries.len() >= BUFFER_BYTES / 2
    }

    fn push(&mut self, name: &CStr, file_type: FileType) {
        self.entries.push((self.names.len(), file_type));
        self.names.extend_from_slice(name.to_bytes_with_nul());
    }
}

/// The next entries, or `None` at the directory's end. One system call usually fills a batch, but
/// FUSE gives only a page at a time. `is_at_end` saves a second call that would find nothing.
fn read_batch(
    reader: &mut RawDir<BorrowedFd>,
    is_at_end: &mut bool,
    admits: Admits,
) -> io::Result<Option<Batch>> {
    let mut batch = Batch::default();
    while !*is_at_end {
        if reader.is_buffer_empty() && batch.is_large() {
            break;
        }
        match reader.next().transpose()? {
            Some(entry) if admits(entry.file_name().to_bytes()) => {
                batch.push(entry.file_name(), file_type(entry.file_type()));
            }
            Some(_) => {}
            None => *is_at_end = true,
        }
    }
    if batch.entries.is_empty() {
        return Ok(None);
    }
    Ok(Some(batch))
}

fn scan_batch(
    dir: BorrowedFd,
    dir_path: &Path,
    batch: &Batch,
    filesystem: Filesystem,
    request: &Request,
) -> Scan {
    let freshness = Freshness::on(filesystem, request);
    let is_on_network = filesystem == Filesystem::Network;
    let listed = batch.entries.iter().map(|&(start, file_type)| {
        let name = CStr::from_bytes_until_nul(&batch.names[start..]).unwrap_or_default();
        let probe = At {
            dir,
            dir_path,
            name: name.into(),
            freshness: freshness.for_entry(name.to_bytes(), file_type),
            is_on_network,
        };
        Listed {
            name: name.to_bytes(),
            file_type,
            probe,
        }
    });
    let listed: Vec<_> = listed.collect();
    batch::inspect(&listed, is_on_network, request)
}

/// An entry as the `*at` system calls name it: by an open directory and a name in it.
pub struct At<'a> {
    dir: BorrowedFd<'a>,
    dir_path: &'a Path,
    name: Cow<'a, CStr>,
    freshness: Freshness,
    is_on_network: bool,
}

impl Probe for At<'_> {
    fn stat(&self, follow: bool, time: Option<TimeField>) -> io::Result<Entry> {
        let mut flags = AtFlags::NO_AUTOMOUNT;
        flags.set(AtFlags::SYMLINK_NOFOLLOW, !follow);
        let wanted = match time {
            None => {
                StatxFlags::TYPE
                    | StatxFlags::MODE
                    | StatxFlags::NLINK
                    | StatxFlags::SIZE
                    | StatxFlags::MTIME
            }
            Some(TimeField::Born) => StatxFlags::BASIC_STATS | StatxFlags::BTIME,
            Some(_) => StatxFlags::BASIC_STATS,
        };
        let statx = self.freshness.statx(self.dir, &self.name, flags, wanted)?;
        let knows_times = self.freshness.knows_times(&statx);
        Ok(Entry {
            file_type: file_type(fs::FileType::from_raw_mode(statx.stx_mode.into())),
            stat: Some(Stat {
                size: statx.stx_size,
                modified: knows_times.then(|| timestamp(statx.stx_mtime)),
                permissions: Permissions(statx.stx_mode & 0o7777),
                is_hard_linked: statx.stx_nlink > 1,
                is_mount_point: is_mount_point(&statx),
                hidden: false,
            }),
            details: time.map(|time| Box::new(details(&statx, time, knows_times))),
            link: None,
        })
    }

    fn path(&self) -> Cow<'_, Path> {
        let name = Path::new(OsStr::from_bytes(self.name.to_bytes()));
        if self.dir_path.as_os_str() == "." {
            name.into()
        } else {
            self.dir_path.join(name).into()
        }
    }

    fn is_on_network(&self) -> bool {
        self.is_on_network
    }

    fn read_link(&self) -> io::Result<Vec<u8>> {
        Ok(fs::readlinkat(self.dir, &*self.name, Vec::new())?.into_bytes())
    }
}

fn details(statx: &Statx, time: TimeField, knows_times: bool) -> Details {
    let knows_birth = StatxFlags::from_bits_retain(statx.stx_mask).contains(StatxFlags::BTIME);
    let time = match time {
        _ if !knows_times => None,
        TimeField::Modified => Some(statx.stx_mtime),
        TimeField::Accessed => Some(statx.stx_atime),
        TimeField::Changed => Some(statx.stx_ctime),
        TimeField::Born => knows_birth.then_some(statx.stx_btime),
    };
    Details {
        filesystem: fs::makedev(statx.stx_dev_major, statx.stx_dev_minor),
        inode: statx.stx_ino,
        links: statx.stx_nlink.into(),
        blocks: statx.stx_blocks,
        owner: statx.stx_uid,
        group: statx.stx_gid,
        major: statx.stx_rdev_major,
        minor: statx.stx_rdev_minor,
        time: time.map(timestamp),
        access: None,
    }
}

fn timestamp(time: StatxTimestamp) -> Timestamp {
    Timestamp {
        seconds: time.tv_sec,
        nanos: time.tv_nsec,
    }
}

fn file_type(file_type: fs::FileType) -> FileType {
    match file_type {
        fs::FileType::RegularFile => FileType::Regular,
        fs::FileType::Directory => FileType::Directory,
        fs::FileType::Symlink => FileType::Symlink,
        fs::FileType::Fifo => FileType::Fifo,
        fs::FileType::Socket => FileType::Socket,
        fs::FileType::BlockDevice => FileType::BlockDevice,
        fs::FileType::CharacterDevice => FileType::CharDevice,
        fs::FileType::Unknown => FileType::Unknown,
    }
}
