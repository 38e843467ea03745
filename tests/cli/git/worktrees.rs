//! `--repos` counts the work in every worktree, and counts it once.

use super::local_work::{EMPTY, assert_states};
use super::repos::{COMMIT, folder, note};
use crate::support::Run;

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
        listing
            .lines()
            .map(|row| row.split_once("@  ").unwrap().1)
            .collect::<Vec<_>>(),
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
