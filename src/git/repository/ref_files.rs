//! Reads refs without running git, where they are plain files.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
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
    let packed = read(b"packed-refs").ok()?.unwrap_or_default();
    // The other lines start with `#` or `^`.
    let is_ref = |line: &&[u8]| line.first().is_some_and(u8::is_ascii_hexdigit);
    let packed = lines(&packed).filter(is_ref);
    let packed = packed.filter_map(|line| split_once(line, b" "));
    let holds =
        |wanted: &[u8], name: &[u8]| name == wanted || path::beneath(name, wanted).is_some();

    let mut refs = BTreeMap::new();
    for (id, name) in packed.clone() {
        if wanted.iter().any(|it| holds(it, name)) {
            let (commit, target) = (commit_id(id)?, None);
            refs.insert(name.to_vec(), Ref { commit, target });
        }
    }
    for name in loose_names(common_dir, wanted)? {
        let text = read(&name).ok()??;
        let target = text.trim_ascii_end().strip_prefix(b"ref: ").map(Vec::from);
        let in_pack = |name| Some(packed.clone().find(|it| it.1 == name)?.0.to_vec());
        let id = match &target {
            None => Some(text),
            Some(target) => read(target).ok()?.or_else(|| in_pack(target)),
        };
        // `origin/HEAD` often outlives the branch that it stands for.
        if let Some(id) = id {
            let commit = commit_id(id.trim_ascii_end())?;
            refs.insert(name, Ref { commit, target });
        }
    }
    Some(refs)
}

fn loose_names(common_dir: &Path, wanted: &[&[u8]]) -> Option<Vec<Vec<u8>>> {
    let mut names = Vec::new();
    let mut pending: Vec<_> = wanted.iter().map(|it| it.to_vec()).collect();
    while let Some(name) = pending.pop() {
        let file = common_dir.join(path::from_bytes(&name));
        match file.symlink_metadata() {
            Ok(it) if it.is_file() && name.ends_with(b".lock") => {}
            Ok(it) if it.is_file() => names.push(name),
            Ok(it) if it.is_dir() => {
                for child in fs::read_dir(file).ok()? {
                    let child = child.ok()?.file_name();
                    pending.push(path::join(&name, child.as_encoded_bytes()));
                }
            }
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            _ => return None,
        }
    }
    Some(names)
}

/// A log that is too large or may not be read still means at least one stash.
pub fn count_stashes(common_dir: &Path) -> usize {
    let log = control_file::read(&common_dir.join("logs/refs/stash"));
    log.map_or(1, |log| lines(&log.unwrap_or_default()).count() - 1)
}
