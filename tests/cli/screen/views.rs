//! What the views add on a terminal.

use crate::support::{DAY, HOUR, OnTerminal, Sandbox};

fn lines(sandbox: &Sandbox, args: &str) -> Vec<String> {
    sandbox.wodilist(args).on_terminal(80, 24).lines()
}

#[test]
fn entry_names_up_to_three_starts_of_the_project_further_down() {
    let sandbox = Sandbox::repository(
        "mkdir -p src cmd/tool examples/a App.Tests .tools third_party web; touch go.mod src/main.rs \
         src/lib.rs cmd/tool/main.go examples/a/main.rs App.Tests/Program.cs .tools/main.go \
         third_party/main.c web/index.js",
    );
    assert_eq!(
        lines(&sandbox, "entry")[1..],
        ["deeper: cmd/tool/main.go, src/main.rs"]
    );
    assert_eq!(
        lines(&sandbox, "entry cmd"),
        ["no entry points here", "deeper: tool/main.go"]
    );
    assert_eq!(sandbox.list("entry cmd"), "");
    sandbox.sh("touch web/main.go web/main.py; git add .");
    assert_eq!(lines(&sandbox, "entry").len(), 1);
}

#[test]
fn without_colour_a_note_says_what_git_ignores() {
    let sandbox = Sandbox::repository("echo '*.o' > .gitignore; touch a.o");
    assert_eq!(
        lines(&sandbox, "--color=never"),
        ["  a.o  file  0B  now  ignored"]
    );
    assert_eq!(lines(&sandbox, ""), ["  a.o  file  0B  now"]);
    assert_eq!(sandbox.list(""), "  a.o  file  0B  now\n");
}

#[test]
fn large_says_what_it_did_not_see() {
    let sandbox = Sandbox::with("mkdir videos .cache; ln -s nowhere .link");
    for (name, size) in [
        ("a", 5000),
        (".errors", 4000),
        ("b", 3000),
        (".small", 2000),
        ("c", 1000),
    ] {
        sandbox.sized(name, size);
    }
    let closing = [
        "hidden (-a): .errors 4.0K",
        "5 files, 15K; 2 directories not counted",
    ];
    assert_eq!(lines(&sandbox, "large")[3..], closing);
    assert_eq!(lines(&sandbox, "large -L")[3..], closing);
    assert_eq!(lines(&sandbox, "large --top 1")[2..], closing);
    assert_eq!(lines(&sandbox, "large -a")[5..], closing[1..]);
    assert_eq!(sandbox.names("large"), "a b c");
}

#[test]
fn large_names_the_flag_that_follows_links_where_it_has_nothing_else() {
    let sandbox = Sandbox::with("mkdir model; echo 1 > blob; ln -s ../blob model/weights");
    assert_eq!(
        lines(&sandbox, "large model"),
        ["no files; 1 link not counted (try -L)"]
    );
    assert_eq!(lines(&sandbox, "large -L model")[1], "1 file, 2B");
}

#[test]
#[cfg(target_os = "linux")]
fn large_says_what_a_sparse_file_takes_on_disk() {
    let sandbox = Sandbox::new();
    sandbox.sized("sparse", 1 << 20);
    sandbox.sized("small", (1 << 20) - 1);
    assert_eq!(
        lines(&sandbox, "large")[..2],
        [
            "sparse  file  1.0M  now  0 on disk",
            "small   file  1.0M  now"
        ]
    );
}

#[test]
fn beneath_a_directory_conflicts_come_first_and_then_the_newest() {
    let sandbox = Sandbox::repository("mkdir d; touch d/a d/b d/conflict d/staged d/z");
    sandbox.sh(
        "git switch -qc side; echo 1 > d/conflict; git commit -qam 1; git switch -q main; \
         echo 2 > d/conflict; git commit -qam 2; git merge side || true; \
         echo 1 | tee d/a d/b d/staged d/z; git add d/staged",
    );
    sandbox.aged("d/conflict", 9 * DAY);
    sandbox.aged("d/a d/b", 2 * DAY);
    sandbox.aged("d/staged", HOUR);
    assert_eq!(
        lines(&sandbox, "dirty")[1..6],
        [
            "    C conflict  9d ago",
            "    M z            now",
            "    M staged    1h ago  staged",
            "    M a         2d ago",
            "    M b         2d ago",
        ]
    );
    assert!(lines(&sandbox, "recent")[0].ends_with("conflict, z, staged, a, b  1 conflicted"));
    let narrow = sandbox.wodilist("dirty").on_terminal(22, 24).lines();
    assert_eq!(narrow[2..4], ["    M z", "    M staged  staged"]);
}

#[test]
fn behind_the_alias_only_an_error_of_ls_starts_with_its_name() {
    let sandbox = Sandbox::new();
    let message = "cannot access 'nope': No such file or directory";
    assert_eq!(lines(&sandbox, "--as-ls nope"), [format!("ls: {message}")]);
    assert_eq!(lines(&sandbox, "nope"), [format!("wodilist: {message}")]);
    assert!(lines(&sandbox, "--as-ls dirty")[0].starts_with("wodilist: "));
}
