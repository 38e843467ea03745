//! Reads one directory level, and fetches no more about each entry than was requested.
//!
//! An entry costs at most one `statx`. A link adds one `readlink` and one `statx` where its
//! target is shown.

#[cfg(target_os = "linux")]
mod linux;
mod portable;
#[cfg(all(test, target_os = "linux"))]
mod tests;

use std::io::{self, ErrorKind};
use std::path::Path;

#[cfg(target_os = "linux")]
use linux as native;
#[cfg(not(target_os = "linux"))]
use portable as native;

use crate::entry::{Entries, Entry, FileType, Link, Referent, TimeField};

/// Which entries are worth a `stat`. The directory itself tells names and, mostly, types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    Names,
    Types,
    /// Types, and which regular files are executable.
    Kinds,
    Everything,
}

#[derive(Clone, Copy, Debug)]
pub struct Request {
    pub depth: Depth,
    /// Fetch [`crate::entry::Details`], with this time.
    pub details: Option<TimeField>,
    /// Describe what a link leads to in place of the link.
    pub follow_links: bool,
    pub link_targets: bool,
    pub link_referents: bool,
}

/// Decides from its name whether an entry is listed at all.
pub type Admits<'a> = &'a (dyn Fn(&[u8]) -> bool + Sync);

#[derive(Debug, Default)]
pub struct Scan {
    pub entries: Entries,
    /// Entries that are listed but could not be inspected, by name.
    pub failures: Vec<(Vec<u8>, io::Error)>,
}

/// An entry, and why its link target could not be read, as happens under `/proc`.
pub type Described = (Entry, Option<io::Error>);

/// The entries of `dir` in directory order.
pub fn scan(dir: &Path, admits: Admits, request: &Request) -> io::Result<Scan> {
    let scan = native::scan(dir, admits, request)?;
    match scan.failures.first() {
        Some((_, error)) if lacks_statx(error) => portable::scan(dir, admits, request),
        _ => Ok(scan),
    }
}

/// Describes a path from the command line.
pub fn inspect(path: &Path, request: &Request) -> io::Result<Described> {
    match describe(&native::probe(path), request) {
        Err(error) if lacks_statx(&error) => describe(&portable::probe(path), request),
        result => result,
    }
}

/// As much as can be told about one entry; `None` if it is not there.
pub fn look_up(path: &Path, request: &Request) -> Option<Entry> {
    match inspect(path, request) {
        Ok((entry, _)) => Some(entry),
        Err(error) if has_vanished(&portable::probe(path), &error) => None,
        Err(_) => Some(Entry::of_type(FileType::Unknown)),
    }
}

/// The number of entries in `dir`, hidden ones included.
pub fn count_children(dir: &Path) -> io::Result<usize> {
    std::fs::read_dir(dir)?.try_fold(0, |count, child| child.map(|_| count + 1))
}

/// Old kernels and some sandboxes have none.
fn lacks_statx(error: &io::Error) -> bool {
    error.kind() == ErrorKind::Unsupported
}

/// The system calls about one entry, which is all that the two scanners do differently.
trait Probe {
    fn stat(&self, follow: bool, details: Option<TimeField>) -> io::Result<Entry>;
    fn read_link(&self) -> io::Result<Vec<u8>>;
}

impl Scan {
    /// Adds an entry that the directory lists as `listed_type`, unless it has vanished since.
    #[inline(always)]
    fn add(&mut self, name: &[u8], listed_type: FileType, probe: &impl Probe, request: &Request) {
        let unexamined = Entry::of_type(listed_type);
        if !request.needs_stat(listed_type) {
            return self.entries.push(name, unexamined);
        }
        let (entry, failure) = match describe(probe, request) {
            Ok(described) => described,
            Err(error) if has_vanished(probe, &error) => return,
            Err(error) => (unexamined, Some(error)),
        };
        self.entries.push(name, entry);
        if let Some(error) = failure {
            self.failures.push((name.to_vec(), error));
        }
    }
}

impl Request {
    fn needs_stat(&self, listed_type: FileType) -> bool {
        match (self.depth, listed_type) {
            (Depth::Names, _) => false,
            (Depth::Everything, _) | (_, FileType::Unknown) => true,
            (_, FileType::Symlink) => self.follow_links || self.link_referents,
            (depth, listed_type) => depth == Depth::Kinds && listed_type == FileType::Regular,
        }
    }
}

#[inline(always)]
fn describe(probe: &impl Probe, request: &Request) -> io::Result<Described> {
    let mut entry = probe.stat(request.follow_links, request.details)?;
    if entry.file_type != FileType::Symlink || !(request.link_targets || request.link_referents) {
        return Ok((entry, None));
    }
    let target = match request.link_targets.then(|| probe.read_link()).transpose() {
        Ok(target) => target.unwrap_or_default(),
        Err(error) if has_vanished(probe, &error) => return Err(error),
        Err(error) => return Ok((entry, Some(error))),
    };
    let referent = if request.link_referents {
        referent(probe)
    } else {
        Referent::Unknown
    };
    entry.link = Some(Box::new(Link { target, referent }));
    Ok((entry, None))
}

fn referent(probe: &impl Probe) -> Referent {
    match probe.stat(true, None) {
        Ok(found) => Referent::Found(found.file_type, found.permissions()),
        Err(error) if error.kind() == ErrorKind::PermissionDenied => Referent::Unknown,
        Err(_) => Referent::Broken,
    }
}

/// Following a dangling link gives the same error, so look again.
fn has_vanished(probe: &impl Probe, error: &io::Error) -> bool {
    error.kind() == ErrorKind::NotFound && probe.stat(false, None).is_err()
}
