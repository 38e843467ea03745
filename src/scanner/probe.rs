//! Describes an entry as far as it was requested, in the same way for both scanners.

use std::borrow::Cow;
use std::io::{self, ErrorKind};
use std::path::Path;

use crate::entry::{Entry, FileType, Link, Referent, TimeField};
use crate::system::platform;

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
    /// Add [`crate::entry::Access`] to the details.
    pub access: bool,
    /// List `.` and `..` too.
    pub dot_entries: bool,
    /// Ask what is mounted on a child for its attributes, although it may never answer.
    #[cfg_attr(
        not(target_os = "linux"),
        expect(dead_code, reason = "only Linux can do without")
    )]
    pub waits_for_mounts: bool,
}

/// Decides from its name whether an entry is listed at all.
pub type Admits<'a> = &'a (dyn Fn(&[u8]) -> bool + Sync);

impl Request {
    pub(super) fn needs_stat(&self, listed_type: FileType) -> bool {
        match (self.depth, listed_type) {
            (Depth::Names, _) => false,
            (Depth::Everything, _) | (_, FileType::Unknown) => true,
            (_, FileType::Symlink) => self.follow_links || self.link_referents,
            (depth, listed_type) => depth == Depth::Kinds && listed_type == FileType::Regular,
        }
    }
}

/// An entry, and why its link target could not be read, as happens under `/proc`.
pub type Described = (Entry, Option<io::Error>);

/// The system calls about one entry, which is all that the two scanners do differently.
pub trait Probe {
    fn stat(&self, follow: bool, details: Option<TimeField>) -> io::Result<Entry>;
    fn read_link(&self) -> io::Result<Vec<u8>>;
    fn path(&self) -> Cow<'_, Path>;
    /// True where that is not known, too.
    fn is_on_network(&self) -> bool {
        true
    }
}

#[inline(always)]
pub fn describe(probe: &impl Probe, request: &Request) -> io::Result<Described> {
    let mut entry = probe.stat(request.follow_links, request.details)?;
    if request.access {
        let (path, follow) = (probe.path(), request.follow_links);
        let access = platform::extra_access(&path, &entry, follow, probe.is_on_network());
        entry.details.get_or_insert_default().access = access;
    }
    if entry.file_type != FileType::Symlink || !(request.link_targets || request.link_referents) {
        return Ok((entry, None));
    }
    let mut target = Vec::new();
    if request.link_targets {
        match probe.read_link() {
            Ok(read) => target = read,
            Err(error) if has_vanished(probe, &error) => return Err(error),
            Err(error) => return Ok((entry, Some(error))),
        }
    }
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
pub fn has_vanished(probe: &impl Probe, error: &io::Error) -> bool {
    error.kind() == ErrorKind::NotFound && probe.stat(false, None).is_err()
}
