//! How often git is run, and with what.

use std::os::unix::net::UnixListener;

use crate::support::processes::{calls, wrap_git};
use crate::support::{Run, Sandbox, eventually};

fn project() -> Sandbox {
    let sandbox = Sandbox::repository("mkdir a b; touch f a/x b/y");
    sandbox.sh("echo 1 > a/x; git init -q inner; mkdir ../plain");
    sandbox
}

#[test]
fn there_is_exactly_one_process_for_each_repository() {
    let sandbox = project();
    for (args, expected) in [
        ("", 1),
        ("a --branch --count --why", 1),
        ("dirty --json", 1),
        ("a b f a/x", 1),
        ("a b f inner", 2),
        ("--no-git", 0),
        (".git", 0),
        ("../plain", 0),
        ("-1 --sort=name", 0),
    ] {
        assert_eq!(calls(&sandbox, args).len(), expected, "{args}");
    }
}

#[test]
fn many_operands_share_one_call() {
    let sandbox = Sandbox::repository("mkdir d; cd d; seq 100 | xargs touch");
    sandbox.sh("echo 1 > d/77");
    let operands: String = (1..=100).map(|name| format!(" d/{name}")).collect();
    assert_eq!(
        (calls(&sandbox, &operands).len(), &*sandbox.marks(&operands)),
        (1, "M d/77")
    );
}

#[test]
fn the_untracked_cache_is_spared_at_the_root_unless_a_flag_needs_ignored_entries() {
    let sandbox = project();
    let asks_for_ignored = |args| calls(&sandbox, args)[0].contains("--ignored");
    assert!(asks_for_ignored(""));
    sandbox.sh("git config feature.manyFiles true");
    assert_eq!(
        ["", "--no-noise", "--json", "a"].map(asks_for_ignored),
        [false, true, true, true]
    );
}

#[test]
fn ahead_and_behind_are_counted_only_when_shown() {
    let sandbox = project();
    let skips_counting = |args| calls(&sandbox, args)[0].contains("--no-ahead-behind");
    assert_eq!(["", "--branch"].map(skips_counting), [true, false]);
}

#[test]
fn the_index_is_left_as_it_was() {
    let sandbox = project();
    sandbox.aged("f", 1000);
    let index = || std::fs::read(sandbox.path(".git/index")).unwrap();
    let before = index();
    for args in ["", "dirty", "--git-trust"] {
        sandbox.list(args);
    }
    assert!(index() == before);
    sandbox.sh("git status");
    assert!(
        index() != before,
        "plain git would not have rewritten it either"
    );
}

#[test]
fn a_commit_at_the_same_time_never_meets_our_lock() {
    let sandbox = Sandbox::repository("seq 300 | xargs touch");
    std::thread::scope(|scope| {
        let commits = "for n in $(seq 30); do echo $n > 1; git commit -qam $n; touch 2 3 4; done";
        let committer = scope.spawn(|| sandbox.sh(commits));
        while !committer.is_finished() {
            assert_eq!(sandbox.wodilist("").run().code, 0);
        }
    });
    assert_eq!(sandbox.sh("git rev-list --count HEAD"), "31\n");
}

#[test]
fn marks_arrive_when_no_thread_can_start() {
    let sandbox = project();
    let mut command = sandbox.wodilist("--raw a inner");
    assert_eq!(
        command
            .env("RUST_MIN_STACK", (1u64 << 60).to_string())
            .run()
            .marks(),
        "M a/x"
    );
}

#[test]
fn a_daemon_that_keeps_gits_stderr_open_is_not_waited_for() {
    let sandbox = project();
    let daemon = "(while [ -d \"$HOME\" ]; do sleep 1; done) >/dev/null &";
    wrap_git(&sandbox, daemon);
    assert_eq!(sandbox.marks("a"), "M x");
}

#[test]
fn no_pathspec_can_be_taken_for_a_glob_by_windows() {
    let sandbox = project();
    for args in ["a", "a b"] {
        let call = calls(&sandbox, args).remove(0);
        let pathspecs = call.split_once(" -- ").unwrap().1;
        assert!(
            pathspecs
                .split(' ')
                .all(|pathspec| pathspec.starts_with("':(")),
            "{call}"
        );
    }
}

#[test]
fn the_built_in_monitor_is_used_but_never_started() {
    let sandbox = project();
    sandbox.sh("git config core.fsmonitor true");
    sandbox.program("git", "echo \"$@\" > ~/arguments");
    let uses_it = |setup: &str| {
        sandbox
            .sh(&format!("{setup}; wodilist; cat ~/arguments"))
            .contains("core.fsmonitor=true")
    };
    let socket = ".git/fsmonitor--daemon.ipc";
    assert!(!uses_it("true") && !uses_it(&format!("touch {socket}")));
    let daemon = UnixListener::bind(sandbox.path("../s")).unwrap();
    assert!(!uses_it(&format!("ln -sf ../../s {socket}")));
    assert!(uses_it(&format!("mv ../s {socket}")));
    drop(daemon);
    // Another test's child may hold the socket for a moment, between fork and exec.
    eventually("a dead socket turns it off", || !uses_it("true"));
}
