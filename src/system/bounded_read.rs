//! Reads settings files that anyone may have planted: never blocks, never reads without bound.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::Path;

use super::platform;
use crate::entry::timestamp::Timestamp;

const LIMIT: u64 = 1 << 20;

/// The file's contents, or `None` if there is no such file. A missing file costs one failed `open`.
pub fn read(path: &Path) -> io::Result<Option<Vec<u8>>> {
    if path == Path::new(platform::NULL_DEVICE) {
        return Ok(Some(Vec::new()));
    }
    let Some(file) = unless_missing(platform::open_without_blocking(path))? else {
        return Ok(None);
    };
    let size = check(&file.metadata()?)?;
    // One spare byte lets the read that finds the end fit without growing the buffer.
    let mut contents = Vec::with_capacity(size as usize + 1);
    file.take(LIMIT + 1).read_to_end(&mut contents)?;
    check_size(contents.len() as u64)?;
    Ok(Some(contents))
}

/// Like [`read`], but checks the file's type before opening it. Opening a device can have side
/// effects, such as rewinding a tape.
pub fn read_untrusted(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let Some(metadata) = unless_missing(fs::metadata(path))? else {
        return Ok(None);
    };
    if path != Path::new(platform::NULL_DEVICE) {
        check(&metadata)?;
    }
    read(path)
}

/// Opens a regular file of any size. The caller has to limit how much it reads.
pub fn open_untrusted(path: &Path) -> io::Result<File> {
    check_type(&fs::metadata(path)?)?;
    let file = platform::open_without_blocking(path)?;
    check_type(&file.metadata()?)?;
    Ok(file)
}

/// The last `length` bytes of a regular file, and its metadata.
pub fn read_end(path: &Path, length: u64) -> io::Result<(Vec<u8>, Metadata)> {
    let mut file = open_untrusted(path)?;
    let metadata = file.metadata()?;
    let mut end = Vec::with_capacity(length as usize);
    file.seek(SeekFrom::Start(metadata.len().saturating_sub(length)))?;
    file.take(length).read_to_end(&mut end)?;
    Ok((end, metadata))
}

/// When a file was last modified. A link is not followed.
pub fn modified(path: &Path) -> Option<Timestamp> {
    let metadata = path.symlink_metadata().ok()?;
    metadata.modified().ok().map(Timestamp::from)
}

pub fn is_missing(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
}

fn unless_missing<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if is_missing(&error) => Ok(None),
        result => result.map(Some),
    }
}

/// Returns the size of a file that may be read whole.
fn check(metadata: &Metadata) -> io::Result<u64> {
    check_type(metadata)?;
    check_size(metadata.len())
}

fn check_type(metadata: &Metadata) -> io::Result<()> {
    if metadata.is_file() {
        Ok(())
    } else {
        Err(io::Error::other("not a regular file"))
    }
}

fn check_size(size: u64) -> io::Result<u64> {
    if size > LIMIT {
        Err(io::Error::other("larger than 1 MiB"))
    } else {
        Ok(size)
    }
}
