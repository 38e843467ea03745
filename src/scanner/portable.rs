//! The scanner for every system, on `std` alone.

use std::borrow::Cow;
use std::fs::{self, DirEntry};
use std::io;
use std::path::Path;

use super::probe::{Probe, Scan};
use super::request::{Admits, Request};
use crate::entry::{Entry, FileType, TimeField};
use crate::system::platform;

pub fn scan(dir: &Path, admits: Admits, request: &Request) -> io::Result<Scan> {
    let mut scan = Scan::default();
    let listing = fs::read_dir(dir)?;
    for name in [".", ".."]
        .into_iter()
        .filter(|it| request.dot_entries && admits(it.as_bytes()))
    {
        scan.add(
            name.as_bytes(),
            FileType::Directory,
            &probe(&dir.join(name)),
            request,
        );
    }
    for listed in listing {
        let listed = listed?;
        let name = listed.file_name();
        let name = name.as_encoded_bytes();
        if admits(name) {
            let listed_type = listed
                .file_type()
                .map_or(FileType::Unknown, platform::file_type);
            scan.add(name, listed_type, &Source::Listed(&listed, name), request);
        }
    }
    Ok(scan)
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
        let metadata = match self {
            _ if follow => fs::metadata(self.path()),
            Self::Path(path) => fs::symlink_metadata(path),
            Self::Listed(listed, _) => listed.metadata(),
        }?;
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
