//! The lines of numbered series, and the long series that leave the grid.

use crate::support::{DAY, HOUR, MINUTE, OnTerminal, Sandbox, squeezed};

/// With single spaces.
fn shown(sandbox: &Sandbox, args: &str) -> Vec<String> {
    let lines = sandbox.wodilist(args).on_terminal(200, 24).lines();
    lines.iter().map(squeezed).collect()
}

/// The line of each series. On this screen ten rows are too tall, so every series gets one, and the
/// grid does not scroll.
pub fn notes(sandbox: &Sandbox, args: &str) -> Vec<String> {
    let mut lines = sandbox.wodilist(args).on_terminal(2000, 10).lines();
    lines.retain(|line| line.contains('*'));
    lines
}

/// Files of one byte, and directories where a name ends in a slash.
fn old(names: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    for name in sandbox
        .sh(&format!("bash -c 'echo {names}'"))
        .split_whitespace()
    {
        match name.strip_suffix('/') {
            Some(dir) => std::fs::create_dir(sandbox.path(dir)).unwrap(),
            None => sandbox.write(name, "x"),
        }
        sandbox.dated(name, sandbox.now - 40 * DAY, 0);
    }
    sandbox
}

fn checkpoints(count: i64) -> Sandbox {
    let sandbox = Sandbox::with("touch train.log metrics.csv best.pt");
    for number in (0..=count).filter(|&number| number != 45) {
        let name = format!("ckpt_{number}.pt");
        sandbox.sized(&name, 1 << 20);
        sandbox.aged(&name, 2 * MINUTE + (count - number) * 30);
    }
    sandbox.aged("metrics.csv", 15 * MINUTE);
    sandbox.aged("best.pt", HOUR);
    sandbox
}

#[test]
fn a_series_of_a_thousand_leaves_the_grid_and_a_shorter_one_stays() {
    for args in ["--as-ls", ""] {
        assert_eq!(
            shown(&checkpoints(1000), args),
            [
                "best.pt metrics.csv train.log",
                "",
                "train.log file 0B now",
                "ckpt_1000.pt file 1.0M 2m ago",
                "metrics.csv file 0B 15m ago",
                "ckpt_*.pt: 1 missing: 45 (0 to 1000), 1,000 files, 1000M in all",
                "1,003 entries; 1,000 not named (--table shows every name)",
            ]
        );
    }
    let lines = shown(&checkpoints(999), "--as-ls");
    assert_eq!(lines.concat().matches("ckpt_").count(), 999 + 2);
    assert!(lines[lines.len() - 1].ends_with("1 missing: 45 (0 to 999), 999 files, 999M in all"));
}

#[test]
fn only_a_plain_listing_of_one_directory_folds() {
    let sandbox = old("f{1..1000}");
    let named = sandbox.sh("echo *");
    for args in [
        "--table",
        "--match f",
        "-l",
        "-1",
        "-C",
        "-t",
        "--raw",
        ". .",
        &named,
    ] {
        let bytes = sandbox
            .wodilist(&format!("--as-ls {args}"))
            .bytes_on_terminal(80, 24);
        let text = String::from_utf8(bytes).unwrap();
        assert!(text.contains("f123") && !text.contains('*'), "{args}");
    }
    assert_eq!(sandbox.list("").lines().count(), 1000);
    let quiet = shown(&sandbox, "--as-ls --no-footer");
    assert!(quiet[1].ends_with("1,000 not named (--table shows every name)"));
}

#[test]
fn a_series_is_ten_names_and_a_quarter_with_at_most_three_groups() {
    for (names, expected) in [
        ("f{1..9}", &[][..]),
        ("f{1..10} {a..c}{a..j}", &["f*: 1 to 10, no gaps"]),
        ("f{1..10} {a..c}{a..j} z", &[]),
        (
            "s{1..5}_R{1,2}.fq",
            &["s*_R1.fq: 1 to 5, no gaps", "s*_R2.fq: 1 to 5, no gaps"],
        ),
        ("v{1..4}.{1..10}", &[]),
        ("lr0.{1,01,001}_bs{16,32,64}_seed{0..4}/", &[]),
        (
            "db-2026-{08..12}-{01..28}.gz",
            &[
                "db-*.gz: 10 missing: 2026-08-29 to 2026-08-31, 2026-09-29, 2026-09-30, 2026-10-29 to 2026-10-31, … (2026-08-01 to 2026-12-28)",
            ],
        ),
        (
            "sub-{01..12}/ sub-14/",
            &["sub-*/: 1 missing: 13 (01 to 14)"],
        ),
        (
            "scan_20250314_{01..10}.tif",
            &["scan_20250314_*.tif: 01 to 10, no gaps"],
        ),
        ("f{1..10} f007", &["f*: 1 to 10"]),
        ("f{10..20}0000000000000000000", &[]),
    ] {
        assert_eq!(notes(&old(names), ""), expected, "{names}");
    }
}

#[test]
fn a_number_that_another_entry_has_is_not_missing() {
    let card = old("IMG_00{01..09}.JPG IMG_00{12..20}.JPG MVI_0010.MOV notes11.txt");
    assert_eq!(
        notes(&card, ""),
        ["IMG_*.JPG: 1 missing: 0011 (0001 to 0020)"]
    );
    assert_eq!(
        notes(&card, "-I *0005* --hide *.MOV"),
        ["IMG_*.JPG: 1 missing: 0011 (0001 to 0020)"]
    );
    let run = old("c{1..3}.pt c{5..12}.pt demo.mp4");
    assert_eq!(notes(&run, ""), ["c*.pt: 1 missing: 4 (1 to 12)"]);
}

#[test]
fn in_a_repository_a_member_with_a_change_of_its_own_is_named() {
    let sandbox = old("f{1..1001}");
    sandbox.sh("git init -q; git add .; git commit -qm all; echo 1 >f7; rm f9; seq -f new%g 1000 | xargs -n1000 truncate -s1");
    sandbox.aged_throughout("f7 new*", 40 * DAY);
    assert_eq!(
        shown(&sandbox, ""),
        [
            "M f7 D f9",
            "",
            "M f7 file 2B 1mo ago",
            "D f9 file - -",
            "f*: 1 missing: 9 (1 to 1001), 1,000 files, 1001B in all",
            "? new*: 1 to 1000, no gaps, 1,000 files, 1000B in all",
            "1,002 of 2,001 entries have changes; 1,999 not named (--table shows every name)",
        ]
    );
}

#[test]
fn no_conflict_leaves_the_grid_even_if_every_member_has_one() {
    let sandbox = Sandbox::repository("touch $(seq -f f%g 1000)");
    sandbox.sh(
        "git switch -qc side; echo 1 | tee f*; git commit -qam side; git switch -q main; \
         echo 2 | tee f*; git commit -qam main; git merge side || true",
    );
    let lines = shown(&sandbox, "");
    let grid = lines.split(String::is_empty).next().unwrap();
    assert_eq!(grid.join(" ").matches("C f").count(), 1000);
}

#[test]
fn the_long_format_of_the_alias_names_only_a_series_with_a_fault() {
    let sandbox = old("a{1..10} b{1..10} b12");
    let lines = shown(&sandbox, "--as-ls -lt --time-style=relative");
    assert_eq!(lines[22..], ["b*: 1 missing: 11 (1 to 12)"]);
}

#[test]
fn a_member_that_a_filter_hides_is_not_missing() {
    let shards = old("part-{01..14}-of-14.bin");
    shards.aged("part-14-of-14.bin", 90 * DAY);
    for filter in ["-I part-03*", "--since 60d"] {
        assert_eq!(
            notes(&shards, filter),
            ["part-*-of-14.bin: 01 to 14, no gaps"]
        );
    }
}

#[test]
fn among_several_directories_each_has_its_own_line() {
    let sandbox = old("a/ b/ a/f{1..10} a/f12 b/g");
    let lines = shown(&sandbox, "a b");
    assert_eq!(lines[12..15], ["a/f*: 1 missing: 11 (1 to 12)", "", "b:"]);
}

#[test]
fn the_dot_entries_are_not_counted() {
    let lines = shown(&old("f{1..1000}"), "--as-ls -a");
    assert!(lines[lines.len() - 1].starts_with("1,000 entries; "));
}
