//! The README's `ls` function and the completions, in the real shells.

use std::io::{Read, Write};
use std::sync::{Arc, Mutex};

use crate::support::{OnTerminal, Run, Sandbox, code_blocks, eventually, requires};

fn takes_over_ls(shell: &str, language: &str, prelude: &str) {
    if !requires(shell) {
        return;
    }
    let blocks = code_blocks(include_str!("../../README.md"), language);
    let function = blocks
        .iter()
        .find(|block| block.contains("command ls"))
        .unwrap();
    let sandbox = Sandbox::with("mkdir 'a dir'; touch 'a dir/f'");
    sandbox.write(
        "../script",
        format!("{prelude}\nalias ls='ls -F'\n{function}\nls 'a dir'\nls | cat\n"),
    );
    let screen = sandbox.command(shell).arg("../script").on_terminal(80, 24);
    assert_eq!(screen.lines(), ["f  file  0B  now", "a dir"]);
}

#[test]
fn bash_gets_wodilist_on_a_terminal_and_ls_in_a_pipe() {
    takes_over_ls("bash", "sh", "shopt -s expand_aliases");
}

#[test]
fn zsh_gets_wodilist_on_a_terminal_and_ls_in_a_pipe() {
    takes_over_ls("zsh", "sh", "");
}

#[test]
fn fish_gets_wodilist_on_a_terminal_and_ls_in_a_pipe() {
    takes_over_ls("fish", "fish", "");
}

const OFFERS: [&str; 6] = ["recent", "large", "dirty", "entry", "some-file", "some-dir"];

fn completion_sandbox(shell: &str) -> Sandbox {
    Sandbox::with(&format!(
        "mkdir some-dir; touch some-file; wodilist --generate {shell} > ../home/_wodilist"
    ))
}

/// Types `setup`, then `wodilist ` and Tab, and waits for the offers to show.
fn offers_views_and_paths(shell: &str, flag: &str, setup: &str) {
    if !requires(shell) {
        return;
    }
    let sandbox = completion_sandbox(shell);
    let (mut child, mut terminal) = sandbox
        .command(shell)
        .args([flag, "-i"])
        .spawn_on_terminal(120, 40);
    let shown = Arc::new(Mutex::new(String::new()));
    let (mut reader, sink) = (terminal.try_clone().unwrap(), Arc::clone(&shown));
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
    write!(terminal, "wodilist \t\t").unwrap();
    eventually("the offers", || OFFERS.into_iter().all(shows));
    child.kill().and_then(|()| child.wait()).unwrap();
}

#[test]
fn tab_in_bash_offers_views_and_paths() {
    offers_views_and_paths("bash", "--norc", "source ~/_wodilist");
}

#[test]
fn tab_in_zsh_offers_views_and_paths() {
    offers_views_and_paths(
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
    let offered = sandbox
        .command("fish")
        .args(["-c", "source ~/_wodilist; complete -C 'wodilist '"])
        .run();
    assert!(
        OFFERS.iter().all(|offer| offered.text().contains(offer)),
        "{offered:?}"
    );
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
