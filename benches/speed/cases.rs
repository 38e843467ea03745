//! What is compared with what, and the ratio that each comparison must stay under.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use crate::race::{Results, Runner, median, on_path, race};
use crate::{fixtures, floor};

const WODILIST: &str = env!("CARGO_BIN_EXE_wodilist");

pub fn run(root: &Path) {
    for peer in ["eza", "lsd"]
        .into_iter()
        .filter(|peer| on_path(peer.as_ref()).is_none())
    {
        println!("{peer} is not on PATH and is left out; `cargo install --locked {peer}` adds it.");
    }
    let mut table = Table::default();
    println!("| case | measure | got | limit | |\n| --- | --- | --- | --- | --- |");
    in_process(&mut table, &fixtures::flat(root, 200));
    flat_directories(&mut table, root);
    formats(&mut table, &fixtures::flat(root, 100_000));
    repository(&mut table, root);
    scaling(&mut table, root);
    println!(
        "\n| case | median times in ms |\n| --- | --- |\n{}",
        table.times
    );
}

fn in_process(table: &mut Table, dir: &Path) {
    let env = wodilist::Environment::capture();
    let list = |_| {
        let (start, args) = (Instant::now(), vec!["--no-config".into(), dir.into()]);
        let exit = wodilist::run(args, &env, &mut Vec::new(), &mut std::io::stderr());
        assert_eq!(exit, wodilist::Exit::Success);
        start.elapsed().as_secs_f64() * 1e3
    };
    table.row(
        "200 entries",
        "ms to scan, score and format",
        median((0..500).map(list).collect()),
        50.0,
    );
}

fn flat_directories(table: &mut Table, root: &Path) {
    for (entries, case, rounds, limits) in [
        (200, "200 entries", 500, &[("ls -l", 0.6), ("ls", 1.1)][..]),
        (10_000, "10,000", 60, &[("ls -l", 0.25), ("ls", 1.2)]),
        (
            100_000,
            "100,000",
            15,
            &[("ls -l", 0.25), ("ls", 1.0), ("floor", 1.5)],
        ),
    ] {
        let peers = ["ls", "ls -l", "eza -l", "lsd -l"].map(peer);
        let results = race(
            &fixtures::flat(root, entries),
            rounds,
            [ours(), floor()].into_iter().chain(peers),
        );
        table.ratios(case, &results, limits);
        if let (100_000, Some(ours), Some(ls)) =
            (entries, results.get("wodilist"), results.get("ls -l"))
        {
            let measure = format!(
                "peak memory, {:.0} MB over `ls -l`'s {:.0}",
                ours.megabytes, ls.megabytes
            );
            table.row(case, &measure, ours.megabytes / ls.megabytes, 1.0);
        }
    }
}

fn formats(table: &mut Table, dir: &Path) {
    const FLAGS: [&str; 4] = ["--raw", "--json", "-l", "--color"];
    let dircolors = Command::new("dircolors")
        .arg("-b")
        .env("TERM", "xterm-256color")
        .output()
        .unwrap();
    let colors = String::from_utf8(dircolors.stdout).unwrap();
    let with_flag = |flag| {
        let mut runner = Runner::new(flag, WODILIST, &[flag])?;
        runner.command.env("LS_COLORS", colors.split('\'').nth(1)?);
        Some(runner)
    };
    let results = race(dir, 21, [ours()].into_iter().chain(FLAGS.map(with_flag)));
    for flag in FLAGS {
        let ratio = results.get(flag).unwrap().millis / results.get("wodilist").unwrap().millis;
        table.row("100,000", &format!("`{flag}` over the table"), ratio, 1.5);
    }
    table.note("100,000, by format", &results);
}

fn repository(table: &mut Table, root: &Path) {
    let top = fixtures::repository(root);
    for (case, dir, limit) in [
        ("repository root", top.clone(), 0.5),
        ("its subdirectory", top.join("dir0"), 0.28),
    ] {
        let results = race(
            &dir,
            200,
            [ours(), our_git_command(root, &dir), peer("eza -l --git")],
        );
        table.ratios(case, &results, &[("eza -l --git", limit)]);
        if dir == top {
            let extra =
                results.get("wodilist").unwrap().millis - results.get("git").unwrap().millis;
            table.row(case, "ms more than our git command", extra, 2.0);
        }
    }
}

fn scaling(table: &mut Table, root: &Path) {
    let (small, large) = (
        fixtures::flat(root, 100_000),
        fixtures::flat(root, 1_000_000),
    );
    let in_large =
        |runner: Option<Runner>, label| runner.map(|runner| runner.elsewhere(label, &large));
    let results = race(
        &small,
        9,
        [
            ours(),
            floor(),
            in_large(ours(), "wodilist 1M"),
            in_large(floor(), "floor 1M"),
        ],
    );
    let (small, large) = (
        results.get("wodilist").unwrap(),
        results.get("wodilist 1M").unwrap(),
    );
    table.row(
        "1,000,000",
        "time per entry over that at 100,000",
        large.millis / small.millis / 10.0,
        1.3,
    );
    table.row(
        "1,000,000",
        "memory per entry, likewise",
        large.megabytes / small.megabytes / 10.0,
        1.3,
    );
    table.note("100,000 and 1,000,000", &results);
}

fn ours() -> Option<Runner> {
    Runner::new("wodilist", WODILIST, &[])
}

fn floor() -> Option<Runner> {
    Runner::new("floor", std::env::current_exe().ok()?, &[floor::FLAG])
}

/// With no operand and no terminal, eza would read its operands from stdin.
fn peer(line: &'static str) -> Option<Runner> {
    let words: Vec<_> = line.split(' ').chain(["."]).collect();
    Runner::new(line, words[0], &words[1..])
}

/// Learns the command from a stand-in for git that writes down its arguments.
fn our_git_command(root: &Path, dir: &Path) -> Option<Runner> {
    let spy = root.join("git");
    fs::write(&spy, "#!/bin/sh\nprintf '%s\\n' \"$@\" > \"$0.args\"\n").ok()?;
    fs::set_permissions(&spy, fs::Permissions::from_mode(0o755)).ok()?;
    ours()?
        .command
        .env("PATH", root)
        .current_dir(dir)
        .output()
        .ok()?;
    let args = fs::read_to_string(spy.with_extension("args")).ok()?;
    Runner::new("git", "git", &args.lines().collect::<Vec<_>>())
}

#[derive(Default)]
struct Table {
    times: String,
}

impl Table {
    fn row(&self, case: &str, measure: &str, got: f64, limit: f64) {
        println!(
            "| {case} | {measure} | {got:.2} | {limit} | {} |",
            if got <= limit { "met" } else { "MISSED" }
        );
    }

    fn ratios(&mut self, case: &str, results: &Results, limits: &[(&str, f64)]) {
        for &(peer, limit) in limits {
            if let Some((ours, theirs)) = results.get("wodilist").zip(results.get(peer)) {
                self.row(
                    case,
                    &format!("time over `{peer}`"),
                    ours.millis / theirs.millis,
                    limit,
                );
            }
        }
        self.note(case, results);
    }

    fn note(&mut self, case: &str, results: &Results) {
        self.times += &format!("| {case} | {} |\n", results.times());
    }
}
