//! Beside git itself, whose time no listing with marks can go under.

use std::fs;
use std::path::Path;

use crate::race::{Runner, race};
use crate::runners::{line, our_git_commands, ours, peer};
use crate::table::Table;
use crate::{fixtures, terminal};

pub fn run(table: &mut Table, root: &Path) {
    on_terminal(table, root);
    beside_eza(table, root);
    folder(table, root);
}

fn on_terminal(table: &mut Table, root: &Path) {
    const STATUS: &str = "git status --porcelain";
    let typed = terminal::typed(root);
    let (small, large) = (
        fixtures::repository(root, 50),
        fixtures::repository(root, 800),
    );
    for (case, dir, git, rounds, limit) in [
        ("terminal, root of 5,000 files", &small, STATUS, 300, 1.15),
        ("terminal, root of 80,000", &large, STATUS, 60, 1.05),
        (
            "terminal, 20 files in it",
            &large.join("dir4/few"),
            "git status --porcelain .",
            200,
            1.15,
        ),
    ] {
        let results = race(dir, rounds, [ours(&[]), line(git)].map(&typed));
        table.ratios(case, &results, &[(git, limit)]);
    }
}

fn beside_eza(table: &mut Table, root: &Path) {
    let top = fixtures::repository(root, 50);
    for (case, dir, limit) in [
        ("root of 5,000 files", top.clone(), 0.5),
        ("its subdirectory", top.join("dir0"), 0.28),
    ] {
        let calls = our_git_commands(root, &dir, &[]);
        let git = Runner::new(
            "git",
            "git",
            &Vec::from_iter(calls[0].iter().map(String::as_str)),
        );
        let results = race(&dir, 200, [ours(&[]), git, peer("eza -l --git")]);
        table.ratios(case, &results, &[("eza -l --git", limit)]);
        if dir == top {
            table.row(
                case,
                "ms more than our git command",
                results.beyond("git"),
                2.0,
            );
        }
    }
}

fn folder(table: &mut Table, root: &Path) {
    let (dir, list) = (fixtures::folder_of_repositories(root), root.join("calls"));
    let calls = our_git_commands(root, &dir, &["--repos"]);
    fs::write(&list, calls.concat().join("\0")).unwrap();
    let (words, cores) = (
        calls[0].len().to_string(),
        std::thread::available_parallelism().unwrap().to_string(),
    );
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
    let runners = [
        ours(&["--repos"]),
        Runner::new("xargs -P", "xargs", &xargs),
        peer("eza -l --git-repos"),
    ];
    table.ratios(
        "25 repositories, `--repos`",
        &race(&dir, 60, runners),
        &[("xargs -P", 1.15)],
    );
}
