//! `dirty --repos` says what its verdict rests on, and what it could not check.

use super::repos::{COMMIT, folder};
use crate::support::{OnTerminal, Run, Sandbox};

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
            "4 repositories; 3 could not be checked (as of the last fetch)",
            "not checked: bare.git/, west/ (remote not tracked)",
            "not checked: jj/ (jj's own changes)",
            "not looked into: only-jj/",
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
    assert_eq!(
        shown(),
        [
            "1 repository, nothing unfinished (as of the last fetch)",
            "not looked into: acme/ (try dirty --repos ./*)"
        ]
    );
    sandbox.sh("mv acme/r .; rmdir acme");
    assert_eq!(
        shown(),
        ["2 repositories, nothing unfinished (as of the last fetch)"]
    );
}

#[test]
fn a_terminal_is_told_what_was_and_was_not_checked() {
    let sandbox = folder(&[("a", "true"), ("b", "true")]);
    let shown = |args, width| sandbox.wodilist(args).on_terminal(width, 24).lines();
    assert_eq!(
        shown("dirty --repos", 80),
        ["2 repositories, nothing unfinished (as of the last fetch)"]
    );

    sandbox.sh("git -C a worktree add -q ../../w; rm -r ../w; touch b/new; mkdir oss; git clone -q ../origin acme/inner; touch acme/inner/new");
    assert_eq!(
        shown("dirty --repos", 80)[2..],
        [
            "2 repositories, 1 unfinished; 1 misses a worktree (as of the last fetch)",
            "not looked into: acme/, oss/ (try dirty --repos ./*)"
        ]
    );
    assert_eq!(
        shown("dirty --repos", 30)[2..5],
        [
            "2 repositories, 1 unfinished",
            "1 misses a worktree",
            "(as of the last fetch)"
        ]
    );
    assert!(shown("dirty --repos ../work", 80)[3].ends_with("(try dirty --repos ../work/*)"));
    assert_eq!(
        sandbox.sh("wodilist dirty --repos -1 -d */*/"),
        "acme/inner/\n"
    );
    assert_eq!(sandbox.list("dirty --repos").lines().count(), 1);

    sandbox.sh("rm -rf a b");
    sandbox
        .wodilist("dirty --repos")
        .run()
        .refuses("no directory in it is a repository (try dirty --repos ./*)");
}

/// The clone `r` is clean and pushed, but its submodule has a commit that is only here.
fn with_submodule(path: &str) -> Sandbox {
    let script = format!(
        "git switch -qc t; git submodule -q add $PWD/../../origin {path}; (cd {path}; {COMMIT}); \
         git commit -qam lib; git push -qu origin t"
    );
    folder(&[("r", &script)])
}

#[test]
fn a_submodule_that_is_checked_out_is_named() {
    let sandbox = with_submodule("lib");
    for setup in ["true", "git -C r config submodule.lib.ignore all"] {
        sandbox.sh(setup);
        for args in [
            "dirty --repos",
            "dirty --repos --git-trust",
            "dirty --repos -d r",
        ] {
            let lines = sandbox.wodilist(args).on_terminal(80, 24).lines();
            assert_eq!(lines[1], "not looked into: r/lib/ (a submodule)");
            let piped = sandbox.wodilist(args).run();
            assert_eq!(piped.code, 0);
            assert_eq!(
                piped
                    .stderr
                    .matches("not looked into: 'r/lib' (a submodule)")
                    .count(),
                1
            );
        }
    }
    assert_eq!(sandbox.names("dirty --repos -d r r/lib"), "r/lib");
}

#[test]
fn so_is_one_that_was_put_away_or_removed() {
    for removal in [
        "git submodule -q deinit -f vendor/lib",
        "git rm -qf vendor/lib; git commit -qm rm; git push -q",
    ] {
        let sandbox = with_submodule("vendor/lib");
        sandbox.sh(&format!("cd r; {removal}"));
        for operands in ["", "r", "-d r"] {
            let piped = sandbox.wodilist(&format!("dirty --repos {operands}")).run();
            let words = "not looked into: 'r/.git/modules/vendor/lib' (a submodule)";
            assert_eq!(piped.says(0, words), "");
        }
    }
}

#[test]
fn so_is_one_around_the_rows_or_in_a_worktree_without_a_row() {
    let sandbox = with_submodule("vendor/deep");
    sandbox.sh("cd r; git submodule -q add $PWD/../../origin lib; git commit -qm lib");
    let said = |args| sandbox.wodilist(args).run().stderr;
    assert_eq!(
        said("dirty --repos --git-trust r"),
        "wodilist: not looked into: 'r/vendor/deep' (a submodule)\n\
         wodilist: unfinished: 'r' (on t, 1 unpushed)\n"
    );
    assert_eq!(said("dirty --git-trust r"), "");
    sandbox.sh("git -C r worktree add -q ../../w; git -C ../w submodule -q update --init lib");
    let elsewhere = format!("'{}' (a submodule)", sandbox.path("../w/lib").display());
    assert!(said("dirty --repos --git-trust").contains(&elsewhere));
}

#[test]
fn a_git_directory_is_never_named() {
    let sandbox = folder(&[]).damaged();
    sandbox.sh("git clone -q --bare ../origin .git; git worktree add -q main main");
    for args in ["dirty --repos", "dirty --repos -a"] {
        let lines = sandbox.wodilist(args).on_terminal(80, 24).lines();
        assert_eq!(
            lines.last().unwrap(),
            "not checked: ./, main/ (remote not tracked)"
        );
    }
}
