//! Finds git.

use std::path::{Path, PathBuf};

use crate::system::environment::Environment;
use crate::system::family::Family;
use crate::system::platform;

/// On macOS this is a shim, which searches for the git of the developer tools on every call and
/// starts it. Without those tools it opens a dialog that offers to install them.
const APPLES_SHIM: &str = "/usr/bin/git";

/// Where the shim looks, after `DEVELOPER_DIR`.
const DEVELOPER_DIRS: [&str; 3] = [
    "/var/db/xcode_select_link",
    "/Applications/Xcode.app/Contents/Developer",
    "/Library/Developer/CommandLineTools",
];

pub fn find(env: &Environment) -> Option<PathBuf> {
    choose(env.programs("git"), env, platform::is_runnable)
}

fn choose(
    mut on_path: impl Iterator<Item = PathBuf>,
    env: &Environment,
    is_runnable: impl Fn(&Path) -> bool,
) -> Option<PathBuf> {
    on_path.find_map(|git| {
        if env.family == Family::MacOs && git == Path::new(APPLES_SHIM) {
            places_behind_shim(env).find(|git| is_runnable(git))
        } else {
            Some(git)
        }
    })
}

fn places_behind_shim(env: &Environment) -> impl Iterator<Item = PathBuf> {
    let named = env.absolute_path("DEVELOPER_DIR");
    let dirs = named.into_iter().chain(DEVELOPER_DIRS.map(Path::new));
    // A directory may be given as `Xcode.app` itself.
    dirs.flat_map(|dir| [dir.to_owned(), dir.join("Contents/Developer")])
        .map(|dir| dir.join("usr/bin/git"))
        // `DEVELOPER_DIR=/` would lead back to the shim.
        .filter(|git| git != Path::new(APPLES_SHIM))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    const HOMEBREW: &str = "/opt/homebrew/bin/git";
    const TOOLS: &str = "/Library/Developer/CommandLineTools/usr/bin/git";
    const SELECTED: &str = "/var/db/xcode_select_link/usr/bin/git";
    const BETA: &str = "/Beta.app/Contents/Developer/usr/bin/git";

    fn mac(variables: &[(&str, &str)]) -> Environment {
        Environment::with(variables).on(Family::MacOs)
    }

    fn chosen(env: &Environment, on_path: &[&str], installed: &[&str]) -> Option<PathBuf> {
        let is_runnable = |git: &Path| installed.contains(&git.to_str().unwrap());
        choose(on_path.iter().map(PathBuf::from), env, is_runnable)
    }

    #[test]
    fn the_git_behind_apples_shim_is_run_in_its_place() {
        let behind_shim = |env, installed| chosen(&env, &[APPLES_SHIM], installed).unwrap();
        let all = &[TOOLS, SELECTED, BETA][..];
        assert_eq!(behind_shim(mac(&[]), &[TOOLS]), Path::new(TOOLS));
        assert_eq!(behind_shim(mac(&[]), all), Path::new(SELECTED));
        for dir in ["/Beta.app", "/Beta.app/Contents/Developer"] {
            let env = mac(&[("DEVELOPER_DIR", dir)]);
            assert_eq!(behind_shim(env, all), Path::new(BETA));
        }
    }

    #[test]
    fn apples_git_counts_only_with_developer_tools() {
        assert_eq!(chosen(&mac(&[]), &[APPLES_SHIM], &[]), None);
        let next = chosen(&mac(&[]), &[APPLES_SHIM, HOMEBREW], &[]);
        assert_eq!(next, Some(HOMEBREW.into()));
    }

    #[test]
    fn any_other_git_is_run_as_it_is() {
        let first = chosen(&mac(&[]), &[HOMEBREW, APPLES_SHIM], &[TOOLS]);
        assert_eq!(first, Some(HOMEBREW.into()));
        let linux = Environment::default().on(Family::Other);
        let own = chosen(&linux, &["/usr/bin/git"], &[TOOLS]);
        assert_eq!(own, Some("/usr/bin/git".into()));
    }
}
