//! `--base` without a REF: the nearest trunk, unless git's config names a base.

use fastrand::Rng;

use crate::support::processes::calls;
use crate::support::{Run, Sandbox, rounds};

/// `topic` is at the end of a line of commits that are tagged `c0` to `c4`. `other` is unrelated.
fn line_of_commits() -> Sandbox {
    Sandbox::with(
        "git init -qb topic; for n in 0 1 2 3 4; do touch f$n; git add .; git commit -qm $n; git tag c$n; done; \
         git tag other $(git commit-tree -m other c0^{tree})",
    )
}

/// Makes the remotes, and refs such as `remotes/origin/main=c1`.
fn layout(remotes: &str, refs: &str) -> String {
    format!(
        "for it in {remotes}; do git remote add $it ../nowhere; done; \
         for it in {refs}; do git update-ref refs/${{it%=*}} ${{it#*=}}; done"
    )
}

fn base(sandbox: &Sandbox, args: &str) -> String {
    let listing = sandbox.wodilist(&format!("--json {args}")).run();
    let listing: serde_json::Value = serde_json::from_slice(&listing.stdout).unwrap();
    let base = &listing["git"]["base"];
    base["ref"]
        .as_str()
        .or(base["state"].as_str())
        .unwrap()
        .to_owned()
}

#[test]
fn the_nearest_trunk_is_taken() {
    for (remotes, refs, expected) in [
        (
            "origin",
            "remotes/origin/main=c1 remotes/origin/develop=c3",
            "origin/develop",
        ),
        (
            "origin upstream",
            "remotes/upstream/main=c1 remotes/origin/main=c2",
            "origin/main",
        ),
        (
            "origin upstream",
            "remotes/upstream/develop=c1 remotes/origin/master=c1",
            "origin/master",
        ),
        (
            "origin upstream",
            "remotes/upstream/main=other remotes/origin/main=c0",
            "origin/main",
        ),
        (
            "upstream",
            "remotes/upstream/main=other heads/main=c1",
            "main",
        ),
        (
            "upstream",
            "remotes/upstream/main=other",
            "no_common_ancestor",
        ),
        (
            "github",
            "remotes/github/main=c1 heads/main=c3",
            "github/main",
        ),
        (
            "origin ann",
            "remotes/origin/main=c1 remotes/ann/main=c3",
            "origin/main",
        ),
        ("", "heads/main=c1 heads/develop=c2", "develop"),
    ] {
        let sandbox = line_of_commits();
        sandbox.sh(&layout(remotes, refs));
        assert_eq!(base(&sandbox, "--base"), expected, "{refs}");
    }
}

#[test]
fn a_trunk_is_compared_only_with_its_namesakes_and_its_upstream() {
    let tracks =
        "git config branch.main.remote origin; git config branch.main.merge refs/heads/next";
    let is_head = "git symbolic-ref refs/remotes/origin/HEAD refs/remotes/origin/stable";
    for (branch, setup, expected) in [
        ("main", "true", "origin/main"),
        ("main", tracks, "origin/next"),
        ("stable", is_head, "origin/stable"),
        ("stable", "true", "origin/develop"),
        // It was never pushed, so it has neither.
        ("master", "true", "origin/develop"),
    ] {
        let sandbox = line_of_commits();
        sandbox.sh(&layout(
            "origin",
            "remotes/origin/stable=c0 remotes/origin/main=c1 remotes/origin/next=c2 remotes/origin/develop=c4",
        ));
        sandbox.sh(&format!("git branch -m {branch}; {setup}"));
        assert_eq!(base(&sandbox, "--base"), expected, "{branch}: {setup}");
    }
}

#[test]
fn a_branch_that_a_variable_names_keeps_its_letter_case() {
    let sandbox = line_of_commits();
    sandbox.sh("git branch One c3; git branch main c1; git branch -m AB-2");
    let key = "Branch.AB-2.GH-merge-base";
    for command in [
        format!("GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0={key} GIT_CONFIG_VALUE_0=One wodilist"),
        format!("git -c {key}=One -c alias.w='!wodilist' w"),
    ] {
        assert_eq!(sandbox.sh(&format!("{command} dirty --base -1")), "f4\n");
    }
}

#[test]
fn a_relative_condition_in_a_linked_config_starts_beside_its_target() {
    let sandbox = line_of_commits();
    sandbox.sh(
        "git branch main c1; git config -f ~/included wodilist.base c3; mv ~/.gitconfig ../real; \
         git config -f ../real includeIf.gitdir:./work/.path ~/included; ln -s ../real ~/.gitconfig",
    );
    assert_eq!(sandbox.sh("git config wodilist.base"), "c3\n");
    assert_eq!(base(&sandbox, "--base"), "c3");
}

#[test]
fn trunks_at_one_commit_need_no_count() {
    let sandbox = line_of_commits();
    sandbox.sh(&layout(
        "origin",
        "remotes/origin/main=c1 remotes/origin/develop=c1 heads/main=c2",
    ));
    let counts = || {
        calls(&sandbox, "--base")
            .concat()
            .matches("rev-list")
            .count()
    };
    assert_eq!(counts(), 0);
    sandbox.sh(&layout("", "remotes/origin/master=c2"));
    assert_eq!(counts(), 2);
}

#[test]
fn the_config_can_name_the_base_of_a_repository_or_a_branch() {
    let sandbox = line_of_commits();
    sandbox.sh(&layout(
        "origin ann",
        "remotes/origin/main=c3 remotes/origin/release=c0 heads/lower=c2 remotes/origin/lower=c1 \
         remotes/ann/lower=c3 remotes/ann/idea=c1 heads/stale=c0 remotes/origin/stale=c1",
    ));
    sandbox
        .sh("git config wodilist.base origin/release; git config branch.lower.gh-merge-base main");
    assert_eq!(base(&sandbox, "--base"), "origin/release");
    assert_eq!(sandbox.marks(""), "");
    for (value, expected) in [
        ("stale", "origin/stale"),
        ("idea", "ann/idea"),
        ("origin/main", "origin/main"),
        ("lower", "lower"),
    ] {
        sandbox.sh(&format!("git config branch.topic.gh-merge-base {value}"));
        assert_eq!(base(&sandbox, "--base"), expected);
    }
    assert_eq!(base(&sandbox, "--base=c1"), "c1");
    sandbox.sh("git rebase -q --exec false c2 || true");
    assert_eq!(base(&sandbox, "--base"), "lower");
}

#[test]
fn a_bad_setting_is_named_and_is_never_an_option() {
    let sandbox = line_of_commits();
    sandbox.sh("git branch main c1");
    for key in ["wodilist.base", "branch.topic.gh-merge-base"] {
        for value in [
            "nope",
            "",
            "--output=x",
            "^c1",
            "c1..c2",
            "../heads/main",
            "*",
            "\x1b[2J",
        ] {
            sandbox.sh(&format!("git config -- {key} '{value}'"));
            let listing = sandbox.wodilist("--base").run();
            listing.says(0, &format!("(from {key}) names no"));
            assert!(!listing.stderr.contains('\x1b') && !sandbox.path("x").exists());
        }
    }
    assert_eq!(base(&sandbox, "--base"), "unknown_ref");
}

#[test]
fn in_any_layout_the_trunk_leaves_the_fewest_commits() {
    // Among the candidates that are given in order, the first with the lowest count.
    const NEAREST: &str = r#"for it in "$@"; do
        if git merge-base refs/$it HEAD >/dev/null 2>&1; then echo $(git rev-list --count refs/$it..HEAD) ${it#*/}; fi
    done | sort -sn -k1,1 | head -1 | cut -d' ' -f2"#;
    let mut answers = Vec::new();
    // Among fewer, `develop` might never win.
    for seed in 0..(rounds() / 50).max(20) {
        let mut rng = Rng::with_seed(seed);
        let sandbox = line_of_commits();
        // `topic` has merged the side line `s1`, `s2`. `a1` and `a3` have gone on without it.
        let mut script = "new() { git tag $1 $(git commit-tree -m $* c4^{tree}); }; \
             new s1 -p c0; new s2 -p s1; new a1 -p c1; new a3 -p c3; new m -p c4 -p s2; git reset -q m; "
            .to_owned();
        let remotes: Vec<_> = ["upstream", "origin", "ann", "bob"]
            .into_iter()
            .filter(|_| rng.bool())
            .collect();
        let mut refs = String::new();
        for parent in remotes
            .iter()
            .map(|name| format!("remotes/{name}"))
            .chain(["heads".into()])
        {
            for branch in ["main", "master", "develop", "dev"] {
                let commits = ["c0", "c1", "c2", "c3", "s1", "s2", "a1", "a3", "other"];
                if let Some(commit) = commits.get(rng.usize(..18)) {
                    refs += &format!(" {parent}/{branch}={commit}");
                }
            }
        }
        script += &layout(&remotes.join(" "), &refs);

        let is_own = |remote: &&&str| remotes.len() == 1 || ["upstream", "origin"].contains(remote);
        let mut candidates = String::new();
        let mut develops = String::new();
        for remote in remotes.iter().filter(is_own) {
            if rng.bool() {
                script += &format!(
                    "; git symbolic-ref refs/remotes/{remote}/HEAD refs/remotes/{remote}/dev"
                );
                candidates += &format!(" remotes/{remote}/dev");
            }
            candidates += &format!(" remotes/{remote}/main remotes/{remote}/master");
            develops += &format!(" remotes/{remote}/develop");
        }
        candidates += &develops;
        if let Some(remote) = remotes.get(rng.usize(..4)) {
            script += &format!(
                "; git config branch.main.remote {remote}; git config branch.main.merge refs/heads/dev"
            );
            candidates += &format!(" remotes/{remote}/dev");
        }
        sandbox.sh(&script);

        let nearest = |names: &str| sandbox.sh(&format!("set -- {names}; {NEAREST}"));
        let mut expected = nearest(&candidates);
        if expected.is_empty() {
            expected = nearest("heads/main heads/master heads/develop");
        }
        let answer = base(&sandbox, "--base");
        match expected.trim() {
            "" => assert!(answer.starts_with("no_"), "seed {seed}: {script}"),
            expected => assert_eq!(answer, expected, "seed {seed}: {script}"),
        }
        answers.push(answer);
    }
    assert!(answers.iter().any(|base| base.ends_with("/develop")));
}
