//! Whole runs under the rules of macOS, on whatever system runs the tests.

use std::ffi::OsString;
use std::fs::{self, File};
use std::time::{Duration, SystemTime};

use tempfile::TempDir;

use crate::Environment;
use crate::system::family::Family;

/// Each directory is a repository whose `HEAD` has just moved, and is itself from 1971.
fn home_with(repositories: &[&str]) -> TempDir {
    let home = tempfile::tempdir().unwrap();
    let long_ago = SystemTime::UNIX_EPOCH + Duration::from_secs(500 * 24 * 60 * 60);
    for name in repositories {
        let root = home.path().join(name);
        fs::create_dir_all(root.join(".git")).unwrap();
        fs::write(root.join(".git/HEAD"), "ref: refs/heads/main\n").unwrap();
        File::open(root).unwrap().set_modified(long_ago).unwrap();
    }
    home
}

/// The output and then the messages. There is no `PATH`, so git is missing.
fn run(family: Family, home: &TempDir, flags: &str, operand: &str) -> String {
    let mut env = Environment::with(&[("HOME", home.path().to_str().unwrap())]).on(family);
    env.now = SystemTime::now().into();
    let mut args: Vec<_> = flags.split(' ').map(OsString::from).collect();
    args.push(home.path().join(operand).into());
    let mut stdout = Vec::new();
    let mut stderr = Vec::new();
    crate::run(args, &env, &mut stdout, &mut stderr);
    String::from_utf8([stdout, stderr].concat()).unwrap()
}

#[test]
fn a_guarded_directory_is_dated_by_its_head_only_on_request() {
    let home = home_with(&["Desktop", "code", "Library/Mail", "Documents/thesis"]);
    std::os::unix::fs::symlink("Library", home.path().join("link")).unwrap();
    let is_looked_into = |family, flag, dir, name| {
        let flags = format!("{flag} --time-style=+year_%Y --match {name}");
        let row = run(family, &home, &flags, dir);
        assert!(row.contains(name) && row.contains("year_"), "{row}");
        !row.contains("year_1971")
    };
    for (dir, name) in [("", "Desktop"), ("Library", "Mail"), ("link/", "Mail")] {
        assert!(!is_looked_into(Family::MacOs, "--table", dir, name));
        assert!(is_looked_into(Family::Other, "--table", dir, name));
        for flag in ["--branch", "--count"] {
            assert!(is_looked_into(Family::MacOs, flag, dir, name), "{flag}");
        }
    }
    for (dir, name) in [("", "code"), ("Documents", "thesis")] {
        assert!(is_looked_into(Family::MacOs, "--table", dir, name));
    }
}

#[test]
fn advice_comes_from_no_guarded_directory() {
    let home = home_with(&["Documents"]);
    std::os::unix::fs::symlink("Documents", home.path().join("link")).unwrap();
    let suggests_repos = |family| run(family, &home, "dirty", "").contains("--repos");
    assert!(suggests_repos(Family::Other));
    assert!(!suggests_repos(Family::MacOs));
}

#[test]
fn a_guarded_operand_is_searched_for_a_repository_only_on_request() {
    let home = home_with(&["Desktop"]);
    // Git is found to be missing only once there is a repository to run it in.
    let is_searched = |family, flags| run(family, &home, flags, "Desktop").contains("missing");
    assert!(!is_searched(Family::MacOs, "--json -d"));
    assert!(is_searched(Family::Other, "--json -d"));
    for flags in ["--json", "--json -d --repos", "--json -d --branch"] {
        assert!(is_searched(Family::MacOs, flags), "{flags}");
    }
}
