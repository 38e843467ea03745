//! Random repositories, asked from random directories with random operands and filters.
//! `dirty --paths` must name what `git status` names.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use serde_json::Value;

use super::random_edits::edited_repository;
use crate::support::{Run, Sandbox, rounds};

/// Each flag, and whether it keeps a line of the status. That comes as its two letters and the
/// names in its path from the operand.
type Filter = (&'static str, fn(&[u8], &[&[u8]]) -> bool);

const FILTERS: [Filter; 7] = [
    ("", |_, _| true),
    ("", |_, _| true),
    ("--staged", |code, _| code[0].is_ascii_alphabetic()),
    ("--unstaged", |code, _| code[1].is_ascii_alphabetic()),
    ("--untracked", |code, _| code == b"??"),
    ("--match=a*", |_, names| {
        names[names.len() - 1].starts_with(b"a")
    }),
    ("-Iab", |_, names| !names.contains(&&b"ab"[..])),
];

/// Whatever `git status` treats as one entry, and names that are hard to pass on.
fn add_oddities(sandbox: &Sandbox, dirs: &[PathBuf], rng: &mut Rng) {
    let scripts = [
        "git init -q clone; touch clone/f",
        "git worktree add -q --detach tree",
        "git submodule -q add $top/../lib sub; git -C sub commit -q --allow-empty -m next",
        "ln -s .. up; ln -s nowhere dangling",
        "touch ./-n 'two\nlines' 'back\\slash' \"it's\"",
    ];
    sandbox.sh("git clone -q . ../lib");
    for script in scripts {
        let mut command = sandbox.command("sh");
        command.env("top", sandbox.path("")).args(["-c", script]);
        command.current_dir(&dirs[rng.usize(..dirs.len())]).run();
    }
    // macOS refuses such a name.
    let _ = std::fs::write(dirs[0].join(OsStr::from_bytes(b"\xff")), "");
}

/// The path from `dir` to `target`, spelled in one of several ways.
fn operand(dir: &Path, target: &Path, root: &Path, rng: &mut Rng) -> PathBuf {
    let up: PathBuf = dir
        .strip_prefix(root)
        .unwrap()
        .iter()
        .map(|_| "..")
        .collect();
    let relative = Path::new(".")
        .join(up)
        .join(target.strip_prefix(root).unwrap());
    match rng.u8(..3) {
        0 => target.to_owned(),
        1 => relative.join(""),
        _ => relative,
    }
}

/// The absolute path of each file that the filter keeps beneath some target, and whether it is deleted.
fn expected(
    status: &[u8],
    root: &Path,
    targets: &[&Path],
    filter: Filter,
) -> BTreeMap<PathBuf, bool> {
    let mut files = BTreeMap::new();
    for line in status
        .split(|&byte| byte == 0)
        .filter(|line| !line.is_empty())
    {
        let code = &line[..2];
        let file = root.join(OsStr::from_bytes(&line[3..]));
        let is_kept_beneath = |target: &&Path| {
            let beneath = file.strip_prefix(target).into_iter().flatten();
            let names: Vec<&[u8]> = beneath.map(OsStr::as_bytes).collect();
            !names.is_empty() && filter.1(code, &names)
        };
        if targets.iter().any(is_kept_beneath) {
            // After `git rm --cached` a path comes twice, and the deletion first.
            files
                .entry(file)
                .or_insert(matches!(code, [_, b'D'] | b"D "));
        }
    }
    files
}

/// Resolves `..` by the text alone, since no operand leads through a link.
fn absolute(dir: &Path, name: &[u8]) -> PathBuf {
    let mut path = PathBuf::new();
    for part in &dir.join(OsStr::from_bytes(name)) {
        if part == ".." {
            path.pop();
        } else {
            path.push(part);
        }
    }
    path
}

fn name_in_json(entry: &Value) -> Vec<u8> {
    let Some(hex) = entry["name_hex"].as_str() else {
        return entry["name"].as_str().unwrap().into();
    };
    let byte = |index| u8::from_str_radix(&hex[index..index + 2], 16).unwrap();
    (0..hex.len()).step_by(2).map(byte).collect()
}

fn as_in_raw(name: &[u8]) -> Vec<u8> {
    let escaped = |&byte: &u8| match byte {
        b'\n' | b'\\' => byte.escape_ascii().collect(),
        _ => vec![byte],
    };
    name.iter().flat_map(escaped).collect()
}

#[test]
fn the_paths_are_those_of_git_status_in_every_format() {
    let mut names_seen = BTreeSet::new();
    for seed in 0..(rounds() / 100).max(10) {
        let mut rng = Rng::with_seed(seed);
        let sandbox = edited_repository(&mut rng);
        let root = sandbox.path("").components().collect::<PathBuf>();
        let dirs = sandbox.sh("find $PWD -name .git -prune -o -type d -print");
        let dirs: Vec<PathBuf> = dirs.lines().map(PathBuf::from).collect();
        add_oddities(&sandbox, &dirs, &mut rng);
        let mut status = sandbox.command("git");
        status.args("--no-optional-locks status --porcelain -z --no-renames -uall".split(' '));
        let status = status.run().stdout;

        for _ in 0..12 {
            let mut random_dir = || dirs[rng.usize(..dirs.len())].as_path();
            let dir = random_dir();
            let mut targets = vec![random_dir(), random_dir(), &root];
            targets.truncate(rng.usize(..=3));
            let operands: Vec<_> = targets
                .iter()
                .map(|target| operand(dir, target, &root, &mut rng))
                .collect();
            if targets.is_empty() {
                targets.push(dir);
            }
            let filter = FILTERS[rng.usize(..FILTERS.len())];
            let context = format!("seed {seed}, in {dir:?}, {} {operands:?}", filter.0);
            let list = |format: &str| {
                let mut command = sandbox.wodilist(&format!("dirty --paths {} {format}", filter.0));
                let listing = command.args(&operands).current_dir(dir).run();
                assert_eq!(listing.code, 0, "{context}: {}", listing.stderr);
                listing.stdout
            };

            let document: Value = serde_json::from_slice(&list("--json")).unwrap();
            let entries = document["entries"].as_array().unwrap();
            let is_deleted = |entry: &Value| entry["git_status"] == "D";
            let described = |entry| (absolute(dir, &name_in_json(entry)), is_deleted(entry));
            let mut files: Vec<_> = entries.iter().map(described).collect();
            files.sort();
            let by_git = Vec::from_iter(expected(&status, &root, &targets, filter));
            assert_eq!(files, by_git, "{context}");

            let raw = list("--raw");
            let rows = raw.split(|&byte| byte == b'\n');
            let in_raw: Vec<_> = rows
                .filter_map(|row| row.split(|&byte| byte == b'\t').nth(1))
                .collect();
            let in_json: Vec<_> = entries
                .iter()
                .map(|entry| as_in_raw(&name_in_json(entry)))
                .collect();
            assert_eq!(in_raw, in_json, "{context}");
            for format in ["--table", "-lq"] {
                let lines = list(format).iter().filter(|&&byte| byte == b'\n').count();
                assert_eq!(lines, entries.len(), "{format}, {context}");
            }

            let mut on_disk = Vec::new();
            for entry in entries.iter().filter(|entry| !is_deleted(entry)) {
                let name = name_in_json(entry);
                let path = dir.join(OsStr::from_bytes(&name));
                let metadata = path.symlink_metadata().expect(&context);
                assert!(!name.starts_with(b"-"), "{context}");
                assert!(
                    !metadata.is_dir() || path.join(".git").exists(),
                    "{context}"
                );
                names_seen.insert(path.file_name().unwrap().to_owned());
                on_disk.extend([&name[..], b"\0"].concat());
            }
            assert_eq!(list("--zero"), on_disk, "{context}");
        }
    }
    for name in ["clone", "tree", "sub", "dangling", "-n", "two\nlines"] {
        assert!(
            names_seen.contains(OsStr::new(name)),
            "{name:?} never came up"
        );
    }
}
