//! Submodules, seen from outside.

use crate::support::{OnTerminal, Run, Sandbox};

/// `lib` has moved on by one commit.
fn moved() -> Sandbox {
    let sandbox = Sandbox::repository("mkdir other; touch f other/f");
    sandbox.sh("git clone -q . ../lib; git submodule -q add --name library ../lib lib; git commit -qm lib; \
                git -C lib commit -q --allow-empty -m next");
    sandbox
}

#[test]
fn the_mark_is_gits_however_it_is_told_to_ignore_one() {
    let shared =
        "git config -f .gitmodules submodule.library.ignore all; git commit -qm c .gitmodules";
    for (setup, expected) in [
        ("true", "M lib"),
        (shared, ""),
        ("git config submodule.library.ignore all", ""),
        ("git config --global submodule.library.ignore all", ""),
        ("git config diff.ignoreSubmodules all", ""),
        (
            "git config diff.ignoreSubmodules all; git rm -q .gitmodules; git commit -qm c",
            "",
        ),
        ("git config submodule.library.ignore dirty", "M lib"),
        (
            &format!("{shared}; git config submodule.library.ignore none"),
            "M lib",
        ),
        (&format!("git add lib; {shared}"), "M lib"),
        (&format!("{shared}; rm -rf lib"), ""),
    ] {
        let sandbox = moved();
        sandbox.sh(setup);
        assert_eq!(sandbox.marks(""), expected, "{setup}");
        assert_eq!(
            sandbox.sh("git status -s").is_empty(),
            expected.is_empty(),
            "{setup}"
        );
    }
}

#[test]
fn only_one_whose_edits_git_would_show_earns_a_warning() {
    for (setup, args, is_warned) in [
        ("true", "", true),
        ("git rm -q .gitmodules", "", true),
        ("true", "other", false),
        ("true", "--repos", false),
        ("git submodule -q deinit -f lib", "", false),
        ("git config submodule.library.ignore dirty", "", false),
    ] {
        let sandbox = moved();
        sandbox.sh(setup);
        let said = sandbox.wodilist(&format!("dirty {args}")).run().stderr;
        assert_eq!(
            said.contains("inside submodules"),
            is_warned,
            "{setup} {args}"
        );
    }
}

#[test]
fn dirty_gives_no_all_clear_where_it_cannot_see_the_edits_in_one() {
    let sandbox = moved();
    sandbox.sh("git commit -qam moved; echo 1 > lib/f");
    let lines = sandbox.wodilist("dirty").on_terminal(200, 24).lines();
    assert_eq!(lines.len(), 1, "{lines:#?}");
    assert!(lines[0].contains("edits inside submodules do not show"));
}

#[test]
fn under_repos_it_has_the_more_pressing_of_its_two_marks() {
    let sandbox = moved();
    sandbox.write("lib/new", "");
    assert_eq!(sandbox.marks("--repos"), "M lib");
}
