//! What the end of a row says about changes.

use vt100::Color;

use super::builder::{Directory, directory, dirs, file, numbered, status_of};
use crate::git::Operation;
use crate::git::tests::Porcelain;

const EDITED: &str = "d/cli/args.rs d/core/deep/main.rs d/x d/y d/z";

fn d_with(status: &str) -> Directory {
    directory([dirs("d")]).with_status(status)
}

#[test]
fn a_directory_names_the_paths_that_fit_and_counts_the_rest() {
    let edited = d_with(&status_of(" M", EDITED));
    assert_eq!(
        [80, 54, 45, 30, 26, 23].map(|width| edited.lines("", width, 24).remove(0)),
        [
            "M d/  dir  -  now  cli/args.rs, core/deep/main.rs, x, y, z",
            "M d/  dir  -  now  cli/args.rs, …/main.rs, x, y, z",
            "M d/  dir  -  now  cli/args.rs, …/main.rs +3",
            "M d/  -  now  cli/args.rs +4",
            "M d/  -  now  …/args.rs +4",
            "M d/  -  now  …gs.rs +4",
        ]
    );
    assert_eq!(edited.piped(""), "M d/  dir  -  now  5 modified\n");
}

#[test]
fn a_pipe_gets_a_lone_path_and_otherwise_counts_by_mark() {
    assert_eq!(d_with("M  d/a/b").piped(""), "M d/  dir  -  now  a/b\n");
    assert_eq!(
        d_with("?? d/a/\n D d/b\nA  d/c\n M d/e\n M d/f").piped(""),
        "M d/  dir  -  now  2 modified, 1 added, 1 deleted, 1 untracked\n"
    );
}

#[test]
fn conflicts_come_first_and_stand_out() {
    let mid_merge = directory([dirs("d")]).with_git(Porcelain {
        status: "M  d/a\nUU d/z",
        operation: Some(Operation::Merge),
        ..Porcelain::default()
    });
    assert_eq!(
        mid_merge.lines("", 80, 24),
        ["C d/  dir  -  now  z, a  1 conflicted", "merge in progress"]
    );
    assert_eq!(mid_merge.lines("", 22, 24)[0], "C d/  -  now  z +1");
    for urgent in ["z,", "1 conflicted", "merge in"] {
        let cell = mid_merge.cell_of("", urgent);
        assert!(
            cell.bold() && !cell.dim() && cell.fgcolor() == Color::Idx(1),
            "{urgent}"
        );
    }
    assert!(mid_merge.cell_of("", "dir").dim() && !mid_merge.cell_of("", "a  1").dim());
}

#[test]
fn a_directory_says_how_much_of_it_is_staged() {
    let unstaged = status_of(" M", EDITED);
    let staged = status_of("M ", EDITED);
    for (status, ending) in [
        (unstaged.replace(" M d/x", "M  d/x"), "z  partly staged"),
        (staged.clone(), "z  staged"),
        (staged + "?? d/zz", "zz  partly staged"),
    ] {
        let lines = d_with(&status).lines("", 100, 24);
        assert!(lines[0].ends_with(ending), "{lines:?}");
    }
}

#[test]
fn a_file_says_how_much_of_it_is_staged_but_only_on_a_terminal() {
    let f_with = |status| directory([file("f").sized(4)]).with_status(status);
    for (status, row) in [
        (" M f", "M f  file  4B  now"),
        ("M  f", "M f  file  4B  now  staged"),
        ("MM f", "M f  file  4B  now  partly staged"),
    ] {
        assert_eq!(f_with(status).lines("", 80, 24), [row]);
        assert_eq!(f_with(status).piped(""), "M f  file  4B  now\n");
    }
}

#[test]
fn after_a_formatter_run_the_paths_are_only_counted() {
    let staged = |count| d_with(&status_of("M ", &numbered("d/#", 1..=count)));
    assert_eq!(
        staged(21).lines("", 80, 24),
        ["M d/  dir  -  now  21 modified  staged"]
    );
    assert_eq!(
        staged(20).lines("", 40, 24),
        ["M d/  dir  -  now  1, 10, 11 +17  staged"]
    );
}

#[test]
fn what_the_branch_has_committed_follows_what_is_not_committed() {
    let project = directory([dirs("doc src")]).with_git(Porcelain {
        status: " M src/a",
        since_base: Some(("trunk", "M  doc/guide\nM  src/a\nA  src/b")),
        ..Porcelain::default()
    });
    assert_eq!(
        project.lines("--base", 80, 24),
        [
            "M src/  dir  -  now  a  committed: b",
            "m doc/  dir  -  now  guide",
            "3 files committed since trunk",
        ]
    );
}

#[test]
fn dirty_names_as_many_paths_beneath_a_directory_as_there_are_spare_lines() {
    let project = d_with(" M d/a\nM  d/b\n?? d/c/\nUU d/z");
    assert_eq!(
        project.lines("dirty", 80, 6),
        [
            "C d/  dir  -  now  1 conflicted, 2 modified, 1 untracked",
            "    C z",
            "    M a",
            "    M b  staged",
            "    ? c/",
        ]
    );
    assert_eq!(
        project.lines("dirty", 80, 4)[1..],
        ["    C z", "    +3 more"]
    );
    assert_eq!(
        project.lines("dirty", 80, 3),
        ["C d/  dir  -  now  z, a, b, c/  1 conflicted"]
    );
}

#[test]
fn why_gives_the_sum_before_the_rest_of_the_note() {
    assert_eq!(
        d_with(" M d/a").lines("--why", 80, 24),
        ["M d/  dir  -  now  155 = modified 100 + last hour 50 + directory 5  a"]
    );
}
