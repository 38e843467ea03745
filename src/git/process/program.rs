//! Finds git.

use std::path::{Path, PathBuf};

use crate::system::environment::Environment;

/// Where Apple's `/usr/bin/git` looks for the real one, after `DEVELOPER_DIR`.
const DEVELOPER_DIRS: [&str; 3] = [
    "/var/db/xcode_select_link",
    "/Applications/Xcode.app/Contents/Developer",
    "/Library/Developer/CommandLineTools",
];

pub fn find(env: &Environment) -> Option<PathBuf> {
    env.programs("git")
        .find(|git| !(cfg!(target_os = "macos") && opens_install_dialog(git, env)))
}

/// Apple's git does so when the developer tools are missing.
fn opens_install_dialog(git: &Path, env: &Environment) -> bool {
    let named = env.absolute_path("DEVELOPER_DIR");
    let mut dirs = DEVELOPER_DIRS.map(Path::new).into_iter().chain(named);
    let places = ["usr/bin/git", "Contents/Developer/usr/bin/git"];
    let holds_git = |dir: &Path| places.iter().any(|it| dir.join(it).exists());
    git == Path::new("/usr/bin/git") && !dirs.any(holds_git)
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn apples_git_counts_only_with_developer_tools() {
        let tools = tempfile::tempdir().unwrap();
        let env = Environment::with(&[("DEVELOPER_DIR", tools.path().to_str().unwrap())]);
        assert!(opens_install_dialog("/usr/bin/git".as_ref(), &env));
        assert!(!opens_install_dialog(
            "/opt/homebrew/bin/git".as_ref(),
            &env
        ));
        std::fs::create_dir_all(tools.path().join("usr/bin/git")).unwrap();
        assert!(!opens_install_dialog("/usr/bin/git".as_ref(), &env));
    }
}
