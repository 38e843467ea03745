//! `--repos` also checks the repository that a listed directory lies in.

use serde_json::json;

use super::repos::{COMMIT, folder, note};
use crate::support::processes::calls;
use crate::support::{OnTerminal, Run, Sandbox};

fn screen(sandbox: &Sandbox, dir: &str, args: &str) -> Vec<String> {
    let mut command = sandbox.wodilist(args);
    command
        .current_dir(sandbox.path(dir))
        .on_terminal(80, 24)
        .lines()
}

#[test]
fn a_named_repository_is_counted_and_gets_no_row() {
    let sandbox = folder(&[("p", COMMIT), ("q", "true")]);
    assert_eq!(
        screen(&sandbox, "", "dirty --repos p q"),
        [
            "p/: on main, 1 unpushed",
            "2 repositories, 1 unfinished (as of the last fetch)"
        ]
    );
    for format in ["", "-1", "-l", "--raw"] {
        let piped = sandbox
            .wodilist(&format!("dirty --repos {format} p q"))
            .run();
        assert_eq!(piped.says(0, "unfinished: 'p' (on main, 1 unpushed)"), "");
    }
    let as_row = sandbox.json_entry("--repos", "p");
    assert_eq!(
        sandbox.json("--repos p")["enclosing_repositories"],
        json!([{"path": sandbox.path("p"), "repository": as_row["repository"]}])
    );
    assert_eq!(sandbox.json("--repos")["enclosing_repositories"], json!([]));
}

#[test]
fn from_deep_inside_the_whole_repository_is_checked_with_one_status() {
    let sandbox = folder(&[("r", "mkdir -p a/b; echo 3 > f")]);
    assert_eq!(
        screen(&sandbox, "r/a/b", "dirty --repos"),
        [
            "this repository: on main, 1 modified",
            "1 repository, 1 unfinished (as of the last fetch)"
        ]
    );
    let mut inside = sandbox.wodilist("dirty --repos");
    let piped = inside.current_dir(sandbox.path("r/a/b")).run();
    assert_eq!(
        piped.says(0, "unfinished: '../..' (on main, 1 modified)"),
        ""
    );
    assert_eq!(
        calls(&sandbox, "--repos r/a/b")
            .iter()
            .filter(|call| call.contains(" status "))
            .count(),
        1
    );
}

#[test]
fn a_narrow_terminal_keeps_the_reasons() {
    let sandbox = folder(&[(
        "r",
        &format!("git switch -qc feature/a-long-name; {COMMIT}"),
    )]);
    let lines = sandbox
        .wodilist("dirty --repos r")
        .on_terminal(40, 24)
        .lines();
    assert_eq!(lines[0], "this repository: 1 unpushed");
}

#[test]
fn a_glob_asks_about_two_levels_with_one_verdict() {
    let sandbox = folder(&[("work/p", "true"), ("play/q", "true"), ("solo", COMMIT)]);
    sandbox.sh(
        "mkdir notes; touch README; ln -s solo link; git -C work/p commit -q --allow-empty -m 3; \
                git init -q --bare hub.git",
    );
    assert_eq!(
        screen(&sandbox, "", "dirty --repos").last().unwrap(),
        "not looked into: notes/, play/, work/ (try dirty --repos ./*)"
    );
    assert_eq!(
        screen(
            &sandbox,
            "",
            "dirty --repos README hub.git link notes play solo work"
        ),
        [
            "work:",
            "  p/  dir  -  now  on main, 1 unpushed",
            "link/: on main, 1 unpushed",
            "4 repositories, 2 unfinished (as of the last fetch)"
        ]
    );
}

#[test]
fn the_glob_is_suggested_only_where_it_would_find_a_repository() {
    let sandbox = folder(&[("r", "true"), (".cache/hidden", "true")]);
    sandbox.sh("mkdir -p notes/2024");
    assert_eq!(
        screen(&sandbox, "", "dirty --repos")[1],
        "not looked into: .cache/, notes/"
    );
    sandbox.sh("rm -rf r");
    let refusal = sandbox.wodilist("dirty --repos").run();
    refusal.refuses("no directory in it is a repository\n");
}

#[test]
fn a_named_repository_that_fails_is_counted_as_not_checked() {
    let sandbox = folder(&[("bad", "echo junk > .git/index"), ("good", "true")]).damaged();
    let lines = screen(&sandbox, "", "dirty --repos bad good");
    assert_eq!(
        lines[0],
        "2 repositories; 1 could not be checked (as of the last fetch)"
    );
    let piped = sandbox.wodilist("dirty --repos bad good").run();
    piped.refuses("'bad': git failed");
}

#[test]
fn a_home_repository_gives_a_finished_clone_no_row() {
    let sandbox = folder(&[("code/p", COMMIT), ("code/q", "true")]);
    sandbox.sh("git init -q; touch code/todo");
    assert_eq!(sandbox.names("dirty --repos --sort=name code"), "p todo");
    assert_eq!(sandbox.names("dirty --repos -d code/p code/q"), "code/p");
    assert_eq!(sandbox.marks("--repos code"), "? p, ? q, ? todo");
    assert_eq!(
        screen(&sandbox, "code", "dirty --repos").last().unwrap(),
        "not checked: commits of the repository around them"
    );
}

#[test]
fn a_worktree_with_a_row_still_answers_for_the_stash() {
    let sandbox = folder(&[("r", "echo 3 > f; git stash -q; git worktree add -q w")]);
    assert_eq!(sandbox.names("dirty --repos r"), "w");
    let verdict = screen(&sandbox, "r", "dirty --repos").pop().unwrap();
    assert_eq!(
        verdict,
        "2 repositories, 1 unfinished (as of the last fetch)"
    );
    assert!(note(&sandbox, "r").starts_with("on main, 1 stash"));
}
