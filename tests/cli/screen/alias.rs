//! What the alias adds to the lines of `ls`, and when it shows the table instead.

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
    aged(&[("a", 30 * DAY), ("b", 2 * HOUR), ("c", 5 * MINUTE)])
}

const GRID_AND_ROWS: [&str; 4] = ["a  b  c", "", "c  file  0B  5m ago", "b  file  0B  2h ago"];

#[test]
fn the_newest_are_three_of_the_last_week_and_a_minute_clear_of_the_fourth() {
    for (ages, expected) in [
        (&[100, 200, 300, 400, 500][..], "a b c"),
        (&[100, 339, 340, 400], "a b"),
        (&[100, 100, 100], "a b c"),
        (&[100, 100, 100, 100], ""),
        (&[8 * DAY, 6 * DAY, -2 * DAY], "b"),
    ] {
        let names = ["a", "b", "c", "d", "e"].into_iter();
        let sandbox = aged(&Vec::from_iter(names.zip(ages.iter().copied())));
        sandbox.sh("mkdir target");
        let lines = shown(&sandbox, "", 24);
        let rows = lines.iter().skip(2).map(|it| &it[..1]);
        assert_eq!(Vec::from_iter(rows).join(" "), expected, "{ages:?}");
    }
}

#[test]
fn a_grid_that_fits_leaves_the_rows_its_spare_lines_and_one_that_scrolls_is_counted() {
    let sandbox = notebooks();
    for (height, lines) in [(5, 4), (4, 3), (3, 1), (2, 1)] {
        assert_eq!(shown(&sandbox, "", height), GRID_AND_ROWS[..lines]);
    }
    sandbox.sh("for n in $(seq 10) 12; do echo >long-numbered-name-$n; done");
    sandbox.aged_throughout("long*", 30 * DAY);
    let lines = shown(&sandbox, "", 10);
    assert_eq!(lines[lines.len() - 1], "14 entries");
    assert!(lines[lines.len() - 2].ends_with("1 missing: 11"));
}

#[test]
fn broken_links_are_named_unless_there_is_a_sort_flag_or_another_format() {
    let sandbox = Sandbox::with("ln -s absent lost");
    sandbox.aged("lost", 30 * DAY);
    assert_eq!(shown(&sandbox, "", 24), ["lost", "broken link: lost"]);
    for args in ["-t", "-r", "-C", "--no-footer"] {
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
fn in_a_repository_it_is_the_lines_of_ls_where_there_are_no_marks_to_show() {
    let sandbox = Sandbox::repository("echo out > .gitignore; mkdir src; touch src/a src/b");
    sandbox.sh("mkdir new out; touch new/a new/b out/a out/b");
    sandbox.aged_throughout("*", 30 * DAY);
    sandbox.config("defaults = ['--base', '--branch']\ngit.timeout = '2min'");
    assert_eq!(
        shown(&sandbox, "src", 24)[..2],
        ["on main", "  a  file  0B  1mo ago"]
    );
    assert_eq!(
        shown(&sandbox, "new", 24),
        ["a  b", "this directory is untracked as a whole"]
    );
    for args in ["out", "--no-git src"] {
        assert_eq!(shown(&sandbox, args, 24), ["a  b"], "{args}");
    }
}

#[test]
fn in_a_repository_a_sorted_table_that_is_too_tall_is_the_grid_of_ls() {
    let sandbox = Sandbox::repository("touch a b c d gone");
    sandbox.sh("echo 1 > c; rm gone");
    assert_eq!(shown(&sandbox, "-S", 24)[0], "M c     file  2B  now");
    assert_eq!(
        shown(&sandbox, "-S", 4),
        ["c  a  b  d", "5 entries: M c, D gone"]
    );
    assert_eq!(shown(&sandbox, "-ra", 4)[0], "d  c  b  a  .git  ..  .");
}

#[test]
fn named_files_get_no_rows_and_no_line_from_a_default() {
    assert_eq!(shown(&notebooks(), "b c", 24), ["b  c"]);

    let sandbox = Sandbox::repository("touch f");
    sandbox.sh("git switch -qc topic; echo 1 > f; git commit -qam edit");
    sandbox.config("defaults = ['--base', '--branch']\ngit.timeout = '2min'");
    assert_eq!(shown(&sandbox, "f", 24), ["m f  file  2B  now"]);
    assert_eq!(shown(&sandbox, "--base --branch f", 24).len(), 3);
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
