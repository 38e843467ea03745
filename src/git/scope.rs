//! The part of a repository that a subject stands for, and how to name it to git.

use std::path::{Path, PathBuf};

use crate::system::path;

/// Git tries every pathspec on every file, so beyond this the common parent is cheaper.
const MOST_PATHSPECS: usize = 64;

/// Unlike `.`, this yields a record for each child of an untracked directory.
const CHILDREN: &[u8] = b"?*";

/// This prefix means nothing to git, but stops Git for Windows before 2.47.1 from expanding `?*`
/// into file names by itself.
const NO_MAGIC: &[u8] = b":()";

/// The paths start at the repository's root.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Scope {
    /// A row for each entry of this directory.
    Contents(PathBuf),
    /// One row for this entry.
    Entry(PathBuf),
    /// One row for the whole repository, under `--repos`.
    Repository,
}

/// The deepest directory that holds every scope.
pub fn common_parent(scopes: &[Scope]) -> &Path {
    let common = scopes.iter().map(Scope::dir).reduce(|common, dir| {
        common
            .ancestors()
            .find(|ancestor| dir.starts_with(ancestor))
            .unwrap_or(common)
    });
    common.unwrap_or(Path::new(""))
}

/// The pathspecs that cover every scope, for a git that runs in `working_dir`.
pub fn pathspecs(scopes: &[Scope], working_dir: &Path, ignores_case: bool) -> Vec<Vec<u8>> {
    if scopes.len() <= MOST_PATHSPECS {
        let one_for_each: Option<Vec<_>> = scopes
            .iter()
            .map(|scope| scope.pathspec(working_dir, ignores_case))
            .collect();
        if let Some(pathspecs) = one_for_each {
            return pathspecs;
        }
    }
    // Ask about all of `working_dir`, which at the root takes no pathspec.
    if working_dir.as_os_str().is_empty() {
        Vec::new()
    } else {
        vec![[NO_MAGIC, CHILDREN].concat()]
    }
}

impl Scope {
    /// As git spells it. The root is the empty path.
    pub fn path(&self) -> Vec<u8> {
        path::with_slashes(self.as_path())
    }

    /// Whether it is the whole repository, shown as one row.
    pub fn is_root(&self) -> bool {
        !matches!(self, Self::Contents(_)) && self.as_path().as_os_str().is_empty()
    }

    pub fn holds(&self, path: &[u8]) -> bool {
        let own = self.path();
        own == path || path::beneath(path, &own).is_some()
    }

    fn as_path(&self) -> &Path {
        match self {
            Self::Contents(path) | Self::Entry(path) => path,
            Self::Repository => Path::new(""),
        }
    }

    fn dir(&self) -> &Path {
        match self {
            Self::Entry(entry) => entry.parent().unwrap_or(entry),
            Self::Contents(_) | Self::Repository => self.as_path(),
        }
    }

    /// `None` when the scope is all of `working_dir`.
    fn pathspec(&self, working_dir: &Path, ignores_case: bool) -> Option<Vec<u8>> {
        let relative = path::with_slashes(self.as_path().strip_prefix(working_dir).ok()?);
        if relative.is_empty() {
            return None;
        }
        let (literal, with_wildcards): (&[u8], &[u8]) = if ignores_case {
            (b":(literal,icase)", b":(icase)")
        } else {
            (b":(literal)", NO_MAGIC)
        };
        let Self::Contents(_) = self else {
            return Some([literal, &*relative].concat());
        };
        // `CHILDREN` has wildcards, so `:(literal)` cannot be used. Escape those in the path.
        let mut escaped = Vec::new();
        for byte in relative {
            match byte {
                b'*' | b'?' | b'[' => escaped.extend([b'[', byte, b']']),
                b'\\' => escaped.extend([byte, byte]),
                _ => escaped.push(byte),
            }
        }
        Some([with_wildcards, &escaped, b"/", CHILDREN].concat())
    }
}
