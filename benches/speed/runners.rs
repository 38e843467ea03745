//! The programs that race.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use crate::floor;
use crate::race::Runner;

pub const WODILIST: &str = env!("CARGO_BIN_EXE_wodilist");
pub const EARLIER: &str = "the earlier release";

pub fn ours(args: &[&str]) -> Option<Runner> {
    Runner::new("wodilist", WODILIST, args)
}

/// `WODILIST_BEFORE` names the binary of an earlier release to compare with.
pub fn earlier(args: &[&str]) -> Option<Runner> {
    Runner::new(EARLIER, std::env::var_os("WODILIST_BEFORE")?, args)
}

pub fn floor() -> Option<Runner> {
    Runner::new("floor", std::env::current_exe().ok()?, &[floor::FLAG])
}

pub fn line(line: &'static str) -> Option<Runner> {
    let words: Vec<_> = line.split(' ').collect();
    Runner::new(line, words[0], &words[1..])
}

/// With no operand and no terminal, eza would read its operands from stdin.
pub fn peer(line: &'static str) -> Option<Runner> {
    let words: Vec<_> = line.split(' ').chain(["."]).collect();
    Runner::new(line, words[0], &words[1..])
}

pub fn ls_colors() -> String {
    let mut dircolors = Command::new("dircolors");
    let script = dircolors.arg("-b").env("TERM", "xterm-256color").output();
    let script = String::from_utf8(script.unwrap().stdout).unwrap();
    script.split('\'').nth(1).unwrap().to_owned()
}

/// The arguments of each git that wodilist runs in `dir`, learnt from a stand-in.
pub fn our_git_commands(root: &Path, dir: &Path, args: &[&str]) -> Vec<Vec<String>> {
    let spy = root.join("git");
    let log = root.join("git.args");
    fs::write(&spy, "#!/bin/sh\nIFS='|'; echo \"$*\" >> \"$0.args\"\n").unwrap();
    fs::set_permissions(&spy, fs::Permissions::from_mode(0o755)).unwrap();
    fs::write(&log, "").unwrap();
    let mut command = ours(args).unwrap().command;
    command.env("PATH", root).current_dir(dir).output().unwrap();
    let calls = fs::read_to_string(log).unwrap();
    calls
        .lines()
        .map(|call| call.split('|').map(str::to_owned).collect())
        .collect()
}
