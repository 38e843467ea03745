//! The alias writes its names, waits for git, and then writes the news. These tests act in between,
//! while a git that they control has not answered.

use std::fs::File;
use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::process::Child;

use rustix::process::{Pid, Signal, kill_process};

use crate::support::processes::{assert_no_git_is_left, ignores, wrap_git};
use crate::support::{DAY, OnTerminal, Sandbox, eventually, pty};

/// What `ls` prints for the directory `d`, with its colour turned off again at the end.
const NAMES: &[u8] = b"\x1b[0m\x1b[01;34md\x1b[0m\r\n";

/// Git answers once the file `~/go` is there.
fn with_held_git() -> Sandbox {
    let sandbox = Sandbox::repository("mkdir d; touch d/f");
    sandbox.sh("echo 1 > d/f");
    wrap_git(
        &sandbox,
        "echo $$ > ~/pid; mv ~/pid ~/pids; until [ -e ~/go ]; do sleep 0.02; done",
    );
    sandbox
}

/// Starts the alias, and returns when its names have arrived and git is running.
fn between_the_steps(sandbox: &Sandbox) -> (Child, File) {
    let (child, mut terminal) = sandbox.wodilist("--as-ls").spawn_on_terminal(80, 24);
    let mut names = vec![0; NAMES.len()];
    terminal.read_exact(&mut names).unwrap();
    assert_eq!(names, NAMES);
    eventually("git starts", || sandbox.path("../home/pids").exists());
    (child, terminal)
}

fn rest_of(terminal: File) -> String {
    String::from_utf8(pty::read_until_closed(terminal)).unwrap()
}

#[test]
fn the_names_come_before_git_has_answered_and_the_news_after() {
    let sandbox = with_held_git();
    let (mut child, terminal) = between_the_steps(&sandbox);
    sandbox.write("../home/go", "");
    let news = rest_of(terminal);
    assert!(news.starts_with("\r\n") && news.contains('M'), "{news:?}");
    assert!(child.wait().unwrap().success());
}

#[test]
fn ctrl_c_takes_git_along_and_adds_nothing_to_the_names() {
    if ignores(Signal::INT) {
        return;
    }
    let sandbox = with_held_git();
    let (mut child, terminal) = between_the_steps(&sandbox);
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(Signal::INT.as_raw()));
    assert_no_git_is_left(&sandbox);
    assert_eq!(rest_of(terminal), "");
    sandbox.write("../home/go", "");
}

#[test]
fn a_terminal_that_closes_while_the_names_are_written_leaves_no_git_behind() {
    let sandbox = with_held_git();
    // Far more than a terminal takes before somebody reads it.
    sandbox.sh("seq -f %0200g 2000 | tr 0-9 a-j | xargs touch");
    let mut command = sandbox.wodilist("--as-ls --git-timeout=3s");
    let (mut child, mut terminal) = command.spawn_on_terminal(80, 24);
    terminal.read_exact(&mut [0]).unwrap();
    eventually("git starts", || sandbox.path("../home/pids").exists());
    drop(terminal);
    assert_eq!(child.wait().unwrap().code(), Some(2));
    assert_no_git_is_left(&sandbox);
    sandbox.write("../home/go", "");
}

#[test]
fn a_git_that_never_answers_gets_its_message_after_the_names_and_no_line_of_waiting() {
    let sandbox = with_held_git();
    let mut command = sandbox.wodilist("--as-ls --git-timeout=700ms");
    let bytes = command.bytes_on_terminal(200, 24);
    let rest = String::from_utf8_lossy(bytes.strip_prefix(NAMES).unwrap());
    assert!(
        rest.starts_with("wodilist: no git marks: git timed out"),
        "{rest:?}"
    );
    assert_eq!(rest.matches('\r').count(), 1, "{rest:?}");
    sandbox.write("../home/go", "");
}

#[test]
fn the_news_leaves_room_for_a_message() {
    let sandbox = Sandbox::repository("touch a b c d e");
    sandbox.aged("a b c d", 30 * DAY);
    sandbox.program("git", "echo 'fatal: broken' >&2; exit 128");
    let lines = |height| sandbox.wodilist("--as-ls").on_terminal(80, height).lines();
    let message = "wodilist: no git marks: git failed: fatal: broken";
    assert_eq!(lines(5), ["a  b  c  d  e", "", "e  file  0B  now", message]);
    assert_eq!(lines(4), ["a  b  c  d  e", message]);
}
