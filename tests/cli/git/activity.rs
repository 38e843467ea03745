//! A directory is as recent as the work inside it.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::processes::wrap_git;
use crate::support::{DAY, HOUR, Run, Sandbox, requires_root};

/// Twenty days old, but for `newer`, which has ten.
fn aged() -> Sandbox {
    let sandbox = Sandbox::repository(
        "mkdir -p a/b/c docs; touch a/b/c/deep a/b/c/other a/b/f a/f docs/f newer",
    );
    sandbox.aged_throughout(".", 20 * DAY);
    sandbox.aged("newer a/f a/b/f", 10 * DAY);
    sandbox.sh("git update-index --refresh");
    sandbox
}

fn first_line(sandbox: &Sandbox, args: &str) -> String {
    let listing = sandbox.list(args);
    listing
        .lines()
        .next()
        .unwrap()
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn a_deep_edit_leads_recent_at_every_level_before_and_after_its_commit() {
    let sandbox = aged();
    let leaders = || ["recent", "recent a", "recent a/b"].map(|args| first_line(&sandbox, args));
    sandbox.sh("echo 1 > a/b/c/deep");
    assert_eq!(
        leaders(),
        [
            "M a/ dir - now b/c/deep",
            "M b/ dir - now c/deep",
            "M c/ dir - now deep"
        ]
    );
    sandbox.sh("git commit -qam edit");
    assert_eq!(
        leaders(),
        [
            "a/ dir - now last: b/c/deep",
            "b/ dir - now last: c/deep",
            "c/ dir - now last: deep"
        ]
    );
    assert_eq!(
        first_line(&sandbox, "-d a/b"),
        "a/b/ dir - now last: c/deep"
    );
    assert_eq!(sandbox.list("--since 1h").lines().count(), 1);
}

#[test]
fn the_note_counts_a_burst_and_is_absent_after_a_clone() {
    let sandbox = aged();
    sandbox.aged("a/b/c/other", HOUR + 1);
    sandbox.aged("a/b/c/deep", HOUR);
    sandbox.sh("git update-index --refresh");
    assert_eq!(
        first_line(&sandbox, ""),
        "a/ dir - 1h ago last: b/c/deep +1"
    );
    assert_eq!(first_line(&sandbox, "a/b"), "c/ dir - 1h ago");
}

#[test]
fn other_formats_keep_the_mtime_unless_asked() {
    let sandbox = aged();
    sandbox.aged("a/b/c/deep", HOUR);
    sandbox.sh("git update-index --refresh");
    for (args, expected) in [
        ("recent -1", "newer\na\ndocs\n"),
        ("-1t --time=activity", "a\nnewer\ndocs\n"),
        ("-1 --since 1d", ""),
        ("-1 --since 1d --time=act", "a\n"),
        ("-1 --sort=relevance", "a\ndocs\nnewer\n"),
    ] {
        assert_eq!(sandbox.list(args), expected, "{args}");
    }
    for args in ["recent --time=mtime", "recent --no-git"] {
        assert_eq!(first_line(&sandbox, args), "newer file 0B 10d ago");
    }
    let old = sandbox.now - 20 * DAY;
    assert!(
        sandbox
            .list("--raw --time=activity -d a")
            .ends_with(&format!("\t{old}.000\n"))
    );
    let facts = |name| {
        ["mtime", "activity", "latest_path", "relevance"]
            .map(|field| sandbox.json_entry("", name)[field].clone())
    };
    assert_eq!(
        facts("a"),
        [
            json!(old as f64),
            json!((sandbox.now - HOUR) as f64),
            json!("b/c/deep"),
            json!(40.0)
        ]
    );
    assert_eq!(
        (&facts("newer")[0], &facts("newer")[2]),
        (&facts("newer")[1], &Value::Null)
    );
}

#[test]
fn noise_and_times_far_ahead_do_not_count() {
    let sandbox = Sandbox::repository("mkdir venv d; touch venv/f d/f");
    sandbox.aged_throughout(".", 20 * DAY);
    sandbox.aged("d/f", -3 * DAY);
    sandbox.sh("touch venv/f; git update-index --refresh");
    assert_eq!(
        sandbox.list(""),
        "  d/     dir  -  20d ago\n  venv/  dir  -  20d ago\n"
    );
}

#[test]
fn a_repository_is_as_recent_as_its_head() {
    let sandbox = Sandbox::with(
        "for it in a b; do git init -q $it; git -C $it commit -q --allow-empty -m 1; done; \
                                 git -C a worktree add -q ../c",
    );
    sandbox.aged_throughout(".", 20 * DAY);
    sandbox.sh("for it in b c; do git -C $it commit -q --allow-empty -m 2; done");
    assert_eq!(
        sandbox
            .list("-1 --since 1h --time=activity --sort=name")
            .replace("a\n", ""),
        "b\nc\n"
    );
    assert_eq!(sandbox.list("--no-git --since 1h"), "");
}

#[test]
fn the_index_counts_when_git_times_out_but_not_when_it_is_another_users() {
    let sandbox = aged();
    sandbox.sh("echo 1 > a/b/c/deep; git commit -qam edit");
    wrap_git(&sandbox, "sleep 600");
    let first = |words| {
        sandbox
            .wodilist("recent --git-timeout 1s")
            .run()
            .says(0, words)[..2]
            .to_owned()
    };
    assert_eq!(first("timed out"), "a/");
    if !requires_root() {
        return;
    }
    sandbox.sh("chown -R 65534 .");
    assert_eq!(first("safe.directory"), "ne");
}

#[test]
fn any_index_leaves_a_listing() {
    let sandbox = aged().damaged();
    let index = std::fs::read(sandbox.path(".git/index")).unwrap();
    let lists = || {
        let outcome = sandbox.wodilist("-1 --only dirs --git-timeout 2s").run();
        assert!(
            outcome.code == 0 && outcome.text().contains("docs\n"),
            "{outcome:?}"
        );
    };
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let mut damaged = index.clone();
        damaged[rng.usize(..index.len())] = rng.u8(..);
        damaged.truncate(rng.usize(..3 * index.len()));
        sandbox.write(".git/index", damaged);
        lists();
    }
    sandbox.sh("rm .git/index; git reset -q; git update-index --split-index");
    lists();
    sandbox.sh("rm .git/index; mkfifo .git/index");
    lists();
}

#[test]
fn an_ignored_file_earns_no_recency_unless_everything_is_ignored() {
    let sandbox = Sandbox::repository("mkdir d; touch d/kept; echo '*.o' > .gitignore");
    sandbox.sh("touch d/x.o");
    let standing = || {
        ["relevance", "is_noise", "is_ignored"]
            .map(|field| sandbox.json_entry("d", "x.o")[field].clone())
    };
    for (rules, relevance, is_noise) in [
        ("*.o", -50.0, true),
        ("*\n!.gitignore", 50.0, false),
        ("*\n!*/\n!*.c", -50.0, true),
    ] {
        sandbox.write(".gitignore", rules);
        assert_eq!(
            standing(),
            [json!(relevance), json!(is_noise), json!(true)],
            "{rules}"
        );
    }
}

#[test]
fn a_deletion_deep_inside_is_activity() {
    let sandbox = Sandbox::repository("mkdir -p d/e/f; touch d/e/stays d/e/f/goes");
    sandbox.aged_throughout("d", 20 * DAY);
    sandbox.sh("rm -r d/e/f");
    assert_eq!(sandbox.list(""), "M d/  dir  -  now  e/f/goes\n");
}

#[test]
fn what_a_sparse_checkout_leaves_out_is_no_activity() {
    let sandbox = Sandbox::repository("mkdir -p d/in d/out; touch d/in/f d/out/f");
    sandbox.aged_throughout("d/in", 20 * DAY);
    sandbox.sh("git sparse-checkout set --cone d/in");
    sandbox.aged("d", 20 * DAY);
    assert_eq!(sandbox.list(""), "  d/  dir  -  20d ago\n");
}

#[test]
fn git_gc_is_no_work() {
    // After 90 days it also empties the log.
    for (days, age) in [(65, "2mo"), (125, "4mo")] {
        let sandbox = Sandbox::new();
        let then = sandbox.now - days * DAY;
        sandbox.sh(&format!(
            "git init -q r; cd r; touch f; git add f; GIT_COMMITTER_DATE='@{then} +0000' git commit -qm 'a\tb 1 2'"
        ));
        sandbox.aged_throughout("r", days * DAY);
        sandbox.sh("git -C r gc -q");
        assert_eq!(sandbox.list(""), format!("r/  dir  -  {age} ago\n"));
        sandbox.sh("git -C r commit -q --allow-empty -m 2; git -C r gc -q");
        assert_eq!(sandbox.list(""), "r/  dir  -  now\n");
    }
}

#[test]
fn a_file_without_a_time_in_the_index_is_looked_up() {
    let sandbox = aged();
    sandbox.aged("a/b/c/deep", HOUR);
    // As jj writes the entry of a file that changed.
    sandbox.sh("git update-index --cacheinfo 100644,$(git rev-parse HEAD:a/b/c/deep),a/b/c/deep");
    assert_eq!(
        first_line(&sandbox, "recent"),
        "a/ dir - 1h ago last: b/c/deep"
    );
}

#[test]
fn both_parts_of_a_split_index_count() {
    let sandbox = aged();
    sandbox.sh("git config splitIndex.maxPercentChange 100; git update-index --split-index; touch a/new a/b/new");
    sandbox.aged("a/new a/b/new a a/b", 40 * DAY);
    sandbox.sh("git add .; git commit -qm new");
    assert_eq!(first_line(&sandbox, ""), "a/ dir - 10d ago last: b/f +1");
    assert_eq!(first_line(&sandbox, "a"), "b/ dir - 10d ago last: f");
    sandbox.aged("a/b/c/deep", HOUR);
    sandbox.sh("git update-index --refresh");
    assert_eq!(first_line(&sandbox, ""), "a/ dir - 1h ago last: b/c/deep");
}
