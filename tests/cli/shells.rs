//! The README's alias and the completions, in the real shells.

use std::io::{Read, Write};
use std::sync::{Arc, Mutex};

use crate::support::{DAY, OnTerminal, Run, Sandbox, code_blocks, eventually, gnu_ls, requires};

/// What the README of 0.2.0 gave instead of the alias.
const FUNCTION: &str = r#"unalias ls 2>/dev/null
function ls { if [ -t 1 ]; then wodilist "$@"; else command ls "$@"; fi; }"#;
const FISH_FUNCTION: &str =
    "function ls; if isatty stdout; wodilist $argv; else; command ls $argv; end; end";

fn alias() -> &'static str {
    let blocks = code_blocks(include_str!("../../README.md"), "sh");
    blocks
        .into_iter()
        .find(|block| block.starts_with("alias"))
        .unwrap()
        .trim()
}

fn fish_set_up() -> &'static str {
    code_blocks(include_str!("../../README.md"), "fish")[0].trim()
}

fn takes_over_ls(shell: &str, function: &str, prelude: &str) {
    if !requires(shell) {
        return;
    }
    let sandbox = Sandbox::with("git init -q 'a dir'; touch 'a dir/f'");
    for (set_up, grid) in [(alias(), &["f", ""][..]), (function, &[])] {
        sandbox.write(
            "../script",
            format!("{prelude}\nalias ls='ls -F'\n{set_up}\nls 'a dir'\nls 'a dir' | cat\n"),
        );
        let screen = sandbox.command(shell).arg("../script").on_terminal(80, 24);
        assert_eq!(
            screen.lines(),
            [grid, &["? f  file  0B  now", "f"]].concat()
        );
    }
}

#[test]
fn bash_gets_wodilist_on_a_terminal_and_ls_in_a_pipe() {
    takes_over_ls("bash", FUNCTION, "shopt -s expand_aliases");
}

#[test]
fn zsh_gets_wodilist_on_a_terminal_and_ls_in_a_pipe() {
    takes_over_ls("zsh", FUNCTION, "");
}

#[test]
fn fish_gets_wodilist_on_a_terminal_and_ls_in_a_pipe() {
    takes_over_ls("fish", FISH_FUNCTION, "");
}

#[test]
fn the_lines_for_fish_keep_the_signs_and_colours_of_its_own_ls() {
    if !requires("fish") || gnu_ls().is_none() {
        return;
    }
    let sandbox = Sandbox::with("mkdir dir; touch a.tar");
    sandbox.aged("dir a.tar", 9 * DAY);
    let fish = |set_up: &str, line: &str| {
        let mut command = sandbox.command("fish");
        command.args(["-c", &format!("{set_up}\n{line}")]);
        command
    };
    let own = fish("", "ls").bytes_on_terminal(80, 24);
    let ours = fish(fish_set_up(), "ls").bytes_on_terminal(80, 24);
    assert_eq!(ours, own);

    let screen = fish(fish_set_up(), "ls; ls | cat; ls large -1 | cat").on_terminal(80, 24);
    assert_eq!(
        screen.lines()[..4],
        ["a.tar  dir/", "a.tar", "dir", "a.tar"]
    );
    assert!(screen.has_escapes());
}

const OFFERS: [&str; 6] = ["recent", "large", "dirty", "entry", "some-file", "some-dir"];

/// Bash 3.2, which macOS has, ignores `source <(...)`.
const LOAD_IN_BASH: &str = r#"eval "$(wodilist --generate bash)""#;

const BRANCHES: [&str; 2] = ["topic/one", "origin/two"];

fn completion_sandbox(shell: &str) -> Sandbox {
    let sandbox = Sandbox::repository("mkdir some-dir; touch some-file");
    sandbox.sh(&format!(
        "git branch topic/one; git update-ref refs/remotes/origin/two HEAD; \
         wodilist --generate {shell} > ../home/_wodilist"
    ));
    sandbox
}

fn offers_views_paths_and_flags(shell: &str, flag: &str, setup: &str) {
    let setup = format!("{setup}; {}", alias());
    for command in ["wodilist", "ls"] {
        offers(shell, flag, &setup, &format!("{command} "), &OFFERS);
        offers(
            shell,
            flag,
            &setup,
            &format!("{command} --git-t"),
            &["git-timeout", "git-trust"],
        );
        offers(
            shell,
            flag,
            &setup,
            &format!("{command} --base="),
            &BRANCHES,
        );
    }
}

/// Types `setup`, then `start` and Tab, and waits for the offers to show.
fn offers(shell: &str, flag: &str, setup: &str, start: &str, expected: &[&str]) {
    if !requires(shell) {
        return;
    }
    let sandbox = completion_sandbox(shell);
    let (mut child, mut terminal) = sandbox
        .command(shell)
        .args([flag, "-i"])
        .spawn_on_terminal(120, 40);
    let shown = Arc::new(Mutex::new(String::new()));
    let mut reader = terminal.try_clone().unwrap();
    let sink = Arc::clone(&shown);
    std::thread::spawn(move || {
        let mut bytes = [0; 4096];
        while let Ok(length @ 1..) = reader.read(&mut bytes) {
            sink.lock()
                .unwrap()
                .push_str(&String::from_utf8_lossy(&bytes[..length]));
        }
    });
    let shows = |text: &str| shown.lock().unwrap().contains(text);

    writeln!(terminal, "{setup}; PS1=re''ady").unwrap();
    eventually("the prompt", || shows("ready"));
    write!(terminal, "{start}\t\t").unwrap();
    eventually("the offers", || expected.iter().copied().all(shows));
    child.kill().and_then(|()| child.wait()).unwrap();
}

#[test]
fn tab_in_bash_offers_views_and_paths() {
    offers_views_paths_and_flags("bash", "--norc", LOAD_IN_BASH);
}

#[test]
fn bash_completes_a_value_whether_or_not_it_splits_words_at_the_equals_sign() {
    if !requires("bash") {
        return;
    }
    let sandbox = completion_sandbox("bash");
    sandbox.sh("git branch 'top$(>ran)'");
    for (flag, start, expected) in [
        ("--color", "al", "always\n"),
        ("--base", "top", "top\\$\\(\\>ran\\) topic/one\n"),
    ] {
        // As bash 3.2 calls it, and as later ones do.
        for (words, last, before) in [
            (format!("{flag}={start}"), 1, "wodilist"),
            (format!("{flag} = {start}"), 3, "="),
        ] {
            let script = format!(
                "{LOAD_IN_BASH}; COMP_LINE='wodilist {flag}={start}'; COMP_POINT=${{#COMP_LINE}}; \
                 COMP_WORDS=(wodilist {words}); COMP_CWORD={last}; \
                 _wodilist_with_operands wodilist {start} {before}; echo \"${{COMPREPLY[*]}}\""
            );
            assert_eq!(
                sandbox.command("bash").args(["-c", &script]).run().ok(),
                expected
            );
        }
    }
    assert!(!sandbox.path("ran").exists());
}

#[test]
fn without_the_alias_bash_completes_ls_as_before() {
    offers("bash", "--norc", LOAD_IN_BASH, "ls some-", &OFFERS[4..]);
    // The bash 3.2 of macOS cannot try again with another completion, which came with 4.1.
    if cfg!(target_os = "macos") {
        return;
    }
    let former = format!("complete -W 'o''ne t''wo' ls; {LOAD_IN_BASH}; {LOAD_IN_BASH}");
    offers("bash", "--norc", &former, "ls ", &["one", "two"]);
}

#[test]
fn tab_in_zsh_offers_views_and_paths() {
    offers_views_paths_and_flags(
        "zsh",
        "-f",
        "fpath=(~ $fpath); autoload compinit; compinit -u -D",
    );
}

#[test]
fn tab_in_fish_offers_views_and_paths() {
    if !requires("fish") {
        return;
    }
    let sandbox = completion_sandbox("fish");
    for (command, set_up) in [("wodilist", ""), ("ls", alias()), ("ls", fish_set_up())] {
        let script = format!(
            "source ~/_wodilist; {set_up}; complete -C '{command} '; complete -C '{command} --git-t'; complete -C '{command} --base='"
        );
        let offered = sandbox.command("fish").args(["-c", &script]).run();
        let mut expected = OFFERS.iter().chain(&["--git-timeout"]).chain(&BRANCHES);
        assert!(
            expected.all(|offer| offered.text().contains(offer)),
            "{offered:?}"
        );
    }
}

#[test]
fn completions_offer_no_flag_that_is_refused() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = sandbox.list(&format!("--generate {shell}"));
        assert!(
            script.contains("git-timeout") && !script.contains("recursive"),
            "{shell}"
        );
    }
}
