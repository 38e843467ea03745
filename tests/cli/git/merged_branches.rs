//! A branch with unpushed commits is finished only if a trunk can be shown to have its change.

use super::repos::note;
use crate::support::audit::{assert_unchanged, snapshot};
use crate::support::processes::{calls, wrap_git};
use crate::support::{Run, Sandbox};

/// `server` runs a command in `../origin`, and `edit N TEXT` commits a new line N of `f`.
const WORDS: &str = r#"
    server() { (cd ../../origin; eval "$*"); }
    commit() { git add -A; git commit -qm "$(git rev-parse HEAD) in $PWD"; }
    edit() { awk -v n=$1 -v text="$2" '{ print NR == n ? text : $0 }' f > ~/f; cat ~/f > f; commit; }
    squash() { git merge -q --squash t; commit; }
    pick() { git cherry-pick $(git rev-list --reverse HEAD..t); }
    prune() { server git branch -qD t; git fetch -qp; }
"#;

/// The clone `r` does `work` on `t` and pushes it. The server does `merge` and deletes `t`.
fn after(work: &str, merge: &str) -> Sandbox {
    Sandbox::with(&format!(
        "{WORDS} git init -q ../origin; (cd ../origin; seq 30 > f; yes | head -9 > same; printf '\\0a' > bin; \
         git add .; git commit -qm 0); git clone -q ../origin r; cd r; git switch -qc t; \
         {work}; git push -qu origin t; (cd ../../origin; {merge}); prune; git switch -q main"
    ))
}

#[track_caller]
fn assert_rows(cases: &[(&str, &str)], expected: &str) {
    for (work, merge) in cases {
        let listed = after(work, merge).names("dirty --repos");
        assert_eq!(listed, expected, "{work}, and on the server {merge}");
    }
}

#[test]
fn a_squash_or_a_rebase_is_proof() {
    let two = "edit 10 a; edit 20 b";
    assert_rows(
        &[
            (two, "squash; edit 10 later"),
            (two, "edit 12 near; squash"),
            (two, "echo 0 | cat - f > g; mv g f; commit; pick"),
            ("printf '\\0b' > bin; git mv same '*'; commit", "squash"),
            ("chmod +x f; commit", "edit 1 a; squash"),
            (
                "mkdir -p a/b; mv same 'a/b/c d'; commit; edit 10 a",
                "edit 1 b; pick",
            ),
            // The trunk's history still has the work.
            (two, "squash; git revert --no-edit HEAD"),
            (
                "edit 10 a; server edit 1 b; git pull -q --no-rebase --no-edit origin main",
                "squash",
            ),
        ],
        "",
    );
}

#[test]
fn a_change_that_is_only_alike_is_no_proof() {
    assert_rows(
        &[
            ("edit 10 '  a'", "edit 1 b; edit 10 ' a'"),
            ("edit 10 a", "edit 1 b; edit 20 a"),
            ("chmod +x f; edit 10 a", "edit 1 b; edit 10 a"),
            ("touch new; edit 10 a", "edit 10 a"),
            (
                "printf '\\0b' > bin; commit",
                "printf '\\0c' > bin; commit; printf '\\0d' > bin; commit",
            ),
            (
                "(yes | head -3; echo n; yes | head -6) > same; commit",
                "(yes | head -6; echo n; yes | head -3) > same; commit",
            ),
            (
                "(yes | head -3; echo n; yes | head -6) > same; commit",
                "echo end >> same; commit; (yes | head -6; echo n; yes | head -3; echo end) > same; commit",
            ),
            ("edit 10 a", "touch new; edit 10 a"),
            (
                "mkdir d; echo 1 > d/f; commit",
                "mkdir d; echo 2 > d/f; commit",
            ),
            ("edit 10 a; edit 20 b", "touch new; edit 10 a; edit 20 b"),
            // The trunk's edit, and what led up to it, read like the branch's.
            (
                "(yes | head -3; echo n; yes | head -6) > same; commit; git push -q origin t:develop; \
                 (yes | head -3; echo n; yes | head -3; echo n; yes | head -3) > same; commit",
                "git merge -q develop; yes | head -9 > same; commit; git revert --no-edit HEAD",
            ),
            ("edit 10 a; edit 10 10", "edit 10 a"),
            (
                "edit 10 a; edit 20 b; edit 20 20; edit 30 c; edit 20 b",
                "edit 10 a; edit 20 b; edit 20 20; edit 30 c",
            ),
            ("git commit -q --allow-empty -m 1", "edit 1 a"),
            // What was added in a merge is in no other commit.
            (
                "edit 10 a; edit 20 b; server edit 1 c; git pull -q --no-rebase --no-commit origin main; touch new; commit",
                "edit 10 a; edit 20 b",
            ),
        ],
        "r",
    );
}

#[test]
fn the_note_says_where_the_commits_are() {
    let sandbox = after("edit 10 a", "squash");
    for (step, expected, listed) in [
        ("git switch -q t", "on t, upstream gone", ""),
        ("edit 20 b", "on t, 2 commits, upstream gone", "r"),
        (
            "git switch -q main; git merge -q; edit 1 c",
            "on main, 1 unpushed, 2 commits on t, upstream gone",
            "r",
        ),
    ] {
        sandbox.sh(&format!("{WORDS} cd r; {step}"));
        assert_eq!(note(&sandbox, "r"), expected);
        assert_eq!(sandbox.names("dirty --repos"), listed);
    }
}

#[test]
fn only_a_trunk_on_a_remote_counts() {
    assert_rows(&[("edit 10 a", "git switch -qc other; squash")], "r");
    assert_rows(&[("edit 10 a", "git switch -qc develop; squash")], "");
}

#[test]
fn while_an_upstream_exists_only_it_is_proof() {
    let release =
        "git push -q origin main:release; git merge -q; git switch -qc release origin/release";
    let backport = format!("{release}; git cherry-pick -x main");
    for (script, expected) in [
        (backport.clone(), "on release, 1 unpushed"),
        (format!("{release}; git switch -qc fix --track release; git cherry-pick -x main"), "on fix, 1 unpushed"),
        (format!("{backport}; server 'git switch -q release; edit 10 a'; git fetch -q"), "on release, 1 behind"),
        // A hotfix that was picked onto `main`, where another trunk has it.
        ("git merge -q; server 'git switch -qc develop; edit 20 b'; git fetch -q; git cherry-pick -x origin/develop".to_owned(), "on main, 1 unpushed"),
        ("git branch -qu origin/main t".to_owned(), "on main, 1 behind"),
        ("git branch -qu main t".to_owned(), "on main, 1 behind"),
    ] {
        let sandbox = after("edit 10 a", "squash");
        sandbox.sh(&format!("{WORDS} cd r; {script}"));
        assert_eq!(note(&sandbox, "r"), expected, "{script}");
    }
}

#[test]
fn the_upper_of_two_stacked_and_squashed_branches_keeps_its_row() {
    let sandbox = after("edit 10 a; edit 15 c", "squash; edit 20 b");
    sandbox.sh(&format!(
        "{WORDS} cd r; git switch -qc upper t; edit 20 b; git switch -q main"
    ));
    assert_eq!(
        note(&sandbox, "r"),
        "on main, 3 unpushed on upper, 2 behind"
    );
}

#[test]
fn the_settings_for_gits_output_change_no_verdict() {
    let sandbox = after("edit 10 a; edit 20 b", "edit 12 c; squash");
    for setting in [
        "i18n.logOutputEncoding UTF-16",
        "i18n.commitEncoding UTF-16",
        "format.pretty fuller",
        "log.decorate full",
        "log.abbrevCommit true",
        "log.showRoot false",
        "color.ui always",
        "column.ui always",
        "core.quotePath false",
        "diff.mnemonicPrefix true",
        "diff.relative true",
        "status.short true",
        "status.aheadBehind false",
        "status.showStash true",
    ] {
        sandbox.sh(&format!("git -C r config {setting}"));
        assert_eq!(sandbox.names("dirty --repos"), "", "{setting}");
    }
    let mut command = sandbox.wodilist("dirty --repos");
    assert_eq!(command.env("GIT_DIFF_OPTS", "-u9").run().ok(), "");
}

#[test]
fn a_branch_needs_no_upstream_to_be_merged() {
    let sandbox = after("edit 10 a; edit 20 b", "squash");
    sandbox.sh("git -C r branch --unset-upstream t");
    assert_eq!(note(&sandbox, "r"), "on main, 1 behind");
}

#[test]
fn a_file_that_was_removed_after_the_merge_keeps_the_row() {
    for merge in ["squash", "edit 1 b; squash", "edit 1 b; pick"] {
        let sandbox = after("edit 10 a; echo key > .env; commit", merge);
        assert_eq!(sandbox.names("dirty --repos"), "", "{merge}");
        sandbox.sh("cd r; git switch -q t; git rm -q .env; git commit -qm rm");
        assert_eq!(note(&sandbox, "r"), "on t, 3 commits, upstream gone");
    }
}

#[test]
fn an_unpushed_merge_of_two_trunks_is_not_its_own_proof() {
    let sandbox = after("edit 10 a", "git branch develop t; edit 20 b");
    sandbox.sh("cd r; git merge -q; git merge -q --no-edit origin/develop");
    assert_eq!(note(&sandbox, "r"), "on main, 1 unpushed");
}

#[test]
fn the_config_changes_no_patch() {
    let sandbox = after(
        "edit 10 a; edit 12 b; echo n >> same; commit",
        "edit 1 c; squash",
    );
    sandbox.sh(
        "cd r; echo same > .git/order; for it in noPrefix=true context=9 interHunkContext=9 algorithm=patience \
         orderFile=.git/order renames=copies; do git config diff.${it%=*} ${it#*=}; done",
    );
    assert_eq!(sandbox.names("dirty --repos"), "");
}

/// Those that look for proof.
fn searches(sandbox: &Sandbox) -> usize {
    let is_search = |call: &&String| call.contains(" log ") || call.contains(" diff-tree ");
    calls(sandbox, "--repos").iter().filter(is_search).count()
}

#[test]
fn a_branch_takes_at_most_six_processes_however_many_trunks_there_are() {
    let trunks = "git branch master; edit 2 c; git branch develop; edit 3 d";
    for (merge, expected) in [
        ("true".to_owned(), 0),
        ("touch other; commit".to_owned(), 2),
        (format!("edit 1 b; {trunks}"), 4),
        (format!("edit 1 b; {trunks}; squash"), 5),
        (format!("edit 1 b; {trunks}; pick"), 6),
    ] {
        let sandbox = after("edit 10 a; edit 20 b", &merge);
        assert_eq!(searches(&sandbox), expected, "{merge}");
    }
}

#[test]
fn thirty_squashed_branches_of_one_file_are_all_finished() {
    let sandbox = after("edit 1 a", "squash");
    sandbox.sh(&format!(
        "{WORDS} cd r; git merge -q; for n in $(seq 2 30); do git switch -qc t$n main; edit $n x; done; git switch -q main; \
         for n in $(seq 2 30); do edit $n x; done; server git pull -q $PWD main; git fetch -q"
    ));
    let repository = &sandbox.json_entry("--repos", "r")["repository"];
    assert_eq!(repository["unpushed"], 0);
    assert!(calls(&sandbox, "--repos").len() <= 30 * 6);
}

#[test]
fn a_search_that_runs_out_of_time_gives_no_count() {
    let sandbox = after("edit 10 a", "squash");
    sandbox.config("git.timeout = '2s'");
    wrap_git(&sandbox, "case $* in *' log '*) sleep 600;; esac");
    let repository = &sandbox.json_entry("--repos", "r")["repository"];
    assert!(repository["unpushed"].is_null() && repository["unfinished"].is_null());
    let listing = sandbox.wodilist("dirty --repos").run();
    listing.refuses("'r': git timed out");
}

#[test]
fn the_search_is_bounded() {
    let later = |count| {
        format!(
            "squash; (echo reset refs/heads/main; echo from $(git rev-parse HEAD); for n in $(seq {count}); do \
             printf 'commit refs/heads/main\\ncommitter t <t> %s +0000\\ndata 0\\n' $((4000000000 + n)); done) | git fast-import --quiet"
        )
    };
    assert_rows(&[("edit 10 a", &later(1999))], "");
    assert_rows(&[("edit 10 a", &later(2000))], "r");
}

#[test]
fn a_search_that_fails_leaves_the_row() {
    let sandbox = after("edit 10 a", "squash");
    wrap_git(&sandbox, "case $* in *' log '*) exit 128;; esac");
    assert_eq!(sandbox.names("dirty --repos"), "r");
}

#[test]
fn a_partial_clone_fetches_nothing_for_it() {
    let sandbox = after(
        "edit 10 a",
        "edit 1 b; squash; git config uploadpack.allowFilter true",
    );
    sandbox.sh(
        "git clone -q --filter=blob:none file://$PWD/../origin partial; cd partial; git switch -qc t origin/main~2; \
         git -C ../r show t:f > f; git commit -qam own; \
         git config branch.t.remote origin; git config branch.t.merge refs/heads/t",
    );
    let before = snapshot(&sandbox.path("partial"));
    assert_eq!(sandbox.names("dirty --repos"), "partial");
    assert_unchanged(&before, &sandbox.path("partial"));
}

#[test]
fn the_search_runs_no_program_that_the_repository_names() {
    let sign = "git update-ref HEAD $(git cat-file commit HEAD | \
                awk '1; /^committer/ { print \"gpgsig -----BEGIN PGP SIGNATURE-----\" }' | git hash-object -wt commit --stdin)";
    let sandbox = after("edit 10 a; edit 20 b", &format!("edit 1 c; pick; {sign}"));
    sandbox.program("trap", "touch ~/marker");
    sandbox.sh(
        "cd r; echo '* diff=x' > .git/info/attributes; git config log.showSignature true; git config color.ui always; \
         for key in diff.external diff.x.command diff.x.textconv gpg.program core.pager pager.log; do git config $key $PWD/../../bin/trap; done",
    );
    let before = snapshot(&sandbox.path("r"));
    assert_eq!(sandbox.names("dirty --repos"), "");
    assert_unchanged(&before, &sandbox.path("r"));
    assert!(!sandbox.path("../home/marker").exists());
    sandbox.sh("git -C r log -1 origin/main || true; rm ~/marker");
}
