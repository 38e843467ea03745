//! The part of a repository that one call is about.

use std::path::{Path, PathBuf};

use crate::system::path;

/// Git tries every pathspec on every file, so beyond this the common parent is cheaper.
const MOST_PATHSPECS: usize = 64;

/// Unlike `.`, this yields a record for each child of an untracked directory.
const CHILDREN: &[u8] = b"?*";
const NO_MAGIC: &[u8] = b":()";

/// A subject as a path from the repository's root.
#[derive(Clone, Debug)]
pub enum Target {
    Contents(PathBuf),
    Itself(PathBuf),
}

/// The deepest directory that holds every target.
pub fn common_parent(targets: &[Target]) -> &Path {
    let common = targets.iter().map(Target::dir).reduce(|common, dir| {
        let mut above = common.ancestors();
        above.find(|it| dir.starts_with(it)).unwrap_or(common)
    });
    common.unwrap_or(Path::new(""))
}

/// What covers every target for a git that runs in `base`. All have magic in front, since Git for
/// Windows before 2.47.1 would itself expand a bare `?*` into the names that it finds.
pub fn pathspecs(targets: &[Target], base: &Path) -> Vec<Vec<u8>> {
    let narrow = targets.iter().map(|target| target.pathspec(base));
    match (targets.len() <= MOST_PATHSPECS)
        .then(|| narrow.collect())
        .flatten()
    {
        Some(pathspecs) => pathspecs,
        None if base.as_os_str().is_empty() => Vec::new(),
        None => vec![[NO_MAGIC, CHILDREN].concat()],
    }
}

impl Target {
    /// As git spells it.
    pub fn path(&self) -> Vec<u8> {
        let (Self::Contents(path) | Self::Itself(path)) = self;
        path::with_slashes(path)
    }

    /// The same for the row called `name`.
    pub fn path_of(&self, name: &[u8]) -> Vec<u8> {
        let mut path = self.path();
        if let Self::Contents(_) = self {
            path.extend((!path.is_empty()).then_some(b'/'));
            path.extend(name);
        }
        path
    }

    /// Whether it is the whole repository, shown as one row.
    pub fn is_root(&self) -> bool {
        matches!(self, Self::Itself(path) if path.as_os_str().is_empty())
    }

    fn dir(&self) -> &Path {
        match self {
            Self::Contents(dir) => dir,
            Self::Itself(entry) => entry.parent().unwrap_or(entry),
        }
    }

    /// `None` when the target is all of `base`.
    fn pathspec(&self, base: &Path) -> Option<Vec<u8>> {
        let (Self::Contents(target) | Self::Itself(target)) = self;
        let relative = path::with_slashes(target.strip_prefix(base).ok()?);
        if relative.is_empty() {
            return None;
        }
        Some(match self {
            Self::Itself(_) => [b":(literal)", &*relative].concat(),
            Self::Contents(_) => {
                let literal = relative.into_iter().flat_map(|byte| match byte {
                    b'*' | b'?' | b'[' => vec![b'[', byte, b']'],
                    b'\\' => vec![byte, byte],
                    _ => vec![byte],
                });
                [NO_MAGIC, &*literal.collect::<Vec<_>>(), b"/", CHILDREN].concat()
            }
        })
    }
}
