//! Mounts that answer late, or never. These tests count requests, and measure no time.
#![cfg(target_os = "linux")]

use std::time::Duration;

use crate::support::slow_mount::{Server, Slow, SlowMount};
use crate::support::{DAY, OnTerminal, Run, Sandbox, is_installed, squeezed};
use crate::system_calls::trace;

/// 31 helpers, and up to eight threads that read a large directory.
const MOST_IN_FLIGHT: usize = 39;

/// More than those threads alone would make.
const FEWEST_IN_FLIGHT: usize = 9;

/// Three of the links lead nowhere, so `-L` has messages to put in order.
const MIXED: &str = "seq -f file-%g 40 | xargs touch; mkdir dir; \
    for it in $(seq 38 43); do ln -s file-$it link-$it; done";

/// `script` fills `../served`, which is then seen at `at`.
pub fn mount(sandbox: &Sandbox, at: &str, server: Server, script: &str) -> Option<SlowMount> {
    sandbox.sh(&format!("mkdir -p ../served {at}; cd ../served; {script}"));
    SlowMount::new(&sandbox.path("../served"), &sandbox.path(at), server)
        .inspect_err(|error| _ = is_installed(&format!("a FUSE that mounts ({error})"), false))
        .ok()
}

/// Runs `script` as usual and then where no thread can start, expects the same output, messages
/// and exit code, and returns the most requests that the first run had in flight.
#[track_caller]
fn in_flight(sandbox: &Sandbox, mount: &SlowMount, script: &str) -> usize {
    let script = format!("{script} 2>&1 || echo exit $?");
    let output = sandbox.sh(&script);
    let most = mount.take_most_in_flight();
    let alone = sandbox.sh(&format!("export RUST_MIN_STACK={}; {script}", 1u64 << 60));
    assert_eq!(
        (alone, mount.take_most_in_flight()),
        (output, most.min(1)),
        "{script}"
    );
    most
}

#[track_caller]
fn assert_overlaps(sandbox: &Sandbox, mount: &SlowMount, script: &str) {
    let most = in_flight(sandbox, mount, script);
    assert!(
        (FEWEST_IN_FLIGHT..=MOST_IN_FLIGHT).contains(&most),
        "{script}: {most}"
    );
}

/// Slow enough that requests meet on a busy machine too.
fn distant() -> Server {
    Server {
        delay: Duration::from_millis(4),
        waits_for: FEWEST_IN_FLIGHT,
        ..Server::default()
    }
}

/// The table's rows, with single spaces.
fn rows(sandbox: &Sandbox, args: &str) -> Vec<String> {
    sandbox.list(args).lines().map(squeezed).collect()
}

#[test]
fn slow_look_ups_overlap_and_change_neither_output_nor_messages() {
    let sandbox = Sandbox::new();
    let Some(mount) = mount(&sandbox, "far", distant(), MIXED) else {
        return;
    };
    sandbox.aged_throughout("../served", 400 * DAY);
    for args in [
        "far",
        "-lU far",
        "-LU far",
        "-U far/f* far/no far/l* far/none",
    ] {
        assert_overlaps(&sandbox, &mount, &format!("wodilist {args}"));
    }
    for args in ["", "-l", "--raw"] {
        let [far, near] = ["far", "../served"].map(|dir| sandbox.list(&format!("{args} {dir}")));
        assert_eq!(far, near);
    }
}

#[test]
fn the_batches_of_a_large_directory_share_the_bound() {
    let sandbox = Sandbox::new();
    let script = "seq 1100 | xargs touch";
    let Some(mount) = mount(&sandbox, "far", Server::default(), script) else {
        return;
    };
    assert_overlaps(&sandbox, &mount, "wodilist --raw -U far");
}

#[test]
fn the_portable_scanner_overlaps_too() {
    let sandbox = Sandbox::new();
    let Some(mount) = mount(&sandbox, "far", distant(), MIXED) else {
        return;
    };
    let Some((_, output)) = trace(&sandbox, "-e inject=statx:error=ENOSYS", "--raw far") else {
        return;
    };
    assert!((2..=MOST_IN_FLIGHT).contains(&mount.take_most_in_flight()));
    assert_eq!(output, sandbox.list("--raw ../served"));
}

#[test]
fn a_server_that_takes_one_request_at_a_time_gives_the_same_listing() {
    let sandbox = Sandbox::new();
    let server = Server {
        requests_at_once: 1,
        ..Server::default()
    };
    let Some(mount) = mount(&sandbox, "far", server, MIXED) else {
        return;
    };
    assert_eq!(in_flight(&sandbox, &mount, "wodilist -lLU far"), 1);
    assert_eq!(sandbox.list("-l far"), sandbox.list("-l ../served"));
}

#[test]
fn a_small_listing_starts_threads_only_if_it_is_slow() {
    let sandbox = Sandbox::with(MIXED);
    let starts_threads = |args| {
        let (trace, _) = trace(&sandbox, "--seccomp-bpf -e trace=/clone", args)?;
        Some(trace.contains("clone"))
    };
    let Some(table) = starts_threads("") else {
        return;
    };
    assert_eq!(
        [Some(table), starts_threads("-l"), starts_threads("-d *")],
        [Some(false); 3]
    );
    if let Some(_mount) = mount(&sandbox, "far", Server::default(), MIXED) {
        assert_eq!(starts_threads("far"), Some(true));
    }
}

#[test]
fn the_table_asks_nothing_of_a_mount_that_has_never_answered() {
    let sandbox = Sandbox::with("touch notes; ln -s share link");
    sandbox.aged("notes link", 3 * DAY);
    let Some(mount) = mount(&sandbox, "share", Server::default(), "true") else {
        return;
    };
    mount.stall();
    assert_eq!(
        rows(&sandbox, "--sort=name"),
        [
            "link link 5B 3d ago -> share",
            "notes file 0B 3d ago",
            "share/ dir - -"
        ]
    );
    for args in [
        "",
        "-a",
        "-L",
        "-u",
        "-is",
        "--sort=time",
        "--color=always",
        "--branch",
        "--count",
        "--base",
    ] {
        let lines = sandbox.wodilist(args).on_terminal(80, 24).lines();
        let is_undated = |line: &String| line.contains("share/") && line.ends_with('-');
        assert!(lines.iter().any(is_undated), "{args}: {lines:?}");
        assert_eq!(mount.take_most_in_flight(), 0, "{args}");
    }
}

fn slow_inside() -> Server {
    Server {
        slow: Slow::Inside,
        ..distant()
    }
}

#[test]
fn the_looks_into_children_overlap() {
    let sandbox = Sandbox::new();
    let script = "for n in $(seq 20); do mkdir $n; done; touch -t 200101010000 *";
    let Some(mount) = mount(&sandbox, "far", slow_inside(), script) else {
        return;
    };
    assert_eq!(in_flight(&sandbox, &mount, "wodilist --no-git far"), 0);
    for args in [
        "--count --no-git",
        "--branch --time=mtime -U",
        "",
        "--repos -1U --color=always",
    ] {
        assert_overlaps(&sandbox, &mount, &format!("wodilist {args} far"));
    }
}

#[test]
fn the_looks_for_activity_overlap() {
    let sandbox = Sandbox::new();
    let script = "git init -q; mkdir d; seq -f d/%g 20 | xargs touch -t 200101010000; git add d; touch -t 200101010000 d";
    let Some(mount) = mount(&sandbox, "far", slow_inside(), script) else {
        return;
    };
    assert!(sandbox.list("far").ends_with("20 added\n"));
    assert!((FEWEST_IN_FLIGHT..=MOST_IN_FLIGHT).contains(&mount.take_most_in_flight()));
}

#[test]
fn a_mount_that_stalls_later_shows_its_last_answer() {
    let sandbox = Sandbox::new();
    let Some(mount) = mount(&sandbox, "share", Server::default(), "true") else {
        return;
    };
    sandbox.aged("../served", 3 * DAY);
    sandbox.sh("stat share");
    mount.stall();
    assert_eq!(rows(&sandbox, ""), ["share/ dir - 3d ago"]);
    assert_eq!(mount.take_most_in_flight(), 0);
}

#[test]
fn a_stalled_mount_inside_a_live_one_is_asked_nothing() {
    let sandbox = Sandbox::new();
    let Some(_home) = mount(&sandbox, "home", Server::default(), "true") else {
        return;
    };
    sandbox.sh("mkdir ../served/share");
    let share = mount(&sandbox, "home/share", Server::default(), "true").unwrap();
    share.stall();
    assert_eq!(rows(&sandbox, "home"), ["share/ dir - -"]);
    assert_eq!(share.take_most_in_flight(), 0);
}

#[test]
fn the_formats_of_ls_and_for_machines_ask_a_mount_point() {
    let sandbox = Sandbox::new();
    let Some(_mount) = mount(&sandbox, "share", Server::default(), "true") else {
        return;
    };
    for (args, time) in [
        ("--raw", 1_000_000_001),
        ("--json", 1_000_000_002),
        ("-l --time-style=+%s", 1_000_000_003),
    ] {
        sandbox.dated("../served", time, 0);
        let output = sandbox.wodilist(args).run().ok();
        assert!(output.contains(&time.to_string()), "{output}");
    }
}

#[test]
fn entries_of_a_listed_mount_and_behind_links_are_fresh() {
    let sandbox = Sandbox::with("mkdir near; ln -s ../far/dir near/link");
    let server = Server {
        name_lifetime: Duration::from_secs(3600),
        ..Server::default()
    };
    let Some(_mount) = mount(&sandbox, "far", server, "mkdir dir; touch file") else {
        return;
    };
    for days in [2, 4] {
        sandbox.aged("../served/dir ../served/file", days * DAY);
        let expected = [
            format!("dir/ dir - {days}d ago"),
            format!("file file 0B {days}d ago"),
        ];
        assert_eq!(rows(&sandbox, "far"), expected);
    }
    sandbox.aged("../served/dir", 6 * DAY);
    assert_eq!(rows(&sandbox, "-L near"), ["link/ dir - 6d ago"]);
}

#[test]
fn entries_of_an_overlay_on_a_mount_are_fresh() {
    let sandbox = Sandbox::with("mkdir both ../empty");
    let server = Server {
        name_lifetime: Duration::from_secs(3600),
        ..Server::default()
    };
    let Some(_mount) = mount(&sandbox, "far", server, "mkdir dir") else {
        return;
    };
    sandbox.sh("mount -t overlay -o lowerdir=far:../empty overlay both");
    for days in [5, 2] {
        sandbox.aged("../served/dir", days * DAY);
        assert_eq!(rows(&sandbox, "both"), [format!("dir/ dir - {days}d ago")]);
    }
    sandbox.sh("umount both");
}
