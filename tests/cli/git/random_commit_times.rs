//! Random histories with merges, renames and deletions. `--time=commit` must agree with `git log`.

use fastrand::Rng;
use serde_json::Value;

use crate::support::{Run, Sandbox, random_path, rounds};

const NAMES: [&str; 6] = ["a", "ab", "[a]", "c d", ".h", "\nx"];

/// Clocks differ, so a commit can be older than its parent.
fn commit(rng: &mut Rng) -> String {
    let path = random_path(&NAMES, rng);
    let edit = match rng.u8(..8) {
        0..4 => format!(
            "mkdir -p \"$(dirname {path})\"; echo {} > {path}",
            rng.u32(..)
        ),
        4 => format!("rm -rf {path}"),
        5 => format!("test -f {path} && chmod +x {path}"),
        _ => format!("mv {path} {}", random_path(&NAMES, rng)),
    };
    let date = format!(
        "export GIT_COMMITTER_DATE='{} +0100'",
        rng.u32(1 << 30..1 << 31)
    );
    format!("{date}; {edit}; git add -A; git commit --allow-empty -m c")
}

fn step(rng: &mut Rng) -> String {
    let first = commit(rng);
    if rng.u8(..4) > 0 {
        return first;
    }
    let (second, on_main) = (commit(rng), commit(rng));
    let strategy = ["-X theirs", "-s ours"][rng.usize(..2)];
    format!(
        "git switch -C side; {first}; {second}; git switch main; {on_main}; \
         git merge --no-edit {strategy} side || git merge --abort"
    )
}

/// `null` where the commit is the first of a shallow clone.
fn by_git(sandbox: &Sandbox, clone: &str, path: &str) -> Value {
    let mut log = sandbox.command("git");
    log.args([
        "-C",
        clone,
        "--literal-pathspecs",
        "log",
        "-1",
        "--first-parent",
    ]);
    let text = log.args(["--format=%ct %P", "--", path]).run().ok();
    let (time, parents) = text.split_once(' ').unwrap();
    if clone == "shallow" && parents.trim().is_empty() {
        return Value::Null;
    }
    time.parse::<f64>().unwrap().into()
}

#[test]
fn each_time_is_that_of_git_log() {
    let mut dated = 0;
    let mut undated = 0;
    for seed in 0..(rounds() / 125).max(8) {
        let mut rng = Rng::with_seed(seed);
        let steps: Vec<_> = (0..20).map(|_| step(&mut rng)).collect();
        // A step may fail, as when a file is in the way of a directory.
        let sandbox = Sandbox::with(&format!(
            "git init -q ../origin; (cd ../origin; set +e; git commit --allow-empty -m 0; {}; true) >/dev/null 2>&1; \
             git clone -q ../origin whole; git clone -q --depth {} file://$PWD/../origin shallow",
            steps.join("; "),
            rng.u8(1..12)
        ));
        for clone in ["whole", "shallow"] {
            let dirs = sandbox.sh(&format!(
                "find {clone} -name .git -prune -o -type d -print0"
            ));
            for dir in dirs.split_terminator('\0') {
                let mut command = sandbox.wodilist("--json -a -I .git --time=commit");
                let document: Value = serde_json::from_str(&command.arg(dir).run().ok()).unwrap();
                for entry in document["entries"].as_array().unwrap() {
                    let expected = by_git(&sandbox, clone, entry["path"].as_str().unwrap());
                    assert_eq!(entry["commit_time"], expected, "seed {seed}: {entry}");
                    dated += usize::from(expected.is_number());
                    undated += usize::from(expected.is_null());
                }
            }
        }
    }
    assert!(dated > 0 && undated > 0);
}
