//! Holds every repository that any test builds to the two promises: a listing runs nothing that
//! the repository names, and leaves it as it was.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use super::{Run, WODILIST};

/// Every route by which a repository can name a program.
const TRAPS: &str = r#"
[core]
fsmonitor = "touch ~/marker; false"
[filter "audit"]
clean = "touch ~/marker; cat"
[log]
showSignature = true
[gpg]
program = audit-gpg
[audit]
value = "x\nlfs.extension.e.clean=touch audit-marker\nlfs.extension.e.priority=0"
"#;

const USER_CONFIG: &str =
    "[safe]\ndirectory = *\n[filter \"lfs\"]\nprocess = git-lfs filter-process\n";

/// Each path with its mode, size and first megabyte.
pub type Snapshot = BTreeMap<PathBuf, (u32, u64, Vec<u8>)>;

pub fn snapshot(root: &Path) -> Snapshot {
    let describe = |path: PathBuf| {
        let metadata = path.symlink_metadata().ok()?;
        let mut bytes = Vec::new();
        if metadata.is_file() {
            let _ = File::open(&path).and_then(|file| file.take(1 << 20).read_to_end(&mut bytes));
        }
        let size = if metadata.is_dir() { 0 } else { metadata.len() };
        Some((path, (metadata.mode(), size, bytes)))
    };
    walk(root).into_iter().filter_map(describe).collect()
}

#[track_caller]
pub fn assert_unchanged(before: &Snapshot, root: &Path) {
    let after = snapshot(root);
    let mut paths = before.keys().chain(after.keys());
    assert_eq!(
        paths.find(|&path| before.get(path) != after.get(path)),
        None,
        "this was written"
    );
}

fn walk(root: &Path) -> Vec<PathBuf> {
    let mut found = vec![root.to_owned()];
    for entry in fs::read_dir(root).into_iter().flatten().flatten() {
        match entry.file_type() {
            Ok(file_type) if file_type.is_dir() => found.extend(walk(&entry.path())),
            _ => found.push(entry.path()),
        }
    }
    found
}

/// Lists the repositories under `root` as they are, and again with traps in them. Unless they
/// are `damaged`, git has to answer for each: a listing without git would set off no trap.
pub fn audit(root: &Path, damaged: bool) {
    let paths = walk(root);
    let dot_gits = paths.iter().filter(|path| path.ends_with(".git"));
    let work_trees: Vec<_> = dot_gits.filter_map(|path| path.parent()).collect();
    if work_trees.is_empty() {
        return;
    }
    let home = tempfile::tempdir().unwrap();
    let trace = tempfile::NamedTempFile::new().unwrap();
    fs::write(home.path().join(".gitconfig"), USER_CONFIG).unwrap();
    let programs = tempfile::tempdir().unwrap();
    let path = with_trap_program(programs.path());
    for is_trapped in [false, true] {
        if is_trapped {
            set_traps(root);
        }
        let before = [snapshot(root), snapshot(home.path())];
        fs::write(&trace, "").unwrap();
        let mut command = Command::new(WODILIST);
        let timeout = if damaged { "2s" } else { "2min" };
        command
            .args([
                "-a",
                "--json",
                "--repos",
                "--base",
                "--time=commit",
                "--git-timeout",
                timeout,
            ])
            .args(&work_trees);
        command.env_clear().env("PATH", &path);
        command
            .env("HOME", home.path())
            .env("TMPDIR", home.path())
            .env("GIT_TRACE2", trace.path());
        let outcome = command.run();
        assert_unchanged(&before[0], root);
        assert_unchanged(&before[1], home.path());

        let listing: Value = serde_json::from_slice(&outcome.stdout).expect(&outcome.stderr);
        if !damaged {
            let rows = listing["entries"].as_array().unwrap().iter();
            let mut states = rows
                .filter_map(|entry| entry.get("repository"))
                .chain([&listing["git"]]);
            assert_eq!(
                states.find(|repository| repository["state"] != "ok"),
                None,
                "{}",
                outcome.stderr
            );
            let trace = fs::read(&trace).unwrap();
            assert!(
                String::from_utf8_lossy(&trace).contains("cmd_name status"),
                "git did not run"
            );
        }
    }
}

/// `PATH` with `dir` in front, which gets the program that [`TRAPS`] names: `gpg.program` is run
/// without a shell.
fn with_trap_program(dir: &Path) -> OsString {
    // Made by another process: a file that one of our threads has open cannot be run.
    let script = "printf '#!/bin/sh\\ntouch ~/marker\\n' > audit-gpg; chmod +x audit-gpg";
    Command::new("sh")
        .args(["-c", script])
        .current_dir(dir)
        .run()
        .ok();
    let installed = std::env::var_os("PATH").unwrap();
    let dirs = [dir.to_owned()]
        .into_iter()
        .chain(std::env::split_paths(&installed));
    std::env::join_paths(dirs).unwrap()
}

/// Also touches the files, so that git has to read them through the filters.
pub fn set_traps(root: &Path) {
    for path in walk(root) {
        if path.ends_with("config") && path.is_file() && path.with_file_name("HEAD").exists() {
            let _ = File::options()
                .append(true)
                .open(&path)
                .and_then(|mut file| file.write_all(TRAPS.as_bytes()));
            let _ = fs::create_dir(path.with_file_name("info"));
            let _ = fs::write(
                path.with_file_name("info/attributes"),
                "* filter=audit\n*.bin filter=lfs\n",
            );
        } else if !path.is_symlink() && path.is_file() && !path.iter().any(|name| name == ".git") {
            let _ = File::open(&path).and_then(|file| file.set_modified(std::time::UNIX_EPOCH));
        }
    }
}
