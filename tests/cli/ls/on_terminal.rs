//! The alias beside the machine's GNU `ls` on a pseudo-terminal, over seeded random directories.
#![cfg(target_os = "linux")]

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use fastrand::Rng;

use super::differential::{FLAGS, FORMATS, is_musl, random_variables, stand_in_under_musl};
use crate::support::processes::wrap_git;
use crate::support::{DAY, HOUR, OnTerminal, Run, Sandbox, WODILIST, gnu_ls, rounds};

const PIECES: [&[u8]; 30] = [
    b"a",
    b"b",
    b"c",
    b"h",
    b"z",
    b"A",
    b"B",
    b"Z",
    b"0",
    b"1",
    b"9",
    b"10",
    b".",
    b"_",
    b"-",
    b" ",
    b"'",
    b"*",
    b"~",
    b".c",
    b".gz",
    b"\n",
    b"\xff",
    b"\xc3\xa9",
    b"\xc3\x84",
    b"\xe6\x97\xa5",
    b"\xd0\xb6",
    b"target",
    b"README",
    b"a-rather-long-piece",
];

fn random_name(length: usize, variety: usize, rng: &mut Rng) -> Vec<u8> {
    let mut name = (0..length)
        .map(|_| PIECES[rng.usize(..variety)])
        .collect::<Vec<_>>()
        .concat();
    // `ls` misplaces a pair of quotes in a name that has an apostrophe and ends in an escape.
    if name.contains(&b'\'') && !name[name.len() - 1].is_ascii_graphic() {
        name.push(b'x');
    }
    name
}

/// Some of the names are a series, and some are directories, links or executables.
fn fill(sandbox: &Sandbox, dir: &str, rng: &mut Rng) -> Vec<Vec<u8>> {
    let variety = rng.usize(8..=PIECES.len());
    let mut names = BTreeSet::new();
    for _ in 0..[0, 3, 20, 150][rng.usize(..4)] {
        names.insert(random_name(rng.usize(1..5), variety, rng));
    }
    names.extend((0..[0, 0, 40][rng.usize(..3)]).map(|number| format!("frame{number}.png").into()));
    names.retain(|name| name != b"." && name != b"..");

    std::fs::create_dir(sandbox.path(dir)).unwrap();
    let paths: Vec<_> = names
        .iter()
        .map(|name| [dir.as_bytes(), b"/", name].concat())
        .collect();
    for path in &paths {
        match rng.u8(..10) {
            0 => std::fs::create_dir(sandbox.path(path)).unwrap(),
            1 => std::os::unix::fs::symlink("/bin/sh", sandbox.path(path)).unwrap(),
            roll => {
                sandbox.write(path, vec![0; rng.usize(..3) * 700]);
                let mode = if roll == 2 { 0o755 } else { 0o644 };
                rustix::fs::chmod(sandbox.path(path), mode.into()).unwrap();
            }
        }
        let age = [100, HOUR, 3 * DAY, 400 * DAY][rng.usize(..4)] * rng.i64(1..4);
        sandbox.dated(path, sandbox.now - age, 0);
    }
    paths
}

/// Those that a terminal is spared, and those that show a time which the listing itself changes.
fn is_left_out(flag: &str) -> bool {
    ["--zero", "--show-control-chars", "-u"].contains(&flag)
}

fn is_format_or_sort(flag: &str) -> bool {
    let sorts = "-t -S -X -v -U -r -c --time=birth".split(' ');
    flag.starts_with("--sort") || sorts.chain(FORMATS.split(' ')).any(|known| known == flag)
}

/// Whether the line may end up in the long format, which has marks in front and rows after it.
fn may_be_long(flags: &[&str]) -> bool {
    let long = "-l -g -o -n --full-time --format=long --format=verbose";
    long.split(' ').any(|flag| flags.contains(&flag))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Surroundings {
    NoRepository,
    RandomChanges,
    GitNeverAnswers,
}

/// Commits the new directory's `paths`, and then edits, deletes, stages or untracks some.
fn commit_and_change(sandbox: &Sandbox, paths: &mut Vec<Vec<u8>>, rng: &mut Rng) {
    sandbox.sh("git init -q; git add -A; git commit -q --allow-empty -m more");
    let git = |args: &[&str], path: &[u8]| {
        let mut command = sandbox.command("git");
        command.arg("--literal-pathspecs").args(args).arg("--");
        command.arg(OsStr::from_bytes(path)).run().ok();
    };
    paths.retain(|path| {
        if !sandbox.path(path).symlink_metadata().unwrap().is_file() {
            return true;
        }
        match rng.u8(..20) {
            0 => sandbox.write(path, "edited"),
            1 => git(&["rm", "-q", "--cached"], path),
            2 => sandbox.write([path, &b".new"[..]].concat(), ""),
            3 => std::fs::remove_file(sandbox.path(path)).unwrap(),
            _ => {}
        }
        sandbox.path(path).exists()
    });
}

#[test]
fn away_from_git_the_alias_starts_with_the_very_bytes_of_ls() {
    compare_with_ls(Surroundings::NoRepository, rounds());
}

#[test]
fn in_a_repository_with_changes_the_alias_starts_with_the_very_bytes_of_ls() {
    compare_with_ls(Surroundings::RandomChanges, rounds() / 2);
}

#[test]
fn with_a_git_that_never_answers_the_alias_starts_with_the_very_bytes_of_ls() {
    compare_with_ls(Surroundings::GitNeverAnswers, 100);
}

fn compare_with_ls(surroundings: Surroundings, rounds: u64) {
    let Some((ls, version)) = gnu_ls() else {
        return;
    };
    let sandbox = Sandbox::new();
    if !sandbox.add_locales() {
        return;
    }
    let timeout = match surroundings {
        Surroundings::NoRepository | Surroundings::RandomChanges => "2min",
        Surroundings::GitNeverAnswers => "50ms",
    };
    sandbox.config(format!(
        "defaults = ['--base', '--branch']\ngit.timeout = '{timeout}'"
    ));
    if surroundings == Surroundings::GitNeverAnswers {
        sandbox.sh("git init -q");
        wrap_git(&sandbox, r#"[ -z "$HANG" ] || exec sleep 600"#);
    }
    let pool: Vec<_> = FLAGS
        .split_whitespace()
        .chain(FORMATS.split_whitespace())
        .collect();
    let mut paths = Vec::new();
    let mut dirs = Vec::new();
    let mut with_more = 0;
    for seed in 0..rounds {
        let mut rng = Rng::with_seed(seed);
        if seed % 20 == 0 {
            dirs.push(format!("dir {seed}"));
            paths = fill(&sandbox, &dirs[dirs.len() - 1], &mut rng);
            if surroundings == Surroundings::RandomChanges {
                commit_and_change(&sandbox, &mut paths, &mut rng);
            }
        }
        let mut operands = vec![dirs[dirs.len() - 1].as_bytes()];
        match rng.u8(..8) {
            0 => operands.push(dirs[rng.usize(..dirs.len())].as_bytes()),
            1 => operands.extend(paths.iter().filter(|_| rng.bool()).map(Vec::as_slice)),
            _ => {}
        }
        let mut flags: Vec<_> = (0..rng.usize(..4))
            .map(|_| pool[rng.usize(..pool.len())])
            .collect();
        flags.retain(|flag| !is_left_out(flag));
        if surroundings == Surroundings::RandomChanges && may_be_long(&flags) {
            continue;
        }
        // Later releases changed some colours.
        flags.extend((version != "9.1").then_some("--color=never"));

        let mut variables = random_variables(&mut rng);
        // A bad value gets a message.
        variables.retain(|(_, value)| *value != "nonsense");
        match rng.u8(..8) {
            0 => variables.retain(|(name, _)| *name != "LS_COLORS"),
            1 => variables.push(("LANG", "xx_XX.UTF-8")),
            _ => {}
        }
        let width = rng.u16(1..160);
        let height = rng.u16(2..50);
        let shown = |program: &Path, first_flag: &str| {
            let mut command = sandbox.command(program);
            command.arg(first_flag).args(&flags).arg("--");
            command.args(operands.iter().map(|operand| OsStr::from_bytes(operand)));
            command.env_remove("LC_ALL").env("LC_MESSAGES", "C");
            command.env("HANG", "1");
            command.envs(variables.iter().copied());
            if is_musl() {
                command.envs(variables.iter().filter_map(stand_in_under_musl));
            }
            command.bytes_on_terminal(width, height)
        };

        let theirs = shown(&ls, "--color=auto");
        let ours = shown(WODILIST.as_ref(), "--as-ls");
        let adds_nothing = flags.iter().any(|flag| is_format_or_sort(flag)) || operands.len() > 1;
        let holds = if adds_nothing && !may_be_long(&flags) {
            ours == theirs
        } else {
            ours.starts_with(&theirs)
        };
        let same = theirs.iter().zip(&ours).take_while(|(a, b)| a == b).count();
        let [theirs, ours] = [&theirs, &ours].map(|bytes| &bytes[same.saturating_sub(60)..]);
        assert!(
            holds,
            "seed {seed} at {width}x{height}, {flags:?} {variables:?}\nls:       {}\nwodilist: {}",
            theirs[..theirs.len().min(200)].escape_ascii(),
            ours[..ours.len().min(200)].escape_ascii(),
        );
        with_more += usize::from(ours != theirs);
    }
    assert!(with_more > 0);
}

#[test]
fn names_that_threads_sort_are_in_the_order_of_the_locale() {
    let Some((ls, _)) = gnu_ls() else { return };
    let sandbox = Sandbox::new();
    if is_musl() || !sandbox.add_locales() {
        return;
    }
    let mut rng = Rng::with_seed(1);
    for _ in 0..6000 {
        sandbox.write(random_name(5, PIECES.len(), &mut rng), "");
    }
    let shown = |program: &Path, args: &[&str]| {
        let mut command = sandbox.command(program);
        command.args(args).env("LC_ALL", "fr_FR.UTF-8");
        command.bytes_on_terminal(200, 24)
    };
    let ours = shown(WODILIST.as_ref(), &["--as-ls", "--color=never"]);
    assert!(ours.starts_with(&shown(&ls, &[])));
}
