//! What `dirty` tells a script.

use serde_json::json;

use super::repos::folder;
use crate::support::{DAY, Run, Sandbox};

fn project() -> Sandbox {
    let sandbox = Sandbox::repository("mkdir -p src/deep; touch src/a.rs src/deep/b.rs");
    sandbox.sh("echo 1 > src/a.rs; mkdir src/fresh; touch stray src/new.rs src/fresh/c.rs");
    sandbox
}

#[test]
fn names_alone_are_the_untracked_paths() {
    let sandbox = project();
    for (args, expected) in [
        ("-1", "src/fresh\nsrc/new.rs\nstray\n"),
        ("-1p", "src/fresh/\nsrc/new.rs\nstray\n"),
        ("-m", "src/fresh, src/new.rs, stray\n"),
        ("-C", "src/fresh  src/new.rs  stray\n"),
        ("-1 src", "fresh\nnew.rs\n"),
        ("-1d src/ stray", "src/fresh\nsrc/new.rs\nstray\n"),
        ("-1 --match *.rs", "src/new.rs\n"),
        ("-1 --only files", "src/new.rs\nstray\n"),
        ("-1 -I src", "stray\n"),
        ("-1 --top 1", "src/fresh\n"),
        ("-1 --unstaged", "src\nstray\n"),
    ] {
        let listed = sandbox.list(&format!("dirty --untracked --sort=name {args}"));
        assert_eq!(listed, expected, "{args}");
    }
    sandbox.sh("wodilist dirty --untracked --zero | xargs -0 rm -r");
    assert_eq!(sandbox.sh("git status --porcelain"), " M src/a.rs\n");
}

#[test]
fn so_they_are_in_a_folder_of_repositories() {
    let sandbox = folder(&[("p", "touch new"), ("q", "echo 3 > f")]);
    let listing = sandbox.wodilist("dirty --repos --untracked -1").run();
    assert_eq!((listing.code, &*listing.text()), (0, "p/new\n"));
    assert!(listing.stderr.contains("unfinished: 'q'"));
}

#[test]
fn since_goes_by_the_time_of_the_change_in_every_format() {
    let sandbox = Sandbox::repository("mkdir a; touch a/f");
    sandbox.aged_throughout("a", 9 * DAY);
    sandbox.sh("echo 1 >> a/f");
    let has_row = |args: &str| sandbox.list(&format!("{args} --since 1h")).contains("a");
    for format in ["", "-1", "-m", "-1 --sort=name", "--raw"] {
        assert!(has_row(&format!("dirty {format}")), "{format}");
    }
    assert!(sandbox.list("dirty --since 1h -l").ends_with(" a\n"));
    assert_eq!(sandbox.json("dirty --since 1h")["entries"][0]["name"], "a");
    assert!(!has_row("--raw") && !has_row("dirty --raw --time=mtime"));
}

#[test]
fn json_has_the_changed_paths_of_each_entry() {
    let sandbox = project();
    sandbox.sh("git add src/a.rs; echo 2 > src/a.rs");
    let both = json!({"path": "src/a.rs", "status": "M", "staged": true, "unstaged": true});
    let untracked = |path| json!({"path": path, "status": "?", "staged": false, "unstaged": false});
    let paths = |args, name| sandbox.json_entry(args, name)["changed_paths"].clone();
    assert_eq!(
        paths("dirty", "src"),
        json!([both, untracked("src/fresh/"), untracked("src/new.rs")])
    );
    assert_eq!(paths("dirty --staged", "src"), json!([both]));
    assert_eq!(paths("dirty src/a.rs", "a.rs"), json!([both]));
    assert_eq!(paths("dirty src", "new.rs"), json!([untracked("new.rs")]));
    assert_eq!(paths("", "src"), json!(null));
}

#[test]
fn a_path_that_was_only_committed_since_the_base_has_a_small_letter() {
    let sandbox = Sandbox::repository("mkdir d; touch d/a d/b");
    sandbox.sh("git switch -qc t; echo 1 | tee d/a > d/b; git commit -qam 2; echo 2 > d/b");
    assert_eq!(
        sandbox.json_entry("dirty --base", "d")["changed_paths"],
        json!([
            {"path": "d/b", "status": "M", "staged": false, "unstaged": true},
            {"path": "d/a", "status": "m", "staged": false, "unstaged": false},
        ])
    );
}

#[test]
#[cfg(not(target_os = "macos"))]
fn a_path_that_is_not_utf8_keeps_its_bytes() {
    let sandbox = Sandbox::repository("mkdir d; touch d/a");
    sandbox.write(b"d/\xff", "");
    let changed = &sandbox.json_entry("dirty", "d")["changed_paths"][0];
    assert_eq!(
        [&changed["path"], &changed["path_hex"]],
        ["d/\u{fffd}", "642fff"]
    );
    assert_eq!(
        sandbox.wodilist("dirty --untracked --zero").run().stdout,
        b"d/\xff\0"
    );
}

#[test]
fn a_mark_does_not_depend_on_the_other_operands() {
    let sandbox = Sandbox::repository("echo '*.o' > .gitignore");
    sandbox.sh("mkdir -p n/objects n/empty; touch n/x.c n/x.o n/objects/x.o; git init -q n/inner");
    let many: String = (0..70).map(|_| " .gitignore").collect();
    for setting in ["false", "true"] {
        sandbox.sh(&format!("git config core.untrackedCache {setting}"));
        assert_eq!(sandbox.marks("n"), "? inner, ? x.c");
        assert_eq!(sandbox.marks(". n"), "? ./n, ? n/inner, ? n/x.c");
        assert_eq!(
            sandbox.marks(&format!("-d n/objects n/x.c n/x.o{many}")),
            "? n/x.c"
        );
    }
}
