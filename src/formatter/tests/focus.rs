//! The grids of a crowded directory, and which rows follow them.

use super::builder::{
    Alike, Directory, directory, dirs, file, files, lettered, numbered, status_of,
};
use crate::entry::timestamp::{DAY, HOUR, MINUTE, WEEK};
use crate::git::tests::Porcelain;

const OLD: i64 = 40 * DAY;

/// These entries among thirty old files, which a grid has on two lines.
fn crowded(entries: impl IntoIterator<Item = Alike>) -> Directory {
    let others = files(&lettered("#", 30)).aged(OLD);
    directory(entries.into_iter().chain([others]))
}

/// The name in each row of the table, with its mark.
fn rows(directory: &Directory, args: &str, height: u16) -> Vec<String> {
    let name = |line: &String| {
        let (start, _) = line.split_once("  file ").or(line.split_once("  dir "))?;
        Some(start.trim().to_owned())
    };
    let lines = directory.lines(args, 80, height);
    lines.iter().filter_map(name).collect()
}

fn newest(entries: impl IntoIterator<Item = Alike>) -> String {
    rows(&crowded(entries), "", 24).join(" ")
}

#[test]
fn behind_the_alias_the_newest_and_then_the_series_follow_the_grid() {
    let run = directory([
        files(&numbered("c#.pt", 0..9)).sized(1024).aged(HOUR),
        file("c10.pt").sized(1024).aged(2 * MINUTE),
        file("metrics.csv").sized(3100).aged(15 * MINUTE),
        file("train.log").sized(12 << 10),
    ]);
    assert_eq!(
        run.lines("--as-ls", 70, 24),
        [
            "c0.pt  c10.pt  c3.pt  c5.pt  c7.pt  metrics.csv",
            "c1.pt  c2.pt   c4.pt  c6.pt  c8.pt  train.log",
            "",
            "train.log    file   12K      now",
            "c10.pt       file  1.0K   2m ago",
            "metrics.csv  file  3.1K  15m ago",
            "c*.pt: 1 missing: 9 (0 to 10)",
        ]
    );
}

#[test]
fn the_three_newest_of_the_last_week_get_a_row() {
    let aged = |names: [&str; 4], ages: [i64; 4]| {
        let entries = names.into_iter().zip(ages);
        newest(entries.map(|(name, age)| file(name).aged(age)))
    };
    let names = ["z", "w", "y", "x"];
    assert_eq!(aged(names, [0, HOUR, DAY, 2 * DAY]), "z w y");
    assert_eq!(aged(names, [WEEK - 1, WEEK, OLD, OLD]), "z");
    assert_eq!(aged(names, [OLD; 4]), "");
}

#[test]
fn what_is_within_a_minute_of_the_fourth_gets_no_row() {
    let beside_three = |age| newest([file("z").aged(age), files("w x y").aged(HOUR)]);
    assert_eq!(beside_three(HOUR - MINUTE - 1), "z");
    assert_eq!(beside_three(HOUR - MINUTE), "");
}

#[test]
fn neither_noise_nor_a_time_far_ahead_counts_as_new() {
    let entries = [
        dirs("node_modules"),
        file("y").aged(-2 * DAY),
        file("z").aged(DAY),
    ];
    assert_eq!(newest(entries), "z");
}

#[test]
fn a_sort_flag_or_a_format_of_ls_gets_no_row() {
    let listing = directory([file("a").aged(HOUR), file("b")]);
    assert_eq!(listing.lines("--as-ls -t", 80, 24), ["b  a"]);
    assert_eq!(listing.lines("--as-ls -1", 80, 24), ["a", "b"]);
}

#[test]
fn below_a_grid_that_fits_rows_take_only_spare_lines_and_a_gap_always_gets_one() {
    let run = directory([
        files(&numbered("a#", 1..=10)).sized(1).aged(OLD),
        files(&numbered("b#", (1..=10).chain([12])))
            .sized(1)
            .aged(OLD),
        file("log"),
    ]);
    let gap = "b*: 1 missing: 11 (1 to 12)";
    let news = |height| run.lines("--as-ls", 80, height).split_off(2);
    assert_eq!([news(3), news(4)], [[gap], [gap]]);
    assert_eq!(news(5), ["", gap]);
    assert_eq!(news(6), ["", "log  file  0B  now", gap]);
}

#[test]
fn below_a_grid_that_scrolls_rows_take_half_the_screen() {
    let listing = directory([
        files(&lettered("name_#", 300)).aged(OLD),
        file("x"),
        file("y").aged(HOUR),
        file("z").aged(2 * HOUR),
    ]);
    assert_eq!(rows(&listing, "--as-ls", 5), ["x", "y"]);
    assert_eq!(rows(&listing, "--as-ls", 6), ["x", "y", "z"]);
}

#[test]
fn an_old_entry_point_gets_a_row_only_in_a_repository_and_no_other_old_entry_does() {
    let downloads = crowded([
        file("index.html").aged(OLD),
        file("y").aged(2 * DAY),
        file("z").aged(8 * DAY),
    ]);
    assert_eq!(rows(&downloads, "", 8), ["y"]);
    assert_eq!(rows(&downloads.with_status(""), "", 8), ["index.html", "y"]);
}

#[test]
fn in_a_repository_conflicts_outlast_changes_commits_entry_points_and_the_newest() {
    let project = crowded([
        files("conflict edited committed main.rs").aged(OLD),
        file("fresh"),
    ]);
    let project = project.with_git(Porcelain {
        status: "UU conflict\n M edited",
        since_base: Some(("trunk", "M  committed")),
        ..Porcelain::default()
    });
    assert_eq!(
        [4, 5, 6, 8, 10].map(|height| rows(&project, "--base", height).join(", ")),
        [
            "C conflict",
            "C conflict, M edited",
            "C conflict, M edited, m committed",
            "C conflict, M edited, m committed, main.rs",
            "C conflict, M edited, fresh, m committed, main.rs",
        ]
    );
}

#[test]
fn untracked_noise_gets_no_row() {
    let project = crowded([dirs("node_modules new")]).with_status("?? new/\n?? node_modules/");
    assert_eq!(rows(&project, "", 24), ["? new/"]);
}

#[test]
fn a_mark_that_the_focus_has_no_room_for_stays_in_the_grid() {
    let project = directory([
        files("Makefile f1 f2 f3 f4 f5 f6 f8 f10 f11 f12").aged(OLD),
        files("a.o b.o f7 f9"),
        dirs("doc").aged(OLD),
        dirs("src"),
    ]);
    let project = project.with_status(" M f7\nM  f9\n M src/a\n!! a.o\n!! b.o");
    let lines = project.lines("", 80, 4);
    assert!(lines[2].contains("  M f9  "), "{lines:#?}");
    assert_eq!(rows(&project, "", 4), ["M src/", "M f7"]);
}

#[test]
fn a_fresh_clone_keeps_its_directories_in_sight() {
    let entries = [
        dirs("doc t"),
        file("README.md"),
        file("a.sh").executable(),
        files(&lettered("module_#.c", 300)),
    ];
    let clone = directory(entries.map(|alike| alike.aged(10 * MINUTE))).with_status("");
    let lines = clone.lines("", 80, 24);
    assert_eq!(
        lines[lines.len() - 5..],
        [
            "",
            "doc/  t/",
            "",
            "  README.md  file  0B  10m ago",
            "304 entries (--table shows all)"
        ]
    );
}

#[test]
fn names_line_up_in_a_grid_with_marks() {
    let edited = numbered("f#", (10..=45).step_by(2));
    let others = numbered("f#", (11..=45).step_by(2));
    let project = directory([files(&edited).sized(2), files(&others).aged(OLD)]);
    let project = project.with_status(&status_of(" M", &edited));
    let lines = project.lines("", 30, 24);
    let grid: Vec<&String> = lines.iter().take_while(|line| !line.is_empty()).collect();
    assert!(grid.iter().any(|line| line.contains("M f")));
    assert!(
        grid.iter()
            .flat_map(|line| line.match_indices('f'))
            .all(|(at, _)| at % 7 == 2),
        "{grid:#?}"
    );
}
