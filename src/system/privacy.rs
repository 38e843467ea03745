//! The directories that macOS guards. A look inside one, even for a `.git` that is not there,
//! makes the system ask the user for permission.

use std::path::{Path, PathBuf};

use super::environment::Environment;
use super::family::Family;
use super::platform;

/// One permission covers each of these with all that is in it. So whoever lists one has been asked
/// already, and its subdirectories cause no further question.
const GUARDED_AS_A_WHOLE: [&str; 4] = ["Desktop", "Documents", "Downloads", ".Trash"];

/// These hold the data of applications, such as a photo library, each with its own permission.
const GUARDED_IN_PARTS: [&str; 4] = ["Library", "Pictures", "Movies", "Music"];

/// The directories not to look into. The default has none.
#[derive(Clone, Debug, Default)]
pub struct PrivateDirs {
    /// Canonical, and `None` where nothing is guarded.
    home: Option<PathBuf>,
}

impl PrivateDirs {
    pub fn of(env: &Environment) -> Self {
        if env.family != Family::MacOs {
            return Self::default();
        }
        Self {
            home: env
                .home()
                .and_then(|home| platform::canonicalize(home).ok()),
        }
    }

    /// Whether `dir` is guarded. This follows links, but does not look into `dir`.
    pub fn contains(&self, dir: &Path) -> bool {
        let Some(home) = &self.home else {
            return false;
        };
        platform::canonicalize(dir).is_ok_and(|dir| is_guarded(&dir, home))
    }
}

/// Both paths are canonical.
fn is_guarded(dir: &Path, home: &Path) -> bool {
    let Ok(from_home) = dir.strip_prefix(home) else {
        return false;
    };
    let mut steps = from_home.iter();
    let Some(first) = steps.next() else {
        return false;
    };
    let is_among = |names: [&str; 4]| names.iter().any(|name| first.eq_ignore_ascii_case(name));
    let is_child_of_home = steps.next().is_none();
    is_among(GUARDED_IN_PARTS) || (is_child_of_home && is_among(GUARDED_AS_A_WHOLE))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_folders_of_the_home_are_guarded_and_so_is_the_data_of_applications() {
        let home = Path::new("/Users/ann");
        for dir in [
            "Desktop",
            "Documents",
            "Downloads",
            "Pictures",
            "Movies",
            "Music",
            "Library",
            ".Trash",
            "desktop",
            "Library/Mail",
            "Library/Containers/com.apple.Notes",
            "Pictures/Photos Library.photoslibrary",
        ] {
            assert!(is_guarded(&home.join(dir), home), "{dir}");
        }
        for dir in [
            "",
            "code",
            "code/Desktop",
            "Documents/thesis",
            "Library2",
            "/Library",
            "/Users/anna/Desktop",
        ] {
            assert!(!is_guarded(&home.join(dir), home), "{dir}");
        }
    }
}
