//! What a terminal shows of a listing that is too tall for it.

use crate::support::{DAY, OnTerminal, Sandbox};

fn shown(sandbox: &Sandbox, args: &str, width: u16, height: u16) -> Vec<String> {
    sandbox.wodilist(args).on_terminal(width, height).lines()
}

/// Old sources `f1` to `f12`, fresh build files, and three edits.
fn project() -> Sandbox {
    let sandbox = Sandbox::repository(
        "mkdir src doc; echo '*.o' > .gitignore; touch src/a doc/a Makefile $(seq -f f%g 12)",
    );
    sandbox.aged_throughout("*", 40 * DAY);
    sandbox.sh("touch a.o b.o; echo 1 | tee src/a f7 f9; git add f9");
    sandbox
}

fn mid_merge() -> Sandbox {
    let sandbox = Sandbox::repository("mkdir src; touch lock src/z $(seq -f src/%g 5)");
    sandbox.sh(
        "git checkout -qb side; echo 1 | tee lock src/*; git commit -qam side; git checkout -q main; \
         echo 2 > src/z; git commit -qam main; git merge side || true",
    );
    sandbox
}

#[test]
fn the_noise_comes_first_then_the_grid_then_the_focus() {
    assert_eq!(
        shown(&project(), "", 50, 12),
        [
            "a.o  b.o",
            "",
            "  f1    f3    f5  M f7  M f9     f11    Makefile",
            "  f2    f4    f6    f8    f10    f12",
            "",
            "  doc/  M src/",
            "",
            "M src/      dir    -      now  a",
            "M f7        file  2B      now",
            "M f9        file  2B      now  staged",
            "  Makefile  file  0B  1mo ago",
            "f*: 1 to 12, no gaps, 12 files, 4B in all",
            "3 of 17 entries have changes, 2 ignored",
        ]
    );
}

#[test]
fn a_grid_that_threads_share_has_each_name_once_and_in_order() {
    let sandbox = Sandbox::repository("touch -t 202001010000 $(seq -f f%g 5000)");
    let mut command = sandbox.wodilist("--color=never --match f");
    let text = String::from_utf8(command.bytes_on_terminal(8, 24)).unwrap();
    let grid: Vec<_> = text.lines().take(5000).collect();
    assert_eq!(
        grid,
        (1..=5000)
            .map(|number| format!("f{number}"))
            .collect::<Vec<_>>()
    );
}

#[test]
fn rows_that_were_asked_for_stay_a_table() {
    let sandbox = project();
    for args in ["--table", "--top 17", "-r", "-t", "--sort=kind"] {
        let rows = shown(&sandbox, &format!("--no-footer {args}"), 80, 12);
        assert!(rows.len() == 17 && !rows.contains(&String::new()), "{args}");
    }
    assert_eq!(sandbox.list("").lines().count(), 17);
}

#[test]
fn table_overrides_a_default_long_format() {
    let sandbox = Sandbox::with("touch f");
    sandbox.config("defaults = ['-l']");
    assert_eq!(sandbox.list("--table"), "f  file  0B  now\n");
}

#[test]
fn dirty_names_the_changed_paths_with_conflicts_first() {
    let sandbox = mid_merge();
    assert_eq!(
        shown(&sandbox, "dirty", 80, 7),
        [
            "C src/  dir    -  now  1 conflicted, 5 modified",
            "    C z  now",
            "    M 1  now  staged",
            "    +4 more",
            "M lock  file  2B  now  staged",
            "merge in progress",
        ]
    );
    assert_eq!(
        sandbox.list("dirty"),
        "C src/  dir    -  now  1 conflicted, 5 modified\nM lock  file  2B  now\n"
    );
}

#[test]
fn a_file_that_was_edited_after_it_was_added_is_partly_staged() {
    let sandbox = Sandbox::repository("touch f");
    sandbox.sh("echo 1 > f; git add f; echo 2 >> f");
    assert_eq!(
        shown(&sandbox, "", 80, 24),
        ["M f  file  4B  now  partly staged"]
    );
}

#[test]
fn the_branch_moves_to_the_last_line_when_the_top_would_scroll() {
    let sandbox = mid_merge();
    let tall = shown(&sandbox, "--branch src", 80, 24);
    assert_eq!([&tall[0], &tall[7]], ["on main", "merge in progress"]);
    let short = shown(&sandbox, "--branch -l src", 80, 5);
    assert!(short[0].starts_with("total"));
    assert_eq!(short.last().unwrap(), "on main, merge in progress");
}

#[test]
fn each_section_that_is_too_tall_is_laid_out() {
    let sandbox =
        Sandbox::with("mkdir few many; touch few/a; cd many; touch $(seq 20 | tr 0-9 a-j)");
    assert_eq!(
        shown(&sandbox, "few many", 80, 12),
        [
            "few:",
            "a  file  0B  now",
            "",
            "many:",
            "b  ba  bb  bc  bd  be  bf  bg  bh  bi  bj  c  ca  d  e  f  g  h  i  j",
            "20 entries (--table shows all)",
        ]
    );
}

#[test]
fn a_default_order_by_relevance_keeps_the_layout() {
    let sandbox = project();
    sandbox.config("defaults = ['--sort=relevance']\ngit.timeout = '2min'");
    assert_eq!(shown(&sandbox, "", 44, 12)[0], "a.o  b.o");
}
