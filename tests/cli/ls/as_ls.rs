//! `--as-ls`, with a stand-in for the system's `ls` that says how it was called.

use std::collections::BTreeSet;
use std::path::Path;

use crate::support::{OnTerminal, Run, Sandbox, WODILIST, gnu_ls, is_installed};

fn with_stand_in(script: &str) -> Sandbox {
    let sandbox = Sandbox::with(script);
    sandbox.program("ls", "echo ls \"$@\"; exit 7");
    sandbox
}

#[test]
fn a_pipe_gets_ls_with_the_same_arguments_and_its_exit_code() {
    let sandbox = with_stand_in("true");
    for args in [
        "",
        "-la x",
        "--help",
        "--sort=time",
        "--newer-flag",
        "-w 0x10",
        "-- dirty --as-ls",
    ] {
        let outcome = sandbox.wodilist(&format!("--as-ls {args}")).run();
        assert_eq!(
            (outcome.text().trim_end(), outcome.code),
            (format!("ls {args}").trim_end(), 7)
        );
    }
}

#[test]
fn a_view_or_a_flag_of_our_own_keeps_the_pipe() {
    let sandbox = with_stand_in("git init -q; touch f");
    for args in ["dirty", "--table", "--top 1", "--sort=kind", "--no-config"] {
        assert_eq!(
            sandbox.list(&format!("--as-ls {args}")),
            "? f  file  0B  now\n"
        );
    }
    sandbox
        .wodilist("--as-ls --top x")
        .run()
        .refuses("'x' for --top");
    sandbox
        .wodilist("--as-ls --json --colr")
        .run()
        .refuses("did you mean --color?");
    sandbox
        .wodilist("--as-ls dirty -R")
        .run()
        .refuses("lists one level");
    assert_eq!(sandbox.list("--ignore --as-ls"), "? f  file  0B  now\n");
}

#[test]
fn a_line_that_does_not_parse_stays_ours_exactly_if_gnu_ls_lacks_a_flag_on_it() {
    let Some((ls, _)) = gnu_ls() else { return };
    let sandbox = with_stand_in("true");
    let long_flags = |help: String| {
        let words = help.split(|letter: char| letter != '-' && !letter.is_ascii_lowercase());
        words
            .filter(|word| word.starts_with("--"))
            .map(str::to_owned)
            .collect::<BTreeSet<_>>()
    };
    // Newer releases put escape sequences around the flags, even in a pipe.
    let mut ls = sandbox.command(ls);
    let of_ls = long_flags(ls.env("TERM", "dumb").arg("--help").run().ok());
    let mut ours = long_flags(sandbox.list("--help"));
    assert!(ours.remove("--as-ls"));
    for flag in ours {
        let outcome = sandbox
            .wodilist(&format!("--as-ls --newer-flag {flag}"))
            .run();
        assert_eq!(outcome.code == 7, of_ls.contains(&flag), "{flag}");
    }
}

/// It is one program for all tools, which goes by the name that it is called by.
#[test]
fn the_ls_of_uutils_takes_over_too() {
    let uutils = Path::new("/usr/lib/cargo/bin/coreutils");
    if !is_installed("rust-coreutils", uutils.join("ls").exists()) {
        return;
    }
    let sandbox = Sandbox::with("mkdir d; touch d/f");
    let ours = |args: &str| {
        let mut command = sandbox.wodilist(&format!("--as-ls {args}"));
        command.env("PATH", uutils);
        command
    };
    for args in ["", "-lR", "nope"] {
        let mut ls = sandbox.command(uutils.join("ls"));
        let expected = ls.args(args.split_whitespace()).run();
        let got = ours(args).run();
        assert_eq!((got.text(), got.code), (expected.text(), expected.code));
    }
    for (args, is_coloured) in [("-R", true), ("-R --color=never", false)] {
        let screen = ours(args).on_terminal(80, 24);
        assert_eq!(screen.lines(), [".:", "d", "", "./d:", "f"], "{args}");
        assert_eq!(screen.has_escapes(), is_coloured, "{args}");
    }
}

#[test]
fn a_terminal_gets_ls_only_for_its_own_flags_and_in_colour() {
    let sandbox = with_stand_in("touch f");
    let shown = |args: &str| {
        sandbox
            .wodilist(&format!("--as-ls {args}"))
            .on_terminal(80, 24)
            .last_line()
    };
    assert_eq!(shown(""), "f");
    for flag in ["-lR", "-Z", "--dired", "--author"] {
        let line = shown(flag);
        assert!(
            line.ends_with(flag)
                && (cfg!(target_os = "macos") || line.starts_with("ls --color=auto")),
            "{line}"
        );
    }
    let plain = sandbox
        .wodilist("--as-ls -R")
        .env("NO_COLOR", "1")
        .on_terminal(80, 24);
    assert_eq!(plain.last_line(), "ls -R");
    sandbox.wodilist("-R").run().refuses("lists one level");
}

#[test]
fn without_an_ls_we_list_or_refuse_by_ourselves() {
    let sandbox = Sandbox::with("printf '#!/bin/sh\necho planted' > ls; chmod 755 ls");
    let run = |args| sandbox.wodilist(args).env("PATH", ".::/nowhere").run();
    assert_eq!(run("--as-ls -1").ok(), "ls\n");
    run("--as-ls -R").refuses("lists one level");
}

#[test]
fn we_never_take_ourselves_for_ls() {
    for make in [
        format!("ln -s {WODILIST} ../first/ls"),
        format!("cp {WODILIST} ../first/ls"),
        "printf '#!/bin/sh\nexec wodilist --as-ls \"$@\"' > ../first/ls; chmod 755 ../first/ls"
            .to_owned(),
    ] {
        let sandbox = with_stand_in(&format!("mkdir ../first; {make}"));
        assert_eq!(
            sandbox.sh("PATH=$PWD/../first:$PATH wodilist --as-ls -R || true"),
            "ls -R\n"
        );
    }
}

#[test]
fn ls_dies_quietly_when_its_reader_leaves() {
    let sandbox = Sandbox::new();
    sandbox.program("ls", "kill -PIPE $$; echo the signal was ignored");
    assert_eq!(sandbox.sh("wodilist --as-ls | cat"), "");
}

#[test]
fn a_path_beats_the_view_of_its_name() {
    let sandbox = Sandbox::with("mkdir large small; touch large/f");
    let shown = |args| sandbox.wodilist(args).on_terminal(80, 24).lines();
    assert_eq!(shown("--as-ls large"), ["f"]);
    assert_eq!(shown("--as-ls -dx large small"), ["large  small"]);
    assert_eq!(shown("--as-ls entry"), ["no entry points here"]);
}

#[test]
fn a_adds_dot_and_dot_dot_to_the_formats_of_ls_only() {
    let sandbox = Sandbox::repository("mkdir d; touch d/.h");
    sandbox.sh("echo 1 > d/.h");
    let shown = |args| {
        sandbox
            .wodilist(&format!("--as-ls d {args}"))
            .on_terminal(80, 24)
            .lines()
    };
    assert_eq!(shown("-xa"), [".  ..  .h"]);
    assert_eq!(shown("-a"), [".  ..  .h", "", "M .h  file  2B  now"]);
    assert_eq!(
        [shown("-xaA"), shown("-xa --ignore=.. --ignore=.")],
        [[".h"], [".h"]]
    );
    assert_eq!(
        [
            shown("-a --table").len(),
            shown("-a --raw").len(),
            shown("-la").len()
        ],
        [1, 1, 4]
    );
}

#[test]
fn it_cannot_be_a_default() {
    let sandbox = Sandbox::new();
    sandbox.config("defaults = ['--as-ls']");
    sandbox
        .wodilist("")
        .run()
        .says(0, "only on the command line");
}

#[test]
fn under_the_name_ls_it_needs_no_flag() {
    let sandbox = with_stand_in(&format!(
        "mkdir ../first; ln -s {WODILIST} ../first/ls; touch f"
    ));
    assert_eq!(
        sandbox.sh("PATH=$PWD/../first:$PATH; ls -l || true; ls --top 1"),
        "ls -l\nf  file  0B  now\n"
    );
}

#[test]
fn bare_names_on_a_terminal_come_in_the_order_of_ls() {
    let sandbox = Sandbox::with("mkdir z; touch a main.rs");
    let shown = |args: &str| sandbox.wodilist(args).on_terminal(80, 24).lines().join(" ");
    for (args, expected) in [
        ("--as-ls -1", "a main.rs z"),
        ("--as-ls -m", "a, main.rs, z"),
        ("--as-ls -C", "a  main.rs  z"),
        ("--as-ls -xr", "z  main.rs  a"),
        ("--as-ls -1 --sort=kind", "z main.rs a"),
        ("--as-ls -1 --top 1", "main.rs 2 more left out by --top"),
        ("-1", "z main.rs a"),
    ] {
        assert_eq!(shown(args), expected, "{args}");
    }
}
