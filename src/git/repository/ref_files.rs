//! Reads refs without running git, where they are plain files.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;

use super::control_file;
use super::encoding::{commit_id, lines, split_once};
use crate::system::{bounded_read, path};

#[derive(Debug)]
pub struct Ref {
    pub commit: String,
    /// For a symbolic ref such as `refs/remotes/origin/HEAD`, the ref that it stands for.
    pub target: Option<Vec<u8>>,
}

/// The refs that have one of these full names or lie beneath one. `None` for anything unusual,
/// which is then left to git.
pub fn read(common_dir: &Path, wanted: &[&[u8]]) -> Option<BTreeMap<Vec<u8>, Ref>> {
    let read = |name: &[u8]| bounded_read::read_untrusted(&common_dir.join(path::from_bytes(name)));
    // The loose refs come first, as in git. `git pack-refs` writes a ref to `packed-refs` before it
    // removes its file, so in the other order we could find it in neither place.
    let mut loose = Vec::new();
    for name in loose_names(common_dir, wanted).ok()? {
        let text = read(&name).ok()??;
        loose.push((name, text));
    }
    let packed = read(b"packed-refs").ok()?.unwrap_or_default();
    let packed = parse_packed(&packed)?;
    let holds =
        |wanted: &[u8], name: &[u8]| name == wanted || path::beneath(name, wanted).is_some();

    let mut refs = BTreeMap::new();
    for &(id, name) in &packed {
        if wanted.iter().any(|wanted| holds(wanted, name)) {
            let packed_ref = Ref {
                commit: commit_id(id)?,
                target: None,
            };
            refs.insert(name.to_vec(), packed_ref);
        }
    }
    let in_pack = |wanted: &[u8]| {
        let (id, _) = packed.iter().find(|&&(_, name)| name == wanted)?;
        Some(id.to_vec())
    };
    for (name, text) in loose {
        let target = text.trim_ascii_end().strip_prefix(b"ref: ").map(Vec::from);
        let id = match &target {
            None => Some(text),
            Some(target) => read(target).ok()?.or_else(|| in_pack(target)),
        };
        // `origin/HEAD` often outlives the branch that it stands for.
        if let Some(id) = id {
            let commit = commit_id(id.trim_ascii_end())?;
            // Git takes an id of zeros for damage, and says so.
            if commit.bytes().all(|digit| digit == b'0') {
                return None;
            }
            refs.insert(name, Ref { commit, target });
        }
    }
    Some(refs)
}

/// The id and the name on each line of `packed-refs`. `None` if a line is damaged.
fn parse_packed(text: &[u8]) -> Option<Vec<(&[u8], &[u8])>> {
    let mut refs = Vec::new();
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        let line = line.strip_suffix(b"\n")?;
        match line.first()? {
            // The header, and the commit that the tag on the line before points to.
            b'#' | b'^' => {}
            digit if digit.is_ascii_hexdigit() => refs.push(split_once(line, b" ")?),
            _ => return None,
        }
    }
    Some(refs)
}

/// Whether a folder of these refs may not be read. Git passes over such a folder without a word.
pub fn has_locked_folder(common_dir: &Path, wanted: &[&[u8]]) -> bool {
    loose_names(common_dir, wanted).is_err_and(|error| error.kind() == ErrorKind::PermissionDenied)
}

fn loose_names(common_dir: &Path, wanted: &[&[u8]]) -> io::Result<Vec<Vec<u8>>> {
    let mut names = Vec::new();
    let mut pending: Vec<_> = wanted.iter().map(|name| name.to_vec()).collect();
    while let Some(name) = pending.pop() {
        let file = common_dir.join(path::from_bytes(&name));
        let metadata = match file.symlink_metadata() {
            Err(error) if error.kind() == ErrorKind::NotFound => continue,
            metadata => metadata?,
        };
        if metadata.is_dir() {
            for child in fs::read_dir(file)? {
                pending.push(path::join(&name, child?.file_name().as_encoded_bytes()));
            }
        } else if !metadata.is_file() {
            return Err(ErrorKind::Unsupported.into());
        } else if !name.ends_with(b".lock") {
            names.push(name);
        }
    }
    Ok(names)
}

/// Counts the lines of the stash's log. A log that is too large or may not be read still means at
/// least one stash.
pub fn count_stashes(common_dir: &Path) -> usize {
    match control_file::read(&common_dir.join("logs/refs/stash")) {
        // Each line ends in a newline, so the last piece is not one.
        Ok(Some(log)) => lines(&log).count() - 1,
        Ok(None) => 0,
        Err(_) => 1,
    }
}
