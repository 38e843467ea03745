//! `--time=commit`: entries go by history.

use serde_json::Value;

use crate::support::processes::{calls, wrap_git};
use crate::support::{HOUR, OnTerminal, Run, Sandbox, squeezed};

/// A fresh clone, made with these `flags`.
fn clone(flags: &str) -> Sandbox {
    Sandbox::with(&format!(
        r#"git init -q ../origin; cd ../origin; git config uploadpack.allowFilter true; mkdir src tests
        on() {{ echo 1 >> $2; git add -A; GIT_COMMITTER_DATE="$1T12:00:00Z" git commit -qm c; }}
        on 2019-01-05 README; on 2021-06-01 tests/t; on 2024-02-03 zlib.c; on 2025-03-04 src/a.c
        git clone -q {flags} file://$PWD ../work"#
    ))
}

fn rows(sandbox: &Sandbox, args: &str) -> Vec<String> {
    let listed = sandbox.list(&format!("recent --time=commit {args}"));
    listed.lines().map(squeezed).collect()
}

#[test]
fn a_commit_has_a_date_and_a_change_keeps_its_age() {
    let sandbox = clone("");
    sandbox.sh("echo 2 > README; mkdir empty");
    sandbox.aged("empty", 2 * HOUR);
    assert_eq!(
        rows(&sandbox, ""),
        [
            "M README file 2B now",
            "empty/ dir - 2h ago",
            "src/ dir - 2025-03-04",
            "zlib.c file 2B 2024-02-03",
            "tests/ dir - 2021-06-01",
        ]
    );
    assert_eq!(rows(&sandbox, "--time-style=+%Y src"), ["a.c file 2B 2025"]);
    assert!(rows(&sandbox, "-l zlib.c")[0].ends_with(" Feb 3 2024 zlib.c"));
    assert_eq!(calls(&sandbox, "--time=commit").len(), 2);
}

#[test]
fn it_decides_since_and_the_points_but_not_the_time_in_raw() {
    let sandbox = clone("");
    sandbox.sh("touch new");
    assert_eq!(sandbox.names("--time=commit --since 1h"), "new");
    assert_eq!(
        sandbox.json_entry("--time=commit", "zlib.c")["relevance"],
        0.0
    );
    assert_eq!(
        sandbox.json_entry("--time=commit", "new")["commit_time"],
        Value::Null
    );
    assert_eq!(
        sandbox.list("--raw --time=commit src"),
        sandbox.list("--raw src")
    );
}

#[test]
fn what_a_shallow_clone_cannot_date_is_before_its_first_commit_and_comes_last() {
    assert_eq!(
        rows(&clone("--depth 2"), ""),
        [
            "src/ dir - 2025-03-04",
            "README file 2B before 2024-02-03",
            "tests/ dir - before 2024-02-03",
            "zlib.c file 2B before 2024-02-03",
        ]
    );
}

#[test]
fn only_the_last_two_thousand_commits_are_read_even_for_a_quiet_directory() {
    let sandbox = clone("");
    sandbox.sh(r"for it in $(seq 1999); do
            printf 'commit refs/heads/main\ncommitter t <t> 1750000000 +0000\ndata 0\n'
            test $it != 1 || echo 'from refs/remotes/origin/main'
        done | git fast-import --quiet");
    assert_eq!(rows(&sandbox, "src"), ["a.c file 2B 2025-03-04"]);
    assert_eq!(rows(&sandbox, "tests"), ["t file 2B before 2025-03-04"]);
}

#[test]
fn no_setting_of_git_log_changes_the_times() {
    let sandbox = clone("");
    let expected = [rows(&sandbox, ""), rows(&sandbox, "src/a.c")];
    sandbox.sh(
        "git config log.showRoot false; git config log.follow true; git config diff.relative true; \
         git config color.ui always; git config i18n.logOutputEncoding UTF-16; git config log.decorate full",
    );
    assert_eq!([rows(&sandbox, ""), rows(&sandbox, "src/a.c")], expected);
}

#[test]
fn without_history_the_listing_goes_by_activity_and_says_why() {
    let says = |sandbox: &Sandbox, args: &str, reason: &str| {
        let listing = sandbox.wodilist(&format!("--time=commit {args}")).run();
        let message = format!("no commit times, so going by activity: {reason}");
        assert!(listing.says(0, &message).contains(" now"), "{reason}");
    };
    says(
        &Sandbox::with("touch f"),
        "",
        "'.' is not in a git repository",
    );
    says(&clone("--filter=tree:0"), "", "this partial clone");
    let sandbox = clone("");
    says(&sandbox, "--no-git", "git is turned off");
    wrap_git(&sandbox, "case $* in *' log '*) echo nonsense; exit;; esac");
    says(&sandbox, "", "git printed something");
    assert_eq!(Sandbox::with("git init -q").list("--time=commit"), "");
}

#[test]
fn as_a_default_it_is_silent_outside_git_and_leaves_the_alias_alone() {
    let sandbox = clone("");
    let alias = |args| sandbox.wodilist(args).bytes_on_terminal(80, 24);
    let usual = [alias("--as-ls"), alias("--as-ls -lt")];
    sandbox.config("defaults = ['--time=commit']");
    assert!(sandbox.list("src").contains("2025-03-04"));
    assert_eq!(sandbox.list("../tmp"), "");
    assert_eq!([alias("--as-ls"), alias("--as-ls -lt")], usual);
}

#[test]
fn recent_names_the_flag_only_while_one_checkout_is_all_that_happened() {
    let sandbox = clone("");
    let names_the_flag = |args| {
        let screen = sandbox.wodilist(args).on_terminal(80, 24);
        screen.last_line().contains("--time=commit")
    };
    assert_eq!(
        ["recent", "recent --time=commit", ""].map(names_the_flag),
        [true, false, false]
    );
    sandbox.sh("touch new");
    assert!(!names_the_flag("recent"));
    sandbox.sh("rm new");
    sandbox.aged("README", HOUR);
    assert!(!names_the_flag("recent"));
}
