//! Counts system calls, where a count is exact and a time would not be.
#![cfg(target_os = "linux")]

use crate::support::{Run, Sandbox, is_installed, requires, skip};

const FILES: usize = 1000;

/// `None` where tracing is not possible.
pub fn trace(sandbox: &Sandbox, strace_args: &str, args: &str) -> Option<(String, String)> {
    if !requires("strace") {
        return None;
    }
    let trial = sandbox
        .command("strace")
        .args(["-o", "/dev/null", "true"])
        .run();
    is_installed("an strace that may trace", trial.code == 0).then_some(())?;
    let output = sandbox.sh(&format!(
        "strace -f -o ../trace {strace_args} wodilist {args}"
    ));
    Some((
        std::fs::read_to_string(sandbox.path("../trace")).unwrap(),
        output,
    ))
}

fn files() -> Sandbox {
    Sandbox::with(&format!(
        "seq -f file-%g {FILES} | xargs touch; seq -f .hidden-%g 10 | xargs touch"
    ))
}

fn count(trace: &str, words: &str) -> usize {
    trace.lines().filter(|line| line.contains(words)).count()
}

#[test]
fn a_shown_entry_costs_one_statx_and_a_hidden_one_nothing() {
    let sandbox = files();
    for (args, attribute_lists) in [("", 0), ("--json", 0), ("-l", FILES)] {
        let Some((trace, _)) = trace(&sandbox, "-e trace=%file", args) else {
            return;
        };
        assert_eq!(
            trace
                .lines()
                .filter(|call| call.contains("statx(") && call.contains("\"file-"))
                .count(),
            FILES
        );
        assert_eq!(
            ["file-", "llistxattr(", "hidden-"].map(|text| count(&trace, text)),
            [FILES + attribute_lists, attribute_lists, 0]
        );
        assert!(
            trace
                .lines()
                .filter(|call| call.contains("file-") && !call.contains("llistxattr("))
                .all(|call| call.contains("AT_NO_AUTOMOUNT"))
        );
    }
}

#[test]
fn a_filesystem_without_access_lists_is_asked_only_once() {
    let sandbox = Sandbox::with("touch a b c");
    let strace = "-e inject=llistxattr,lgetxattr:error=EOPNOTSUPP";
    if let Some((trace, _)) = trace(&sandbox, strace, "-l") {
        assert_eq!(
            ["posix_acl", "selinux"].map(|attribute| count(&trace, attribute)),
            [1, 1]
        );
    }
}

#[test]
fn bare_names_need_no_statx_and_no_git() {
    let sandbox = files();
    sandbox.sh("git init -q");
    let Some((trace, _)) = trace(&sandbox, "", "-1U --no-config") else {
        return;
    };
    assert_eq!(
        [
            count(&trace, "statx("),
            count(&trace, "execve("),
            count(&trace, "clone")
        ],
        [0, 1, 0]
    );
}

#[cfg(target_env = "gnu")]
#[test]
fn owners_and_the_time_zone_are_looked_up_only_when_shown() {
    let sandbox = files();
    let looks_up = |args| {
        let (trace, _) = trace(&sandbox, "-e trace=%file", args)?;
        Some(["nsswitch", "zoneinfo"].map(|file| trace.contains(file)))
    };
    let Some(table) = looks_up("") else { return };
    assert_eq!(table, [false, false]);
    assert_eq!(looks_up("-n"), Some([false, true]));
}

#[cfg(target_env = "gnu")]
#[test]
fn the_default_listing_loads_no_locale() {
    let sandbox = files();
    let loads = |args| {
        let (trace, _) = trace(&sandbox, "-E LC_ALL=en_US.UTF-8 -e trace=%file", args)?;
        Some(trace.contains("/locale"))
    };
    let Some(by_default) = loads("") else { return };
    assert_eq!(
        [Some(by_default), loads("recent"), loads("--sort=name")],
        [false, false, true].map(Some)
    );
}

#[test]
fn a_missing_config_costs_one_failed_open() {
    let sandbox = Sandbox::with("rm -r ../home/.config");
    let Some((trace, _)) = trace(&sandbox, "", "") else {
        return;
    };
    assert_eq!(count(&trace, "/.config"), 1);
}

#[test]
fn nothing_is_opened_for_writing() {
    let sandbox = Sandbox::repository("echo 1 > f");
    sandbox.aged("f", 1000);
    let Some((trace, _)) = trace(&sandbox, "-e trace=%file", "--branch --count -l") else {
        return;
    };
    let writes = [
        "O_WRONLY", "O_RDWR", "O_CREAT", "mkdir", "rename(", "unlink",
    ];
    let is_write =
        |line: &&str| writes.iter().any(|flag| line.contains(flag)) && !line.contains("/dev/null");
    assert_eq!(trace.lines().find(is_write), None);
    assert!(trace.contains("/index"), "git was not traced");
}

#[test]
fn threads_stay_on_their_cores_under_a_system_call_filter() {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let is_filtered_already = !status.contains("Seccomp:\t0");
    let has_one_core = std::thread::available_parallelism().unwrap().get() == 1;
    if is_filtered_already || has_one_core {
        return skip("threads never move here");
    }
    let sandbox = Sandbox::with("seq 3000 | xargs touch");
    for (filter, should_move) in [("", true), ("--seccomp-bpf", false)] {
        let strace_args = format!("{filter} -e trace=sched_setaffinity");
        let Some((trace, _)) = trace(&sandbox, &strace_args, "") else {
            return;
        };
        assert_eq!(trace.contains("sched_setaffinity"), should_move, "{trace}");
    }
}

#[test]
fn a_kernel_without_statx_gets_the_same_listing() {
    let sandbox = files();
    let Some((_, output)) = trace(&sandbox, "-e inject=statx:error=ENOSYS", "--raw . file-1")
    else {
        return;
    };
    assert_eq!(output, sandbox.list("--raw . file-1"));
}

#[test]
fn a_name_that_is_listed_but_cannot_be_found_is_reported() {
    let sandbox = Sandbox::with("touch f");
    let strace = "--quiet=all -P f -e inject=statx:error=ENOENT";
    let Some((_, output)) = trace(&sandbox, strace, "--no-config 2>&1 || echo $?") else {
        return;
    };
    assert_eq!(
        output,
        "f  file  -  -\nwodilist: cannot access 'f': No such file or directory\n1\n"
    );
}

#[test]
fn at_most_a_thousand_changed_paths_are_looked_up_and_each_directory_gets_some() {
    let sandbox = Sandbox::with(
        "git init -q; mkdir a z; seq -f a/changed-%g 1500 | xargs touch; touch z/changed-1; git add .",
    );
    let Some((trace, _)) = trace(&sandbox, "-e trace=%%stat", "") else {
        return;
    };
    assert_eq!(
        [count(&trace, "/a/changed-"), count(&trace, "/z/changed-")],
        [999, 1]
    );
}

#[test]
fn a_child_is_looked_into_only_among_few_and_never_across_a_mount() {
    let sandbox = Sandbox::with("seq 500 | xargs mkdir");
    let looks = |args, child| Some(count(&trace(&sandbox, "-e trace=%file", args)?.0, child));
    let Some(among_few) = looks("", "\"77/.git") else {
        return;
    };
    sandbox.sh("mkdir one-more");
    assert_eq!(
        [Some(among_few), looks("", "\"77/.git")],
        [Some(1), Some(0)]
    );
    assert_eq!(
        [looks("/", "\"/usr/.git"), looks("/", "\"/proc/.git")].map(|count| count > Some(0)),
        [true, false]
    );
}
