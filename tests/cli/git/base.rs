//! `--base`: what a branch has committed stays in sight.

use serde_json::json;

use crate::support::processes::{calls, wrap_git};
use crate::support::{DAY, OnTerminal, Run, Sandbox};

/// `topic` has edited `src/a` and `docs/d`, added `new` and deleted `old`. `src/z` is not committed.
fn on_a_branch() -> Sandbox {
    let sandbox =
        Sandbox::repository("mkdir src docs man; touch src/a src/z docs/d man/m old Cargo.toml");
    sandbox.sh("git switch -qc topic; echo 1 | tee src/a docs/d new; git rm -q old; git add .; git commit -qm 1");
    sandbox.aged_throughout("*", 20 * DAY);
    sandbox.sh("echo 1 > src/z");
    sandbox.aged("src/z", 20 * DAY);
    sandbox
}

fn shown(sandbox: &Sandbox, args: &str) -> Vec<String> {
    sandbox.wodilist(args).on_terminal(80, 24).lines()
}

#[test]
fn small_letters_mark_what_is_committed_and_a_capital_wins() {
    let sandbox = on_a_branch();
    assert_eq!(
        shown(&sandbox, "--base"),
        [
            "M src/        dir    -  20d ago  z  committed: a",
            "m docs/       dir    -  20d ago  d",
            "  man/        dir    -  20d ago",
            "a new         file  2B  20d ago",
            "  Cargo.toml  file  0B  20d ago",
            "4 files committed since main",
        ]
    );
    assert_eq!(
        shown(&sandbox, "--base src").last().unwrap(),
        "1 file committed here since main"
    );
    assert_eq!(sandbox.marks("--base -d docs new man"), "m docs, a new");
    assert_eq!(sandbox.names("--base --top 3"), "src docs new");
}

#[test]
fn without_the_flag_nothing_changes() {
    let sandbox = on_a_branch();
    for args in ["", "--base --base=HEAD"] {
        assert_eq!(
            (calls(&sandbox, args).len(), &*sandbox.marks(args)),
            (1, "M src")
        );
        assert_eq!(sandbox.json_entry(args, "new")["relevance"], 0.0);
        assert_eq!(
            (
                sandbox.json(args)["git"].get("base"),
                sandbox.json_entry(args, "new").get("base_status")
            ),
            (None, None)
        );
    }
}

#[test]
fn only_dirty_gives_a_committed_deletion_a_row() {
    assert_eq!(
        shown(&on_a_branch(), "dirty --base"),
        [
            "M src/   dir    -  20d ago  1 modified, 1 committed",
            "    M z  20d ago",
            "    m a",
            "m docs/  dir    -  20d ago  1 committed",
            "    m d",
            "a new    file  2B  20d ago",
            "d old    file   -        -",
            "4 files committed since main",
        ]
    );
}

#[test]
fn json_has_both_states_and_says_what_it_compared_with() {
    let sandbox = on_a_branch();
    sandbox.sh("rm new");
    let states = |name| {
        ["git_status", "base_status"].map(|field| sandbox.json_entry("--base", name)[field].clone())
    };
    assert_eq!(
        json!(["src", "docs", "man", "new"].map(states)),
        json!([["M", "M"], [null, "M"], [null, null], ["D", "A"]])
    );
    assert_eq!(sandbox.json_entry("--base", "docs")["relevance"], 45.0);
    let base = |args| {
        serde_json::from_slice::<serde_json::Value>(&sandbox.wodilist(args).run().stdout).unwrap()["git"]["base"].clone()
    };
    assert_eq!(
        base("--json --base"),
        json!({"state": "ok", "ref": "main", "files": 4})
    );
    assert_eq!(
        base("--json --base=topic"),
        json!({"state": "ok", "ref": "topic", "files": 0})
    );
    assert_eq!(
        base("--json --base=nope"),
        json!({"state": "unknown_ref", "ref": null, "files": null})
    );
    assert_eq!(base("--json --base ../home")["state"], "no_repo");
}

#[test]
fn of_trunks_that_are_equally_near_the_first_is_taken() {
    let sandbox = on_a_branch();
    let point = |name| format!("git update-ref refs/remotes/{name} master");
    for (step, trunk) in [
        ("git branch -m main master".to_owned(), "master"),
        ("git branch main master".to_owned(), "main"),
        (point("origin/master"), "origin/master"),
        (point("origin/main"), "origin/main"),
        (
            "git symbolic-ref refs/remotes/origin/HEAD refs/remotes/origin/dev".to_owned(),
            "origin/main",
        ),
        (point("origin/dev"), "origin/dev"),
        ("git pack-refs --all".to_owned(), "origin/dev"),
        (point("upstream/master"), "upstream/master"),
    ] {
        sandbox.sh(&step);
        assert_eq!(sandbox.json("--base")["git"]["base"]["ref"], trunk);
    }
}

#[test]
fn as_a_default_it_is_silent_where_it_has_nothing_to_say_and_never_reaches_dirty() {
    let sandbox = on_a_branch();
    sandbox.sh("mkdir ../plain; git init -q ../unborn; git init -qb dev ../trunkless; git -C ../trunkless commit -q --allow-empty -m 1; git clone -qb main . ../fresh; git -C ../fresh remote set-head origin main");
    let listings = || {
        [
            "../plain",
            "../unborn",
            "../trunkless",
            "../fresh",
            "dirty",
            "--raw",
            "--base=HEAD",
        ]
        .map(|args| shown(&sandbox, args))
    };
    let before = listings();
    sandbox.config("defaults = ['--base']\ngit.timeout = '2min'");
    assert_eq!(listings(), before);
    assert!(sandbox.list("").contains("a new"));
    assert_eq!(
        shown(&sandbox, "--base ../fresh").last().unwrap(),
        "nothing committed since origin/main"
    );
}

#[test]
fn trouble_is_one_line_and_the_capitals_stay() {
    for (setup, base, words) in [
        ("true", "--base=nope", "'nope' names no commit"),
        ("true", "--base=--output=x", "'--output=x' names no commit"),
        ("true", "--base=main..topic", "names no commit"),
        ("true", "--base=HEAD:new", "names no commit"),
        (
            "git branch -m main dev",
            "--base",
            "name a branch with --base=REF",
        ),
        (
            "git rev-parse HEAD > .git/shallow",
            "--base",
            "no common ancestor",
        ),
    ] {
        let sandbox = on_a_branch();
        sandbox.sh(setup);
        assert!(
            sandbox
                .wodilist(base)
                .run()
                .says(0, words)
                .starts_with("M src/")
        );
        assert_eq!(
            sandbox
                .wodilist(&format!("dirty -1 {base}"))
                .run()
                .says(2, words),
            "src\n"
        );
    }
    on_a_branch()
        .wodilist("--base=")
        .run()
        .refuses("expected a branch");
}

#[test]
fn a_comparison_past_the_deadline_leaves_the_capitals() {
    let sandbox = on_a_branch();
    wrap_git(&sandbox, "case $* in *diff-tree*) sleep 600;; esac");
    let listing = sandbox.wodilist("--base --git-timeout 2s").run();
    assert!(
        listing
            .says(0, "--base: git timed out after 2s")
            .starts_with("M src/")
    );
}

#[test]
fn with_repos_it_concerns_only_the_repository_around() {
    let sandbox = on_a_branch();
    sandbox.sh("git clone -q . inner; git -C inner branch main origin/main");
    for (args, comparisons) in [
        ("--repos --base", 1),
        ("--repos --base ..", 0),
        ("--repos --base -d ../work", 0),
    ] {
        assert_eq!(
            calls(&sandbox, args)
                .iter()
                .filter(|call| call.contains("diff-tree"))
                .count(),
            comparisons,
            "{args}"
        );
    }
}

#[test]
fn its_claim_on_the_focus_comes_right_after_uncommitted_changes() {
    let sandbox = on_a_branch();
    sandbox.sh("echo '*.x' > .git/info/exclude; touch Cargo.toml $(seq -f %g.x 90)");
    let lines = sandbox
        .wodilist("--base --no-footer")
        .on_terminal(80, 6)
        .lines();
    let names = lines[lines.len() - 3..]
        .iter()
        .map(|line| line.split("  ").next().unwrap());
    assert_eq!(names.collect::<Vec<_>>(), ["M src/", "m docs/", "a new"]);
}

#[test]
fn it_reads_a_ref_and_a_submodule_as_git_diff_does() {
    let sandbox = on_a_branch();
    assert_eq!(sandbox.marks("--base=:/first"), sandbox.marks("--base"));
    sandbox.sh("git clone -q . ../lib; git submodule -q add ../lib lib; git commit -qm lib");
    assert!(sandbox.marks("--base").contains("a lib"));
    sandbox.sh("git config diff.ignoreSubmodules all");
    assert!(
        !sandbox.marks("--base").contains("a lib")
            && !sandbox.sh("git diff --name-only main...").contains("lib")
    );
    sandbox.sh("git config submodule.lib.ignore none");
    assert!(sandbox.marks("--base").contains("a lib"));
}

#[test]
fn a_committed_path_is_not_named_as_if_it_were_untracked() {
    let sandbox = on_a_branch();
    sandbox.sh("git rm -qr man; git commit -qm 2; mkdir man; touch man/new");
    assert_eq!(
        sandbox.list("--base --match man"),
        "? man/  dir  -  now  1 committed\n"
    );
}

#[test]
fn staged_is_not_said_of_a_committed_path() {
    let sandbox = on_a_branch();
    sandbox.sh("git add src");
    let row = |width| {
        sandbox
            .wodilist("--base")
            .on_terminal(width, 24)
            .lines()
            .remove(0)
    };
    assert!(row(80).ends_with("  z  staged  committed: a"));
    assert!(row(50).ends_with("  z  staged"));
}

#[test]
fn a_file_beneath_two_operands_counts_once() {
    let sandbox = on_a_branch();
    for (operands, files) in [(". src", 4), ("src src/a ./src docs", 2)] {
        let args = format!("--base {operands}");
        assert_eq!(sandbox.json(&args)["git"]["base"]["files"], files);
        let last = shown(&sandbox, &args).pop().unwrap();
        assert!(last.starts_with(&format!("{files} files")), "{last}");
    }
}

#[test]
fn a_treeless_clone_is_told_how_to_fetch_the_base() {
    let sandbox = on_a_branch();
    sandbox.sh("git config uploadpack.allowFilter true; git clone -q --filter=tree:0 file://$PWD ../thin; git -C ../thin remote set-head origin main");
    let listing = sandbox.wodilist("--base ../thin").run();
    listing.says(0, "has not fetched the files of 'origin/main'");
    let command = listing.stderr.split_once("run: ").unwrap().1;
    sandbox.sh(&format!("cd ../thin; {command}"));
    assert_eq!(sandbox.marks("--base ../thin"), "m docs, a new, m src");
}

#[test]
fn a_path_outside_a_sparse_checkout_is_not_called_deleted() {
    let sandbox = on_a_branch();
    sandbox.sh("git sparse-checkout set --cone src");
    let lines = shown(&sandbox, "dirty --base -l");
    let row = |name| lines.iter().find(|line| line.ends_with(name)).unwrap();
    assert!(row("docs").starts_with("m not checked out "), "{lines:?}");
    assert!(row("old").starts_with("d deleted "), "{lines:?}");
}
