//! An order that people can see, and what deserves a row in the focus.

use crate::support::{DAY, HOUR, OnTerminal, Sandbox};

fn shown(sandbox: &Sandbox, args: &str, height: u16) -> Vec<String> {
    sandbox.wodilist(args).on_terminal(80, height).lines()
}

fn first_words(lines: &[String]) -> String {
    lines
        .iter()
        .filter_map(|line| line.split(' ').next())
        .collect::<Vec<_>>()
        .join(" ")
}

/// `a` is the oldest, and `y` and `z` are from today.
fn notebooks() -> Sandbox {
    let sandbox = Sandbox::with("touch a b c y z");
    for (name, age) in [
        ("a", 30 * DAY),
        ("b", 10 * DAY),
        ("c", 20 * DAY),
        ("y", 3 * HOUR),
        ("z", 2 * HOUR),
    ] {
        sandbox.aged(name, age);
    }
    sandbox
}

#[test]
fn on_a_terminal_entries_of_equal_relevance_go_by_name() {
    let sandbox = notebooks();
    assert_eq!(first_words(&shown(&sandbox, "", 24)), "y z a b c");
    assert_eq!(first_words(&shown(&sandbox, "recent", 24)), "z y b c a");
    assert_eq!(sandbox.list("-1"), "z\ny\nb\nc\na\n");
    assert!(shown(&sandbox, "--raw", 24)[2].contains('b'));
}

#[test]
fn top_keeps_the_same_entries_as_in_a_pipe() {
    assert_eq!(
        first_words(&shown(&notebooks(), "--top 4", 24)[..4]),
        "y z b c"
    );
}

#[test]
fn behind_the_alias_the_long_format_is_in_name_order() {
    let sandbox = notebooks();
    let names = |args| {
        shown(&sandbox, args, 24)[1..]
            .iter()
            .flat_map(|line| line.chars().last())
            .collect::<String>()
    };
    assert_eq!(
        ["--as-ls -l", "--as-ls -lt", "-l"].map(names),
        ["abcyz", "zybca", "yzabc"]
    );
}

/// Thirty old files, and an old entry point.
fn downloads() -> Sandbox {
    let sandbox = Sandbox::with("touch index.html $(seq 30 | tr 0-9 a-j)");
    sandbox.aged_throughout("*", 40 * DAY);
    sandbox
}

fn focus(sandbox: &Sandbox) -> String {
    let rows = shown(sandbox, "", 8)
        .into_iter()
        .filter(|line| line.ends_with("ago"));
    first_words(&rows.map(|row| row.trim().to_owned()).collect::<Vec<_>>())
}

#[test]
fn an_old_entry_point_gets_a_row_only_in_a_repository_and_no_other_old_entry_does() {
    let sandbox = downloads();
    sandbox.aged("c", 2 * DAY);
    sandbox.aged("d", 8 * DAY);
    assert_eq!(focus(&sandbox), "c");
    sandbox.sh("git init -q; git add .; git commit -qm all");
    assert_eq!(focus(&sandbox), "index.html c");
}

#[test]
fn a_tall_listing_names_its_broken_links() {
    let sandbox = downloads();
    sandbox.sh("ln -s absent lost; ln -s c good; git init -q; git add .; git commit -qm all");
    assert!(shown(&sandbox, "", 8).ends_with(&[
        "broken link: lost".into(),
        "33 entries (--table shows all)".into()
    ]));
}
