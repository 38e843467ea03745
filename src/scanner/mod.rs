//! Reads one directory level, and fetches no more about each entry than was requested.
//!
//! A local entry costs at most one `statx`. A link adds one `readlink` and one `statx` where its
//! target is shown, and `-l` adds one `llistxattr`.

mod batch;
#[cfg(target_os = "linux")]
mod freshness;
#[cfg(target_os = "linux")]
mod linux;
mod portable;
mod probe;
#[cfg(all(test, target_os = "linux"))]
mod tests;

use std::collections::HashSet;
use std::io::{self, ErrorKind};
use std::path::Path;

#[cfg(target_os = "linux")]
use linux as native;
#[cfg(not(target_os = "linux"))]
use portable as native;

pub use batch::Scan;
use probe::{Admits, describe, has_vanished};
pub use probe::{Depth, Described, Request};

use crate::entry::{Entry, FileType};

/// The entries of `dir` in directory order.
pub fn scan(dir: &Path, admits: Admits, request: &Request) -> io::Result<Scan> {
    let mut scan = read(dir, admits, request)?;
    if !scan.missing.is_empty() {
        // Read the directory again. A name that is gone now was deleted during the scan, and is
        // left out. One that is still listed but cannot be found is reported.
        let missing: HashSet<_> = scan.missing.drain(..).map(|(name, ..)| name).collect();
        scan.append(read(dir, &|name| missing.contains(name), request)?);
        for (name, listed_type, error) in std::mem::take(&mut scan.missing) {
            scan.entries.push(&name, Entry::of_type(listed_type));
            scan.failures.push((name, error));
        }
    }
    Ok(scan)
}

fn read(dir: &Path, admits: Admits, request: &Request) -> io::Result<Scan> {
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
pub fn inspect_if_present(path: &Path, request: &Request) -> Option<Entry> {
    match inspect(path, request) {
        Ok((entry, _)) => Some(entry),
        Err(error) if has_vanished(&portable::probe(path), &error) => None,
        // A file has taken the place of a directory above it.
        Err(error) if error.kind() == ErrorKind::NotADirectory => None,
        Err(_) => Some(Entry::of_type(FileType::Unknown)),
    }
}

/// The number of entries in `dir`, hidden ones included.
pub fn count_children(dir: &Path) -> io::Result<usize> {
    let mut count = 0;
    for child in std::fs::read_dir(dir)? {
        child?;
        count += 1;
    }
    Ok(count)
}

/// Old kernels and some sandboxes have no `statx`. The portable scanner does without it.
fn lacks_statx(error: &io::Error) -> bool {
    error.kind() == ErrorKind::Unsupported
}
