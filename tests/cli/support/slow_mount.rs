//! A FUSE mount that mirrors a real directory and answers late, like a network mount.
//! The benchmark uses this too.
//!
//! No attributes are cached, so a `stat` waits twice: for the name and for the attributes.

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{DirEntryExt, FileExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use std::{ptr, thread};

use fuser::{
    BackgroundSession, Config, Errno, FileAttr, FileHandle, FileType, Filesystem, Generation,
    INodeNo, InitFlags, KernelConfig, LockOwner, MountOption, OpenFlags, ReplyAttr, ReplyData,
    ReplyDirectory, ReplyEntry, ReplyStatfs, Request,
};

/// A stall does end, so that a test which runs into one fails and does not hang.
const STALL: Duration = Duration::from_secs(10);

const LONGEST_WAIT_FOR_OTHERS: Duration = Duration::from_millis(300);

#[derive(Clone, Copy)]
pub struct Server {
    /// Of each request.
    pub delay: Duration,
    pub requests_at_once: usize,
    /// Requests that meet are held for a while, until this many have. A busy machine may start
    /// threads more slowly than the server answers.
    pub waits_for: usize,
    /// For how long the kernel need not look a name up again.
    pub name_lifetime: Duration,
    pub slow: Slow,
    /// What follows `fuse.` in the table of mounts.
    pub kind: Option<&'static str>,
}

/// Which requests are slow, and counted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slow {
    Everything,
    /// Reading a subdirectory, and looking a name up in one.
    Inside,
    /// Reading a file, as on a cloud drive that remembers all names.
    Contents,
}

impl Default for Server {
    fn default() -> Self {
        Self {
            delay: Duration::from_millis(1),
            requests_at_once: 64,
            waits_for: 0,
            name_lifetime: Duration::ZERO,
            slow: Slow::Everything,
            kind: None,
        }
    }
}

/// Only the thread that made it sees it, and the programs that this thread starts. It is unmounted
/// when dropped, and goes with the process if that is killed.
pub struct SlowMount {
    traffic: Arc<Traffic>,
    _session: BackgroundSession,
}

#[derive(Default)]
struct Traffic {
    requests: AtomicUsize,
    in_flight: AtomicUsize,
    most_in_flight: AtomicUsize,
    is_stalled: AtomicBool,
}

impl SlowMount {
    /// Shows `source` at `mount_point`. It takes root and `/dev/fuse`.
    pub fn new(source: &Path, mount_point: &Path, server: Server) -> io::Result<Self> {
        keep_mounts_to_this_thread()?;
        let traffic = Arc::<Traffic>::default();
        let mirror = Mirror {
            server,
            traffic: Arc::clone(&traffic),
            paths: Mutex::new([(INodeNo::ROOT, source.to_owned())].into()),
            listings: Mutex::default(),
        };
        let mut config = Config::default();
        config.n_threads = Some(server.requests_at_once);
        let subtype = server
            .kind
            .map(|name| MountOption::CUSTOM(format!("subtype={name}")));
        config.mount_options.extend(subtype);
        let _session = fuser::spawn_mount(mirror, mount_point, &config)?;
        Ok(Self { traffic, _session })
    }

    /// The most requests that the server held at once, since this was last called.
    pub fn take_most_in_flight(&self) -> usize {
        self.traffic.most_in_flight.swap(0, SeqCst)
    }

    /// How many slow requests there were since this was last called.
    pub fn take_requests(&self) -> usize {
        self.traffic.requests.swap(0, SeqCst)
    }

    /// The server stops answering, and counts anew.
    pub fn stall(&self) {
        self.traffic.is_stalled.store(true, SeqCst);
        self.take_most_in_flight();
    }
}

#[allow(unsafe_code)]
pub fn keep_mounts_to_this_thread() -> io::Result<()> {
    let none = ptr::null();
    let private = libc::MS_REC | libc::MS_PRIVATE;
    // SAFETY: the thread keeps sharing its descriptors, and `mount` reads only the path.
    let has_failed = unsafe {
        libc::unshare(libc::CLONE_NEWNS) != 0
            || libc::mount(none, c"/".as_ptr(), none, private, ptr::null()) != 0
    };
    if has_failed {
        return Err(io::Error::last_os_error());
    }
    Ok(())
}

type Listing = Vec<(INodeNo, FileType, OsString)>;

/// Its inode numbers are those of the source, except at the root.
struct Mirror {
    server: Server,
    traffic: Arc<Traffic>,
    paths: Mutex<HashMap<INodeNo, PathBuf>>,
    /// Each as it was when its reading last began.
    listings: Mutex<HashMap<INodeNo, Listing>>,
}

impl Mirror {
    fn wait(&self, delay: Duration) {
        if self.server.slow == Slow::Everything {
            self.hold(delay);
        }
    }

    /// For a request about the contents of `dir`.
    fn wait_in(&self, dir: INodeNo) {
        match self.server.slow {
            Slow::Inside if dir != INodeNo::ROOT => self.hold(self.server.delay),
            _ => self.wait(self.server.delay),
        }
    }

    fn hold(&self, delay: Duration) {
        let traffic = &self.traffic;
        traffic.requests.fetch_add(1, SeqCst);
        let in_flight = traffic.in_flight.fetch_add(1, SeqCst) + 1;
        traffic.most_in_flight.fetch_max(in_flight, SeqCst);
        let is_stalled = traffic.is_stalled.load(SeqCst);
        thread::sleep(if is_stalled { STALL } else { delay });
        let start = Instant::now();
        while traffic.in_flight.load(SeqCst) > 1
            && traffic.most_in_flight.load(SeqCst) < self.server.waits_for
            && start.elapsed() < LONGEST_WAIT_FOR_OTHERS
        {
            thread::sleep(delay);
        }
        traffic.in_flight.fetch_sub(1, SeqCst);
    }

    fn path(&self, inode: INodeNo) -> PathBuf {
        self.paths.lock().unwrap()[&inode].clone()
    }
}

impl Filesystem for Mirror {
    fn init(&mut self, _: &Request, config: &mut KernelConfig) -> io::Result<()> {
        config
            .add_capabilities(InitFlags::FUSE_PARALLEL_DIROPS)
            .map_err(|_| io::Error::other("this kernel looks up one name at a time"))
    }

    fn lookup(&self, _: &Request, parent: INodeNo, name: &OsStr, reply: ReplyEntry) {
        self.wait_in(parent);
        let path = self.path(parent).join(name);
        match attributes(&path) {
            Ok(found) => {
                self.paths.lock().unwrap().insert(found.ino, path);
                let name_lifetime = &self.server.name_lifetime;
                reply.entry_with_ttls(&Duration::ZERO, name_lifetime, &found, Generation(0));
            }
            Err(error) => reply.error(error.into()),
        }
    }

    fn getattr(&self, _: &Request, ino: INodeNo, _: Option<FileHandle>, reply: ReplyAttr) {
        // Only the entries are slow, so that the way to them is not measured.
        self.wait(match ino {
            INodeNo::ROOT => Duration::ZERO,
            _ => self.server.delay,
        });
        match attributes(&self.path(ino)) {
            Ok(found) => reply.attr(&Duration::ZERO, &FileAttr { ino, ..found }),
            Err(error) => reply.error(error.into()),
        }
    }

    fn readlink(&self, _: &Request, inode: INodeNo, reply: ReplyData) {
        self.wait(self.server.delay);
        match fs::read_link(self.path(inode)) {
            Ok(target) => reply.data(target.as_os_str().as_bytes()),
            Err(error) => reply.error(error.into()),
        }
    }

    fn read(
        &self,
        _: &Request,
        inode: INodeNo,
        _: FileHandle,
        offset: u64,
        size: u32,
        _: OpenFlags,
        _: Option<LockOwner>,
        reply: ReplyData,
    ) {
        match self.server.slow {
            Slow::Contents => self.hold(self.server.delay),
            _ => self.wait(self.server.delay),
        }
        let mut bytes = vec![0; size as usize];
        match File::open(self.path(inode)).and_then(|file| file.read_at(&mut bytes, offset)) {
            Ok(length) => reply.data(&bytes[..length]),
            Err(error) => reply.error(error.into()),
        }
    }

    fn readdir(
        &self,
        _: &Request,
        inode: INodeNo,
        _: FileHandle,
        offset: u64,
        mut reply: ReplyDirectory,
    ) {
        if offset == 0 {
            self.wait_in(inode);
            let Ok(listing) = list(&self.path(inode)) else {
                return reply.error(Errno::EIO);
            };
            self.listings.lock().unwrap().insert(inode, listing);
        }
        let listings = self.listings.lock().unwrap();
        let rest = listings[&inode].iter().zip(1..).skip(offset as usize);
        for ((inode, kind, name), next_offset) in rest {
            let is_full = reply.add(*inode, next_offset, *kind, name);
            if is_full {
                break;
            }
        }
        reply.ok();
    }

    fn statfs(&self, _: &Request, _: INodeNo, reply: ReplyStatfs) {
        self.wait(self.server.delay);
        reply.statfs(0, 0, 0, 0, 0, 512, 255, 0);
    }
}

fn list(dir: &Path) -> io::Result<Listing> {
    let mut listing = Listing::new();
    for name in [".", ".."] {
        let inode = INodeNo(dir.join(name).metadata()?.ino());
        listing.push((inode, FileType::Directory, name.into()));
    }
    for entry in fs::read_dir(dir)? {
        let entry = entry?;
        let kind = FileType::from_std(entry.file_type()?).unwrap();
        listing.push((INodeNo(entry.ino()), kind, entry.file_name()));
    }
    Ok(listing)
}

fn attributes(path: &Path) -> io::Result<FileAttr> {
    let metadata = path.symlink_metadata()?;
    let modified = metadata.modified()?;
    Ok(FileAttr {
        ino: INodeNo(metadata.ino()),
        size: metadata.len(),
        blocks: metadata.blocks(),
        atime: modified,
        mtime: modified,
        ctime: modified,
        crtime: modified,
        kind: FileType::from_std(metadata.file_type()).unwrap(),
        perm: (metadata.mode() & 0o7777) as u16,
        nlink: metadata.nlink() as u32,
        uid: metadata.uid(),
        gid: metadata.gid(),
        rdev: 0,
        blksize: 4096,
        flags: 0,
    })
}
