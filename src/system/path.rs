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
        .map(|&byte| if is_separator_byte(byte) { b'/' } else { byte })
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

/// `path` with a trailing separator, so that a name can be appended: `src` gives `src/`.
pub fn as_prefix(path: &Path) -> Vec<u8> {
    bytes(&path.join("")).to_vec()
}

/// The last part of a path, whatever slashes trail it.
pub fn base_name(path: &[u8]) -> &[u8] {
    path.rsplit(|&byte| is_separator_byte(byte))
        .find(|part| !part.is_empty())
        .unwrap_or(path)
}

/// The name from its last dot on, as `ls -X` sees it: `.gz` for `a.tar.gz`, and all of `.bashrc`.
pub fn extension(name: &[u8]) -> &[u8] {
    let dot = name.iter().rposition(|&byte| byte == b'.');
    &name[dot.unwrap_or(name.len())..]
}

/// False for `.`, `a/..` and `link/`, which reach a directory without naming its entry.
pub fn ends_in_name(path: &Path) -> bool {
    let last_part = bytes(path).rsplit(|&byte| is_separator_byte(byte)).next();
    !matches!(last_part, Some(b"" | b"." | b".."))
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
        let last_slash = path.iter().rposition(|&byte| byte == b'/')?;
        Some(&path[..last_slash])
    })
}

/// [`ancestors`], and then the empty path.
pub fn up_to_root(dir: &[u8]) -> impl Iterator<Item = &[u8]> {
    let root: &[u8] = b"";
    ancestors(dir)
        .filter(|ancestor| !ancestor.is_empty())
        .chain([root])
}

/// What follows `dir` and a `/` in `path`. Everything is beneath the empty `dir`.
pub fn beneath<'a>(path: &'a [u8], dir: &[u8]) -> Option<&'a [u8]> {
    if dir.is_empty() {
        return Some(path);
    }
    path.strip_prefix(dir)?.strip_prefix(b"/")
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
    if dir.is_empty() {
        return name.to_vec();
    }
    [dir, b"/", name].concat()
}

/// What lies at the path `beneath` an entry, which may end in a slash. The empty path is the entry.
pub fn below(entry: &[u8], beneath: &[u8]) -> Vec<u8> {
    let needs_slash = !beneath.is_empty() && !entry.ends_with(b"/");
    let slash: &[u8] = if needs_slash { b"/" } else { b"" };
    [entry, slash, beneath].concat()
}

/// The name in lower case and in Unicode's composed form. On macOS and Windows, `README` and
/// `readme` are the same file.
pub fn fold(name: &[u8]) -> Vec<u8> {
    let Ok(text) = str::from_utf8(name) else {
        return name.to_vec();
    };
    let folded: String = text.nfc().flat_map(char::to_lowercase).collect();
    folded.into_bytes()
}

/// A key for comparing paths: folded where this system ignores letter case, and otherwise as it is.
pub fn name_key(path: &[u8]) -> Cow<'_, [u8]> {
    key(path, platform::LOOSE_NAMES)
}

/// The same where a repository, and not only the system, can make names loose.
pub fn key(path: &[u8], has_loose_names: bool) -> Cow<'_, [u8]> {
    if has_loose_names {
        fold(path).into()
    } else {
        path.into()
    }
}

fn is_separator_byte(byte: u8) -> bool {
    is_separator(byte.into())
}
