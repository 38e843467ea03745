//! A filter chooses the rows of `--repos`, and never changes the verdict.

use super::repos::folder;
use crate::support::{OnTerminal, Run};

#[test]
fn an_unfinished_repository_that_a_filter_hides_is_named() {
    let sandbox = folder(&[("edited", "echo 3 > f"), ("pushed", "true")]);
    for filter in ["--staged", "--untracked", "--since 0s", "--top 0"] {
        let command = |format| sandbox.wodilist(&format!("dirty --repos {filter} {format}"));
        let lines = command("").on_terminal(80, 24).lines();
        assert_eq!(
            lines[lines.len() - 2..],
            [
                "unfinished, but filtered out: edited/",
                "2 repositories, 1 unfinished (as of the last fetch)"
            ],
            "{filter}"
        );
        let message = "unfinished: 'edited' (on main, 1 modified)";
        assert_eq!(command("--raw").run().says(0, message), "", "{filter}");
    }
}

#[test]
fn json_calls_a_repository_unfinished_for_a_change_of_any_stage() {
    let sandbox = folder(&[("r", "echo 3 > f")]);
    let document = sandbox.wodilist("dirty --repos --staged --json r").run();
    assert!(document.text().contains(r#""unfinished":true"#));
}

#[test]
fn two_broken_repositories_count_as_two() {
    let damage = "echo broken > .git/index";
    let sandbox = folder(&[("a", damage), ("b", damage)]).damaged();
    assert_eq!(
        sandbox
            .wodilist("dirty --repos")
            .on_terminal(80, 24)
            .lines()[0],
        "2 repositories; 2 could not be checked (as of the last fetch)"
    );
}

#[test]
fn damage_that_git_passes_over_is_unknown() {
    let linked = "git worktree add -q ../../linked";
    for (damage, operand, words) in [
        ("git config core.bare true", "", "core.bare is true"),
        (
            &format!("{linked}; git config core.bare true"),
            "-d ../linked",
            "core.bare is true",
        ),
        (
            &format!("{linked}; rm .git/worktrees/linked/HEAD"),
            "",
            "the HEAD of a worktree cannot be read",
        ),
        ("rm -rf .git; ln -s gone .git", "", "its .git is a link"),
    ] {
        let sandbox = folder(&[("r", damage)]).damaged();
        let listing = sandbox.wodilist(&format!("dirty --repos {operand}")).run();
        listing.says(2, words);
    }
}

#[test]
fn a_clone_that_was_made_bare_on_purpose_is_finished() {
    let sandbox = folder(&[("r", "git config core.bare true; rm f")]).damaged();
    assert_eq!(sandbox.list("dirty --repos"), "");
}

#[test]
#[cfg(target_os = "linux")]
fn a_directory_whose_path_cannot_be_resolved_is_not_taken_for_one_outside_git() {
    let sandbox = folder(&[("r", super::repos::COMMIT)]).damaged();
    for operand in [".", "sub"] {
        let script = format!(
            "cd r; for it in $(seq 25); do mkdir -p {name}; cd {name}; done; mkdir -p sub; \
             wodilist dirty {operand}",
            name = "x".repeat(200)
        );
        let listing = sandbox.command("bash").args(["-c", &script]).run();
        // The C libraries differ in the step that fails, and in how they spell "file name".
        listing.refuses("name too long");
    }
}
