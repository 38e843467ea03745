//! Watches the git processes that a listing starts.

use std::process::Command;

use rustix::process::{Pid, Signal};

use super::{Run, Sandbox, eventually, on_path, skip};

/// The arguments of each git process that a listing starts, git's own children included.
pub fn calls(sandbox: &Sandbox, args: &str) -> Vec<String> {
    let log = sandbox.path("../home/trace");
    let _ = std::fs::remove_file(&log);
    sandbox
        .wodilist(args)
        .env("GIT_TRACE2", &log)
        .env("GIT_TRACE2_BRIEF", "1")
        .run()
        .ok();
    let log = std::fs::read_to_string(log).unwrap_or_default();
    log.lines()
        .filter(|line| line.starts_with("start "))
        .map(str::to_owned)
        .collect()
}

/// Of those whose ids are in `~/pids`.
pub fn assert_no_git_is_left(sandbox: &Sandbox) {
    for pid in std::fs::read_to_string(sandbox.path("../home/pids"))
        .unwrap()
        .split_whitespace()
    {
        // An orphan can linger as a zombie where nothing reaps it.
        eventually("git ends", || {
            let is_zombie = std::fs::read_to_string(format!("/proc/{pid}/stat"))
                .is_ok_and(|stat| stat.contains(") Z"));
            is_zombie
                || rustix::process::test_kill_process(Pid::from_raw(pid.parse().unwrap()).unwrap())
                    .is_err()
        });
    }
}

/// The test runner may itself have been started with Ctrl-C ignored, which is inherited.
pub fn ignores(signal: Signal) -> bool {
    let script = format!("kill -{} $$", signal.as_raw());
    let is_ignored = Command::new("sh")
        .args(["-c", &script])
        .status()
        .unwrap()
        .success();
    if is_ignored {
        skip("this signal is ignored here");
    }
    is_ignored
}

/// Puts a git on `PATH` that runs `prelude` and then becomes the real one.
pub fn wrap_git(sandbox: &Sandbox, prelude: &str) {
    let git = on_path("git").unwrap();
    sandbox.program(
        "git",
        &format!("{prelude}\nexec '{}' \"$@\"", git.display()),
    );
}
