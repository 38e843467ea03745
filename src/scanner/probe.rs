//! Describes entries, in the same way for both scanners.

use std::borrow::Cow;
use std::io::{self, ErrorKind};
use std::path::Path;

use super::request::Request;
use crate::entry::{Entry, FileType, Link, Referent, TimeField};
use crate::system::platform;

/// An entry, and why its link target could not be read, as happens under `/proc`.
pub type Described = (Entry, Option<io::Error>);

/// The system calls about one entry, which is all that the two scanners do differently.
pub trait Probe {
    fn stat(&self, follow: bool, details: Option<TimeField>) -> io::Result<Entry>;
    fn read_link(&self) -> io::Result<Vec<u8>>;
    fn path(&self) -> Cow<'_, Path>;
}

#[inline(always)]
pub fn describe(probe: &impl Probe, request: &Request) -> io::Result<Described> {
    let mut entry = probe.stat(request.follow_links, request.details)?;
    if let Some(details) = entry.details.as_mut().filter(|_| request.access) {
        details.access = platform::extra_access(&probe.path(), request.follow_links);
    }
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
pub fn has_vanished(probe: &impl Probe, error: &io::Error) -> bool {
    error.kind() == ErrorKind::NotFound && probe.stat(false, None).is_err()
}
