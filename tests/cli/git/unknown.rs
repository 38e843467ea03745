//! Under `--repos`, an answer that is missing or does not add up is never "finished".

use super::repos::{COMMIT, folder, note};
use crate::support::processes::wrap_git;
use crate::support::{NOBODY, OnTerminal, Run, Sandbox, WODILIST, is_root, on_path, skip};

/// Runs `script` in the clone `r` once, just before the first git whose arguments hold `word`.
fn before(sandbox: &Sandbox, word: &str, script: &str) {
    wrap_git(
        sandbox,
        &format!("case $* in *' {word} '*) {};; esac", once(sandbox, script)),
    );
}

/// The same, just after `git status` has ended.
fn after_status(sandbox: &Sandbox, script: &str) {
    let git = on_path("git").unwrap();
    let status = format!(
        "'{}' \"$@\"; {}; exit",
        git.display(),
        once(sandbox, script)
    );
    wrap_git(
        sandbox,
        &format!("case $* in *' status '*) {status};; esac"),
    );
}

fn once(sandbox: &Sandbox, script: &str) -> String {
    let clone = sandbox.path("r");
    format!(
        "if mkdir ~/once 2>/dev/null; then (cd '{}'; {script}) >/dev/null 2>&1; fi",
        clone.display()
    )
}

fn has_ref_files(sandbox: &Sandbox) -> bool {
    let has = !sandbox.path("r/.git/reftable").exists();
    if !has {
        skip("refs are kept in reftables");
    }
    has
}

#[test]
fn a_branch_that_is_amended_before_the_count_is_still_unpushed() {
    let sandbox = folder(&[("r", &format!("git switch -qc wip; {COMMIT}"))]);
    before(&sandbox, "rev-list", "git commit --amend -m moved");
    assert_eq!(note(&sandbox, "r"), "on wip, 1 unpushed, no upstream");
    assert_eq!(sandbox.sh("git -C r log -1 --format=%s"), "moved\n");
}

#[test]
fn a_commit_just_after_the_status_is_unpushed() {
    let sandbox = folder(&[("r", "true")]);
    after_status(&sandbox, COMMIT);
    assert_eq!(note(&sandbox, "r"), "on main, 1 unpushed");
}

#[test]
fn a_stash_that_is_popped_just_after_the_status_is_no_all_clear() {
    let sandbox = folder(&[("r", "echo 3 > f; git stash -q")]);
    after_status(&sandbox, "git stash pop");
    let listing = sandbox.wodilist("dirty --repos").run();
    listing.says(2, "'r': the repository changed while it was read");
}

#[test]
fn a_damaged_ref_is_unknown() {
    let work =
        format!("echo 4 > f; git stash -q; git switch -qc wip; {COMMIT}; git switch -q main");
    let only_branch = format!("{work}; git stash clear");
    let only_stash = format!("{work}; git branch -qD wip");
    for (setup, damage, words) in [
        (
            &only_branch,
            ": > refs/heads/wip",
            "refs/heads/wip cannot be read",
        ),
        (
            &only_branch,
            "head -c 41 /dev/zero > refs/heads/wip",
            "refs/heads/wip cannot be read",
        ),
        (
            &only_branch,
            "printf '%040d\\n' 0 > refs/heads/wip",
            "refs/heads/wip cannot be read",
        ),
        (
            &only_branch,
            "printf '%040d\\n' 1 > refs/heads/wip",
            "git failed",
        ),
        (
            &only_branch,
            ": > refs/heads/main",
            "the current branch cannot be read",
        ),
        (
            &only_branch,
            "git pack-refs --all; head -c 300 /dev/zero > packed-refs",
            "git failed",
        ),
        (&only_branch, "rm HEAD", "has no HEAD"),
        (
            &only_stash,
            ": > refs/stash; : > logs/refs/stash",
            "refs/stash cannot be read",
        ),
    ] {
        let sandbox = folder(&[("r", setup), ("good", "true")]).damaged();
        if !has_ref_files(&sandbox) {
            return;
        }
        sandbox.sh(&format!("cd r/.git; {damage}"));
        for operands in ["", "r good"] {
            sandbox
                .wodilist(&format!("dirty --repos {operands}"))
                .run()
                .refuses(words);
        }
        assert!(note(&sandbox, "r").contains("unknown"), "{damage}");
    }
}

#[test]
fn no_file_is_taken_for_an_unreadable_branch() {
    let sandbox = folder(&[("r", "true")]).damaged();
    if has_ref_files(&sandbox) {
        sandbox.sh(": > r/.git/refs/heads/main");
        let listing = sandbox.wodilist("--json r").run();
        let document = listing.says(0, "no git marks: the current branch cannot be read");
        assert!(document.contains(r#""branch":null,"git":{"state":"error""#));
    }
}

#[test]
fn what_may_not_be_read_is_no_all_clear() {
    let setup = format!(
        "mkdir d; touch d/f; git add d; git commit -qm d; git push -q origin HEAD:d; \
         git switch -qc me/wip; {COMMIT}; git switch -q main; git update-ref refs/remotes/origin/d me/wip"
    );
    for locked in [".git", ".git/refs/heads/me", "d"] {
        let sandbox = folder(&[("r", &setup)]).damaged();
        if !has_ref_files(&sandbox) {
            return;
        }
        if is_root() {
            sandbox.sh(&format!("chown -R {NOBODY} r"));
        }
        let verdict = || {
            let mut command = sandbox.unprivileged(WODILIST.as_ref(), "dirty --repos");
            command.on_terminal(100, 24).lines().remove(0)
        };
        assert!(verdict().starts_with("1 repository, nothing unfinished"));
        sandbox.sh(&format!("chmod 000 r/{locked}"));
        assert!(
            verdict().starts_with("1 repository; 1 could not be checked"),
            "{locked}"
        );
    }
}

#[test]
fn a_pipe_is_told_of_a_directory_that_may_not_be_entered() {
    let sandbox = Sandbox::with("git init -q r; mkdir locked; chmod 000 locked");
    if is_root() {
        sandbox.sh(&format!("chown -R {NOBODY} r"));
    }
    let listing = sandbox
        .unprivileged(WODILIST.as_ref(), "dirty --repos")
        .run();
    listing.says(0, "not looked into: 'locked' (Permission denied)");
}

#[test]
fn a_stash_counts_although_its_reflog_has_expired() {
    let sandbox = folder(&[(
        "r",
        "echo 3 > f; git stash -q; git reflog expire --expire=now --all",
    )]);
    assert_eq!(note(&sandbox, "r"), "on main, 1 stash");
}

#[test]
fn more_branches_than_one_command_line_takes_are_all_counted() {
    let sandbox = folder(&[(
        "r",
        "for n in $(seq 260); do printf 'commit refs/heads/b%s\\ncommitter t <t> %s +0000\\ndata 0\\nfrom refs/heads/main\\n' $n $n; done \
         | git fast-import --quiet",
    )]);
    assert_eq!(note(&sandbox, "r"), "on main, 260 unpushed on 260 branches");
}
