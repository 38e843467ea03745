//! The real git-lfs tells touched files from edited ones, and does nothing else.

use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use rustix::process::{Pid, Signal, kill_process};

use crate::support::audit::{assert_unchanged, snapshot};
use crate::support::processes::ignores;
use crate::support::{Run, Sandbox, eventually, requires};

/// A clone in which `touched.bin` has only a new time, and `edited.bin` other bytes.
fn clone() -> Option<Sandbox> {
    requires("git-lfs").then(|| {
        Sandbox::with(
            "git lfs install --skip-repo; git init -q ../origin; cd ../origin; git lfs track '*.bin'; \
             echo 1 > touched.bin; echo 2 > edited.bin; git add .; git commit -qm 1; \
             git clone -q . ../work; cd ../work; echo 3 > edited.bin; touch -t 200101010000 *.bin",
        )
    })
}

#[test]
fn a_touched_file_is_clean_and_nothing_is_written() {
    for setup in [
        "true",
        "git lfs install --local",
        "rm -r .git/lfs .git/hooks; git config --remove-section lfs",
        "git config -f .lfsconfig lfs.url file:///nowhere; echo .lfsconfig > .git/info/exclude",
        "git config branch.main.description 'two\nlines'",
        "git config --global filter.lfs.process 'git lfs filter-process'",
    ] {
        let Some(sandbox) = clone() else { return };
        sandbox.sh(setup);
        let before = snapshot(&sandbox.path("../"));
        assert_eq!(
            [sandbox.marks(""), sandbox.marks("--git-trust")],
            ["M edited.bin"; 2],
            "{setup}"
        );
        assert_eq!(sandbox.json("")["git"]["restricted"], false);
        assert_unchanged(&before, &sandbox.path("../"));
    }
}

#[test]
fn no_key_or_value_smuggles_a_program_to_it() {
    for smuggle in [
        "git config x.y 'z\nlfs.extension.e.clean=touch marker\nlfs.extension.e.priority=0'",
        "git config 'lfs.extension.e.clean=touch marker .url' x",
        "git config lfs.extension.e.clean 'touch marker'",
    ] {
        let Some(sandbox) = clone() else { return };
        sandbox.sh(smuggle);
        assert_eq!(sandbox.json("")["git"]["restricted"], true);
        assert!(!sandbox.path("marker").exists(), "{smuggle}");
        sandbox.sh("git status || true");
        assert!(
            sandbox.path("marker").exists(),
            "plain git did not run {smuggle}"
        );
    }
}

#[test]
fn a_setting_that_is_not_known_to_be_harmless_turns_it_off() {
    for setting in [
        "lfs.futurehook x",
        "-f .lfsconfig lfs.futurehook x",
        "-f .lfsconfig include.path x",
    ] {
        let Some(sandbox) = clone() else { return };
        sandbox.sh(&format!("git config {setting}"));
        assert_eq!(sandbox.json("")["git"]["restricted"], true, "{setting}");
    }
}

#[test]
fn a_trusted_repository_keeps_its_extensions() {
    let Some(sandbox) = clone() else { return };
    sandbox.sh(
        "git config lfs.extension.up.clean 'tr 1 \"'; git config lfs.extension.up.priority 0; \
                git add --renormalize .; git commit -qm 2; touch -t 200201010000 *.bin",
    );
    assert_eq!(sandbox.marks("--git-trust"), "");
}

#[test]
fn a_copy_that_is_cut_short_leaves_nothing() {
    let Some(sandbox) = clone() else { return };
    // git-lfs gets the file, and then its input never ends.
    sandbox.sh("git config --global --unset filter.lfs.process; \
                git config --global filter.lfs.clean '(seq 9999; sleep 600) | git-lfs clean'");
    let before = snapshot(&sandbox.path("../"));
    sandbox
        .wodilist("dirty --git-timeout 1s")
        .run()
        .refuses("timed out");
    assert_unchanged(&before, &sandbox.path("../"));

    if ignores(Signal::INT) {
        return;
    }
    let mut child = sandbox
        .wodilist("dirty")
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    eventually("the copy begins", || {
        !sandbox.sh("find ../tmp -path '../tmp/*/tmp/*'").is_empty()
    });
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(Signal::INT.as_raw()));
    assert_unchanged(&before, &sandbox.path("../"));
}

#[test]
fn without_a_temporary_directory_it_says_so() {
    let Some(sandbox) = clone() else { return };
    sandbox
        .wodilist("dirty")
        .env("TMPDIR", "/nonexistent")
        .run()
        .refuses("needs a TMPDIR");
}
