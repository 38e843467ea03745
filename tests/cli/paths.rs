//! `--paths`: one list, in which every name works from the current directory.

use crate::support::{DAY, HOUR, OnTerminal, Run, Sandbox};

fn downloads() -> Sandbox {
    let sandbox = Sandbox::with("mkdir x y; touch x/old y/old y/new ./-n; ln -s y link");
    sandbox.aged("x/old y/old", 2 * DAY);
    sandbox.aged("y/new", HOUR);
    sandbox
}

#[test]
fn a_path_is_the_operand_as_typed_and_then_the_name() {
    let sandbox = downloads();
    for (args, expected) in [
        ("x", "x/old"),
        ("./x/", "./x/old"),
        ("y/../x", "y/../x/old"),
        ("-d x", "x"),
        ("--only files", "./-n"),
        ("--only files .", "./-n"),
        ("-- -n", "./-n"),
    ] {
        let listed = sandbox.list(&format!("--paths {args}"));
        assert_eq!(listed, format!("{expected}\n"), "{args}");
    }
}

#[test]
fn a_link_as_an_operand_means_the_same_in_every_format() {
    let sandbox = downloads();
    sandbox.sh("ln -s x to-x; ln -s loop loop");
    for format in ["-1", "-l", "-F", "--table"] {
        let listed = sandbox.list(&format!("--paths {format} to-x"));
        assert!(listed.contains("to-x/old"), "{format}: {listed}");
        let listed = sandbox.list(&format!("--paths {format} loop"));
        assert!(listed.contains("loop"), "{format}: {listed}");
    }
}

#[test]
fn all_operands_make_one_list_with_each_entry_once() {
    let sandbox = downloads();
    assert_eq!(sandbox.list("recent --paths x y"), "y/new\nx/old\ny/old\n");
    assert_eq!(sandbox.list("recent --paths --top 1 x y"), "y/new\n");
    assert_eq!(
        sandbox.list("recent --paths y ./y link y/old"),
        "./y/new\ny/old\n"
    );
    let entry = sandbox.json_entry("--paths x y", "y/new");
    assert_eq!(entry["path"], sandbox.path("y/new").to_str().unwrap());
}

#[test]
fn neither_the_config_file_nor_a_variable_changes_the_bytes() {
    let sandbox = Sandbox::with("mkdir 'a b'");
    sandbox.config("defaults = ['-l', '--match=z']");
    let mut command = sandbox.wodilist("--as-ls --paths");
    command.env("FORCE_COLOR", "1").env("QUOTING_STYLE", "c");
    assert_eq!(command.run().ok(), "a b\n");

    sandbox.config("defaults = ['--paths']");
    let listing = sandbox.wodilist("-1").run();
    listing.says(0, "this flag works only on the command line");
}

#[test]
fn a_terminal_gets_the_rows_and_the_order_of_a_pipe() {
    let sandbox = Sandbox::with("touch a b c");
    sandbox.aged("a", 30 * DAY);
    sandbox.aged("b", 20 * DAY);
    sandbox.aged("c", 10 * DAY);
    let lines = sandbox
        .wodilist("--paths --top 2")
        .on_terminal(80, 24)
        .lines();
    assert_eq!(lines, ["c", "b"]);
}

#[test]
fn every_format_goes_by_activity() {
    let sandbox = Sandbox::repository("mkdir d; touch d/f g");
    sandbox.aged_throughout("d g", 9 * DAY);
    sandbox.aged("g", DAY);
    sandbox.sh("echo 1 >> d/f");
    assert_eq!(sandbox.list("recent --paths"), "d\ng\n");
    assert_eq!(sandbox.names("--paths --since 1h"), "d");
    assert_eq!(sandbox.list("recent --paths --time=mtime"), "g\nd\n");
}

#[test]
fn a_pattern_with_a_slash_is_said_not_to_match() {
    let listing = downloads().wodilist("--paths --match y/new y").run();
    assert_eq!(listing.says(0, "a pattern with '/' cannot match"), "");
}

#[test]
fn with_a_width_a_pipe_gets_the_table_of_a_terminal() {
    let sandbox =
        Sandbox::repository("mkdir src; touch src/first.rs src/second.rs a-long-name.json");
    sandbox.sh("echo 1 | tee src/*; git add src/first.rs");
    for width in [24, 40, 70] {
        let on_terminal = sandbox.wodilist("--table").on_terminal(width, 24).lines();
        let piped = sandbox.list(&format!("-w {width}"));
        assert_eq!(piped.lines().collect::<Vec<_>>(), on_terminal);
    }
}
