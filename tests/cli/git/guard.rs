//! Listing a directory runs none of its programs. Each trap leaves a harmless marker file, and
//! is shown to go off under plain git.

use std::sync::atomic::{AtomicU32, Ordering};

use crate::support::processes::wrap_git;
use crate::support::{Run, Sandbox, audit};

/// `f` is touched but unchanged, so git has to read it again through any filter.
fn trapped(setup: &str) -> Sandbox {
    let sandbox = Sandbox::repository(
        "mkdir sub; echo 1 > f; echo 1 > sub/f; echo 'f filter=x' > .gitattributes",
    );
    sandbox.program("trap-program", "touch \"$HOME/marker\"; [ $# != 0 ] || cat");
    sandbox.write(
        "../home/filter",
        "[filter \"x\"]\nclean = trap-program\nrequired = true\n",
    );
    sandbox.sh(setup);
    sandbox
}

fn goes_off(sandbox: &Sandbox, script: &str) -> bool {
    // A time that the index has never seen.
    static MINUTES: AtomicU32 = AtomicU32::new(0);
    let minutes = MINUTES.fetch_add(1, Ordering::Relaxed);
    let time = format!("20010101{:02}{:02}", minutes / 60, minutes % 60);
    sandbox.sh(&format!(
        "find .. -name f -type f -exec touch -t {time} {{}} +; ({script}) >/dev/null 2>&1 || true"
    ));
    std::fs::remove_file(sandbox.path("../home/marker")).is_ok()
}

#[track_caller]
fn assert_guarded(sandbox: &Sandbox, dir: &str) {
    let listings =
        format!("cd {dir}; wodilist; wodilist dirty; wodilist -l *; wodilist --branch ..");
    assert!(
        !goes_off(sandbox, &format!("set +e; {listings}")),
        "wodilist set it off"
    );
    assert!(
        goes_off(sandbox, &format!("cd {dir}; git status")),
        "plain git did not set it off"
    );
}

/// The trap is disarmed and the marks still arrive.
#[track_caller]
fn assert_defused(setup: &str, dir: &str) {
    let sandbox = trapped(setup);
    assert_guarded(&sandbox, dir);
    assert_eq!(sandbox.json(dir)["git"]["state"], "ok");
}

#[test]
fn a_file_system_monitor() {
    assert_defused("git config core.fsmonitor 'trap-program monitor'", ".");
}

#[test]
fn a_hook() {
    assert_defused(
        "mkdir -p .git/hooks; cp ../bin/trap-program .git/hooks/post-index-change",
        ".",
    );
}

#[test]
fn a_program_that_checks_the_signature_of_a_commit() {
    let sandbox = trapped(
        "git config log.showSignature true; git config gpg.program trap-program; \
         git cat-file commit HEAD | awk '{ print } /^committer/ { \
             print \"gpgsig -----BEGIN PGP SIGNATURE-----\\n x\\n -----END PGP SIGNATURE-----\" }' > ../signed; \
         git reset -q $(git hash-object -t commit -w ../signed)",
    );
    assert!(!goes_off(&sandbox, "wodilist --time=commit"));
    assert!(
        goes_off(&sandbox, "git log"),
        "plain git did not set it off"
    );
    assert!(sandbox.json_entry("--time=commit", "f")["commit_time"].is_number());
}

#[test]
fn a_clean_filter() {
    assert_defused("cat ~/filter >> .git/config", ".");
    assert_defused("cat ~/filter >> .git/config", "sub");
}

#[test]
fn a_process_filter() {
    assert_defused("git config filter.x.process 'trap-program process'", ".");
}

#[test]
fn a_filter_in_unusual_spelling() {
    assert_defused(
        r"printf '[core][FILTER.X]Clean=trap-\\\nprogram' >> .git/config",
        ".",
    );
    assert_defused(
        "echo 'f filter=a.B' > .gitattributes; git config filter.a.B.clean trap-program",
        ".",
    );
    assert_defused(
        r#"echo 'f filter=' > .gitattributes; echo '[filter ""]clean=trap-program' >> .git/config"#,
        ".",
    );
}

#[test]
fn a_filter_behind_includes() {
    assert_defused("git config include.path '~/filter'", ".");
    assert_defused(
        "git config includeIf.onbranch:main.path ../a; git config -f a include.path ../home/filter",
        ".",
    );
}

#[test]
fn a_filter_in_the_config_of_a_worktree() {
    assert_defused(
        "git config extensions.worktreeConfig true; cp ~/filter .git/config.worktree",
        ".",
    );
}

#[test]
fn a_filter_in_the_common_directory() {
    assert_defused(
        "git worktree add -q ../linked; cat ~/filter >> .git/config",
        "../linked",
    );
}

#[test]
fn a_filter_that_calls_itself_lfs() {
    assert_defused(
        "echo 'f filter=lfs' > .gitattributes; git config filter.lfs.clean trap-program",
        ".",
    );
}

#[test]
fn settings_that_make_the_real_lfs_run_or_write_something() {
    let lfs = "cp ../bin/trap-program ../bin/git-lfs; echo 'f filter=lfs' > .gitattributes; \
               git config filter.lfs.clean 'git-lfs clean -- %f'";
    assert!(
        // The audit runs without our stand-in, and the real git-lfs may not be installed.
        goes_off(&trapped(lfs).damaged(), "wodilist"),
        "the standard lfs filter must keep running"
    );
    assert_defused(
        &format!("{lfs}; git config lfs.extension.x.clean anything"),
        ".",
    );
    assert_defused(&format!("{lfs}; git config lfs.storage elsewhere"), ".");
}

#[test]
fn the_config_of_a_submodule() {
    let add = "git clone -q . ../lib; git submodule -q add ../lib lib; git commit -qm lib";
    assert_defused(
        &format!("{add}; cat ~/filter >> .git/modules/lib/config"),
        ".",
    );
}

#[test]
fn a_lazy_fetch_in_a_partial_clone() {
    let sandbox = trapped(
        "git config core.repositoryFormatVersion 1; git config extensions.partialClone origin; \
         git config remote.origin.url \"$PWD\"; git config remote.origin.uploadPack trap-program; \
         rm -f .git/objects/$(git rev-parse HEAD^{tree} | sed 's|..|&/|')",
    )
    .damaged();
    assert_guarded(&sandbox, ".");

    // As a git that does not know the variable would behave.
    wrap_git(&sandbox, "unset GIT_NO_LAZY_FETCH");
    assert_guarded(&sandbox, ".");

    // And one that does not read `fetch.parallel` either, as up to 2.28.
    wrap_git(
        &sandbox,
        "unset GIT_NO_LAZY_FETCH; for it; do shift; set -- \"$@\" \"${it#fetch.parallel=-1}\"; done; \
        for it; do shift; set -- \"$@\" \"${it:-a.b=c}\"; done",
    );
    assert_guarded(&sandbox, ".");
}

#[test]
fn an_embedded_bare_repository() {
    assert_defused(
        "cp -R .git embedded; cd embedded; cat ~/filter >> config; git config -f config core.worktree ..",
        "embedded",
    );
}

#[test]
fn a_work_tree_that_the_config_moves_elsewhere() {
    let sandbox = trapped(
        "mkdir ../away; cp f .gitattributes ../away; git rm -qf .gitattributes; cat ~/filter >> ~/.gitconfig; \
         git config core.worktree ../../away",
    );
    assert_guarded(&sandbox, ".");
}

#[test]
fn a_git_in_the_listed_directory() {
    let sandbox = trapped("cp ../bin/trap-program git");
    for entry in ["", ".", "../work"] {
        assert!(goes_off(
            &sandbox,
            &format!("PATH={entry}:$PATH; git status")
        ));
        assert!(!goes_off(
            &sandbox,
            &format!("PATH={entry}:$PATH; wodilist")
        ));
    }
}

#[test]
fn a_relative_home_in_the_listed_directory() {
    let sandbox = trapped(
        "mkdir git; git config -f .gitconfig filter.x.clean \"touch $HOME/marker; cat\"; cp .gitconfig git/config",
    );
    for variable in ["HOME", "XDG_CONFIG_HOME"] {
        assert!(!goes_off(&sandbox, &format!("{variable}=. wodilist")));
        assert!(goes_off(&sandbox, &format!("{variable}=. git status")));
    }
}

#[test]
fn a_program_of_a_global_filter_in_the_listed_directory() {
    let sandbox = trapped("cp ../bin/trap-program tidy; git config --global filter.x.clean tidy");
    assert!(!goes_off(&sandbox, "PATH=$PATH:.; wodilist"));
    assert!(goes_off(&sandbox, "PATH=$PATH:.; git status"));
}

#[cfg(target_os = "linux")]
#[test]
fn an_include_that_is_another_file_for_git_than_for_us() {
    for include in ["/proc/self/cwd/evil", "../link/evil"] {
        let sandbox = trapped(&format!(
            "cp ~/filter evil; ln -s /proc/self/cwd link; git config include.path {include}"
        ))
        .damaged();
        assert!(!goes_off(&sandbox, "cd ..; wodilist work"));
        assert!(goes_off(&sandbox, "cd ..; git -C work status"));
    }
}

#[test]
fn config_that_cannot_be_read_with_certainty_means_no_git() {
    for (setup, words) in [
        (
            "echo '[broken' >> .git/config",
            "config': bad syntax on line",
        ),
        (
            "git config include.path pipe; mkfifo .git/pipe",
            "pipe': not a regular file",
        ),
        (
            "yes '#' | head -n 600000 >> .git/config",
            "larger than 1 MiB",
        ),
        ("git config include.path config", "more than 32 includes"),
        (
            "git config include.path '~root/x'",
            "cannot resolve the include '~root/x'",
        ),
        (
            "git config hook.a=b.command x",
            "the hook 'a=b' cannot be turned off",
        ),
        (
            "git config filter.a=b.clean x",
            "the filter 'a=b' cannot be turned off",
        ),
    ] {
        let sandbox = trapped(setup).damaged();
        sandbox.program("git", "touch ~/marker");
        assert!(sandbox.wodilist("").run().says(0, words).contains("sub/"));
        sandbox.wodilist("dirty").run().refuses(words);
        assert!(!sandbox.path("../home/marker").exists());
    }
}

#[test]
fn the_users_global_filters_keep_working() {
    let sandbox = trapped("cat ~/filter >> ~/.gitconfig");
    assert!(goes_off(&sandbox, "wodilist"));
    assert_eq!(sandbox.json("")["git"]["restricted"], false);
}

#[test]
fn the_price_of_the_guard_is_stated_and_trust_lifts_it() {
    let sandbox = Sandbox::repository(
        "echo a > f; echo 'f filter=x' > .gitattributes; git config filter.x.clean 'tr a b'",
    );
    sandbox.aged("f", 1000);
    assert_eq!(
        sandbox
            .wodilist("dirty -1")
            .run()
            .says(0, "may show a false M; --git-trust"),
        "f\n"
    );
    assert_eq!(sandbox.json("")["git"]["restricted"], true);

    assert_eq!(sandbox.list("dirty --git-trust"), "");
    sandbox.config("git.trust = ['~/../wor']");
    assert_eq!(sandbox.wodilist("dirty -1").run().text(), "f\n");
    sandbox.config("git.trust = ['~/..']");
    assert_eq!(sandbox.json("dirty")["git"]["restricted"], false);
}

#[test]
fn dirty_says_that_it_cannot_see_into_submodules() {
    let sandbox =
        trapped("git clone -q . ../lib; git submodule -q add ../lib lib; git commit -qm lib");
    assert_eq!(
        sandbox
            .wodilist("dirty")
            .run()
            .says(0, "edits inside submodules do not show"),
        ""
    );
}

#[test]
fn the_traps_that_every_sandbox_ends_with_go_off_under_plain_git() {
    let sandbox = Sandbox::repository("echo 1 > f");
    audit::set_traps(&sandbox.path(""));
    assert!(goes_off(&sandbox, "git status"));
}

#[test]
fn a_filtered_file_that_nothing_has_touched_is_clean() {
    let sandbox = Sandbox::repository(
        "echo a | tee f g; echo '[fg] filter=x' > .gitattributes; git config filter.x.clean 'tr a b'",
    );
    // Git trusts no file that is as new as the index.
    sandbox.sh("echo aa > g; git add g; touch -r f .git/index");
    let dirty = |args| sandbox.wodilist(args).run();
    assert_eq!(
        [dirty("dirty -1").ok(), dirty("dirty -1 --unstaged").ok()],
        ["g\n", ""]
    );
    sandbox.sh("cp -p f ../old; echo c > f; touch -r ../old f");
    assert_eq!(dirty("dirty -1 --unstaged").says(0, "false M"), "f\n");
}

#[test]
fn a_pointer_to_a_pointer() {
    let sandbox = trapped(
        "cat ~/filter >> .git/config; mv .git ../real; echo 'gitdir: real' > ../second; echo 'gitdir: ../second' > .git",
    )
    .damaged();
    assert!(!goes_off(&sandbox, "wodilist"));
    assert!(goes_off(&sandbox, "git --git-dir ../second status"));
}

#[test]
fn a_sparse_index_gets_no_tree_written() {
    for (index, then) in [
        ("--sparse-index", "true"),
        (
            "--sparse-index",
            "git config --worktree --unset index.sparse",
        ),
        (
            "--no-sparse-index",
            "git config --worktree index.sparse true",
        ),
    ] {
        let sandbox = Sandbox::repository("mkdir a b; touch a/f b/f");
        sandbox.sh(&format!(
            "git sparse-checkout set --cone {index} a; echo > a/new; git add a/new; {then}; mkdir b; touch b/new"
        ));
        let before = audit::snapshot(&sandbox.path("../"));
        assert_eq!(
            [sandbox.marks(""), sandbox.marks("--git-trust")],
            ["A a, ? b"; 2]
        );
        audit::assert_unchanged(&before, &sandbox.path("../"));

        let objects = sandbox.sh("git count-objects");
        assert_ne!(
            sandbox.sh("git --no-optional-locks status > /dev/null; git count-objects"),
            objects
        );
    }
}

/// Neither git of the test machine may know these, so the test reads what git is handed.
#[test]
fn what_only_newer_gits_run_is_turned_off_too() {
    let sandbox = trapped(
        "git config hook.My.Hook.command x; git config hook.users.event post-index-change; \
         git config core.virtualFilesystem x",
    );
    wrap_git(&sandbox, "echo \"$@\" $GIT_REFERENCE_BACKEND > ~/arguments");
    let mut dirty = sandbox.wodilist("dirty");
    dirty
        .env("GIT_REFERENCE_BACKEND", "files://other")
        .run()
        .says(0, "core.virtualFilesystem");
    let handed = sandbox.sh("cat ~/arguments");
    for setting in [
        "hook.My.Hook.enabled=false",
        "hook.users.enabled=false",
        "core.virtualFilesystem=",
        "core.hooksPath=",
    ] {
        assert!(handed.contains(&format!("-c {setting}")), "{handed}");
    }
    assert!(!handed.contains("files://other"));
}
