//! The recipes of `docs/scripting.md` that hand paths to another program.

use crate::support::{DAY, HOUR, Run, Sandbox, code_blocks, requires};

/// The one whose text holds `word`.
fn recipe(word: &str) -> &'static str {
    let blocks = code_blocks(include_str!("../../../docs/scripting.md"), "sh");
    let found: Vec<_> = blocks
        .into_iter()
        .filter(|block| block.contains(word))
        .collect();
    assert_eq!(found.len(), 1, "{word}");
    found[0]
}

/// On a branch, beside a nested repository. The programs only print their arguments.
fn project() -> Sandbox {
    let sandbox =
        Sandbox::repository("mkdir -p src/deep; touch src/deep/done.rs src/gone.rs src/edited.rs");
    sandbox.sh(
        "git switch -qc topic; echo 1 > src/deep/done.rs; git commit -qam done; git rm -q src/gone.rs; \
         echo 1 | tee src/edited.rs 'src/a b.rs' src/notes.md; git add 'src/a b.rs' src/notes.md; \
         git init -q src/inner; touch src/inner/theirs.rs; git -C src/inner add .",
    );
    for program in ["rustfmt", "editor", "wc"] {
        sandbox.program(
            program,
            r#"for it; do case $it in -*) ;; *) ls -d "$it";; esac; done"#,
        );
    }
    sandbox
}

/// The paths that the recipe hands on: at the root, from `src`, and with `src` as its operand.
fn handed_on(sandbox: &Sandbox, recipe: &str) -> [String; 3] {
    let with_operand = recipe.replace("--zero", "--zero src");
    [("", recipe), ("src", recipe), ("", &with_operand)].map(|(dir, script)| {
        let mut command = sandbox.command("bash");
        command.args(["-c", script]).current_dir(sandbox.path(dir));
        command
            .env("EDITOR", "editor")
            .env("FZF_DEFAULT_OPTS", "--filter=edited");
        let text = command.run().ok();
        let mut paths: Vec<_> = text.lines().collect();
        paths.sort_unstable();
        paths.join(", ")
    })
}

#[test]
fn the_linter_gets_the_staged_files() {
    assert_eq!(
        handed_on(&project(), recipe("rustfmt")),
        ["src/a b.rs", "a b.rs", "src/a b.rs"]
    );
}

#[test]
fn as_a_hook_it_sees_what_each_kind_of_commit_would_hold() {
    for (args, expected) in [
        ("", "src/a b.rs\n"),
        ("-a", "src/a b.rs\nsrc/edited.rs\n"),
        ("edited.rs", "src/edited.rs\n"),
    ] {
        let sandbox = project();
        sandbox.program("rustfmt", r#"shift; printf '%s\n' "$@" | sort; exit 1"#);
        sandbox.write("../hook", recipe("rustfmt"));
        sandbox.sh("mkdir -p .git/hooks; install ../hook .git/hooks/pre-commit");
        let mut commit = sandbox.command("git");
        commit.args(["-C", "src", "commit", "-qm", "next"]);
        let commit = commit.args(args.split_whitespace()).run();
        assert_eq!((commit.code, &*commit.stderr), (1, expected), "{args}");
    }
}

#[test]
fn the_index_of_another_repository_is_not_used() {
    let sandbox = project();
    let mut command = sandbox.wodilist("dirty --paths --staged src/inner");
    command.env("GIT_INDEX_FILE", sandbox.path(".git/index"));
    assert_eq!(command.run().ok(), "src/inner/theirs.rs\n");
}

#[test]
fn the_picker_opens_what_was_chosen() {
    if requires("fzf") {
        assert_eq!(
            handed_on(&project(), recipe("fzf")),
            ["src/edited.rs", "edited.rs", "src/edited.rs"]
        );
    }
}

#[test]
fn the_files_of_a_branch_are_those_that_are_still_there() {
    let from_root = "src/a b.rs, src/deep/done.rs, src/edited.rs, src/notes.md";
    assert_eq!(
        handed_on(&project(), recipe("--base")),
        [from_root, &from_root.replace("src/", ""), from_root]
    );
}

#[test]
fn the_newest_file_of_several_directories_is_one_path() {
    let sandbox =
        Sandbox::with("cd ~; mkdir -p Downloads/dir Desktop; touch Downloads/old 'Desktop/a b'");
    sandbox.aged("../home/Downloads/old", DAY);
    sandbox.dated("../home/Desktop/a b", sandbox.now - HOUR, 0);
    sandbox.sh(recipe("Downloads"));
    assert_eq!(sandbox.sh("ls"), "a b\n");
}
