//! Git that is missing, slow or failing.

use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Stdio;

use rustix::process::{Pid, Signal, kill_process, kill_process_group};

use crate::support::processes::{assert_no_git_is_left, ignores, wrap_git};
use crate::support::{
    NOBODY, Outcome, Run, Sandbox, WODILIST, eventually, is_root, on_path, requires,
};

const UNMARKED: &str = "f  file  0B  now\n";

fn state(outcome: &Outcome) -> serde_json::Value {
    serde_json::from_slice::<serde_json::Value>(&outcome.stdout).unwrap()["git"]["state"].clone()
}

/// Git blocks on the pipe. It runs as the child of a wrapper, and both leave their ids.
fn hanging() -> Sandbox {
    let sandbox = Sandbox::repository("touch f").damaged();
    sandbox.sh("mkfifo .gitignore");
    let git = on_path("git").unwrap();
    sandbox.program(
        "git",
        &format!(
            "'{}' \"$@\" &\necho $$ $! > ~/new; mv ~/new ~/pids; wait",
            git.display()
        ),
    );
    sandbox
}

#[test]
fn outside_a_repository_only_dirty_complains() {
    let sandbox = Sandbox::with("touch f");
    assert_eq!(sandbox.list("--branch"), UNMARKED);
    sandbox
        .wodilist("dirty --json")
        .run()
        .refuses("'.' is not in a git repository");
}

#[test]
fn without_git_only_dirty_complains() {
    let sandbox = Sandbox::repository("touch f");
    let run = |args| {
        sandbox
            .wodilist(args)
            .env("PATH", sandbox.path("../bin"))
            .run()
    };
    assert_eq!(run("").ok(), UNMARKED);
    assert_eq!(state(&run("--json")), "missing");
    run("dirty").refuses("git was not found on PATH");
}

#[test]
fn a_failing_git_has_its_reason_passed_on() {
    let sandbox = Sandbox::repository("touch f").damaged();
    sandbox.write(".git/index", "junk");
    assert_eq!(
        sandbox
            .wodilist("")
            .run()
            .says(0, "index file smaller than expected"),
        UNMARKED
    );
    assert_eq!(state(&sandbox.wodilist("--json").run()), "error");
    sandbox
        .wodilist("dirty f .")
        .run()
        .refuses("index file smaller than expected");
}

#[test]
fn output_counts_only_when_git_succeeds_and_it_is_whole() {
    let sandbox = Sandbox::repository("touch f");
    for (script, words) in [
        (
            r"printf ' M f\0'; printf '\033[2J' >&2; exit 1",
            r"git failed: \x1b[2J",
        ),
        ("kill -9 $$", "git failed: signal: 9"),
        ("printf ' M f'", "not a status"),
    ] {
        sandbox.program("git", script);
        assert_eq!(sandbox.wodilist("").run().says(0, words), UNMARKED);
    }
}

#[test]
fn past_the_deadline_the_listing_appears_and_git_is_stopped() {
    let sandbox = hanging();
    let outcome = sandbox.wodilist("--no-config").run();
    assert_eq!(
        outcome.says(
            0,
            "git timed out after 1s; run 'git status' once, raise --git-timeout"
        ),
        UNMARKED
    );
    assert_no_git_is_left(&sandbox);
}

#[test]
fn the_flag_and_the_config_set_the_deadline() {
    let sandbox = hanging();
    sandbox.config("git.timeout = '30ms'");
    sandbox
        .wodilist("dirty")
        .run()
        .refuses("timed out after 30ms");
    sandbox
        .wodilist("dirty --git-timeout 20ms")
        .run()
        .refuses("timed out after 20ms");
    assert_eq!(state(&sandbox.wodilist("--json").run()), "timeout");
}

#[test]
fn a_signal_takes_git_along() {
    // Ctrl-C goes to the whole foreground group, `kill` to one process.
    let others = [
        Signal::TERM,
        Signal::ALARM,
        Signal::USR1,
        Signal::VTALARM,
        Signal::PROF,
    ];
    for (signal, to_group) in others
        .map(|signal| (signal, false))
        .into_iter()
        .chain([(Signal::INT, true)])
    {
        let sandbox = hanging();
        if ignores(signal) {
            continue;
        }
        // So that there is a private directory to remove.
        sandbox.sh("git config index.sparse true");
        let mut child = sandbox
            .wodilist("dirty")
            .process_group(0)
            .stdout(Stdio::null())
            .spawn()
            .unwrap();
        eventually("git starts", || sandbox.path("../home/pids").exists());
        let pid = Pid::from_child(&child);
        if to_group {
            kill_process_group(pid, signal)
        } else {
            kill_process(pid, signal)
        }
        .unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(signal.as_raw()));
        assert_no_git_is_left(&sandbox);
        assert_eq!(sandbox.sh("ls -A ../tmp"), "");
    }
}

#[test]
fn a_signal_that_the_caller_ignores_stays_ignored() {
    let sandbox = Sandbox::repository("touch f");
    sandbox.program("git", r"kill -HUP $PPID; printf ' M f\0'");
    assert_eq!(sandbox.sh("trap '' HUP; wodilist dirty -1"), "f\n");
}

#[test]
fn dirty_says_when_git_could_not_look_everywhere() {
    let sandbox = Sandbox::repository("touch f");
    sandbox.sh("mkdir locked; touch locked/new; chmod 000 locked");
    if is_root() {
        sandbox.sh(&format!("chown -R {NOBODY} ."));
    }
    let mut command = sandbox.unprivileged(WODILIST.as_ref(), "dirty");
    // In whatever language the user's git speaks.
    command.env("LANGUAGE", "de").run().says(
        0,
        "git may have missed changes: warning: could not open directory 'locked/'",
    );
}

#[test]
fn dirty_passes_on_whatever_git_could_not_inspect() {
    let sandbox = Sandbox::repository("mkdir d; seq -f d/%g 7 | xargs touch");
    sandbox.sh(if is_root() {
        "chown -R 65534 .; chmod 600 d"
    } else {
        "chmod 600 d"
    });
    let said = sandbox
        .unprivileged(WODILIST.as_ref(), "dirty")
        .run()
        .stderr;
    assert!(
        said.starts_with("wodilist: git may have missed changes: d/1: Permission denied\n"),
        "{said}"
    );
    assert!(
        said.lines().count() == 6 && said.ends_with("more such messages\n"),
        "{said}"
    );
}

#[test]
fn a_git_that_is_too_old_gets_one_line() {
    let sandbox = Sandbox::repository("touch f");
    sandbox.program(
        "git",
        "echo \"error: unknown option 'no-renames'\nusage: git status\" >&2; exit 129",
    );
    assert_eq!(
        sandbox
            .wodilist("")
            .run()
            .says(0, "needs git 2.18 or later"),
        UNMARKED
    );
}

#[test]
fn an_ignored_sigchld_does_not_lose_the_marks() {
    if requires("bash") {
        let sandbox = Sandbox::repository("touch f");
        assert_eq!(
            sandbox.sh("echo 1 > f; bash -c \"trap '' CHLD; exec wodilist dirty -1\""),
            "f\n"
        );
    }
}

#[test]
fn an_answer_that_came_while_we_were_stopped_counts() {
    // More of it than a pipe holds.
    let sandbox = Sandbox::with("git init -q; seq -f %0200g 400 | xargs touch");
    wrap_git(
        &sandbox,
        "kill -STOP $PPID; (sleep 3; kill -CONT $PPID) >/dev/null 2>&1 &",
    );
    assert_eq!(
        sandbox.list("dirty -1 --git-timeout 2s").lines().count(),
        400
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_git_that_cannot_be_killed_is_not_waited_for() {
    // It leaves the process group that the signal goes to.
    if !requires("perl") {
        return;
    }
    let sandbox = Sandbox::repository("touch f");
    sandbox.program(
        "git",
        "exec perl -e 'setpgrp(0, getpgrp(getppid())); sleep 1 while -d $ENV{HOME}'",
    );
    assert_eq!(
        sandbox
            .wodilist("")
            .arg("--git-timeout=1s")
            .run()
            .says(0, "timed out"),
        UNMARKED
    );
}
