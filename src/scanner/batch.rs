//! Inspects what a directory lists, a batch at a time, in the same way for both scanners.
//!
//! In a large directory, threads take turns at reading and each inspects the batch that it read.
//! Within a batch, calls overlap if they are slow.

use std::io;

use super::probe::{Described, Probe, Request, describe, has_vanished};
use crate::entry::{Entries, Entry, FileType};
use crate::system::parallel;

#[derive(Debug, Default)]
pub struct Scan {
    pub entries: Entries,
    /// Entries that are listed but could not be inspected, by name.
    pub failures: Vec<(Vec<u8>, io::Error)>,
    /// Names that were listed, and then not found.
    pub(super) missing: Vec<(Vec<u8>, FileType, io::Error)>,
}

impl Scan {
    pub(super) fn append(&mut self, mut other: Self) {
        self.entries.append(other.entries);
        self.failures.append(&mut other.failures);
        self.missing.append(&mut other.missing);
    }
}

/// What the directory says about an entry, and the way to find out more.
pub struct Listed<'a, P> {
    pub name: &'a [u8],
    pub file_type: FileType,
    pub probe: P,
}

/// Scans batches until `read_batch` gives `None`. With `may_read_ahead`, a directory of more than
/// one batch is shared between threads. Without it, each batch is inspected before the next is read.
pub fn scan_all<B: Send>(
    mut read_batch: impl FnMut() -> io::Result<Option<B>> + Send,
    scan_batch: impl Fn(B) -> Scan + Sync,
    may_read_ahead: bool,
) -> io::Result<Scan> {
    let mut batches = std::iter::from_fn(|| read_batch().transpose()).fuse();
    let read_first = if may_read_ahead { 2 } else { 1 };
    let first_batches: Vec<_> = batches.by_ref().take(read_first).collect();
    let is_worth_sharing = first_batches.len() > 1;
    let mut whole = Scan::default();
    parallel::try_in_order(
        is_worth_sharing,
        first_batches.into_iter().chain(batches),
        |batch| batch.map(&scan_batch),
        |part| part.map(|part| whole.append(part)),
    )?;
    Ok(whole)
}

pub fn inspect<P: Probe + Sync>(
    batch: &[Listed<P>],
    is_on_network: bool,
    request: &Request,
) -> Scan {
    let name_bytes = batch.iter().map(|listed| listed.name.len()).sum();
    let mut scan = Scan {
        entries: Entries::with_room_for(batch.len(), name_bytes),
        ..Scan::default()
    };
    let described = if is_on_network && request.link_targets {
        inspect_with_links_at_once(batch, request)
    } else {
        parallel::overlap(batch, |listed| inspect_one(listed, request))
    };
    for (listed, described) in batch.iter().zip(described) {
        let name = listed.name;
        match described {
            Ok((entry, failure)) => {
                scan.entries.push(name, entry);
                if let Some(error) = failure {
                    scan.failures.push((name.to_vec(), error));
                }
            }
            Err(error) => scan.missing.push((name.to_vec(), listed.file_type, error)),
        }
    }
    scan
}

/// A server sends attributes with the names, but not the targets of links. A few slow links among
/// many quick entries would go unnoticed by [`parallel::overlap`], and cost a round trip each.
fn inspect_with_links_at_once<P: Probe + Sync>(
    batch: &[Listed<P>],
    request: &Request,
) -> Vec<io::Result<Described>> {
    let is_link = |listed: &&Listed<P>| listed.file_type == FileType::Symlink;
    let (links, others): (Vec<_>, Vec<_>) = batch.iter().partition(is_link);
    let inspect = |listed: &&Listed<P>| inspect_one(listed, request);
    let mut links = parallel::all_at_once(&links, &inspect).into_iter();
    let mut others = parallel::overlap(&others, inspect).into_iter();
    // Back into the order of the batch.
    let next = |listed| {
        if is_link(&listed) {
            links.next()
        } else {
            others.next()
        }
    };
    batch.iter().filter_map(next).collect()
}

/// Fails only if the entry has vanished since it was listed.
fn inspect_one(listed: &Listed<impl Probe>, request: &Request) -> io::Result<Described> {
    let unexamined = || Entry::of_type(listed.file_type);
    if !request.needs_stat(listed.file_type) {
        return Ok((unexamined(), None));
    }
    match describe(&listed.probe, request) {
        Err(error) if !has_vanished(&listed.probe, &error) => Ok((unexamined(), Some(error))),
        result => result,
    }
}
