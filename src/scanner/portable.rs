//! The scanner for every system, on `std` alone.

use std::borrow::Cow;
use std::ffi::OsString;
use std::fs::{self, DirEntry, ReadDir};
use std::io;
use std::iter::Fuse;
use std::path::Path;

use super::batch::{self, Listed, Scan};
use super::probe::{Admits, Depth, Probe, Request};
use crate::entry::{Entry, FileType, TimeField};
use crate::system::platform;

/// Enough work to be worth sharing between cores.
const NAMES_PER_BATCH: usize = 512;

pub fn scan(dir: &Path, admits: Admits, request: &Request) -> io::Result<Scan> {
    let mut reader = fs::read_dir(dir)?.fuse();
    let mut scan = scan_dot_entries(dir, admits, request);
    scan.append(batch::scan_all(
        || read_batch(&mut reader, admits),
        |batch| scan_batch(&batch, request),
        request.depth != Depth::Names,
    )?);
    Ok(scan)
}

/// `std` leaves `.` and `..` out of a directory, so they are looked up by name.
fn scan_dot_entries(dir: &Path, admits: Admits, request: &Request) -> Scan {
    let mut scan = Scan::default();
    for name in [".", ".."] {
        if request.dot_entries && admits(name.as_bytes()) {
            let path = dir.join(name);
            let listed = Listed {
                name: name.as_bytes(),
                file_type: FileType::Directory,
                probe: probe(&path),
            };
            scan.append(batch::inspect(&[listed], false, request));
        }
    }
    scan
}

type Batch = Vec<(OsString, DirEntry)>;

/// `None` at the directory's end.
fn read_batch(reader: &mut Fuse<ReadDir>, admits: Admits) -> io::Result<Option<Batch>> {
    let mut batch = Batch::new();
    while batch.len() < NAMES_PER_BATCH
        && let Some(entry) = reader.next().transpose()?
    {
        let name = entry.file_name();
        if admits(name.as_encoded_bytes()) {
            batch.push((name, entry));
        }
    }
    if batch.is_empty() {
        return Ok(None);
    }
    Ok(Some(batch))
}

fn scan_batch(batch: &Batch, request: &Request) -> Scan {
    let listed = batch.iter().map(|(name, entry)| Listed {
        name: name.as_encoded_bytes(),
        file_type: entry
            .file_type()
            .map_or(FileType::Unknown, platform::file_type),
        probe: Source::Listed(entry, name.as_encoded_bytes()),
    });
    let listed: Vec<_> = listed.collect();
    batch::inspect(&listed, false, request)
}

pub fn probe(path: &Path) -> Source<'_> {
    Source::Path(path)
}

pub enum Source<'a> {
    Path(&'a Path),
    /// Needs no path for the common case; on Windows it needs no system call either.
    Listed(&'a DirEntry, &'a [u8]),
}

impl Source<'_> {
    fn name(&self) -> &[u8] {
        match self {
            Self::Path(path) => path.as_os_str().as_encoded_bytes(),
            Self::Listed(_, name) => name,
        }
    }
}

impl Probe for Source<'_> {
    fn stat(&self, follow: bool, time: Option<TimeField>) -> io::Result<Entry> {
        let metadata = if follow {
            fs::metadata(self.path())?
        } else {
            match self {
                Self::Path(path) => fs::symlink_metadata(path)?,
                Self::Listed(listed, _) => listed.metadata()?,
            }
        };
        Ok(Entry {
            file_type: platform::file_type(metadata.file_type()),
            stat: Some(platform::stat(&metadata, self.name())),
            details: time.map(|time| Box::new(platform::details(&metadata, time))),
            link: None,
        })
    }

    fn path(&self) -> Cow<'_, Path> {
        match *self {
            Self::Path(path) => path.into(),
            Self::Listed(listed, _) => listed.path().into(),
        }
    }

    fn read_link(&self) -> io::Result<Vec<u8>> {
        Ok(fs::read_link(self.path())?
            .into_os_string()
            .into_encoded_bytes())
    }
}
