//! Paths and names as bytes, without asking the filesystem.

use std::borrow::Cow;
use std::path::{Path, PathBuf, is_separator};

use unicode_normalization::UnicodeNormalization;

use super::platform;

pub fn bytes(path: &Path) -> &[u8] {
    path.as_os_str().as_encoded_bytes()
}

pub fn from_bytes(bytes: &[u8]) -> PathBuf {
    platform::os_str(bytes).into_owned().into()
}

/// The path with `/` between its parts on every system, as git and URLs write it.
pub fn with_slashes(path: &Path) -> Vec<u8> {
    bytes(path)
        .iter()
        .map(|&byte| if separates(byte) { b'/' } else { byte })
        .collect()
}

/// An entry of `dir` as a message names it, without a leading `./`.
pub fn child(dir: &Path, name: &[u8]) -> PathBuf {
    if dir == Path::new(".") {
        from_bytes(name)
    } else {
        dir.join(platform::os_str(name))
    }
}

/// `path`, ready for a name to be appended.
pub fn as_prefix(path: &Path) -> Vec<u8> {
    bytes(&path.join("")).to_vec()
}

/// The last part of a path, whatever slashes trail it.
pub fn base_name(path: &[u8]) -> &[u8] {
    path.rsplit(|&byte| separates(byte))
        .find(|part| !part.is_empty())
        .unwrap_or(path)
}

/// From the last dot on, which is all of `.bashrc`, as `ls -X` has it.
pub fn extension(name: &[u8]) -> &[u8] {
    let dot = name.iter().rposition(|&byte| byte == b'.');
    &name[dot.unwrap_or(name.len())..]
}

/// False for `.`, `a/..` and `link/`, which reach a directory without naming its entry.
pub fn ends_in_name(path: &Path) -> bool {
    !matches!(
        bytes(path).rsplit(|&byte| separates(byte)).next(),
        Some(b"" | b"." | b"..")
    )
}

pub fn is_dotfile(name: &[u8]) -> bool {
    name.starts_with(b".") && !is_dot_entry(name)
}

pub fn is_dot_entry(name: &[u8]) -> bool {
    matches!(name, b"." | b"..")
}

/// `path` and the directories above it, nearest first, for a path with `/` between its parts.
pub fn ancestors(path: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::successors(Some(path), |path| {
        Some(&path[..path.iter().rposition(|&byte| byte == b'/')?])
    })
}

/// [`ancestors`], and then the empty path.
pub fn up_to_root(dir: &[u8]) -> impl Iterator<Item = &[u8]> {
    ancestors(dir).filter(|it| !it.is_empty()).chain([&b""[..]])
}

/// What follows `dir` and a `/` in `path`. Everything is beneath the empty `dir`.
pub fn beneath<'a>(path: &'a [u8], dir: &[u8]) -> Option<&'a [u8]> {
    match dir {
        [] => Some(path),
        _ => path.strip_prefix(dir)?.strip_prefix(b"/"),
    }
}

/// The directory and the name, for a path with `/` between its parts.
pub fn split(path: &[u8]) -> (&[u8], &[u8]) {
    match path.iter().rposition(|&byte| byte == b'/') {
        Some(slash) => (&path[..slash], &path[slash + 1..]),
        None => (&[], path),
    }
}

/// `dir/name`, where the empty `dir` is the root.
pub fn join(dir: &[u8], name: &[u8]) -> Vec<u8> {
    match dir {
        [] => name.to_vec(),
        _ => [dir, b"/", name].concat(),
    }
}

/// One spelling for all those that name the same file on macOS and Windows.
pub fn fold(name: &[u8]) -> Vec<u8> {
    match str::from_utf8(name) {
        Ok(text) => text
            .nfc()
            .flat_map(char::to_lowercase)
            .collect::<String>()
            .into_bytes(),
        Err(_) => name.to_vec(),
    }
}

/// The same bytes for all spellings of `path` that this system takes for one.
pub fn name_key(path: &[u8]) -> Cow<'_, [u8]> {
    if platform::LOOSE_NAMES {
        fold(path).into()
    } else {
        path.into()
    }
}

fn separates(byte: u8) -> bool {
    is_separator(byte.into())
}
