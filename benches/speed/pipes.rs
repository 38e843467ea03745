//! Into a pipe and in the C locale, as a script runs it.

use std::path::Path;
use std::time::Instant;

use crate::fixtures;
use crate::race::{Runner, median, race};
use crate::runners::{EARLIER, WODILIST, earlier, floor, line, ls_colors, ours, peer};
use crate::table::Table;

pub fn run(table: &mut Table, root: &Path) {
    in_process(table, &fixtures::flat(root, 200));
    flat_directories(table, root);
    formats(table, &fixtures::flat(root, 100_000));
    as_ls(table, root);
    scaling(table, root);
}

fn as_ls(table: &mut Table, root: &Path) {
    let results = race(
        &fixtures::flat(root, 100_000),
        15,
        [ours(&["-l"]), line("ls -l")],
    );
    table.ratios("100,000, `-l`", &results, &[("ls -l", None)]);
    let results = race(
        &fixtures::flat(root, 200),
        500,
        [ours(&["--as-ls"]), line("ls")],
    );
    table.row(
        "200 entries, `--as-ls`",
        "ms beyond `ls`",
        results.beyond("ls"),
        Some(1.0),
    );
    table.note("200 entries, `--as-ls`", &results);
}

fn in_process(table: &mut Table, dir: &Path) {
    let env = wodilist::Environment::capture();
    let list = |_| {
        let start = Instant::now();
        let args = vec!["--no-config".into(), dir.into()];
        let exit = wodilist::run(args, &env, &mut Vec::new(), &mut std::io::stderr());
        assert_eq!(exit, wodilist::Exit::Success);
        start.elapsed().as_secs_f64() * 1e3
    };
    table.row(
        "200 entries",
        "ms to scan, score and format",
        median((0..500).map(list).collect()),
        Some(50.0),
    );
}

fn flat_directories(table: &mut Table, root: &Path) {
    for (entries, case, rounds) in [
        (200, "200 entries", 500),
        (10_000, "10,000", 60),
        (100_000, "100,000", 15),
    ] {
        let peers = ["ls", "ls -l", "eza -l", "lsd -l"].map(peer);
        let results = race(
            &fixtures::flat(root, entries),
            rounds,
            [ours(&[]), earlier(&[]), floor()].into_iter().chain(peers),
        );
        table.ratios(
            case,
            &results,
            &["ls -l", "ls", "floor", EARLIER].map(|peer| (peer, None)),
        );
        if let (100_000, Some(ours), Some(ls)) =
            (entries, results.get("wodilist"), results.get("ls -l"))
        {
            let measure = format!(
                "peak memory, {:.0} MB over `ls -l`'s {:.0}",
                ours.megabytes, ls.megabytes
            );
            table.row(case, &measure, ours.megabytes / ls.megabytes, Some(1.0));
        }
    }
}

fn formats(table: &mut Table, dir: &Path) {
    const FLAGS: [&str; 3] = ["--raw", "--json", "--color"];
    let with_flag = |flag| {
        let mut runner = Runner::new(flag, WODILIST, &[flag])?;
        runner.command.env("LS_COLORS", ls_colors());
        Some(runner)
    };
    let results = race(dir, 21, [ours(&[])].into_iter().chain(FLAGS.map(with_flag)));
    for flag in FLAGS {
        let ratio = results.get(flag).unwrap().millis / results.get("wodilist").unwrap().millis;
        table.row(
            "100,000",
            &format!("`{flag}` over the table"),
            ratio,
            Some(1.5),
        );
    }
    table.note("100,000, by format", &results);
}

fn scaling(table: &mut Table, root: &Path) {
    let small = fixtures::flat(root, 100_000);
    let large = fixtures::flat(root, 1_000_000);
    let in_large =
        |runner: Option<Runner>, label| runner.map(|runner| runner.elsewhere(label, &large));
    let results = race(
        &small,
        9,
        [
            ours(&[]),
            floor(),
            in_large(ours(&[]), "wodilist 1M"),
            in_large(floor(), "floor 1M"),
        ],
    );
    let small = results.get("wodilist").unwrap();
    let large = results.get("wodilist 1M").unwrap();
    table.row(
        "1,000,000",
        "time per entry over that at 100,000",
        large.millis / small.millis / 10.0,
        Some(1.3),
    );
    table.row(
        "1,000,000",
        "memory per entry, likewise",
        large.megabytes / small.megabytes / 10.0,
        Some(1.3),
    );
    table.note("100,000 and 1,000,000", &results);
}
