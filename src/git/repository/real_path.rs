//! The path of a directory without links, by which a repository is found, trusted and named to git.

use std::io;
use std::path::{Component, Path, PathBuf};

use crate::system::platform;

/// The canonical path. Some volumes on Windows cannot give one, such as RAM disks. The absolute
/// path then takes its place, but only if no link or `..` in it could lead out of a directory
/// that the user trusts.
pub fn real_path(path: &Path) -> io::Result<PathBuf> {
    platform::canonicalize(path).or_else(|error| absolute_without_links(path).ok_or(error))
}

fn absolute_without_links(path: &Path) -> Option<PathBuf> {
    if path.components().any(|part| part == Component::ParentDir) {
        return None;
    }
    let absolute: PathBuf = std::path::absolute(path).ok()?.components().collect();
    let is_no_link = |step: &Path| {
        step.symlink_metadata()
            .is_ok_and(|metadata| !metadata.is_symlink())
    };
    absolute.ancestors().all(is_no_link).then_some(absolute)
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn an_absolute_path_stands_in_only_if_it_is_the_canonical_one() {
        let temporary = tempfile::tempdir().unwrap();
        let root = temporary.path().canonicalize().unwrap();
        std::fs::create_dir_all(root.join("real/sub")).unwrap();
        std::os::unix::fs::symlink("real", root.join("link")).unwrap();
        let stand_in = |path| absolute_without_links(&root.join(path));
        assert_eq!(stand_in("real/./sub/"), Some(root.join("real/sub")));
        for path in ["link/", "link/sub", "real/sub/..", "missing"] {
            assert_eq!(stand_in(path), None, "{path}");
        }
    }
}
