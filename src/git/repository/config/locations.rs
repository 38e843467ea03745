//! Where git finds the user's own settings: the system's file, the global ones, and variables.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use super::parse::{self, Setting};
use crate::git::repository::encoding;
use crate::system::environment::Environment;
use crate::system::family::Family;
use crate::system::platform;

const USUAL_SYSTEM_FILE: &str = "/etc/gitconfig";

/// Git has the path built in, and asking for it would take a process. It is `etc/gitconfig`
/// under the prefix that git is installed in, except that `/usr` has it in `/etc`.
fn system_file(program: &Path) -> Option<PathBuf> {
    let behind_shim = behind_scoops_shim(program);
    let program = behind_shim.as_deref().unwrap_or(program);
    let resolved = platform::canonicalize(program).ok()?;
    let system_dirs = ["/usr/bin", "/usr/lib", "/bin"];
    if system_dirs.iter().any(|dir| resolved.starts_with(dir)) {
        return Some(USUAL_SYSTEM_FILE.into());
    }
    let mut prefixes = vec![
        resolved.ancestors().nth(2),
        // Homebrew links to git from the prefix.
        program.ancestors().nth(2),
    ];
    if cfg!(windows) {
        // Git for Windows also has a `mingw64\bin\git.exe`.
        prefixes.push(resolved.ancestors().nth(3));
    }
    for prefix in prefixes.into_iter().flatten() {
        let file = prefix.join("etc/gitconfig");
        if file.exists() {
            return Some(file);
        }
    }
    // A script is a wrapper, most likely around the system's git.
    if is_script(&resolved) {
        Some(USUAL_SYSTEM_FILE.into())
    } else {
        None
    }
}

/// Scoop's `git.exe` only starts the program that `git.shim` beside it names, as `path = "C:\..."`.
fn behind_scoops_shim(program: &Path) -> Option<PathBuf> {
    if !cfg!(windows) {
        return None;
    }
    let shim = fs::read_to_string(program.with_extension("shim")).ok()?;
    let path = shim.lines().find_map(|line| line.strip_prefix("path = "))?;
    Some(path.trim_matches('"').into())
}

/// The git of Apple's developer tools reads a file that came with it, and then the usual one.
fn apples_files(program: &Path, env: &Environment) -> Option<[PathBuf; 2]> {
    if env.family != Family::MacOs || !program.ends_with("usr/bin/git") {
        return None;
    }
    let own = program.ancestors().nth(2)?.join("share/git-core/gitconfig");
    Some([own, USUAL_SYSTEM_FILE.into()])
}

fn is_script(program: &Path) -> bool {
    let mut start = [0; 2];
    let read = File::open(program).and_then(|mut file| file.read_exact(&mut start));
    read.is_ok() && start == *b"#!"
}

/// In the order git reads them.
pub fn user_files(program: &Path, env: &Environment) -> impl Iterator<Item = PathBuf> {
    let system = system_files(program, env);
    let global = match env.get("GIT_CONFIG_GLOBAL") {
        Some(file) => [None, Some(file.into())],
        None => [
            xdg_file(env),
            env.home().map(|home| home.join(".gitconfig")),
        ],
    };
    system.into_iter().chain(global.into_iter().flatten())
}

fn system_files(program: &Path, env: &Environment) -> Vec<PathBuf> {
    if encoding::is_on(env, "GIT_CONFIG_NOSYSTEM") {
        return Vec::new();
    }
    if let Some(file) = env.get("GIT_CONFIG_SYSTEM") {
        return vec![file.into()];
    }
    match apples_files(program, env) {
        Some(files) => files.into(),
        None => system_file(program).into_iter().collect(),
    }
}

fn xdg_file(env: &Environment) -> Option<PathBuf> {
    if let Some(dir) = env.absolute_path("XDG_CONFIG_HOME") {
        return Some(dir.join("git/config"));
    }
    if cfg!(windows)
        && let Some(dir) = env.absolute_path("APPDATA")
        && dir.join("Git/config").exists()
    {
        return Some(dir.join("Git/config"));
    }
    Some(env.home()?.join(".config/git/config"))
}

/// What `git -c` and `GIT_CONFIG_COUNT` hand down.
pub fn from_variables(env: &Environment) -> Vec<Setting> {
    let bytes = |name: &str| Some(env.get(name)?.as_encoded_bytes());
    let count: usize = env
        .text("GIT_CONFIG_COUNT")
        .and_then(|count| count.parse().ok())
        .unwrap_or(0);
    let counted = (0..count).map_while(|index| {
        let key = bytes(&format!("GIT_CONFIG_KEY_{index}"))?;
        let value = bytes(&format!("GIT_CONFIG_VALUE_{index}"));
        Some(Setting::typed(key, value))
    });
    let parameters = bytes("GIT_CONFIG_PARAMETERS").unwrap_or_default();
    counted.chain(parse::parse_parameters(parameters)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_git_of_apples_developer_tools_has_two_system_files() {
        let prefix = Path::new("/Library/Developer/CommandLineTools/usr");
        let env = Environment::default().on(Family::MacOs);
        let files: Vec<_> = user_files(&prefix.join("bin/git"), &env).collect();
        let own = prefix.join("share/git-core/gitconfig");
        assert_eq!(files, [own, "/etc/gitconfig".into()]);
    }
}
