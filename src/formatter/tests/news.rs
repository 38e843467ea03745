//! What the alias adds to the grid of `ls`.

use super::builder::{
    Directory, directory, dirs, file, files, gone, lettered, numbered, status_of,
};
use crate::entry::timestamp::{DAY, HOUR, MINUTE};
use crate::git::tests::Porcelain;

const OLD: i64 = 40 * DAY;

/// What follows a grid of one line and the blank line after it.
fn news(directory: &Directory, args: &str) -> Vec<String> {
    let lines = directory.lines(&format!("--as-ls {args}"), 200, 24);
    lines.into_iter().skip(2).collect()
}

fn first_words(lines: &[String], count: usize) -> Vec<String> {
    let start = |line: &String| {
        let words: Vec<&str> = line.split_whitespace().take(count).collect();
        words.join(" ")
    };
    lines.iter().map(start).collect()
}

#[test]
fn a_clean_repository_adds_nothing_however_new_its_files_are() {
    let project = directory([files("a b c d e").aged(OLD), file("fresh")]).with_status("");
    assert_eq!(project.lines("--as-ls", 80, 24), ["a  b  c  d  e  fresh"]);
}

#[test]
fn changes_go_by_group_and_then_by_time_and_the_seventh_is_counted() {
    let project = directory([
        files("conflict added committed").aged(OLD),
        file("edited").aged(DAY),
        file("just-edited"),
        gone("deleted"),
        files("new newer"),
    ]);
    let project = project.with_git(Porcelain {
        status: "?? new\n?? newer\n D deleted\nA  added\n M edited\n M just-edited\nUU conflict",
        since_base: Some(("trunk", "M  committed")),
        ..Porcelain::default()
    });
    assert_eq!(
        first_words(&news(&project, "--base"), 3)[..7],
        [
            "C conflict file",
            "M just-edited file",
            "M edited file",
            "A added file",
            "D deleted",
            "m committed file",
            "2 more untracked",
        ]
    );
}

#[test]
fn changes_take_only_spare_lines_but_always_get_one() {
    let project = directory([files("a b c .hidden")]).with_status(" M a\n?? b\n?? c\n M .hidden");
    let at_height = |height| first_words(&project.lines("--as-ls", 80, height)[1..], 4);
    let hidden = "hidden (-a): M .hidden";
    assert_eq!(
        at_height(7),
        ["", "M a file 0B", "? b file 0B", "? c file 0B", hidden]
    );
    assert_eq!(
        at_height(6),
        ["", "M a file 0B", "2 more untracked", hidden]
    );
    assert_eq!(at_height(5), ["", "1 modified, 2 untracked", hidden]);
    for height in 2..=4 {
        assert_eq!(at_height(height), ["2 modified, 2 untracked"]);
    }
}

#[test]
fn counts_that_are_too_wide_become_their_total() {
    let status = " M a\n M b\n M c\nA  d\n?? e\n?? f";
    let project = directory([files("a b c d e f")]).with_status(status);
    for (width, height, expected) in [
        (50, 5, "2 more modified, 1 more added, 2 more untracked"),
        (30, 5, "5 more changes"),
        (32, 2, "3 modified, 1 added, 2 untracked"),
        (31, 2, "6 changes"),
    ] {
        assert_eq!(project.last_line("--as-ls", width, height), expected);
    }
}

#[test]
fn without_marks_the_files_of_the_last_day_are_news_among_five_names_or_more() {
    let newest = |old_names| {
        let listing = directory([
            files(old_names).aged(DAY),
            dirs("dir"),
            file("x").aged(DAY - 2 * MINUTE),
            file("y").aged(MINUTE),
        ]);
        first_words(&news(&listing, ""), 1)
    };
    assert_eq!(newest("a b"), ["y", "x"]);
    assert_eq!(newest("a"), [""; 0]);
}

#[test]
fn a_directory_is_news_only_as_the_newest_of_a_series() {
    let steps = dirs(&numbered("step-#", (100..=1100).step_by(100))).aged(HOUR);
    let run = directory([steps, dirs("step-1200 logs")]);
    assert_eq!(news(&run, ""), ["step-1200/  dir  -  now"]);
}

#[test]
fn a_series_that_arrived_together_has_no_newest() {
    let photos = directory([files(&numbered("p#", 1..=12)).sized(1)]);
    assert_eq!(news(&photos, ""), [""; 0]);
}

#[test]
fn a_series_without_a_fault_gets_a_line_only_if_the_grid_scrolls() {
    let frames = directory([files(&numbered("frame#", 1..=100)).sized(1).aged(OLD)]);
    assert!(!frames.last_line("--as-ls", 80, 24).contains('*'));
    assert_eq!(
        frames.last_line("--as-ls", 80, 10),
        "frame*: 1 to 100, no gaps, 100 files, 100B in all"
    );
}

#[test]
fn below_a_grid_that_scrolls_the_changes_stay_in_sight() {
    let names = lettered("name_#", 300);
    let project = directory([files(&names)]).with_status(&status_of("??", &names));
    assert_eq!(project.last_line("--as-ls", 80, 24), "294 more untracked");
    assert_eq!(project.last_line("--as-ls", 80, 6), "298 more untracked");
    assert_eq!(project.last_line("--as-ls", 80, 2), "300 untracked");
}

#[test]
fn the_lines_that_count_changes_count_files() {
    let status = status_of(" M", "a/1 a/2 a/3 .h/1 .h/2") + "?? a/new/\n?? b";
    let project = directory([dirs("a .h"), file("b")]).with_git(Porcelain {
        status: &status,
        since_base: Some(("trunk", "M  a/1\nM  a/4")),
        ..Porcelain::default()
    });
    assert_eq!(
        project.last_line("--as-ls --base", 80, 2),
        "5 modified, 1 committed, 2 untracked"
    );
}

#[test]
fn a_hidden_file_is_never_among_the_newest() {
    let home = directory([files("a b c d e").aged(OLD), files(".bash_history new")]);
    assert_eq!(first_words(&news(&home, "-A"), 1), ["new"]);
}
