//! `--repos`: the unfinished work in a folder of repositories.

use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::json;

use crate::support::processes::{assert_no_git_is_left, calls, ignores, wrap_git};
use crate::support::{DAY, OnTerminal, Run, Sandbox, eventually, requires_root};

pub const COMMIT: &str = "echo 3 > f; git commit -qam 3";

/// A clone of `../origin` for each name, in which its script has run.
pub fn folder(clones: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::with(
        "git init -q ../origin; cd ../origin; echo 1 > f; git add f; git commit -qm 1; echo 2 > f; git commit -qam 2",
    );
    for (name, script) in clones {
        sandbox.sh(&format!(
            "git clone -q ../origin {name}; cd {name}; {script}"
        ));
    }
    sandbox
}

pub fn note(sandbox: &Sandbox, name: &str) -> String {
    let row = sandbox.list(&format!("--repos --match {name} --time-style=+@"));
    row.split_once('@').unwrap().1.trim().to_owned()
}

#[test]
fn each_state_has_its_note_and_dirty_lists_the_unfinished() {
    let stash = "echo 3 > f; git stash -q";
    let diverge = format!("git reset -q --hard HEAD^; {COMMIT}");
    let states = [
        ("clean", "true", "on main", false),
        ("edited", "echo 3 > f", "on main  f", true),
        ("ahead", COMMIT, "on main, 1 unpushed", true),
        (
            "behind",
            "git reset -q --hard HEAD^",
            "on main, 1 behind",
            false,
        ),
        ("diverged", &diverge, "on main, 1 unpushed, 1 behind", true),
        (
            "gone",
            "git update-ref -d refs/remotes/origin/main",
            "on main, 2 unpushed, upstream gone",
            true,
        ),
        (
            "topic",
            "git checkout -qb fix/tf",
            "on fix/tf, no upstream",
            false,
        ),
        (
            "local",
            "git remote remove origin",
            "on main, no remote",
            true,
        ),
        (
            "stashed",
            &format!("{stash}; echo 4 > f; git stash -q"),
            "on main, 2 stashes",
            true,
        ),
        (
            "unborn",
            "git checkout -q --orphan new; git rm -qf f",
            "on new, no commits yet",
            false,
        ),
        (
            "rebasing",
            &format!("{diverge}; git rebase || true"),
            "on main, rebase in progress, 1 unpushed  f",
            true,
        ),
        (
            "bisecting",
            "git bisect start",
            "on main, bisect in progress",
            true,
        ),
    ];
    let sandbox = folder(&states.map(|(name, script, ..)| (name, script)));
    sandbox.sh("git clone -q ../origin loose; git -C loose checkout -q --detach; mkdir plain");
    for (name, _, expected, _) in states {
        assert_eq!(note(&sandbox, name), expected);
    }
    assert!(note(&sandbox, "loose").starts_with("detached at "));
    assert_eq!(note(&sandbox, "plain"), "");

    let mut unfinished: Vec<_> = states
        .iter()
        .filter(|(.., is_unfinished)| *is_unfinished)
        .map(|(name, ..)| *name)
        .collect();
    unfinished.sort_unstable();
    assert_eq!(
        sandbox.names("dirty --repos --sort=name"),
        unfinished.join(" ")
    );
    assert_eq!(sandbox.marks("--repos"), "M edited, C rebasing");
    assert_eq!(
        sandbox.list("dirty --repos -1d clean ahead plain"),
        "ahead\n"
    );
}

#[test]
fn json_describes_each_and_unfinished_is_worth_forty() {
    let sandbox = folder(&[("r", COMMIT)]);
    sandbox.aged_throughout(".", 20 * DAY);
    let entry = sandbox.json_entry("--repos", "r");
    assert_eq!(
        entry["repository"],
        json!({
            "state": "ok", "branch": "main", "upstream": "origin/main", "ahead": 1, "behind": 0,
            "unpushed": 1, "stashes": 0, "operation": null, "unfinished": true,
        })
    );
    assert_eq!(
        (&entry["relevance"], &entry["git_status"]),
        (&json!(45.0), &json!(null))
    );
    sandbox.sh("echo 4 > r/f");
    assert_eq!(sandbox.json_entry("--repos", "r")["relevance"], 155.0);
}

#[test]
fn worktrees_links_and_reftable() {
    let sandbox = folder(&[(
        "main",
        "git worktree add -q ../linked; echo 3 > ../linked/f",
    )]);
    sandbox.sh("ln -s linked alias");
    assert_eq!(sandbox.marks("--repos"), "M alias, M linked");
    assert_eq!(
        ["", "--repos"].map(|args| calls(&sandbox, args)
            .iter()
            .filter(|call| call.contains(" status "))
            .count()),
        [0, 2]
    );
    if sandbox.has_reftable() {
        sandbox.sh(&format!(
            "git clone -q --ref-format=reftable ../origin tables; cd tables; {COMMIT}; \
                             echo 4 > f; git stash -q; echo 5 > f; touch 'a b'"
        ));
        assert_eq!(
            note(&sandbox, "tables"),
            "on main, 1 unpushed, 1 stash  1 modified, 1 untracked"
        );
    }
}

#[test]
fn one_without_an_answer_never_looks_clean() {
    let mut faults = vec![
        (
            "echo junk > .git/index",
            "index file smaller than expected",
            "error",
        ),
        ("echo junk > .git/HEAD", "not a git repository", "error"),
        ("mkfifo .gitignore", "git timed out", "timeout"),
    ];
    if requires_root() {
        faults.push(("chown -R 65534 .", "dubious ownership", "error"));
    }
    for (damage, words, state) in faults {
        let sandbox = folder(&[("bad", damage), ("good", COMMIT)]).damaged();
        if state == "timeout" {
            sandbox.config("git.timeout = '2s'");
        }
        let row = note(&sandbox, "bad");
        assert!(row.starts_with("unknown: ") && row.contains(words), "{row}");
        assert_eq!(
            sandbox.json_entry("--repos", "bad")["repository"]["state"],
            state
        );
        assert_eq!(
            sandbox
                .wodilist("dirty --repos -1")
                .run()
                .says(2, "'bad': "),
            "good\n"
        );
        sandbox.wodilist("--repos --raw").run().says(0, words);
    }
}

#[test]
fn a_program_that_a_config_names_is_not_run() {
    let sandbox = folder(&[(
        "r",
        "echo 3 > f; git config core.fsmonitor 'touch ~/marker; false'",
    )]);
    assert_eq!(sandbox.marks("--repos"), "M r");
    assert!(!sandbox.path("../home/marker").exists());
}

#[test]
fn as_a_default_it_changes_only_what_holds_repositories() {
    let sandbox = Sandbox::repository("mkdir d; touch d/f; ln -s . here");
    sandbox.sh("git clone -q . ../lib; git submodule -q add ../lib lib; git commit -qm lib; echo 1 > lib/d/f; mkdir ../plain");
    let listings = || {
        ["d", "dirty d", "../plain", "dirty ../plain"]
            .map(|args| format!("{:?}", sandbox.wodilist(args).run()))
    };
    let before = listings();
    sandbox.config("defaults = ['--repos']\ngit.timeout = '2min'");
    assert_eq!(listings(), before);
    assert_eq!(sandbox.list("dirty"), "M lib/  dir  -  now  on main  d/f\n");
}

#[test]
fn dirty_suggests_it_where_a_child_is_a_repository() {
    folder(&[("r", "true")])
        .wodilist("dirty")
        .run()
        .refuses("--repos asks the repositories in it");
    assert!(
        !Sandbox::with("mkdir d")
            .wodilist("dirty")
            .run()
            .stderr
            .contains("--repos")
    );
}

#[test]
fn five_hundred_need_few_open_files() {
    let sandbox = Sandbox::with(
        "git init -q --template= 0; touch 0/f; for n in $(seq 499); do cp -R 0 $n; done",
    );
    assert_eq!(
        sandbox
            .sh("ulimit -n 256; wodilist dirty --repos -1")
            .lines()
            .count(),
        500
    );
    // The audit has seen one, and that will do.
    sandbox.sh("rm -r [1-9]*");
}

#[test]
fn ctrl_c_leaves_no_git_behind() {
    if ignores(Signal::INT) {
        return;
    }
    let sandbox = Sandbox::with("for n in $(seq 40); do git init -q $n; done");
    wrap_git(&sandbox, "echo $$ >> ~/pids; sleep 600");
    let mut child = sandbox
        .wodilist("--repos")
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    eventually("git starts", || sandbox.path("../home/pids").exists());
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(Signal::INT.as_raw()));
    assert_no_git_is_left(&sandbox);
}

#[test]
fn a_terminal_is_told_of_the_wait_and_the_line_is_erased() {
    let sandbox = folder(&[("fast", "true"), ("slow", "true")]);
    wrap_git(&sandbox, "case $2 in *slow*) sleep 2;; esac");
    let screen = sandbox.wodilist("--repos --sort=name").on_terminal(80, 24);
    assert!(
        String::from_utf8_lossy(&screen.bytes).contains("waiting for git: 1 of 2 repositories")
    );
    assert_eq!(
        screen.lines(),
        [
            "  fast/  dir  -  now  on main",
            "  slow/  dir  -  now  on main"
        ]
    );
}

fn with_a_stash() -> Sandbox {
    Sandbox::with(
        "git init -q r; cd r; echo 1 > f; git add f; git commit -qm f; echo 2 > f; git stash -q",
    )
}

#[test]
fn the_working_directory_can_be_the_repository() {
    let sandbox = with_a_stash();
    let listing = sandbox
        .wodilist("dirty --repos -d .")
        .current_dir(sandbox.path("r"))
        .run();
    assert!(listing.ok().ends_with("on main, 1 stash, no remote\n"));
}

#[test]
fn a_filter_that_leaves_no_repository_is_no_error_and_asks_none() {
    let sandbox = with_a_stash().damaged();
    sandbox.sh("echo junk > r/.git/index");
    for filter in ["--match zzz", "--only files"] {
        assert_eq!(sandbox.list(&format!("dirty --repos {filter}")), "");
    }
    sandbox
        .wodilist("dirty --repos -d r")
        .run()
        .refuses("'r': git failed");
}

#[test]
fn on_a_terminal_the_long_format_has_the_note_too() {
    let screen = with_a_stash().wodilist("--repos -l").on_terminal(120, 24);
    assert!(
        screen
            .last_line()
            .ends_with(" r  on main, 1 stash, no remote")
    );
}
