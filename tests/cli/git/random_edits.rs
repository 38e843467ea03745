//! Random trees and edits. In every directory the marks must follow from git's own full status.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::{Run, Sandbox, random_path, rounds};

const NAMES: [&str; 7] = ["a", "a.b", "ab", "[a]", "c d", ".h", "x.o"];

#[test]
fn marks_agree_with_the_full_status_in_every_directory() {
    let mut marks_seen = String::new();
    for seed in 0..25 {
        let mut rng = Rng::with_seed(seed);
        let sandbox = edited_repository(&mut rng);

        let status = sandbox.sh("git --no-optional-locks status --porcelain -z --no-renames -uall");
        let dirs = sandbox.sh("find . -name .git -prune -o -type d -print");
        for dir in dirs.lines() {
            let expected = expected_marks(&sandbox, &status, dir);
            let mut command = sandbox.wodilist("--raw -a --sort=name");
            let listed = command.arg(dir).run().marks();
            assert_eq!(listed, expected, "seed {seed}, in {dir}, status {status:?}");
            marks_seen += &listed;
        }
    }
    assert!(
        ["M ", "A ", "D ", "? "]
            .iter()
            .all(|mark| marks_seen.contains(mark))
    );
}

#[test]
fn what_scripts_get_agrees_with_git_status_alone_and_among_other_operands() {
    let mut codes_seen = BTreeSet::new();
    for seed in 0..(rounds() / 40).max(25) {
        let sandbox = edited_repository(&mut Rng::with_seed(seed));
        let dirs = sandbox.sh("find . -name .git -prune -o -type d -print");
        let mut marks_alone = BTreeSet::new();
        for dir in dirs.lines() {
            let run = |args: &str| sandbox.wodilist(args).arg(dir).run().ok();
            let status = status_in(&sandbox, dir);
            let context = format!("seed {seed}, in {dir}");

            let mut expected: Vec<_> = status.iter().map(|line| as_changed_path(line)).collect();
            expected.sort_by_key(Value::to_string);
            let document: Value = serde_json::from_str(&run("dirty --json")).unwrap();
            let entries = document["entries"].as_array().unwrap().iter();
            let paths = entries.flat_map(|entry| entry["changed_paths"].as_array().unwrap());
            let mut listed: Vec<_> = paths.cloned().collect();
            listed.sort_by_key(Value::to_string);
            assert_eq!(listed, expected, "{context}");

            let untracked = status.iter().filter_map(|line| line.strip_prefix("?? "));
            let mut expected: Vec<_> = untracked.map(|path| path.trim_end_matches('/')).collect();
            expected.sort_unstable();
            let names = run("dirty --untracked --zero");
            let mut names: Vec<_> = names.split_terminator('\0').collect();
            names.sort_unstable();
            assert_eq!(names, expected, "{context}");

            for row in run("--raw -a").lines() {
                marks_alone.insert(row.replacen('\t', &format!("\t{dir}/"), 1));
            }
            codes_seen.extend(status.iter().map(|line| line[..2].to_owned()));
        }
        let together = sandbox.wodilist("--raw -a").args(dirs.lines()).run().ok();
        let together: BTreeSet<_> = together.lines().map(str::to_owned).collect();
        let differing: Vec<_> = together.symmetric_difference(&marks_alone).collect();
        assert!(differing.is_empty(), "seed {seed}: {differing:#?}");
    }
    for code in [" M", "A ", " A", " D", "D ", "??"] {
        assert!(codes_seen.contains(code), "{code:?}");
    }
}

/// The lines of git's status for the entries of `dir`, with their paths from there.
fn status_in(sandbox: &Sandbox, dir: &str) -> Vec<String> {
    let status = sandbox.sh(&format!(
        "git -C '{dir}' --no-optional-locks status --porcelain -z --no-renames -- {}",
        if dir == "." { "" } else { "'?*'" }
    ));
    let prefix = &format!("{dir}/")[2..];
    let from_dir = |line: &str| Some(format!("{}{}", &line[..3], line[3..].strip_prefix(prefix)?));
    status.split_terminator('\0').filter_map(from_dir).collect()
}

/// The mark for a line of the status.
pub fn letter_of(line: &str) -> &'static str {
    match &line.as_bytes()[..2] {
        b"??" => "?",
        b"DD" => "C",
        [_, b'D'] | b"D " => "D",
        b"DA" => "M",
        [b'A', _] | [_, b'A'] => "A",
        _ => "M",
    }
}

fn as_changed_path(line: &str) -> Value {
    let code = &line.as_bytes()[..2];
    let status = letter_of(line);
    let is_changed = |letter: u8| letter.is_ascii_alphabetic();
    json!({"path": line[3..], "status": status, "staged": is_changed(code[0]), "unstaged": is_changed(code[1])})
}

pub fn edited_repository(rng: &mut Rng) -> Sandbox {
    let tree: Vec<_> = (0..25)
        .map(|_| create(&random_path(&NAMES, rng), rng))
        .collect();
    let sandbox = Sandbox::repository(&format!("echo '*.o' > .gitignore; {}", tree.join("; ")));
    let edits: Vec<_> = (0..25).map(|_| edit(rng)).collect();
    sandbox.sh(&edits.join("; "));
    sandbox
}

/// Steps may fail, as when a file is in the way of a directory.
fn create(path: &str, rng: &mut Rng) -> String {
    format!(
        "(mkdir -p \"$(dirname {path})\" && echo {} > {path}) 2>/dev/null || true",
        rng.u32(..)
    )
}

fn edit(rng: &mut Rng) -> String {
    let path = random_path(&NAMES, rng);
    let step = match rng.u8(..10) {
        0..3 => create(&path, rng),
        3 => format!("rm -rf {path}"),
        4 => format!("rm -rf {path}; mkdir -p {path}; touch {path}/a"),
        5 => format!("rm -rf {path}; ln -s nowhere {path}"),
        6 => format!("touch {path}; git --literal-pathspecs add -f {path}"),
        7 => format!("touch {path}; git --literal-pathspecs add -N {path}"),
        8 => format!("git --literal-pathspecs rm -rf --cached {path}"),
        _ => format!("git mv {path} {}", random_path(&NAMES, rng)),
    };
    format!("({step}) >/dev/null 2>&1 || true")
}

/// The rules of `docs/git.md`, spelled out on the text of the status.
pub fn expected_marks(sandbox: &Sandbox, status: &str, dir: &str) -> String {
    let prefix = format!("{dir}/");
    let mut by_name = BTreeMap::<_, String>::new();
    for record in status.split_terminator('\0') {
        let Some(path) = record[3..].strip_prefix(&prefix[2..]) else {
            continue;
        };
        let name = path.split('/').next().unwrap();
        let is_dir = sandbox
            .path(format!("{prefix}{name}"))
            .symlink_metadata()
            .ok()
            .map(|metadata| metadata.is_dir());
        let mark = match &record.as_bytes()[..2] {
            b"??" => '?',
            [_, b'D'] | b"D " if is_dir.is_none() => 'D',
            [_, b'D'] | b"D " if name == path && is_dir == Some(false) => 'D',
            [_, b'D'] | b"D " | b"DA" => 'M',
            [b'A', _] | [_, b'A'] => 'A',
            _ => 'M',
        };
        by_name.entry(name).or_default().push(mark);
    }
    let highest = |marks: &str| "MAD?".chars().find(|&mark| marks.contains(mark)).unwrap();
    by_name
        .iter()
        .map(|(name, marks)| format!("{} {name}", highest(marks)))
        .collect::<Vec<_>>()
        .join(", ")
}
