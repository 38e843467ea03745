//! The alias beside an `ls` that is older than the command line, or beside none.

use std::process::Command;

use crate::support::{OnTerminal, Run, Sandbox, gnu_ls};

/// By name it holds `a`, `b` and `dir`, by time `b`, `dir` and `a`, and by kind `dir` comes first.
/// Neither the marks nor the config file may show in a pipe.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with("git init -q; mkdir dir; touch a b");
    sandbox.aged("a", 300);
    sandbox.aged("dir", 200);
    sandbox.aged("b", 100);
    sandbox.config("defaults = ['--table', '-r']");
    sandbox
}

fn without_ls(sandbox: &Sandbox, args: &str) -> Command {
    let mut command = sandbox.wodilist(&format!("--as-ls {args}"));
    command.env("PATH", "/nowhere").env("FORCE_COLOR", "1");
    command
}

#[test]
fn the_values_of_a_newer_ls_give_a_pipe_its_format() {
    let sandbox = sandbox();
    for (args, expected) in [
        ("--sort=name", "a\nb\ndir\n"),
        ("-t --sort name", "a\nb\ndir\n"),
        ("--time=mtime", "b\ndir\na\n"),
        ("-t --time=modification", "b\ndir\na\n"),
        ("-m --time=mtime -r", "a, dir, b\n"),
    ] {
        assert_eq!(sandbox.list(&format!("--as-ls {args}")), expected, "{args}");
    }
    assert_eq!(sandbox.list("--as-ls -l --time=mtime"), sandbox.sh("ls -l"));
}

#[test]
fn we_answer_only_for_flags_that_the_installed_ls_rejects() {
    let sandbox = sandbox();
    sandbox.program(
        "ls",
        r#"case "$*" in *--group*|*-Q*|*nope*) echo rejected >&2; exit 1;; esac; echo ls "$@""#,
    );
    assert_eq!(sandbox.list("--as-ls --sort=name"), "ls --sort=name\n");
    assert_eq!(sandbox.list("--as-ls --group-dir"), "dir\na\nb\n");
    assert_eq!(sandbox.list("--as-ls -Q a"), "\"a\"\n");
    // A bad operand is no reason, and we cannot recurse.
    for args in ["--sort=name nope", "-R --group-dir"] {
        let outcome = sandbox.wodilist(&format!("--as-ls {args}")).run();
        assert_eq!(
            (&*outcome.stderr, outcome.code),
            ("rejected\n", 1),
            "{args}"
        );
    }
}

#[test]
fn without_an_ls_a_pipe_gets_one_name_on_each_line() {
    let sandbox = sandbox();
    assert_eq!(without_ls(&sandbox, "").run().ok(), "a\nb\ndir\n");
    // The static binary cannot tell which locales are installed.
    if std::env::var_os("WODILIST_TEST_MUSL").is_some() || cfg!(target_env = "musl") {
        return;
    }
    sandbox.sh("touch C");
    let mut in_missing_locale = without_ls(&sandbox, "");
    in_missing_locale.env("LC_ALL", "xx_XX.UTF-8");
    assert_eq!(in_missing_locale.run().ok(), "C\na\nb\ndir\n");
}

#[test]
fn without_an_ls_a_pipe_gets_what_it_would_print() {
    let Some((ls, _)) = gnu_ls() else { return };
    let sandbox = sandbox();
    for args in [
        "-a", "-l", "-lA", "-t", "-c", "-lc", "-CF", "dir b a", "-d", "-1 nope",
    ] {
        let expected = sandbox.command(&ls).args(args.split(' ')).run();
        let got = without_ls(&sandbox, args).run();
        assert_eq!((got.text(), got.code), (expected.text(), expected.code));
    }
}

#[test]
fn a_typed_time_sorts_the_names_of_ls_and_not_the_table() {
    let sandbox = sandbox();
    sandbox.config("");
    assert_eq!(sandbox.list("-m --time=mtime"), "b, dir, a\n");
    assert_eq!(sandbox.names("--time=mtime"), sandbox.names(""));
    let first_line = |args| {
        let mut command = sandbox.wodilist(&format!("--as-ls --no-git {args}"));
        command.on_terminal(80, 24).lines().remove(0)
    };
    assert_eq!(first_line("--time=mtime"), "b  dir  a");
    sandbox.config("defaults = ['--time=mtime']");
    assert_eq!(first_line(""), "a  b  dir");
}

#[test]
fn f_is_a_and_u_and_cancels_nothing() {
    let sandbox = sandbox();
    let listed = |last| sandbox.list(&format!("--no-config -lst --color --hyperlink {last}"));
    assert_eq!(listed("-f"), listed("-aU"));
}
