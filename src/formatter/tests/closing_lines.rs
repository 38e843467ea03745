//! The lines below a listing.

use std::time::Duration;

use super::builder::{
    Directory, broken_link, directory, dirs, file, files, gone, lettered, link, numbered, status_of,
};
use crate::entry::timestamp::{DAY, HOUR};
use crate::git::tests::{Porcelain, no_answer};
use crate::git::{Operation, Unavailable};

const OLD: i64 = 30 * DAY;

/// Old files from `100` to `139`, except these.
fn forty_without(left_out: &[u64]) -> String {
    numbered("#", (100..140).filter(|number| !left_out.contains(number)))
}

fn clean() -> Directory {
    let entries = [dirs("src"), file("README.md"), files(&forty_without(&[]))];
    directory(entries.map(|alike| alike.aged(OLD))).with_status("")
}

fn merging(directory: Directory, status: &str) -> Directory {
    directory.with_git(Porcelain {
        status,
        operation: Some(Operation::Merge),
        ..Porcelain::default()
    })
}

#[test]
fn a_tall_listing_ends_with_what_changed() {
    let project = directory([
        files(&forty_without(&[120, 130])).aged(OLD),
        file("README.md").aged(OLD),
        dirs("src"),
        files("120 new"),
        gone("130"),
    ]);
    let project = project.with_status(" M 120\n D 130\n M src/a\n?? new");
    assert_eq!(
        project.last_line("--table", 80, 24),
        "43 entries: M src/, M 120, ? new, D 130"
    );
    assert!(project.cell_of("--table", "43 entries").dim());
    assert_eq!(
        project.last_line("--table", 35, 24),
        "43 entries: M src/, M 120 +2 more"
    );
}

#[test]
fn a_tall_clean_listing_ends_with_the_most_relevant() {
    assert_eq!(
        clean().last_line("--table", 80, 24),
        "42 entries, top: README.md, src/"
    );
}

#[test]
fn the_count_names_what_leads_the_order_unless_that_is_in_sight() {
    let listing = directory([
        files(&forty_without(&[])).aged(OLD),
        file("big").sized(9000).aged(OLD),
        file("new").aged(HOUR),
    ]);
    assert_eq!(
        ["-t", "-S", "-tr", "--sort=name"].map(|args| listing.last_line(args, 80, 24)),
        [
            "42 entries, newest: new",
            "42 entries, largest: big",
            "42 entries",
            "42 entries",
        ]
    );
}

#[test]
fn the_footer_of_large_is_not_about_changes() {
    let project = directory([
        files("Makefile f1 f2 f3 f4 f5 f6 f8 f10 f11 f12 a.o b.o"),
        files("f7 f9").sized(2),
    ]);
    let project = project.with_status(" M f7\nM  f9\n!! a.o\n!! b.o");
    assert_eq!(project.last_line("large -r", 80, 5), "15 entries");
}

#[test]
fn the_footer_names_the_conflicted_file_when_dirty_scrolls() {
    let status = status_of("M ", "lock src/1 src/2 src/3 src/4 src/5") + "UU src/z";
    let project = merging(directory([dirs("src"), file("lock").sized(2)]), &status);
    assert_eq!(
        project.lines("dirty", 80, 3)[2],
        "2 entries: C src/z, M lock"
    );
}

#[test]
fn three_grids_end_with_how_many_entries_have_changes() {
    let count = |status| {
        let project = directory([files(&lettered("#", 30))]).with_status(status);
        project.last_line("", 80, 24)
    };
    assert_eq!(
        ["", " M b", " M b\n?? c\n!! d"].map(count),
        [
            "30 entries (--table shows all)",
            "1 of 30 entries has changes (--table shows all)",
            "2 of 30 entries have changes, 1 ignored (--table shows all)",
        ]
    );
}

#[test]
fn the_grid_of_ls_is_not_counted_even_when_it_scrolls() {
    let listing = directory([files("aaaaaa bbbbbb cccccc").aged(OLD)]);
    assert_eq!(listing.last_line("--as-ls", 10, 4), "cccccc");
    assert_eq!(listing.last_line("--as-ls", 10, 3), "cccccc");
}

#[test]
fn a_series_that_left_the_grid_is_owned_up_to_even_without_a_footer() {
    let frames = directory([files(&numbered("f#", 1..=1000)), file("log")]);
    for args in ["--as-ls", "--as-ls --no-footer"] {
        assert_eq!(
            frames.last_line(args, 80, 24),
            "1,001 entries; 1,000 not named (--table shows every name)"
        );
    }
}

#[test]
fn broken_links_are_named_below_a_grid_and_not_below_a_table() {
    let links = [broken_link("z", "x"), link("b", "z"), broken_link("a", "x")];
    let links = directory(links.map(|alike| alike.aged(OLD)));
    assert_eq!(
        links.lines("", 80, 3),
        [
            "a  b  z",
            "broken links: a, z",
            "3 entries (--table shows all)"
        ]
    );
    assert_eq!(links.lines("", 80, 24).len(), 3);
}

#[test]
fn top_tells_a_terminal_what_it_left_out() {
    let listing = directory([files("a b c")]);
    assert_eq!(
        listing.lines("--top 1", 80, 24),
        ["a  file  0B  now", "2 more left out by --top"]
    );
    assert_eq!(listing.piped("--top 1"), "a  file  0B  now\n");
}

#[test]
fn hidden_changes_are_named_as_far_as_they_fit() {
    let project = directory([files(".env .gitignore .same")]).with_status(" M .env\n?? .gitignore");
    assert_eq!(
        project.lines("", 80, 24),
        ["hidden (-a): M .env, ? .gitignore"]
    );
    assert_eq!(project.lines("", 30, 24), ["hidden (-a): M .env +1 more"]);
    assert!(project.lines("--no-footer", 80, 24).is_empty());
}

#[test]
fn a_repository_on_a_network_mount_says_why_it_has_no_marks() {
    let lines = |is_in_repository| {
        let answer = no_answer(Unavailable::OnNetwork { is_in_repository });
        directory([]).with_answer(answer).lines("", 80, 24)
    };
    assert_eq!(
        lines(true),
        ["network mount, no git marks (try wodilist dirty, or set git.timeout)"]
    );
    assert!(lines(false).is_empty());
}

#[test]
fn a_directory_that_is_untracked_as_a_whole_has_one_line_in_place_of_marks() {
    let project = Porcelain {
        status: "?? new/",
        ..Porcelain::default()
    };
    let new = directory([file("a")]).with_answer(project.about("new"));
    assert_eq!(
        new.lines("", 80, 24),
        ["a  file  0B  now", "this directory is untracked as a whole"]
    );
}

#[test]
fn the_branch_stands_on_top_until_that_scrolls_and_then_joins_the_operation() {
    let project = merging(directory([files("a b")]), "");
    let rows = ["  a  file  0B  now", "  b  file  0B  now"];
    assert_eq!(
        project.lines("--branch --table", 80, 5),
        ["on main", rows[0], rows[1], "merge in progress"]
    );
    assert_eq!(
        project.lines("--branch --table", 80, 4),
        [rows[0], rows[1], "2 entries", "on main, merge in progress"]
    );
}

#[test]
fn base_counts_the_files_committed_in_the_listed_directory() {
    let line = |dir, committed| {
        let project = Porcelain {
            since_base: Some(("origin/main", committed)),
            ..Porcelain::default()
        };
        let listing = directory([]).with_answer(project.about(dir));
        listing.last_line("--base", 80, 24)
    };
    assert_eq!(line("", ""), "nothing committed since origin/main");
    assert_eq!(
        line("", "M  a\nA  src/b"),
        "2 files committed since origin/main"
    );
    assert_eq!(
        line("src", "M  a\nA  src/b"),
        "1 file committed here since origin/main"
    );
}

#[test]
fn dirty_says_how_much_it_found_clean() {
    let lines = |dir| {
        let listing = directory([]).with_answer(Porcelain::default().about(dir));
        listing.lines("dirty", 80, 24)
    };
    assert_eq!(lines(""), ["no uncommitted changes"]);
    assert_eq!(
        lines("src"),
        ["no uncommitted changes in this directory; the rest was not checked"]
    );
}

#[test]
fn two_repositories_or_more_point_to_the_flag() {
    let lines = |count| {
        let folder = directory([dirs("a b")]).with_unasked_repositories(count);
        folder.lines("", 80, 24).split_off(2)
    };
    assert!(lines(1).is_empty());
    assert_eq!(lines(2), ["2 repositories (--repos shows their state)"]);
}

#[test]
fn the_verdict_calls_nothing_finished_while_a_repository_gave_no_answer() {
    let folder = directory([]).with_repository("a", Porcelain::default().about(""));
    assert_eq!(
        folder.lines("dirty --repos", 80, 24),
        ["1 repository, nothing unfinished (as of the last fetch)"]
    );
    let timeout = Unavailable::Timeout(Duration::from_secs(1));
    let folder = folder.with_repository("b", no_answer(timeout));
    assert_eq!(
        folder.lines("dirty --repos", 80, 24),
        ["2 repositories; 1 could not be checked (as of the last fetch)"]
    );
    assert_eq!(
        folder.lines("dirty --repos", 40, 24),
        [
            "2 repositories",
            "1 could not be checked",
            "(as of the last fetch)"
        ]
    );
}

#[test]
fn repos_names_what_it_did_not_look_into() {
    let folder = directory([]).not_looking_into("old work");
    assert_eq!(
        folder.lines("dirty --repos", 80, 24),
        ["not looked into: old/, work/ (try dirty --repos ./*)"]
    );
    let project = directory([]).with_git(Porcelain {
        submodules: &["vendor"],
        ..Porcelain::default()
    });
    assert_eq!(
        project.last_line("dirty --repos", 80, 24),
        "not looked into: vendor/ (a submodule)"
    );
}

#[test]
fn repos_inside_a_repository_says_that_the_outer_commits_were_not_checked() {
    let project = directory([]).with_status("");
    let project = project.with_repository("a", Porcelain::default().about(""));
    assert_eq!(
        project.last_line("dirty --repos", 80, 24),
        "not checked: commits of the repository around them"
    );
}

#[test]
fn closing_lines_go_from_what_is_not_shown_to_what_is_in_progress() {
    let project = directory([files("a b c .env")]).with_git(Porcelain {
        status: " M .env\nUU a",
        since_base: Some(("trunk", "M  b")),
        operation: Some(Operation::Rebase),
        ..Porcelain::default()
    });
    assert_eq!(
        project.lines("--base --top 2", 80, 4)[2..],
        [
            "1 more left out by --top",
            "hidden (-a): M .env",
            "2 entries: C a, m b",
            "1 file committed since trunk",
            "rebase in progress",
        ]
    );
    assert_eq!(project.piped("--base --top 2").lines().count(), 2);
}
