//! `--repos` never hides work that is on this disk only.

use serde_json::json;

use super::repos::{COMMIT, folder, note};
use crate::support::processes::{calls, wrap_git};
use crate::support::{DAY, OnTerminal, Run, Sandbox};

pub const EMPTY: &str =
    "git commit -q --allow-empty -m $(date +%s)-$(git rev-parse --abbrev-ref HEAD)";

/// Each case is a script in a clone, its note, and whether it is unfinished.
#[track_caller]
pub fn assert_states(cases: &[(&str, &str, bool)]) {
    for &(script, expected, is_unfinished) in cases {
        let sandbox = folder(&[("r", script)]);
        let commit = sandbox.sh("git -C r rev-parse HEAD");
        assert_eq!(
            note(&sandbox, "r").replace(&commit[..7], "ID"),
            expected,
            "{script}"
        );
        assert_eq!(
            sandbox.names("dirty --repos") == "r",
            is_unfinished,
            "{script}"
        );
    }
}

#[test]
fn a_commit_that_no_remote_has_counts_wherever_it_is() {
    let wip = format!("git switch -qc wip; {COMMIT}; {EMPTY}; git switch -q main");
    assert_states(&[
        (&wip, "on main, 2 unpushed on wip", true),
        (
            &format!("{wip}; git pack-refs --all"),
            "on main, 2 unpushed on wip",
            true,
        ),
        (
            &format!("{wip}; git switch -qc b; {EMPTY}; git switch -q main; {EMPTY}"),
            "on main, 4 unpushed on 3 branches",
            true,
        ),
        (
            &format!("git switch -q --detach; {COMMIT}"),
            "detached at ID, 1 unpushed",
            true,
        ),
        (
            &format!("{COMMIT}; git switch -qc child --track main"),
            "on child, 1 unpushed",
            true,
        ),
        (
            &format!(
                "git branch b; git switch -qc c --track b; {COMMIT}; git switch -q main; git branch -qD b"
            ),
            "on main, 1 unpushed on c",
            true,
        ),
        (
            &format!("git switch -qc t; {COMMIT}"),
            "on t, 1 unpushed, no upstream",
            true,
        ),
    ]);
}

#[test]
fn a_commit_that_some_remote_has_does_not() {
    let topic = format!("git switch -qc t; {COMMIT}");
    let fork = "git init -q --bare ../../fork; git remote add fork ../../fork";
    assert_states(&[
        (
            &format!("{topic}; git push -q origin t"),
            "on t, no upstream",
            false,
        ),
        (
            &format!("{topic}; git push -q origin t:other"),
            "on t, no upstream",
            false,
        ),
        (
            &format!("{fork}; {topic}; git branch -qu origin/main; git push -q fork t"),
            "on t",
            false,
        ),
        ("git branch old HEAD^", "on main", false),
        (
            "git tag -am 1 v1.9; git tag v1.10; git switch -q --detach",
            "detached at v1.10",
            false,
        ),
        (
            "git tag -am 1 v1 HEAD^; git switch -q --detach v1",
            "detached at v1",
            false,
        ),
    ]);
}

#[test]
fn a_missing_upstream_excuses_nothing() {
    let back = "git switch -q main";
    assert_states(&[
        (
            &format!(
                "git switch -qc t; {COMMIT}; git push -qu origin t; {back}; git push -q origin :t"
            ),
            "on main, 1 commit on t, upstream gone",
            true,
        ),
        (
            &format!(
                "git push -q origin main:start; git switch -qc t origin/start; {COMMIT}; {EMPTY}; {back}; git push -q origin :start"
            ),
            "on main, 2 commits on t, upstream gone",
            true,
        ),
        (
            "git switch -qc t; git push -qu origin t; git push -q origin :t",
            "on t, upstream gone",
            false,
        ),
    ]);
    let sandbox = Sandbox::with(
        "git init -q --bare ../empty; git clone -q ../empty r; cd r; git commit -q --allow-empty -m 1; \
         git switch -q --orphan pages; git commit -q --allow-empty -m 2; git push -qu origin pages",
    );
    assert_eq!(note(&sandbox, "r"), "on pages, 1 unpushed on main");
}

#[test]
fn an_upstream_is_found_in_a_folder_whose_case_differs() {
    let script = format!(
        "git switch -qc feature/mine; git push -qu origin HEAD; {COMMIT}; git switch -q main; \
         git update-ref -d refs/remotes/origin/feature/mine; git update-ref refs/remotes/origin/Feature/mine main"
    );
    let case = |ignores| format!("{script}; git config core.ignoreCase {ignores}");
    assert_states(&[
        (&case(true), "on main, 1 unpushed on feature/mine", true),
        (
            &case(false),
            "on main, 1 commit on feature/mine, upstream gone",
            true,
        ),
    ]);
}

#[test]
fn without_a_remote_or_a_first_fetch_every_commit_is_only_here() {
    let sandbox = Sandbox::with(
        "git init -q empty; git init -q thesis; git -C thesis commit -q --allow-empty -m 1; \
         cp -R thesis new; git -C new remote add origin ../../nowhere; \
         cp -R thesis orphan; git -C orphan switch -q --orphan other; \
         git init -q --bare hub.git; git -C thesis push -q ../hub.git main",
    );
    assert_eq!(
        sandbox.names("dirty --repos --sort=name"),
        "hub.git new orphan thesis"
    );
    assert_eq!(note(&sandbox, "new"), "on main, 1 unpushed, no upstream");
    let repository = &sandbox.json_entry("--repos", "thesis")["repository"];
    assert_eq!(
        [&repository["unpushed"], &repository["unfinished"]],
        [&json!(null), &json!(true)]
    );
}

#[test]
fn commits_that_may_have_been_fetched_are_maybe_unpushed() {
    let review = format!(
        "git switch -qc pr; {COMMIT}; git config branch.pr.remote origin; git config branch.pr.merge refs/pull/7/head"
    );
    assert_states(&[
        (
            &review,
            "on pr, 1 maybe unpushed, upstream not fetched",
            true,
        ),
        (
            &format!("{review}; git switch -q main"),
            "on main, 1 maybe unpushed on pr",
            true,
        ),
    ]);
    let sandbox = folder(&[]);
    sandbox.sh("git -C ../origin tag -am 1 v1; git clone -q --single-branch -b v1 ../origin r");
    assert_eq!(note(&sandbox, "r"), "detached at v1, 2 maybe unpushed");
    sandbox.sh(&format!("cd r; git fetch -q; git switch -qc t; {COMMIT}"));
    assert_eq!(
        note(&sandbox, "r"),
        "on t, 1 unpushed, 2 maybe unpushed, no upstream"
    );
}

#[test]
fn a_shallow_clone_claims_no_more_than_it_knows() {
    let sandbox = folder(&[]);
    sandbox.sh(&format!(
        "git -C ../origin tag v1 HEAD^; url=file://$PWD/../origin; git clone -q --depth 1 -b v1 $url tagged; \
         git clone -q --depth 1 $url pushed; cd pushed; git switch -qc t; {COMMIT}; git push -qu origin t"
    ));
    assert_eq!(note(&sandbox, "tagged"), "detached at v1");
    assert_eq!(
        note(&sandbox, "pushed"),
        "on t, 1 maybe unpushed, upstream not fetched"
    );
}

#[test]
fn the_end_of_a_shallow_history_excuses_no_branch_whose_upstream_is_gone() {
    let sandbox = folder(&[]);
    sandbox.sh(&format!(
        "git clone -q --depth 1 --no-single-branch file://$PWD/../origin r; cd r; git switch -qc t; {COMMIT}; \
         git push -qu origin t; git fetch -q --depth 1; git branch also; git push -q origin :t"
    ));
    assert_eq!(note(&sandbox, "r"), "on t, 1 unpushed, upstream gone");
    assert_eq!(sandbox.names("dirty --repos"), "r");
}

#[test]
fn a_replace_ref_pushes_nothing() {
    let old = format!(
        "git switch -q --orphan old; {EMPTY}; git switch -q main; git replace --graft HEAD^ old"
    );
    let heeded = format!("{old}; git config core.useReplaceRefs true");
    // By `git status`, this branch is only behind its upstream.
    let current = "git switch -q --orphan old; git commit -q --allow-empty -m old; git branch -qu origin/main; \
                   git replace --graft main^ old";
    assert_states(&[
        (&old, "on main, 1 unpushed on old", true),
        (&heeded, "on main, 1 unpushed on old", true),
        (current, "on old, 1 unpushed, 2 behind", true),
    ]);
}

#[test]
fn a_long_name_costs_no_repository_its_reasons() {
    let script = format!("{COMMIT}; echo 4 > f; git stash -q");
    let sandbox = folder(&[("api", &script), ("terraform-aws-infrastructure", &script)]);
    assert_eq!(
        sandbox
            .wodilist("--repos --sort=name")
            .on_terminal(40, 24)
            .lines(),
        [
            "  api/  on main, 1 unpushed, 1 stash",
            "  terraform-aws-infrastructure/",
            "        on main, 1 unpushed, 1 stash"
        ]
    );
}

#[test]
fn a_count_that_failed_or_came_late_is_unknown() {
    for (fault, expected) in [
        (
            "case $* in *rev-list*) echo 'fatal: no' >&2; exit 128;; esac",
            "on main, unpushed unknown: git failed: fatal: no",
        ),
        (
            "case $* in *rev-list*) sleep 600;; esac",
            "on main, unpushed unknown, worktrees unknown: git timed out",
        ),
        (
            "case $2 in */w/) exit 1;; esac",
            "on main, worktrees unknown: git failed: exit status: 1",
        ),
    ] {
        let sandbox = folder(&[("r", "git branch old HEAD^; git worktree add -q ../../w")]);
        sandbox.config("git.timeout = '3s'");
        wrap_git(&sandbox, fault);
        assert_eq!(note(&sandbox, "r"), expected);
        sandbox.wodilist("dirty --repos").run().refuses("'r': git ");
        let repository = &sandbox.json_entry("--repos", "r")["repository"];
        assert_eq!(repository["unfinished"], json!(null));
        assert_eq!(
            repository["unpushed"].is_null(),
            expected.contains("unpushed")
        );
    }
}

#[test]
fn a_clean_clone_needs_no_process_to_count_commits() {
    let sandbox = folder(&[
        ("clean", "git branch same"),
        ("behind", "git reset -q --hard HEAD^"),
    ]);
    assert!(
        calls(&sandbox, "--repos")
            .iter()
            .all(|call| !call.contains("rev-list"))
    );
    sandbox.sh(&format!("cd clean; {COMMIT}"));
    assert_eq!(
        calls(&sandbox, "--repos")
            .iter()
            .filter(|call| call.contains("rev-list"))
            .count(),
        1
    );
    assert_eq!(calls(&sandbox, "--branch clean").len(), 1);
}

#[test]
fn a_narrow_terminal_shortens_the_branch_before_the_reasons() {
    let sandbox = folder(&[(
        "billing-service",
        &format!(
            "git switch -qc feature/PROJ-1234-rework-invoices origin/main; {COMMIT}; echo 4 > f; git stash -q"
        ),
    )]);
    let row = |width| {
        sandbox
            .wodilist("--repos")
            .on_terminal(width, 24)
            .lines()
            .remove(0)
    };
    assert_eq!(
        [60, 50, 40].map(row),
        [
            "  billing-service/  -  now  on feature…, 1 unpushed, 1 stash",
            "  billing-service/  -  now  1 unpushed, 1 stash",
            "  billing-service/  1 unpushed, 1 stash",
        ]
    );
}

#[test]
fn in_a_tall_folder_one_that_is_behind_or_off_its_trunk_gets_a_row() {
    let sandbox = folder(&[
        ("behind", "git reset -q --hard HEAD^"),
        ("topic", "git switch -qc t origin/main"),
        ("flow", "git switch -qc develop"),
    ]);
    sandbox.sh("for n in a b c d e f g h i j k l; do git clone -q ../origin idle-$n; done");
    sandbox.aged_throughout(".", DAY);
    let lines = sandbox.wodilist("--repos").on_terminal(80, 10).lines();
    let mut rows: Vec<_> = lines
        .iter()
        .filter_map(|line| Some(line.split_once("ago  ")?.1))
        .collect();
    rows.sort_unstable();
    assert_eq!(rows[..], ["on main, 1 behind", "on t"]);
}

#[test]
fn the_branch_line_tells_of_stashes() {
    let sandbox = Sandbox::repository("touch f");
    sandbox.sh("for n in 1 2; do echo $n > f; git stash -q; done");
    assert!(sandbox.list("--branch").starts_with("on main, 2 stashes\n"));
    assert_eq!(sandbox.json("--branch")["git"]["stashes"], 2);
}
