//! The alias's rows and its counting line against `git status`, over seeded random edits.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::git::random_edits::{edited_repository, expected_marks, letter_of};
use crate::support::{OnTerminal, Sandbox};

/// The letters in the order of their rows, with the words that count them.
const GROUPS: [(char, &str); 4] = [
    ('M', "modified"),
    ('A', "added"),
    ('D', "deleted"),
    ('?', "untracked"),
];

fn rank(mark: &str) -> Option<usize> {
    GROUPS
        .iter()
        .position(|&(letter, _)| mark.starts_with(letter))
}

/// `M c d` for a row that starts with `M c d/`.
fn mark_and_name(row: &str) -> String {
    let (mark, rest) = row.split_at("M ".len());
    let name = rest.split("  ").next().unwrap();
    format!("{mark}{}", name.trim_end_matches('/'))
}

/// For the lines of the `status` at and beneath the entries that have these `marks`.
fn counting_line(status: &str, marks: &[&str], has_rows: bool) -> Option<String> {
    let mut counts = BTreeMap::new();
    for line in status.split_terminator('\0') {
        let name = line[3..].split('/').next().unwrap();
        if marks.iter().any(|mark| mark[2..] == *name) {
            *counts.entry(rank(letter_of(line)).unwrap()).or_insert(0) += 1;
        }
    }
    let more = if has_rows { " more" } else { "" };
    let part = |(&rank, count): (&usize, &usize)| format!("{count}{more} {}", GROUPS[rank].1);
    let parts: Vec<String> = counts.iter().map(part).collect();
    (!parts.is_empty()).then(|| parts.join(", "))
}

/// Returns how many rows there were, and whether a line counted the rest.
fn check(sandbox: &Sandbox, status: &str, height: u16) -> (usize, bool) {
    let marks = expected_marks(sandbox, status, ".");
    let mut unseen: Vec<&str> = marks.split_terminator(", ").collect();
    let lines = sandbox
        .wodilist("--as-ls -AN")
        .on_terminal(400, height)
        .lines();
    let context = format!("at height {height}, for {marks}: {lines:#?}");
    // The grid is one line, and the counting line may follow it even so.
    assert!(
        lines.len() < usize::from(height).max(3),
        "too tall {context}"
    );

    let news = lines[1..].iter().filter(|line| !line.is_empty());
    let (rows, others): (Vec<&String>, Vec<&String>) = news.partition(|line| rank(line).is_some());
    for row in &rows {
        let place = unseen.iter().position(|mark| *mark == mark_and_name(row));
        unseen.remove(place.unwrap_or_else(|| panic!("git has no {row} {context}")));
        let is_first = unseen.iter().all(|mark| rank(mark) >= rank(row));
        assert!(is_first, "{row} comes too early {context}");
    }
    let expected_line = counting_line(status, &unseen, !rows.is_empty());
    assert_eq!(
        others,
        expected_line.iter().collect::<Vec<_>>(),
        "{context}"
    );
    if height > 10 {
        assert_eq!(rows.len(), (rows.len() + unseen.len()).min(6), "{context}");
    }
    (rows.len(), expected_line.is_some())
}

#[test]
fn the_rows_and_the_count_are_the_changes_that_git_sees() {
    let mut seen = Vec::new();
    for seed in 0..25 {
        let mut rng = Rng::with_seed(seed);
        let sandbox = edited_repository(&mut rng);
        for number in 0..rng.u8(..4) {
            sandbox.write(format!("new{number}"), "");
        }
        let status = sandbox.sh("git --no-optional-locks status --porcelain -z --no-renames");
        for height in [rng.u16(2..10), rng.u16(11..=60)] {
            seen.push(check(&sandbox, &status, height));
        }
    }
    for kind in [(0, true), (6, true), (6, false)] {
        assert!(seen.contains(&kind), "{kind:?} never came up");
    }
}
