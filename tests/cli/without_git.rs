//! Where a listing on a terminal does without git: on network mounts, and under `git.skip`.
#![cfg(target_os = "linux")]

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use crate::slow_mount::mount;
use crate::support::network_mount::{Client, NetworkMount, SFTP_SERVER};
use crate::support::processes::wrap_git;
use crate::support::slow_mount::{Server, Slow};
use crate::support::{OnTerminal, Run, Sandbox, is_installed, requires};
use crate::system_calls::trace;

const NO_MARKS: &str = "network mount, no git marks (try wodilist dirty, or set git.timeout)";
const RECOMMENDED: &str = "defaults = ['--base', '--branch']";
const EDITED: &str =
    "git init -q; mkdir sub; touch f sub/g; git add .; git commit -qm one; echo >f";

/// With no timeout in its config, since that would ask for git.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.config("");
    wrap_git(&sandbox, "echo $PWD $@ >> ~/git-ran");
    sandbox
}

fn runs_git(sandbox: &Sandbox, run: impl FnOnce()) -> bool {
    let marker = sandbox.path("../home/git-ran");
    let _ = std::fs::remove_file(&marker);
    run();
    marker.exists()
}

fn runs_git_on_terminal(sandbox: &Sandbox, args: &str) -> bool {
    runs_git(sandbox, || _ = sandbox.wodilist(args).on_terminal(80, 24))
}

fn server(slow: Slow) -> Server {
    Server {
        delay: Duration::from_millis(2),
        slow,
        ..Server::default()
    }
}

#[test]
fn a_network_mount_gets_no_git_and_a_closing_line_however_fast_it_is() {
    for millis in [0, 2] {
        let sandbox = sandbox();
        let server = Server {
            delay: Duration::from_millis(millis),
            ..Server::default()
        };
        let Some(_mount) = mount(&sandbox, "far", server, EDITED) else {
            return;
        };
        for config in ["", RECOMMENDED] {
            sandbox.config(config);
            for args in ["far", "-l far", "far/sub", "far/f", "-d far", "recent far"] {
                assert!(!runs_git(&sandbox, || {
                    let screen = sandbox.wodilist(args).on_terminal(80, 24);
                    assert_eq!(screen.last_line(), NO_MARKS, "{args}");
                }));
            }
        }
        let quiet = sandbox.wodilist("--no-footer far").on_terminal(80, 24);
        assert_eq!(quiet.lines().len(), 2);
        sandbox.config(format!("git.skip = ['{}']", sandbox.path("far").display()));
        let skipped = sandbox.wodilist("far").on_terminal(80, 24);
        assert_eq!(skipped.lines(), quiet.lines());
    }
}

#[test]
fn whoever_asks_for_git_gets_it() {
    let sandbox = sandbox();
    let Some(_mount) = mount(&sandbox, "far", server(Slow::Contents), EDITED) else {
        return;
    };
    let flags = [
        "--repos",
        "--base",
        "--branch",
        "--no-noise",
        "--git-timeout=9s",
        "--raw",
        "--json",
    ];
    for args in flags.into_iter().chain(["dirty"]) {
        assert!(
            runs_git_on_terminal(&sandbox, &format!("{args} far")),
            "{args}"
        );
    }
    assert!(runs_git(&sandbox, || _ = sandbox.wodilist("far").run()));
    assert!(!runs_git_on_terminal(&sandbox, "--base=HEAD far"));
    sandbox.config("defaults = ['--no-noise']");
    assert!(!runs_git_on_terminal(&sandbox, "far"));
    for config in ["git.timeout = '9s'", "defaults = ['--git-timeout=9s']"] {
        sandbox.config(config);
        assert!(runs_git_on_terminal(&sandbox, "far"), "{config}");
    }
}

#[test]
fn a_typed_flag_gives_git_longer_on_a_network_mount() {
    let sandbox = sandbox();
    let Some(_mount) = mount(&sandbox, "far", server(Slow::Contents), EDITED) else {
        return;
    };
    wrap_git(&sandbox, "sleep 1.5");
    let lines = sandbox.wodilist("--branch far").on_terminal(80, 24).lines();
    assert_eq!(lines[0], "on main");
}

#[test]
fn each_operand_is_decided_by_itself() {
    let sandbox = sandbox();
    sandbox.sh(&format!("mkdir near; cd near; {EDITED}"));
    let script = format!("mkdir a-plain repo; cd repo; {EDITED}");
    let Some(_mount) = mount(&sandbox, "far", Server::default(), &script) else {
        return;
    };
    let shown = |args| sandbox.wodilist(args).on_terminal(80, 24).lines();
    assert_eq!(shown("far/a-plain"), [""; 0]);
    assert_eq!(shown("far/a-plain far/repo").pop().unwrap(), NO_MARKS);
    assert!(runs_git(&sandbox, || {
        let lines = shown("far/repo/f near/f");
        let has = |start| lines.iter().any(|line| line.starts_with(start));
        assert!(has("M near/f"), "{lines:?}");
        assert!(has("  far/repo/f"), "{lines:?}");
        assert!(has(NO_MARKS), "{lines:?}");
    }));
    assert!(!sandbox.sh("cat ~/git-ran").contains("far"));
}

#[test]
fn a_listed_directory_is_not_asked_for_its_own_dot_git() {
    let sandbox = sandbox();
    let Some(_mount) = mount(&sandbox, "far", Server::default(), EDITED) else {
        return;
    };
    for args in ["-I .git far", "far/sub"] {
        let screen = sandbox.wodilist(args).on_terminal(80, 24);
        assert_eq!(screen.last_line(), NO_MARKS, "{args}");
    }
    if trace(&sandbox, "", "--version").is_none() {
        return;
    }
    let mut traced = sandbox.command("strace");
    traced.args([
        "-f",
        "-o",
        "../trace",
        env!("CARGO_BIN_EXE_wodilist"),
        "far/sub",
    ]);
    traced.on_terminal(80, 24);
    let looks = sandbox.sh("grep -o '\"far[^\"]*git\"' ../trace");
    assert_eq!(looks, "\"far/sub/./../.git\"\n");
}

#[test]
fn the_directories_on_a_network_mount_are_not_looked_into() {
    let sandbox = sandbox();
    let script = "for n in $(seq 20); do mkdir $n; done";
    let Some(mount) = mount(&sandbox, "far", server(Slow::Inside), script) else {
        return;
    };
    for config in ["", RECOMMENDED] {
        sandbox.config(config);
        for args in [
            "far",
            "-l far",
            "--time=mtime -U far",
            "-ld far/1/ far/2/ far/3/",
        ] {
            let screen = sandbox.wodilist(args).on_terminal(80, 24);
            assert!(!screen.lines().contains(&NO_MARKS.to_owned()));
            assert_eq!(mount.take_requests(), 0, "{config} {args}");
        }
    }
}

#[test]
fn a_folder_that_the_host_shares_is_no_network() {
    let sandbox = sandbox();
    let server = Server {
        kind: Some("vmhgfs-fuse"),
        ..server(Slow::Contents)
    };
    if let Some(_mount) = mount(&sandbox, "far", server, EDITED) {
        assert!(runs_git_on_terminal(&sandbox, "far"));
    }
}

#[test]
fn a_server_is_asked_for_an_acl_and_never_for_the_list_of_attributes() {
    let sandbox = sandbox();
    let Some(_mount) = mount(&sandbox, "far", Server::default(), "touch a b") else {
        return;
    };
    let has_acl = "-e trace=/xattr -e inject=lgetxattr:error=ERANGE";
    if let Some((trace, output)) = trace(&sandbox, has_acl, "-l --no-git far") {
        assert!(!trace.contains("listxattr"));
        assert_eq!(output.matches("r--+").count(), 2);
    }
}

#[test]
fn on_a_network_each_read_of_a_directory_is_used_before_the_next() {
    let sandbox = sandbox();
    let server = Server {
        delay: Duration::ZERO,
        ..Server::default()
    };
    let Some(_mount) = mount(&sandbox, "far", server, "seq -f file-%g 3000 | xargs touch") else {
        return;
    };
    let Some((trace, _)) = trace(&sandbox, "-e trace=getdents64,statx", "--no-git far") else {
        return;
    };
    let mut unused = 0;
    for line in trace.lines() {
        if line.contains("getdents")
            && let Some((_, after)) = line.split_once("/* ")
        {
            assert!(unused <= 1000, "{unused} names wait at: {line}");
            unused += after.split(' ').next().unwrap().parse::<i32>().unwrap();
        } else if line.contains("\"file-") {
            unused -= 1;
        }
    }
    assert_eq!(unused, [".", ".."].len() as i32);
}

#[test]
fn real_servers_get_at_most_two_requests_more_than_from_ls() {
    const LISTINGS: usize = 3;
    let has_server = || is_installed(SFTP_SERVER, Path::new(SFTP_SERVER).exists());
    if !(requires("sshfs") && has_server() && requires("rclone")) {
        return;
    }
    let sandbox = sandbox();
    sandbox.config(RECOMMENDED);
    sandbox.sh(&format!(
        "mkdir far ../served; cd ../served; mkdir -p plain/a plain/b plain/c plain/d repo; cd repo; {EDITED}"
    ));
    for client in [Client::Sshfs, Client::Rclone] {
        for dir in ["far/plain", "far/repo"] {
            let requests = |mut command: Command| {
                let source = sandbox.path("../served");
                let at = sandbox.path("far");
                let mount = NetworkMount::new(client, Duration::from_millis(2), &source, &at)
                    .inspect_err(|error| _ = is_installed(&format!("FUSE ({error})"), false))
                    .ok()?;
                sandbox.path(dir).metadata().unwrap();
                mount.take_requests();
                // Counted together, since sshfs may close a directory after the listing has ended.
                for _ in 0..LISTINGS {
                    command.current_dir(sandbox.path(dir)).on_terminal(80, 24);
                }
                Some(mount.take_requests())
            };
            let Some(of_ls) = requests(sandbox.command("ls")) else {
                return;
            };
            let ours = requests(sandbox.wodilist("--as-ls")).unwrap();
            let holds = of_ls > 0 && ours <= of_ls + 2 * LISTINGS;
            assert!(holds, "{dir}: {ours} against {of_ls}");
        }
    }
}

#[test]
fn git_skip_turns_git_off_in_and_below_a_directory_unless_the_command_line_asks() {
    let sandbox = sandbox();
    sandbox.sh(&format!(
        "mkdir huge huge2; ln -s $PWD/huge ~/link; (cd huge; {EDITED}); cd huge2; {EDITED}"
    ));
    sandbox.config(format!(
        "{RECOMMENDED}\n[git]\ntimeout = '2min'\nskip = ['~/link', '/absent']"
    ));
    for args in ["huge", "-l huge/sub", "huge/f", "-d huge"] {
        assert!(!runs_git_on_terminal(&sandbox, args), "{args}");
    }
    for args in [
        "huge2",
        "dirty huge",
        "--base huge",
        "--repos",
        "--raw huge",
    ] {
        assert!(runs_git_on_terminal(&sandbox, args), "{args}");
    }
    assert_eq!(sandbox.marks("huge"), "M f");

    sandbox.config("git.skip = ['huge']");
    sandbox
        .wodilist("-1")
        .run()
        .says(0, ":1: 'huge' in skip: expected an absolute path");
}
