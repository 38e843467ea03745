//! `dirty --paths`, in which each row is one changed file.

use super::repos::{COMMIT, folder};
use crate::support::processes::calls;
use crate::support::{DAY, OnTerminal, Run, Sandbox};

fn project() -> Sandbox {
    let sandbox = Sandbox::repository(
        "mkdir -p src/deep build; echo '*.o' > .gitignore; touch src/a.rs src/deep/b.rs gone kept build/t",
    );
    sandbox.sh(
        "echo 1 > src/a.rs; git add src/a.rs; rm gone; git rm -q --cached kept; git init -q inner; \
         mkdir -p src/new/target; touch src/new/c.rs src/new/c.o src/new/target/x build/u",
    );
    sandbox
}

fn sorted(sandbox: &Sandbox, args: &str) -> String {
    let listed = sandbox.list(&format!("dirty --paths --sort=name {args}"));
    listed.lines().collect::<Vec<_>>().join(" ")
}

#[test]
fn filters_go_by_each_file() {
    let sandbox = project();
    sandbox.aged("src/new/c.rs build/u inner", 2 * DAY);
    for (args, expected) in [
        ("", "build/u inner src/a.rs src/new/c.rs src/new/target/x"),
        ("--staged", "src/a.rs"),
        ("--match *.rs", "src/a.rs src/new/c.rs"),
        ("--match src", ""),
        ("-I new", "build/u inner src/a.rs"),
        ("--no-noise", "build/u inner src/a.rs src/new/c.rs"),
        ("--since 1d", "src/a.rs src/new/target/x"),
        ("--only dirs", "inner"),
        ("-d src -I target", "src/a.rs src/new/c.rs"),
        ("src/a.rs src/deep/b.rs", "src/a.rs"),
    ] {
        assert_eq!(sorted(&sandbox, args), expected, "{args}");
    }
    assert_eq!(calls(&sandbox, "dirty --paths . src").len(), 1);
}

#[test]
fn only_a_format_with_marks_names_a_deletion() {
    let sandbox = project();
    assert_eq!(sorted(&sandbox, "--match [gk]*"), "");
    assert_eq!(
        sandbox.marks("dirty --paths --match [gk]*"),
        "D gone, D kept"
    );
    assert_eq!(
        sandbox.marks("dirty --paths --untracked --match kept"),
        "? kept"
    );
}

#[test]
fn base_adds_the_committed_files() {
    let sandbox = Sandbox::repository("mkdir d; touch d/a d/b d/c d/e");
    sandbox.sh(
        "git switch -qc t; echo 1 | tee d/a d/b d/e; git rm -q d/c; git commit -qam 2; \
         echo 2 > d/b; rm d/e; mkdir d/e; touch d/e/secret",
    );
    assert_eq!(
        sandbox.marks("dirty --paths --base"),
        "m d/a, M d/b, d d/c, D d/e, ? d/e/secret"
    );
    assert_eq!(sorted(&sandbox, "--base --staged"), "d/a d/b");
}

#[test]
fn under_repos_each_repository_stays_one_row() {
    let sandbox = folder(&[("p", "touch new"), ("q", COMMIT), ("r", "true")]);
    assert_eq!(
        sandbox.list("dirty --repos --paths ../work"),
        "../work/p\n../work/q\n"
    );
    let first = sandbox.wodilist("dirty --repos --paths --top 1").run();
    assert_eq!(
        first.says(0, "unfinished: 'q' (on main, 1 unpushed)"),
        "p\n"
    );
}

#[test]
fn the_old_forms_point_to_the_flag_only_on_a_terminal() {
    let sandbox = project();
    let hints = |args: &str| {
        let mut command = sandbox.command("sh");
        command.args(["-c", &format!("wodilist dirty {args} >/dev/null")]);
        command.on_terminal(200, 24).lines()
    };
    for (args, words) in [
        ("-1 src", "these names do not work from this directory"),
        ("--raw src", "these names do not work from this directory"),
        ("-1 --match '*.rs'", "--match passed over"),
        ("-1 --match '*.rs' -d src", "--match passed over"),
    ] {
        let lines = hints(args);
        assert!(
            lines.len() == 1 && lines[0].contains(words),
            "{args}: {lines:?}"
        );
    }
    for args in [
        "-1",
        "-1 ../work",
        "--raw src build",
        "--paths src",
        "-1 --match src",
    ] {
        assert_eq!(hints(args), [""; 0], "{args}");
    }
    assert_eq!(sandbox.list("dirty --staged -1 src"), "a.rs\n");
}
