//! What the alias adds to the lines of `ls`, and when it shows the table instead.

use crate::support::processes::wrap_git;
use crate::support::{DAY, HOUR, MINUTE, OnTerminal, Sandbox};

fn shown(sandbox: &Sandbox, args: &str, height: u16) -> Vec<String> {
    let mut command = sandbox.wodilist(&format!("--as-ls {args}"));
    command.on_terminal(40, height).lines()
}

fn aged(ages: &[(&str, i64)]) -> Sandbox {
    let sandbox = Sandbox::new();
    for &(name, age) in ages {
        sandbox.write(name, "");
        sandbox.aged(name, age);
    }
    sandbox
}

fn notebooks() -> Sandbox {
    let old = 30 * DAY;
    aged(&[
        ("a", old),
        ("b", 2 * HOUR),
        ("c", 5 * MINUTE),
        ("d", old),
        ("e", old),
    ])
}

const GRID_AND_ROWS: [&str; 4] = [
    "a  b  c  d  e",
    "",
    "c  file  0B  5m ago",
    "b  file  0B  2h ago",
];

#[test]
fn the_newest_are_three_of_the_last_day_and_a_minute_clear_of_the_fourth() {
    for (ages, expected) in [
        ([100, 200, 300, 400, 500], "a b c"),
        ([100, 339, 340, 400, DAY], "a b"),
        ([100, 100, 100, DAY, DAY], "a b c"),
        ([100, 100, 100, 100, DAY], ""),
        ([2 * DAY, 23 * HOUR, -2 * DAY, DAY, DAY], "b"),
    ] {
        let names = ["a", "b", "c", "d", "e"].into_iter();
        let sandbox = aged(&names.zip(ages).collect::<Vec<_>>());
        sandbox.sh("mkdir target fresh");
        let lines = shown(&sandbox, "", 24);
        let rows = lines.iter().skip(2).map(|row| &row[..1]);
        assert_eq!(rows.collect::<Vec<_>>().join(" "), expected, "{ages:?}");
    }
}

#[test]
fn a_grid_that_fits_leaves_the_rows_its_spare_lines_and_one_that_scrolls_half_the_screen() {
    let sandbox = notebooks();
    for (height, lines) in [(5, 4), (4, 3), (3, 1), (2, 1)] {
        assert_eq!(shown(&sandbox, "", height), GRID_AND_ROWS[..lines]);
    }
    sandbox.sh("for n in $(seq 10) 12; do echo >long-numbered-name-$n; done");
    sandbox.aged_throughout("long*", 30 * DAY);
    let lines = shown(&sandbox, "", 10);
    assert_eq!(
        lines[lines.len() - 1],
        "long-numbered-name-*: 1 missing: 11"
    );
}

#[test]
fn a_broken_link_is_no_news() {
    let sandbox = Sandbox::with("ln -s absent lost");
    for args in ["", "-t", "-r", "-C", "--no-footer"] {
        assert_eq!(shown(&sandbox, args, 24), ["lost"], "{args}");
    }
}

#[test]
fn the_table_comes_with_whatever_needs_it() {
    let sandbox = notebooks();
    let flags = "--table --why --count --repos --branch --top=3 --sort=kind --time=activity recent";
    for args in flags.split(' ') {
        assert!(shown(&sandbox, args, 24)[0].starts_with("c  "), "{args}");
    }
    for args in [
        "--base",
        "--no-git",
        "--no-noise",
        "--since=1y",
        "--only=files",
    ] {
        assert_eq!(shown(&sandbox, args, 24), GRID_AND_ROWS, "{args}");
    }
    sandbox.config("defaults = ['--branch', '--sort=relevance']");
    assert_eq!(shown(&sandbox, "", 24), GRID_AND_ROWS);
    sandbox.config("defaults = ['--table']");
    assert_eq!(shown(&sandbox, "", 24)[0], "c  file  0B   5m ago");
}

#[test]
fn a_default_branch_line_comes_last_and_only_where_git_tracks_the_directory() {
    let sandbox = Sandbox::repository("echo out > .gitignore; mkdir src; touch src/a src/b");
    sandbox.sh("mkdir new out; touch new/a new/b out/a out/b");
    sandbox.aged_throughout("*", 30 * DAY);
    sandbox.config("defaults = ['--base', '--branch']\ngit.timeout = '2min'");
    assert_eq!(shown(&sandbox, "src", 24), ["a  b", "", "on main"]);
    assert_eq!(
        shown(&sandbox, "new", 24),
        ["a  b", "", "this directory is untracked as a whole"]
    );
    for args in ["out", "--no-git src"] {
        assert_eq!(shown(&sandbox, args, 24), ["a  b"], "{args}");
    }
}

#[test]
fn changes_follow_the_names_and_the_branch_comes_last() {
    let sandbox = Sandbox::repository("mkdir src; touch src/db.rs old.rs .gitignore");
    sandbox.sh("echo 1 | tee src/db.rs .gitignore; rm old.rs; touch todo.md; git bisect start");
    sandbox.config("defaults = ['--base', '--branch']\ngit.timeout = '2min'");
    assert_eq!(
        shown(&sandbox, "", 24),
        [
            "src  todo.md",
            "",
            "M src/     dir    -  now  db.rs",
            "D old.rs",
            "? todo.md  file  0B  now",
            "hidden (-a): M .gitignore",
            "on main, bisect in progress",
        ]
    );
}

#[test]
fn a_sort_flag_another_format_and_other_operands_run_no_git() {
    let sandbox = Sandbox::repository("mkdir d; touch a b d/c");
    sandbox.sh("echo 1 | tee b d/c");
    sandbox.config("defaults = ['--base', '--branch']\ngit.timeout = '2min'");
    wrap_git(&sandbox, "touch ~/git-ran");
    for (args, expected) in [
        ("-r", &["d  b  a"][..]),
        ("-X", &["a  b  d"]),
        ("-C", &["a  b  d"]),
        ("-1", &["a", "b", "d"]),
        ("-d", &["."]),
        ("b", &["b"]),
        ("a b", &["a  b"]),
        ("b d", &["b", "", "d:", "c"]),
    ] {
        assert_eq!(shown(&sandbox, args, 24), expected, "{args}");
        assert!(!sandbox.path("../home/git-ran").exists(), "{args}");
    }
    shown(&sandbox, "d", 24);
    assert!(sandbox.path("../home/git-ran").exists());
}

#[test]
fn no_noise_waits_for_git_to_choose_the_names() {
    let sandbox = Sandbox::repository("echo out > .gitignore; touch a out");
    sandbox.sh("touch new");
    assert_eq!(
        shown(&sandbox, "--no-noise", 24),
        ["a  new", "", "? new  file  0B  now"]
    );
    assert_eq!(shown(&sandbox, "--no-noise -r", 24), ["new  a"]);
}

#[test]
fn the_long_format_has_marks_only_if_some_line_has_one_and_dims_nothing() {
    let sandbox = Sandbox::repository("echo out > .gitignore; touch a out");
    let long = || sandbox.wodilist("--as-ls -l").on_terminal(80, 24);
    assert!(long().lines()[1].starts_with("-rw"));
    sandbox.sh("echo 1 > a");
    let screen = long();
    assert!(screen.lines()[1].starts_with("M -rw"));
    assert!(screen.lines()[2].starts_with("  -rw"));
    assert!(!screen.cell_of("out").dim());
}

#[test]
fn named_files_get_no_line_from_a_default() {
    let sandbox = Sandbox::repository("touch f");
    sandbox.sh("git switch -qc topic; echo 1 > f; git commit -qam edit");
    sandbox.config("defaults = ['--base', '--branch']\ngit.timeout = '2min'");
    assert_eq!(shown(&sandbox, "f", 24), ["f"]);
    assert_eq!(shown(&sandbox, "--table f", 24), ["m f  file  2B  now"]);
    assert_eq!(shown(&sandbox, "--base --branch f", 24).len(), 3);
}

#[test]
fn a_folder_of_repositories_gets_the_line_of_ls() {
    let sandbox = Sandbox::with("git init -q a; git init -q b");
    assert_eq!(shown(&sandbox, "", 24), ["a  b"]);
    assert_eq!(shown(&sandbox, "-go", 24).len(), 3);
}

#[cfg(target_os = "linux")]
#[test]
fn nothing_is_added_in_the_directories_of_the_kernel() {
    let sandbox = Sandbox::with("ln -s /proc/sys/kernel link");
    for dir in ["/proc/sys/kernel", "link", "/sys/kernel"] {
        assert_eq!(
            shown(&sandbox, dir, 5),
            shown(&sandbox, &format!("-C {dir}"), 5)
        );
    }
}
