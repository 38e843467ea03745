//! Reads a repository's own files so that git, started afterwards, sees the same bytes.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::real_path::real_path;
use crate::system::report::about;
use crate::system::{bounded_read, path, platform};
use crate::text::escape::quoted_path;

/// As many links as Linux follows in one path.
const MOST_LINKS: usize = 40;

/// The file's contents, `None` if there is none, or a reason that names it.
pub fn read(file: &Path) -> Result<Option<Vec<u8>>, String> {
    refuse_process_links(file, &mut 0)
        .and_then(|()| bounded_read::read_untrusted(file))
        .map_err(|error| about(file, &error))
}

/// Follows a file such as `commondir` that holds `prefix` and the path of a directory.
pub fn read_pointer(file: &Path, prefix: &[u8]) -> Result<Option<PathBuf>, String> {
    let Some(text) = read(file)? else {
        return Ok(None);
    };
    let last = text.iter().rposition(|byte| !b"\r\n".contains(byte));
    let line = &text[..last.map_or(0, |last| last + 1)];
    let named = quoted_path(file);
    let Some(target @ [_, ..]) = line.strip_prefix(prefix) else {
        return Err(format!("{named} does not name a git directory"));
    };
    let dir = file.with_file_name("").join(path::from_bytes(target));
    let resolved = refuse_process_links(&dir, &mut 0).and_then(|()| real_path(&dir));
    // Git would take a file for one more pointer, and follow it to a config that we never read.
    let error = match resolved {
        Ok(resolved) if resolved.is_dir() => return Ok(Some(resolved)),
        Ok(_) => io::ErrorKind::NotADirectory.into(),
        Err(error) => error,
    };
    Err(format!("{named} points to {}", about(&dir, &error)))
}

/// Fails if `path` leads through a link in `/proc`. `/proc/self/cwd/x` is one file for us and
/// another for git, and any link may lead there. `links` counts the links followed so far.
fn refuse_process_links(path: &Path, links: &mut usize) -> io::Result<()> {
    for step in path.ancestors() {
        // Without a trailing `/` or `/.`, which would make the system follow the link.
        let step = step.components().as_path();
        let Ok(target) = fs::read_link(step) else {
            continue;
        };
        let Some(parent) = step.parent() else {
            continue;
        };
        *links += 1;
        if *links > MOST_LINKS {
            return Err(io::Error::other("too many symbolic links"));
        }
        let parent = platform::canonicalize(parent)?;
        if parent.starts_with("/proc") {
            return Err(io::Error::other("it leads through /proc"));
        }
        refuse_process_links(&parent.join(target), links)?;
    }
    Ok(())
}
