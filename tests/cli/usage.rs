//! Help, and what a mistake on the command line is told.

use crate::support::{Run, Sandbox};

#[test]
fn short_help_fits_one_screen() {
    let sandbox = Sandbox::new();
    let help = sandbox.list("-h");
    assert!(
        help.lines().count() < 24 && help.lines().all(|line| line.len() <= 80),
        "{help}"
    );
    assert!(help.contains("--top") && !help.contains("--hyperlink"));
    assert_eq!(sandbox.list("dirty -h"), help);
}

#[test]
fn h_with_anything_else_means_human_sizes() {
    let sandbox = Sandbox::new();
    sandbox.sized("f", 2048);
    assert!(sandbox.list("-h -l").contains(" 2.0K "));
    assert_eq!(sandbox.list("-h ."), "f  file  2.0K  now\n");
}

#[test]
fn long_help_groups_the_flags_and_hides_the_legacy_one() {
    let sandbox = Sandbox::with("touch f");
    let help = sandbox.list("--help");
    assert!(
        help.contains("\nOrder:\n")
            && help.contains("--hyperlink")
            && !help.contains("--collapsed")
    );
    let last_lines: Vec<_> = help.lines().rev().take(2).collect();
    assert!(last_lines[1].contains("M modified") && last_lines[0].contains("m modified"));
    assert_eq!(sandbox.list("--collapsed"), sandbox.list(""));
    assert_eq!(
        sandbox.list("--version"),
        format!("wodilist {}\n", env!("CARGO_PKG_VERSION"))
    );
}

#[test]
fn a_mistake_is_named_with_the_valid_choices() {
    let sandbox = Sandbox::new();
    for (args, words) in [
        ("-y", "unknown flag '-y'; the short flags are -1ABC"),
        ("--colr", "unknown flag '--colr'; did you mean --color?"),
        ("--no", "it could be --no-noise or --no-group"),
        ("--xyzzy", "unknown flag '--xyzzy' (see --help)"),
        (
            "--sort=best",
            "'best' for --sort: expected one of kind, relevance, name, time, size",
        ),
        ("--sort=n", "'n' for --sort"),
        (
            "--color=\x1b",
            r"'\x1b' for --color: expected one of always, auto, never",
        ),
        (
            "--time-style=x",
            "full-iso, long-iso, iso, locale, relative, +FORMAT",
        ),
        (
            "--only dirs,pipes",
            "expected one of dirs, files, execs, links",
        ),
        ("--top -1", "'-1' for --top: expected a whole number"),
        ("--top", "a value is required for '--top <N>'"),
        ("--since 3", "'3' for --since: expected a duration"),
        ("--match [a", "'[' is never closed"),
        ("--raw --json", "--raw and --json cannot be used together"),
        ("--staged", "belong to the dirty view"),
        ("dirty --no-git", "dirty needs git"),
        ("-lR", "use 'command ls -R', fd or tree"),
        (
            "--tree",
            "--tree is not supported: wodilist lists one level",
        ),
        (
            "-Z",
            "-Z/--context is a flag of ls that wodilist does not support",
        ),
        ("--block-size=0", "'0' for --block-size: expected a size"),
        ("--block-size=99E", "'99E' for --block-size"),
        // To `ls` this is --block-size, so it must not become --branch.
        (
            "--b",
            "unknown flag '--b'; it could be --block-size or --branch",
        ),
    ] {
        sandbox.wodilist(args).run().refuses(words);
    }
}

#[test]
fn a_branch_after_base_is_told_to_use_the_equals_sign() {
    let sandbox = Sandbox::repository("touch f");
    let outcome = sandbox.wodilist("--base origin/main").run();
    assert!(outcome.code == 2 && outcome.stderr.ends_with("write --base=origin/main\n"));
    sandbox.config("defaults = ['--base']");
    sandbox
        .wodilist("origin/main")
        .run()
        .refuses("cannot access");
}

#[test]
fn flags_stand_anywhere_and_the_last_rival_wins() {
    let sandbox = Sandbox::with("mkdir d; touch d/a; echo 1 > d/b");
    assert_eq!(sandbox.list("-S large -l d -C --sort=na"), "a  b\n");
    assert_eq!(sandbox.names("-l d --sort=name -S --raw"), "b a");
    assert_eq!(sandbox.list("--col=nev --rev -1 -v d"), "b\na\n");
}

#[test]
fn the_manual_describes_the_flags() {
    let page = Sandbox::new().list("--generate man");
    assert!(page.contains(".TH wodilist 1") && page.contains(r"\-\-git\-trust"));
}
