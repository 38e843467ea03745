//! Each kind of change, and the mark that it gets.

use serde_json::json;

#[cfg(target_os = "linux")]
use crate::support::Run;
use crate::support::{OnTerminal, Sandbox};

fn marks_after(committed: &str, edit: &str) -> String {
    let sandbox = Sandbox::repository(committed);
    sandbox.sh(edit);
    sandbox.marks("")
}

#[test]
fn all_seven_conflicts_are_c_even_when_the_file_is_gone() {
    let sandbox = Sandbox::repository("mkdir dir; touch dir/f");
    // An index entry at stage 1 is the base, 2 is ours and 3 is theirs.
    sandbox.sh(
        "blob=$(git hash-object -w /dev/null); \
         for it in DD:1 AU:2 UD:1 UD:2 UA:3 DU:1 DU:3 AA:2 AA:3 UU:1 UU:2 UU:3 dir/UU:2 dir/UU:3; do \
           printf '100644 %s %s\\t%s\\n' $blob ${it#*:} ${it%:*}; \
         done | git update-index --index-info; touch AU UD UA DU AA UU",
    );
    assert!(
        sandbox
            .sh("git status --porcelain")
            .starts_with("AA AA\nAU AU\nDD DD\nDU DU\nUA UA\nUD UD\nUU UU\n")
    );
    assert_eq!(
        sandbox.marks(""),
        "C AA, C AU, C DD, C DU, C UA, C UD, C UU, C dir"
    );
}

#[test]
fn added_files_stay_a_however_they_are_edited() {
    let edit = "touch intent edited; git add -N intent; git add edited; echo 1 > edited";
    assert_eq!(marks_after("true", edit), "A edited, A intent");
}

#[test]
fn a_rename_is_a_deletion_and_an_addition() {
    assert_eq!(marks_after("seq 9 > old", "git mv old new"), "A new, D old");
}

#[test]
fn a_type_change_is_m() {
    assert_eq!(marks_after("touch f", "rm f; ln -s x f"), "M f");
}

#[test]
fn rm_cached_gives_one_row() {
    let sandbox = Sandbox::repository("touch f again");
    sandbox.sh("git rm -q --cached f again; git add -N again");
    assert_eq!(sandbox.marks(""), "M again, D f");
    assert_eq!(sandbox.json_entry("", "f")["size"], 0);
}

#[test]
fn a_deleted_directory_gets_one_row_as_a_directory() {
    let sandbox = Sandbox::repository("mkdir -p d/e kept; touch d/a d/e/b kept/a kept/b");
    sandbox.sh("rm -r d kept/a");
    assert_eq!(
        sandbox.list(""),
        "M kept/  dir  -  now  a\nD d/     dir  -    -  2 deleted\n"
    );
    assert_eq!(sandbox.list("-1"), "kept\n");
    assert_eq!(sandbox.list("dirty -1"), "kept\nd\n");
}

#[test]
fn a_file_and_a_directory_that_replace_each_other_are_m() {
    let edit = "rm -r f d; mkdir f; touch f/x d";
    assert_eq!(marks_after("mkdir d; touch f d/x", edit), "M d, M f");
}

#[test]
fn a_link_has_its_own_status() {
    let edit = "echo 1 > d/f; ln -s d new";
    assert_eq!(
        marks_after("mkdir d; touch d/f; ln -s d link", edit),
        "M d, ? new"
    );
}

#[test]
fn every_spelling_of_a_path_gives_the_same_marks() {
    let sandbox = Sandbox::repository("mkdir -p a/b; touch a/f a/b/clean");
    sandbox.sh("echo 1 > a/f; ln -s work/a ../link");
    for spelling in [
        "a",
        "a/",
        "./a/.",
        "a/b/..",
        "../link",
        sandbox.path("a").to_str().unwrap(),
    ] {
        assert_eq!(sandbox.marks(spelling), "M f", "{spelling}");
    }
    assert_eq!(
        sandbox.marks("-d . a/ a/b/.. a/b ../link/f"),
        "M ., M ../link/f, M a/, M a/b/.."
    );
}

#[cfg(target_os = "linux")]
#[test]
fn names_are_never_taken_for_patterns() {
    let sandbox = Sandbox::repository("true");
    let dirs = [
        &b"*"[..],
        b"[ab]",
        b"a",
        b":(top)",
        b"back\\slash",
        b"new\nline",
        b"\xff",
    ];
    for dir in dirs {
        sandbox.write([dir, b"/", dir].concat(), "");
    }
    sandbox.sh("git add .");
    let operand = |dir| <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(dir);
    for dir in dirs {
        for operands in [vec![operand(dir)], vec![operand(dir), "a".as_ref()]] {
            let rows = sandbox.wodilist("--raw").args(&operands).run().ok();
            assert_eq!(
                rows.lines().filter(|row| row.starts_with("A\t")).count(),
                operands.len(),
                "{rows}"
            );
        }
    }
}

#[test]
fn inside_an_untracked_directory_each_entry_has_its_own_state() {
    let sandbox = Sandbox::repository("echo '*.o' > .gitignore");
    sandbox.sh("mkdir -p new/deep/sub new/deep/empty; cd new/deep; touch f x.o sub/g");
    assert_eq!(sandbox.marks("new/deep"), "? f, ? sub");
    assert_eq!(sandbox.json_entry("new/deep", "x.o")["is_ignored"], true);
    assert_eq!(sandbox.marks(". new/deep/sub"), "? ./new, ? new/deep/sub/g");
}

#[test]
fn inside_an_ignored_directory_everything_is_ignored_but_not_noise() {
    let sandbox = Sandbox::repository("echo out > .gitignore");
    sandbox.sh("mkdir -p out/deep; touch out/f out/deep/g");
    for (args, name) in [
        ("", "out"),
        ("out", "f"),
        ("out", "deep"),
        ("out/deep", "g"),
        ("out/deep/g", "g"),
    ] {
        let entry = sandbox.json_entry(args, name);
        assert_eq!(
            [&entry["is_ignored"], &entry["is_noise"]],
            [true, name == "out"],
            "{args}: {name}"
        );
    }
}

#[test]
fn fresh_build_output_does_not_top_the_listing() {
    let sandbox = Sandbox::repository("mkdir src; touch src/a main.c; echo '*.o' > .gitignore");
    sandbox.sh("touch a.o src/b.o");
    assert_eq!(sandbox.names(""), "src main.c a.o");
    assert_eq!(sandbox.json_entry("", "src")["is_noise"], false);
}

#[test]
fn json_counts_the_changes_beneath_a_directory() {
    let sandbox = Sandbox::repository("mkdir d; touch d/a d/b d/c");
    sandbox.sh("echo 1 > d/a; echo 1 > d/b; rm d/c; touch d/new");
    assert_eq!(
        sandbox.json_entry("", "d")["changes"],
        json!({"conflicted": 0, "modified": 2, "added": 0, "deleted": 1, "untracked": 1})
    );
}

#[test]
fn an_empty_dirty_says_that_nothing_changed_only_if_that_is_why() {
    const NOTHING: &str = "no uncommitted changes";
    let sandbox = Sandbox::repository("mkdir a b; touch a/f b/f");
    let shown = |args: &str| {
        let screen = sandbox
            .wodilist(&format!("dirty {args}"))
            .on_terminal(80, 24);
        screen.lines().join("\n")
    };
    assert_eq!([shown(""), shown("--staged")], [NOTHING, NOTHING]);
    assert_eq!(
        shown("--base"),
        format!("nothing committed since main\n{NOTHING}")
    );
    assert_eq!(sandbox.list("dirty") + &shown("--no-footer"), "");
    assert!(!shown("--base=nope").contains(NOTHING));

    sandbox.sh("echo 1 > b/f");
    assert_eq!(
        shown("a"),
        format!("{NOTHING} in this directory; the rest was not checked")
    );
    assert_eq!(shown("a/f"), format!("{NOTHING} in a/f"));
    for args in [
        "--staged",
        "--match a",
        "--only files",
        "--top 0",
        "a b",
        "../home",
    ] {
        assert!(!shown(args).contains(NOTHING), "{args}");
    }
    sandbox.sh("git commit -qam 1");
    assert!(!shown("--base=HEAD~ --match a").contains(NOTHING));
}

/// With the branch, git is asked there for version 2 of its status.
#[test]
fn every_mark_is_read_under_reftable() {
    let sandbox = Sandbox::new();
    if !sandbox.has_reftable() {
        return;
    }
    sandbox.sh(
        "git init -q --ref-format=reftable; echo '*.o' > .gitignore; touch 'c c' 'm m' d staged; \
         git add .; git commit -qm 0; git switch -qc side; echo 1 > 'c c'; git commit -qam 1; \
         git switch -q main; echo 2 > 'c c'; git commit -qam 2; git merge side || true; \
         echo 1 | tee 'm m' staged; rm d; touch a 'u u' x.o; git add a staged",
    );
    assert_eq!(
        sandbox.marks("--repos"),
        "A a, C c c, D d, M m m, M staged, ? u u"
    );
    let staged = sandbox.list("dirty --staged --branch --sort=name -l");
    assert_eq!(
        staged.lines().filter(|line| line.contains(" -rw")).count(),
        3
    );
    assert_eq!(sandbox.json_entry("--branch", "x.o")["is_ignored"], true);
}
