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
        expect(dead_code, reason = "other systems always wait")
    )]
    pub waits_for_mounts: bool,
}

/// Decides from its name whether an entry is listed at all.
pub type Admits<'a> = &'a (dyn Fn(&[u8]) -> bool + Sync);

impl Request {
    pub(super) fn needs_stat(&self, listed_type: FileType) -> bool {
        match self.depth {
            Depth::Names => false,
            Depth::Types => self.needs_stat_for_type(listed_type),
            Depth::Kinds => {
                listed_type == FileType::Regular || self.needs_stat_for_type(listed_type)
            }
            Depth::Everything => true,
        }
    }

    /// Some filesystems list no types, and none lists the type of what a link leads to.
    fn needs_stat_for_type(&self, listed_type: FileType) -> bool {
        let looks_behind_links = self.follow_links || self.link_referents;
        listed_type == FileType::Unknown || (listed_type == FileType::Symlink && looks_behind_links)
    }
}

/// An entry, and why its link target could not be read, as happens under `/proc`.
pub type Described = (Entry, Option<io::Error>);

/// The system calls about one entry, which is all that the two scanners do differently.
pub trait Probe {
    fn stat(&self, follow: bool, details: Option<TimeField>) -> io::Result<Entry>;
    fn read_link(&self) -> io::Result<Vec<u8>>;
    fn path(&self) -> Cow<'_, Path>;
    /// Whether the entry may be on a network mount. A scanner that cannot tell says yes.
    fn is_on_network(&self) -> bool {
        true
    }
}

pub fn describe(probe: &impl Probe, request: &Request) -> io::Result<Described> {
    let mut entry = probe.stat(request.follow_links, request.details)?;
    if request.access {
        let follow = request.follow_links;
        let access = platform::extra_access(&probe.path(), &entry, follow, probe.is_on_network());
        entry.details.get_or_insert_default().access = access;
    }
    let describes_links = request.link_targets || request.link_referents;
    if entry.file_type != FileType::Symlink || !describes_links {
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

/// Whether `error` means that the entry was deleted after it was listed. Following a dangling link
/// gives the same error, so this looks at the entry itself.
pub fn has_vanished(probe: &impl Probe, error: &io::Error) -> bool {
    error.kind() == ErrorKind::NotFound && probe.stat(false, None).is_err()
}
