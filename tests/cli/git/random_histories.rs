//! Random histories on a branch and its trunk. `--base` must agree with git's own diff.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::support::{Sandbox, rounds};

const AFTER_THE_FIRST_COMMIT: u64 = 4_000_000_000;

fn random_path(rng: &mut Rng) -> String {
    (0..rng.usize(1..=3))
        .map(|_| ["a", "a.b", "[a]", "c"][rng.usize(..4)])
        .collect::<Vec<_>>()
        .join("/")
}

fn step(rng: &mut Rng, number: u64) -> String {
    let path = random_path(rng);
    let other = random_path(rng);
    let text = rng.u32(..);
    let write = format!("mkdir -p \"$(dirname '{path}')\" && echo {text} > '{path}'");
    let commit = format!("git add -A; git commit -m {text}");
    let action = match rng.u8(..13) {
        0..3 => format!("{write}; {commit}"),
        3 => format!("rm -r '{path}'; {commit}"),
        4 => format!("git mv '{path}' '{other}'; {commit}"),
        5 => format!("rm -r '{path}'; mkdir -p '{path}'; echo {text} > '{path}/c'; {commit}"),
        6 => format!("rm -r '{path}'; ln -s {text} '{path}'; {commit}"),
        7 | 8 => format!("git switch main; {write}; {commit}; git switch topic"),
        9 => "git rebase main || git rebase --abort".to_owned(),
        10 => "git merge --no-edit main || git merge --abort".to_owned(),
        // Each side merges the other, which leaves two merge bases.
        11 => "old=$(git rev-parse main); git switch main; git merge --no-edit -s ours topic; git switch topic; git merge --no-edit -s ours $old".to_owned(),
        _ => "git revert --no-edit HEAD || git revert --abort".to_owned(),
    };
    // Of two merge bases git takes the newer, so the clock must not decide what a seed gives.
    let seconds = AFTER_THE_FIRST_COMMIT + number;
    format!("(export GIT_COMMITTER_DATE='@{seconds} +0000'; {action}) >/dev/null 2>&1 || true")
}

/// The rules of the manual, spelled out on the text of the diff.
fn expected_marks(sandbox: &Sandbox, diff: &str, dir: &str) -> String {
    let prefix = format!("{dir}/");
    let mut by_name = BTreeMap::<_, String>::new();
    for (letter, path) in diff.lines().filter_map(|line| line.split_once('\t')) {
        let Some(path) = path.strip_prefix(&prefix[2..]) else {
            continue;
        };
        let name = path.split('/').next().unwrap();
        let exists = sandbox
            .path(format!("{prefix}{name}"))
            .symlink_metadata()
            .is_ok();
        by_name.entry(name).or_default().push(match letter {
            "D" if !exists => 'd',
            "A" => 'a',
            _ => 'm',
        });
    }
    let highest = |marks: &str| "mad".chars().find(|&mark| marks.contains(mark)).unwrap();
    by_name
        .iter()
        .map(|(name, marks)| format!("{} {name}", highest(marks)))
        .collect::<Vec<_>>()
        .join(", ")
}

#[test]
fn small_letters_agree_with_git_diff_in_every_directory() {
    let mut marks_seen = String::new();
    // Even a short search needs enough histories to meet every mark.
    for seed in 0..(rounds() / 50).max(8) {
        let mut rng = Rng::with_seed(seed);
        let sandbox = Sandbox::repository(
            "mkdir -p a/c c/a; echo 1 | tee a.b '[a]' a/a a/c/a a/c/c c/c c/a/a.b",
        );
        let steps = (0..16)
            .map(|number| step(&mut rng, number))
            .collect::<Vec<_>>()
            .join("\n");
        sandbox.sh(&format!(
            "export GIT_LITERAL_PATHSPECS=1; git switch -qc topic; {steps}"
        ));

        let diff = sandbox.sh("git diff --no-renames --name-status main...HEAD");
        for dir in sandbox
            .sh("find . -name .git -prune -o -type d -print")
            .lines()
        {
            let expected = expected_marks(&sandbox, &diff, dir);
            let context = format!("seed {seed}, in {dir}, diff:\n{diff}");
            assert_eq!(
                sandbox.marks(&format!("dirty --base {dir}")),
                expected,
                "{context}"
            );
            let present: Vec<_> = expected
                .split(", ")
                .filter(|mark| !mark.starts_with("d "))
                .collect();
            assert_eq!(
                sandbox.marks(&format!("--base {dir}")),
                present.join(", "),
                "{context}"
            );
            marks_seen += &expected;
        }
        assert_eq!(
            sandbox.json("--base")["git"]["base"]["files"],
            diff.lines().count()
        );
    }
    assert!(
        ["m ", "a ", "d "]
            .iter()
            .all(|mark| marks_seen.contains(mark))
    );
}
