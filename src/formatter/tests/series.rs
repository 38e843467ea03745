//! The line of a numbered series.

use super::builder::{Alike, Directory, directory, dirs, file, files, numbered, status_of};
use crate::entry::timestamp::{DAY, HOUR};

/// Files that are not empty.
fn written(pattern: &str, numbers: impl IntoIterator<Item = u64>) -> Alike {
    files(&numbered(pattern, numbers)).sized(1)
}

fn old(entries: impl IntoIterator<Item = Alike>) -> Directory {
    directory(entries.into_iter().map(|alike| alike.aged(40 * DAY)))
}

/// What follows the label, below a grid that fits the screen.
fn note(entries: impl IntoIterator<Item = Alike>) -> String {
    let lines = old(entries).lines("", 500, 10);
    let line = &lines[lines.len() - 2];
    line.split_once(": ").unwrap().1.to_owned()
}

#[test]
fn only_a_series_that_scrolls_has_its_count_and_its_total() {
    let run = old([written("checkpoint#", 1..=30).sized(1024)]);
    let last_lines = |width| {
        let mut lines = run.lines("", width, 10);
        lines.split_off(lines.len() - 3)
    };
    let count = "30 entries (--table shows all)";
    assert_eq!(
        last_lines(200),
        ["", "checkpoint*: 1 to 30, no gaps", count]
    );
    assert_eq!(
        last_lines(54),
        [
            "",
            "checkpoint*: 1 to 30, no gaps, 30 files, 30K in all",
            count
        ]
    );
}

#[test]
fn even_steps_have_no_gaps() {
    let steps = (500..=5000).step_by(500);
    assert_eq!(
        note([written("step-#", steps)]),
        "500 to 5000, every 500, no gaps"
    );
    assert_eq!(
        note([dirs(&numbered("run##", 1..=12))]),
        "01 to 12, no gaps"
    );
}

#[test]
fn missing_numbers_are_counted_and_the_first_three_runs_are_spelled_as_in_the_names() {
    let without = |missing: &[u64]| {
        let present = (1..=120).filter(|number| !missing.contains(number));
        note([written("f####.exr", present)])
    };
    assert_eq!(without(&[45]), "1 missing: 0045 (0001 to 0120)");
    assert_eq!(
        without(&[7, 100, 101, 102, 103, 104]),
        "6 missing: 0007, 0100-0104 (0001 to 0120)"
    );
    assert_eq!(
        without(&[2, 4, 6, 8, 9]),
        "5 missing: 0002, 0004, 0006, … (0001 to 0120)"
    );
}

#[test]
fn uneven_steps_or_more_than_a_fifth_missing_give_only_the_range() {
    let nine_and = |last| note([written("f#", (10..=90).step_by(10).chain([last]))]);
    assert_eq!(nine_and(115), "10 to 115");
    assert_eq!(nine_and(120), "2 missing: 100-110 (10 to 120, every 10)");
    assert_eq!(nine_and(130), "10 to 130");
}

#[test]
fn names_that_tell_their_total_are_counted_against_it() {
    let shards = (1..=120).filter(|number| ![7, 8].contains(number));
    assert_eq!(
        note([written("part-###-of-120", shards)]),
        "118 of 120 files, 2 missing: 007-008 (001 to 120)"
    );
    assert_eq!(
        note([written("part-###-of-120", 1..=118)]),
        "118 of 120 files (001 to 118)"
    );
}

#[test]
fn empty_members_are_named_after_the_gaps() {
    assert_eq!(
        note([written("db#.gz", 20..=30), file("db31.gz")]),
        "1 empty: 31 (20 to 31)"
    );
    assert_eq!(
        note([written("db#.gz", 20..=28), files("db30.gz db31.gz")]),
        "1 missing: 29, 2 empty: 30-31 (20 to 31)"
    );
}

#[test]
fn a_video_among_photos_is_neither_a_gap_nor_a_member() {
    let photos = written("IMG_##.JPG", (1..=12).filter(|&number| number != 5));
    assert_eq!(note([photos, file("MVI_05.MOV")]), "01 to 12");
}

#[test]
fn a_narrow_line_loses_its_range_then_later_numbers_then_the_end_of_its_label() {
    let present = (1..=20).filter(|number| ![5, 9].contains(number));
    let run = old([written("nightly-backup-##.tar.gz", present)]);
    assert_eq!(
        [53, 52, 41, 38, 26].map(|width| run.last_line("--as-ls", width, 24)),
        [
            "nightly-backup-*.tar.gz: 2 missing: 05, 09 (01 to 20)",
            "nightly-backup-*.tar.gz: 2 missing: 05, 09",
            "nightly-backup-*.tar.gz: 2 missing: 05, …",
            "nightly-backup-*.ta…: 2 missing: 05, …",
            "nightly-backup…: 2 missing",
        ]
    );
}

#[test]
fn a_fault_is_named_below_any_table_and_is_not_dim() {
    let run = old([written("c#", (1..=12).filter(|&number| number != 5))]);
    for args in ["", "--table", "recent", "-S", "-l", "--as-ls", "--as-ls -l"] {
        assert_eq!(
            run.last_line(args, 80, 24),
            "c*: 1 missing: 5 (1 to 12)",
            "{args}"
        );
        assert!(!run.cell_of(args, "1 missing").dim(), "{args}");
    }
    for args in ["--no-footer", "--top 10", "large"] {
        assert!(!run.lines(args, 80, 24).concat().contains('*'), "{args}");
    }
}

#[test]
fn empty_members_are_a_fault_only_up_to_a_fifth() {
    let with_empty = |count: u64| {
        note([
            written("j#.err", 1..=15 - count),
            files(&numbered("j#.err", 16 - count..=15)),
        ])
    };
    assert_eq!(with_empty(3), "3 empty: 13-15 (1 to 15)");
    assert_eq!(with_empty(4), "1 to 15, no gaps");
}

#[test]
fn a_list_of_empty_members_names_no_number_without_a_file() {
    let jobs = written("j#", (10..=30).step_by(2));
    assert_eq!(
        note([jobs, files("j32 j34")]),
        "2 empty: 32, 34 (10 to 34, every 2)"
    );
}

#[test]
fn a_long_series_leaves_the_grid_but_for_a_member_with_its_own_change() {
    let frames = directory([written("f#", 1..=1000).aged(40 * DAY)]).with_status(" M f7");
    assert_eq!(
        frames.lines("", 80, 24),
        [
            "M f7",
            "",
            "M f7  file  1B  1mo ago",
            "f*: 1 to 1000, no gaps, 1,000 files, 1000B in all",
            "1 of 1,000 entries has changes; 999 not named (--table shows every name)",
        ]
    );
}

#[test]
fn a_mark_that_every_member_has_goes_on_the_one_line() {
    let names = numbered("f#", 1..=30);
    let new = directory([files(&names).sized(1).aged(HOUR)]).with_status(&status_of("??", &names));
    let lines = new.lines("", 80, 24);
    assert!(
        lines.ends_with(&[
            "? f*: 1 to 30, no gaps".into(),
            "30 of 30 entries have changes (--table shows all)".into(),
        ]),
        "{lines:#?}"
    );
}

#[test]
fn a_last_half_step_invents_no_gaps() {
    let steps = (1000..=10_000).step_by(1000).chain([10_500]);
    assert_eq!(note([written("ck#", steps)]), "1000 to 10500");
}

#[test]
fn a_member_from_the_future_is_not_the_newest() {
    let run = directory([
        file("f1").sized(1).aged(-700 * DAY),
        written("f#", 2..=11).aged(40 * DAY),
        file("f12").sized(1).aged(HOUR),
    ]);
    assert_eq!(
        run.lines("--no-footer", 80, 8)[2..],
        ["f12  file  1B  1h ago"]
    );
}

#[test]
fn a_date_counts_days_across_the_end_of_a_month() {
    let backups = |pattern: &str, days: &str| {
        let names: Vec<String> = days
            .split(' ')
            .map(|day| pattern.replace('#', day))
            .collect();
        files(&names.join(" ")).sized(1)
    };
    let days = "02-21 02-22 02-23 02-24 02-25 02-26 02-27 03-02 03-03 03-04 03-05";
    let gaps = "2 missing: 2026-02-28, 2026-03-01 (2026-02-21 to 2026-03-05)";
    assert_eq!(note([backups("db-2026-#.gz", days)]), gaps);
    assert_eq!(
        note([backups("db-2026-#.gz", days), file("notes-2026-02-28.txt")]),
        gaps
    );
    assert_eq!(
        note([backups("db-2026-#.gz", &days["02-21 ".len()..])]),
        "1 missing: 2026-03-01 (2026-02-22 to 2026-03-05)",
        "no member is from a Saturday"
    );
    let mondays = "0105 0112 0119 0126 0202 0209 0216 0223 0302 0309";
    assert_eq!(
        note([backups("2026#", mondays)]),
        "20260105 to 20260309, every 7 days, no gaps"
    );
}

#[test]
fn ids_of_eight_digits_are_no_dates() {
    assert_eq!(
        note([written("id#", 20260125..=20260140)]),
        "20260125 to 20260140, no gaps"
    );
}

#[test]
fn a_name_that_contains_the_missing_one_does_not_fill_the_gap() {
    for partial in ["vol07.rar.part", "tmp-vol07.rar"] {
        let volumes = written("vol##.rar", (1..=12).filter(|&number| number != 7));
        assert_eq!(note([volumes, file(partial)]), "1 missing: 07 (01 to 12)");
    }
}
