//! The columns of the table, and how they give way to the edge of the screen.

use super::builder::{broken_link, directory, dirs, file, files, gone, link};
use crate::entry::timestamp::{DAY, HOUR, MINUTE};

#[test]
fn names_and_kinds_line_up_on_the_left_and_sizes_and_ages_on_the_right() {
    let project = directory([
        file("notes.txt").sized(7).aged(12 * MINUTE),
        file("deploy.sh").executable().sized(1100).aged(3 * DAY),
        file("data.bin").sized(48 << 20).aged(400 * DAY),
        link("latest", "data.bin").aged(2 * HOUR),
        dirs("src"),
    ]);
    assert_eq!(
        project.lines("", 80, 24),
        [
            "src/       dir      -      now",
            "deploy.sh  exec  1.1K   3d ago",
            "notes.txt  file    7B  12m ago",
            "data.bin   file   48M   1y ago",
            "latest     link    8B   2h ago  -> data.bin",
        ]
    );
}

#[test]
fn columns_go_by_display_width_and_there_is_no_mark_column_outside_git() {
    assert_eq!(
        directory([files("日本語 e\u{301}"), file("a b")]).piped("--sort=name"),
        "a b     file  0B  now\ne\u{301}       file  0B  now\n日本語  file  0B  now\n"
    );
}

#[test]
fn a_repository_has_a_column_for_marks_even_when_it_is_clean() {
    let clean = directory([file("f")]).with_status("");
    assert_eq!(clean.lines("", 80, 24), ["  f  file  0B  now"]);
}

#[test]
fn each_mark_has_its_letter_and_a_deleted_file_has_no_size_or_age() {
    let project = directory([files("added clean conflict edited new"), gone("lost")])
        .with_status(" A added\nUU conflict\n M edited\n D lost\n?? new");
    assert_eq!(
        project.lines("", 80, 24),
        [
            "C conflict  file  0B  now",
            "M edited    file  0B  now",
            "A added     file  0B  now",
            "? new       file  0B  now",
            "D lost      file   -    -",
            "  clean     file  0B  now",
        ]
    );
}

#[test]
fn a_narrow_screen_loses_the_kind_first_and_then_gives_the_name_its_own_line() {
    let report = directory([file("report.txt")]);
    assert_eq!(report.lines("", 25, 24), ["report.txt  file  0B  now"]);
    assert_eq!(report.lines("", 24, 24), ["report.txt  0B  now"]);
    assert_eq!(report.lines("", 19, 24), ["report.txt  0B  now"]);
    assert_eq!(report.lines("", 18, 24), ["report.txt", "  0B  now"]);
}

#[test]
fn a_long_name_pushes_out_only_its_own_row_and_a_target_gets_the_next_line() {
    let listing = directory([
        files("a-name-that-is-too-long-for-the-line b"),
        broken_link("link", "some/long/way/off/to/nowhere"),
    ]);
    assert_eq!(
        listing.lines("--sort=name", 40, 24),
        [
            "a-name-that-is-too-long-for-the-line",
            "       0B  now",
            "b      0B  now",
            "link  28B  now",
            "-> some/long/way/off/to/nowhere (broken)",
        ]
    );
}

#[test]
fn a_name_that_fits_only_without_its_mark_is_not_broken_for_it() {
    let project = directory([file("fifteen-letters")]).with_status(" M fifteen-letters");
    assert_eq!(
        project.lines("", 17, 24),
        ["M fifteen-letters", "    0B  now"]
    );
    assert_eq!(
        project.lines("", 16, 24),
        ["fifteen-letters", "M   0B  now"]
    );
}

#[test]
fn a_target_stays_in_its_row_while_it_fits() {
    let links = directory([link("a", "releases/v12")]);
    assert_eq!(
        links.lines("", 34, 24),
        ["a  link  12B  now  -> releases/v12"]
    );
    assert_eq!(links.lines("", 28, 24), ["a  12B  now  -> releases/v12"]);
    assert_eq!(
        links.lines("", 27, 24),
        ["a  12B  now", "  -> releases/v12"]
    );
}

#[test]
fn a_pipe_gets_one_line_for_each_entry_however_long() {
    let name = "n".repeat(300);
    assert_eq!(
        directory([file(&name)]).piped(""),
        format!("{name}  file  0B  now\n")
    );
}

#[test]
fn recent_and_large_show_the_first_rows_and_count_the_rest() {
    let entry = |number: i64| {
        file(&number.to_string())
            .sized(number as u64)
            .aged(number * HOUR)
    };
    let listing = directory((1..10).map(entry));
    assert_eq!(
        listing.lines("recent --no-footer", 80, 4),
        [
            "1  file  1B  1h ago",
            "2  file  2B  2h ago",
            "7 older (--table shows all)"
        ]
    );
    assert_eq!(
        listing.lines("large", 80, 3),
        ["9  file  9B  9h ago", "8 smaller (--table shows all)"]
    );
}
