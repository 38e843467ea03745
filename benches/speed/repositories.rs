//! Beside git itself, whose time no listing with marks can go under.

use std::fs;
use std::path::Path;

use crate::race::{Results, Runner, race};
use crate::runners::{EARLIER, WODILIST, earlier, line, our_git_commands, ours, peer};
use crate::table::Table;
use crate::{fixtures, terminal};

const STATUS: &str = "git status --porcelain";

pub fn run(table: &mut Table, root: &Path) {
    on_terminal(table, root);
    alias(table, root);
    beside_eza(table, root);
    base(table, root);
    paths(table, root);
    commit_times(table, root);
    folder(table, root);
    clones(table, root);
}

fn on_terminal(table: &mut Table, root: &Path) {
    let typed = terminal::typed(root);
    let small = fixtures::repository(root, 50);
    let large = fixtures::repository(root, 800);
    for (case, dir, git, rounds, limit) in [
        ("terminal, root of 5,000 files", &small, STATUS, 300, None),
        ("terminal, root of 80,000", &large, STATUS, 60, Some(1.05)),
        (
            "terminal, 20 files in it",
            &large.join("dir4/few"),
            "git status --porcelain .",
            200,
            Some(1.15),
        ),
    ] {
        let results = race(
            dir,
            rounds,
            [ours(&[]), earlier(&[]), line(git)].map(&typed),
        );
        table.ratios(case, &results, &[(git, limit), (EARLIER, Some(1.03))]);
    }
}

/// The alias writes the bytes of `ls` first, so the last name has arrived when that many have.
fn alias(table: &mut Table, root: &Path) {
    const LS: &str = "ls --color=auto";
    let typed = terminal::typed(root);
    let small = fixtures::repository(root, 50);
    let large = fixtures::repository(root, 800);
    for (place, dir, rounds) in [
        ("root of 5,000 files", &small, 300),
        ("root of 80,000", &large, 100),
        ("20 files in it", &large.join("dir4/few"), 200),
    ] {
        let names = typed(line(LS)).unwrap().bytes_on_terminal(dir);
        let until_last_name = |runner| Some(typed(runner)?.timed_until(names));
        let runners = [ours(&["--as-ls"]), line(LS)].map(until_last_name);
        let case = format!("the alias until the last name, {place}");
        table.ratios(&case, &race(dir, rounds, runners), &[(LS, Some(1.2))]);

        let runners = [ours(&["--as-ls"]), earlier(&["--as-ls"]), line(STATUS)].map(&typed);
        let case = format!("the alias until the prompt, {place}");
        table.ratios(
            &case,
            &race(dir, rounds, runners),
            &[(STATUS, None), (EARLIER, Some(1.03))],
        );
    }
}

fn beside_eza(table: &mut Table, root: &Path) {
    let top = fixtures::repository(root, 50);
    for (case, dir, limit) in [
        ("root of 5,000 files", top.clone(), None),
        ("its subdirectory", top.join("dir0"), Some(0.28)),
    ] {
        let calls = our_git_commands(root, &dir, &[]);
        let git = Runner::new(
            "git",
            "git",
            &calls[0].iter().map(String::as_str).collect::<Vec<_>>(),
        );
        let results = race(&dir, 200, [ours(&[]), git, peer("eza -l --git")]);
        table.ratios(case, &results, &[("eza -l --git", limit)]);
        if dir == top {
            table.row(
                case,
                "ms more than our git command",
                results.beyond("git"),
                None,
            );
        }
    }
}

fn base(table: &mut Table, root: &Path) {
    const DIFF: &str = "git diff --no-renames --name-status main...HEAD";
    for (directories, case, rounds) in [
        (50, "`--base`, 5,000 files", 200),
        (800, "`--base`, 80,000", 40),
    ] {
        let runners = [
            ours(&["--base"]),
            Runner::new("plain", WODILIST, &[]),
            line(DIFF),
        ];
        let results = race(
            &fixtures::repository_on_a_branch(root, directories),
            rounds,
            runners,
        );
        let millis = |label| results.get(label).unwrap().millis;
        let ratio = millis("wodilist") / millis("plain").max(millis(DIFF));
        table.row(
            case,
            "time over the slower of a plain listing and git's diff",
            ratio,
            Some(1.3),
        );
        table.note(case, &results);
    }
    let runners = [ours(&["--base"]), Runner::new("plain", WODILIST, &[])];
    table.ratios(
        "`--base`, 5,000 files, trunks that differ",
        &race(&fixtures::repository_with_two_trunks(root), 200, runners),
        &[("plain", Some(1.5))],
    );
}

fn paths(table: &mut Table, root: &Path) {
    const GIT: &str = "git --no-optional-locks status --porcelain --untracked-files=all";
    let measure = |files, are_tracked, rounds| {
        let dir = fixtures::changed_files(root, files, are_tracked);
        let results = race(&dir, rounds, [ours(&["dirty", "--paths"]), line(GIT)]);
        let kind = if are_tracked { "modified" } else { "untracked" };
        (format!("`dirty --paths`, {files} {kind} files"), results)
    };
    for are_tracked in [true, false] {
        let (case, results) = measure(100_000, are_tracked, 20);
        table.ratios(&case, &results, &[(GIT, Some(1.5))]);
        let (_, tenth) = measure(10_000, are_tracked, 5);
        let megabytes = |results: &Results| results.get("wodilist").unwrap().megabytes;
        table.row(&case, "peak MB", megabytes(&results), None);
        let growth = megabytes(&results) / megabytes(&tenth);
        table.row(&case, "memory over that for 10000", growth, Some(10.0));
    }
}

fn commit_times(table: &mut Table, root: &Path) {
    const EACH: &str = "a git log -1 for each entry";
    let dir = fixtures::repository_with_history(root);
    let calls = our_git_commands(root, &dir, &["--time=commit"]);
    let log = calls.iter().find(|call| call.contains(&"log".to_owned()));
    let log: Vec<_> = log.unwrap().iter().map(String::as_str).collect();
    let script = r#"for it in *; do git log -1 --first-parent --format=%ct -- "$it"; done"#;
    let runners = [
        ours(&["recent", "--time=commit"]),
        Runner::new("our git log", "git", &log),
        Runner::new(EACH, "sh", &["-c", script]),
    ];
    table.ratios(
        "`--time=commit`, 5,000 files and 3,000 commits",
        &race(&dir, 30, runners),
        &[("our git log", Some(1.2)), (EACH, None)],
    );
}

fn clones(table: &mut Table, root: &Path) {
    for (case, dir, limit) in [
        (
            "25 repositories without a remote",
            fixtures::folder_of_repositories(root),
            1.03,
        ),
        (
            "25 clean clones",
            fixtures::folder_of_clones(root, false),
            1.03,
        ),
        (
            "25 clones with branches and worktrees",
            fixtures::folder_of_clones(root, true),
            1.5,
        ),
    ] {
        let results = race(
            &dir,
            60,
            [
                ours(&["--repos"]),
                earlier(&["--repos"]),
                peer("eza -l --git-repos"),
            ],
        );
        table.ratios(
            case,
            &results,
            &[(EARLIER, Some(limit)), ("eza -l --git-repos", None)],
        );
    }
}

fn folder(table: &mut Table, root: &Path) {
    let dir = fixtures::folder_of_repositories(root);
    let list = root.join("calls");
    let calls = our_git_commands(root, &dir, &["--repos"]);
    fs::write(&list, calls.concat().join("\0")).unwrap();
    let words = calls[0].len().to_string();
    let cores = std::thread::available_parallelism().unwrap().to_string();
    let xargs = [
        "-0",
        "-a",
        list.to_str().unwrap(),
        "-n",
        &words,
        "-P",
        &cores,
        "git",
    ];
    let runners = [ours(&["--repos"]), Runner::new("xargs -P", "xargs", &xargs)];
    table.ratios(
        "25 repositories, `--repos`",
        &race(&dir, 60, runners),
        &[("xargs -P", Some(1.15))],
    );
}
