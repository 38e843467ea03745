//! `--repos` never hides work that is on this disk only, and says what it could not check.

use serde_json::json;

use super::repos::{COMMIT, folder, note};
use crate::support::processes::{calls, wrap_git};
use crate::support::{DAY, OnTerminal, Run, Sandbox};

const EMPTY: &str = "git commit -q --allow-empty -m $(date +%s)-$(git rev-parse --abbrev-ref HEAD)";

/// Each case is a script in a clone, its note, and whether it is unfinished.
#[track_caller]
fn assert_states(cases: &[(&str, &str, bool)]) {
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
fn what_cannot_be_checked_is_named_and_is_no_all_clear() {
    let sandbox = folder(&[("clean", "true"), ("jj", "mkdir .jj")]);
    sandbox.sh(
        "git clone -q --bare ../origin bare.git; mkdir -p only-jj/.jj; git init -q west; cd west; \
         git remote add origin ../../origin; git fetch -q ../../origin main; git switch -qc manifest FETCH_HEAD",
    );
    assert_eq!(
        sandbox
            .wodilist("dirty --repos")
            .on_terminal(80, 24)
            .lines(),
        [
            "4 repositories; 3 could not be checked",
            "not checked: bare.git/, west/ (remote not tracked)",
            "not checked: jj/ (jj's own changes)",
            "not looked into: only-jj/ (try -d */*/)",
        ]
    );
    let piped = sandbox.wodilist("dirty --repos").run();
    assert_eq!((piped.code, &*piped.text()), (0, ""));
    assert_eq!(
        piped.stderr,
        "wodilist: not checked: 'only-jj' (jj's own changes)\n\
         wodilist: not checked: 'bare.git' (remote not tracked)\n\
         wodilist: not checked: 'jj' (jj's own changes)\n\
         wodilist: not checked: 'west' (remote not tracked)\n"
    );
    assert!(sandbox.json_entry("--repos", "west")["repository"]["unfinished"].is_null());
}

#[test]
fn a_worktree_answers_for_the_submodule_that_it_belongs_to() {
    let sandbox = folder(&[]);
    sandbox.sh(
        "git init -q ../app; git -C ../app submodule -q add $PWD/../origin lib; \
         git -C ../app/lib worktree add -q $PWD/w; echo 3 > ../app/lib/f",
    );
    let expected = "on w, 1 worktree with changes, no upstream";
    assert_eq!(note(&sandbox, "w"), expected);
    // This moves `core.worktree` to another file.
    sandbox.sh("git -C ../app/lib sparse-checkout init");
    assert_eq!(note(&sandbox, "w"), expected);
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
fn a_worktree_without_a_row_counts_for_its_repository() {
    let add = "git worktree add -q ../../w";
    assert_states(&[
        (add, "on main", false),
        (
            &format!("{add}; echo 3 > ../../w/f"),
            "on main, 1 worktree with changes",
            true,
        ),
        (
            &format!("{add}; cd ../../w; git bisect start"),
            "on main, 1 worktree with changes",
            true,
        ),
        (
            &format!("{add} --detach; cd ../../w; {COMMIT}"),
            "on main, 1 unpushed in a worktree",
            true,
        ),
        (
            &format!("{add}; echo 3 > ../../w/f; rm -r ../../w"),
            "on main, 1 worktree not found",
            false,
        ),
        // It no longer points back.
        (
            &format!("{add}; cd ../../w; rm .git; git init -q"),
            "on main, 1 worktree not found",
            false,
        ),
        (
            &format!("{add}; cd ../../w; git push -qu origin w; git push -q origin :w; {COMMIT}"),
            "on main, 1 commit on w, upstream gone",
            true,
        ),
    ]);
}

#[test]
fn a_worktree_answers_for_a_main_work_tree_that_is_not_listed() {
    let sandbox = folder(&[]);
    sandbox.sh(
        "git clone -q ../origin ../main; git -C ../main worktree add -q $PWD/w; touch ../main/new",
    );
    assert_eq!(
        note(&sandbox, "w"),
        "on w, 1 worktree with changes, no upstream"
    );
}

#[test]
fn inside_another_repository_it_still_says_what_it_did_not_check() {
    let sandbox = folder(&[]);
    sandbox.sh(
        "git init -q; echo '*' > .git/info/exclude; mkdir target; git clone -q ../origin acme/r",
    );
    let shown = || {
        sandbox
            .wodilist("dirty --repos")
            .on_terminal(80, 24)
            .lines()
    };
    assert_eq!(shown(), ["not looked into: acme/ (try -d */*/)"]);
    sandbox.sh("mv acme/r .; rmdir acme");
    assert_eq!(
        shown(),
        [
            "1 repository, nothing unfinished",
            "not checked: commits of the repository around them"
        ]
    );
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
fn what_worktrees_share_counts_once() {
    let sandbox = folder(&[(
        "r",
        &format!(
            "{COMMIT}; git branch wip $(git commit-tree -p HEAD -m wip HEAD^{{tree}}); echo 4 > f; git stash -q; \
                  git worktree add -q ../linked; cd ../linked; {EMPTY}; echo 5 > f"
        ),
    )]);
    let listing = sandbox.list("--repos --sort=name --time-style=+@");
    assert_eq!(
        Vec::from_iter(listing.lines().map(|it| it.split_once("@  ").unwrap().1)),
        [
            "on linked, 1 unpushed, no upstream  f",
            "on main, 2 unpushed on 2 branches, 1 stash"
        ]
    );
}

#[test]
fn a_bare_repository_answers_for_its_worktrees() {
    for (layout, name) in [
        (
            "git clone -q --bare ../origin p/.bare; echo 'gitdir: ./.bare' > p/.git",
            "p",
        ),
        ("git clone -q --bare ../origin p.git", "p.git"),
    ] {
        let sandbox = folder(&[]).damaged();
        sandbox.sh(&format!(
            "{layout}; git -C {name} worktree add -q $PWD/../w main"
        ));
        assert_eq!(note(&sandbox, name), "bare, remote not tracked");
        let listing = sandbox.wodilist("dirty --repos").run();
        assert_eq!(listing.says(0, "(remote not tracked)"), "");
        sandbox.sh(&format!(
            "cd ../w; git config remote.origin.fetch '+refs/heads/*:refs/remotes/origin/*'; git fetch -q; \
             {COMMIT}; echo 4 > f; git stash -q; echo 5 > f"
        ));
        assert_eq!(
            note(&sandbox, name),
            "bare, 1 unpushed on main, 1 stash, 1 worktree with changes"
        );
        assert_eq!(sandbox.names("dirty --repos"), name);
    }
}

#[test]
fn a_worktree_is_guarded_like_any_other() {
    let sandbox = folder(&[(
        "r",
        "git worktree add -q ../../w; git config extensions.worktreeConfig true; cd ../../w; touch new; \
         git config --worktree core.fsmonitor 'touch ~/marker; false'",
    )]);
    assert_eq!(note(&sandbox, "r"), "on main, 1 worktree with changes");
    assert!(!sandbox.path("../home/marker").exists());
    sandbox.sh("git -C ../w status; rm ~/marker");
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
            .all(|it| !it.contains("rev-list"))
    );
    sandbox.sh(&format!("cd clean; {COMMIT}"));
    assert_eq!(
        calls(&sandbox, "--repos")
            .iter()
            .filter(|it| it.contains("rev-list"))
            .count(),
        1
    );
    assert_eq!(calls(&sandbox, "--branch clean").len(), 1);
}

#[test]
fn a_terminal_is_told_what_was_and_was_not_checked() {
    let sandbox = folder(&[("a", "true"), ("b", "true")]);
    let shown = |args, width| sandbox.wodilist(args).on_terminal(width, 24).lines();
    assert_eq!(
        shown("dirty --repos", 80),
        ["2 repositories, nothing unfinished"]
    );

    sandbox.sh("git -C a worktree add -q ../../w; rm -r ../w; touch b/new; mkdir oss; git clone -q ../origin acme/inner; touch acme/inner/new");
    assert_eq!(
        shown("dirty --repos", 80)[2..],
        [
            "2 repositories, 1 unfinished; 1 misses a worktree",
            "not looked into: acme/, oss/ (try -d */*/)"
        ]
    );
    assert_eq!(
        shown("dirty --repos", 30)[2..4],
        ["2 repositories, 1 unfinished", "1 misses a worktree"]
    );
    assert!(shown("dirty --repos ../work", 80)[3].ends_with("(try -d ../work/*/*/)"));
    assert_eq!(
        sandbox.sh("wodilist dirty --repos -1 -d */*/"),
        "acme/inner/\n"
    );
    assert_eq!(sandbox.list("dirty --repos").lines().count(), 1);

    sandbox.sh("rm -rf a b");
    sandbox
        .wodilist("dirty --repos")
        .run()
        .refuses("no directory in it is a repository (try -d */*/)");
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
    sandbox.sh("for n in $(seq 12); do git clone -q ../origin idle$n; done");
    sandbox.aged_throughout(".", DAY);
    let lines = sandbox.wodilist("--repos").on_terminal(80, 10).lines();
    let mut rows = Vec::from_iter(
        lines
            .iter()
            .filter_map(|it| Some(it.split_once("ago  ")?.1)),
    );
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
