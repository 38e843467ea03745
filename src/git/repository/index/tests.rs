use std::fs;
use std::process::Command;
use std::time::Duration;

use fastrand::Rng;

use super::entry::STAT_BYTES;
use super::*;
use crate::entry::timestamp::Timestamp;

/// Makes files, a conflict, a submodule, and names that are long or not UTF-8.
const CONTENTS: &str = r#"
    mkdir -p a/b out; seq -f a/b/%g 1500 | xargs touch; echo 1 > a/c; touch out/x "$(printf 'a/\377\n')"
    touch -d '2001-02-03 04:05:06.789' a/c; git add .; git commit -qm one
    blob=$(git hash-object -w /dev/null); long=$(printf 'directory/%.0s' $(seq 500))
    printf '100644 %s %s\t%s\n' $blob 0 ${long}x $blob 0 ${long}y $blob 2 both $blob 3 both | git update-index --index-info
    git update-index --add --cacheinfo 160000,$(git rev-parse HEAD),module"#;

const LAYOUTS: [&str; 5] = [
    "git update-index --index-version 2",
    "touch later; git add -N later; git update-index --skip-worktree a/c",
    "touch later; git add -N later; git update-index --index-version 4",
    "git read-tree HEAD; git sparse-checkout set --cone --sparse-index a",
    "git worktree add -q linked; cd linked",
];

struct Sample {
    bytes: Vec<u8>,
    hash_length: usize,
    /// What `git ls-files --debug` says of it.
    listing: Vec<u8>,
}

fn samples() -> Vec<Sample> {
    let sample = |hash, hash_length, layout| {
        let dir = tempfile::tempdir().unwrap();
        let script = format!(
            "git init -q --object-format={hash} work; cd work; git config user.name t; git config user.email t@example.com
             {CONTENTS}; {layout}; cp $(git rev-parse --git-path index) ~/index; git ls-files -z --sparse --debug"
        );
        let mut shell = Command::new("sh");
        shell.args(["-ec", &script]).current_dir(&dir).env_clear();
        shell.env("PATH", std::env::var_os("PATH").unwrap());
        let output = shell.env("HOME", dir.path()).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        Sample {
            bytes: fs::read(dir.path().join("index")).unwrap(),
            hash_length,
            listing: output.stdout,
        }
    };
    let hashes = [("sha1", 20), ("sha256", 32)].into_iter();
    hashes
        .flat_map(|(hash, length)| LAYOUTS.map(|layout| sample(hash, length, layout)))
        .collect()
}

fn visit_all(bytes: &[u8], hash_length: usize, mut visit: impl FnMut(&IndexEntry)) -> Option<()> {
    let never = Instant::now() + Duration::from_secs(1 << 20);
    stream(bytes, hash_length, never, |entry| {
        visit(entry);
        ControlFlow::Continue(())
    })
}

#[test]
fn every_version_and_hash_agrees_with_git_ls_files() {
    let samples = samples();
    // The version is the last of the four bytes after `DIRC`.
    let versions: Vec<_> = samples[..3].iter().map(|sample| sample.bytes[7]).collect();
    assert_eq!(versions, [2, 3, 4]);
    for Sample {
        bytes,
        hash_length,
        listing,
    } in samples
    {
        let mut ours = Vec::new();
        let describe = |entry: &IndexEntry| {
            let time = |Timestamp { seconds, nanos }| format!("{seconds}:{nanos}");
            let facts = format!(
                "\0  ctime: {}\n  mtime: {}\n  dev: {}\tino: {}\n  uid: {}\tgid: {}\n  size: {}",
                time(entry.changed()),
                time(entry.modified()),
                entry.field(4),
                entry.inode(),
                entry.field(7),
                entry.field(8),
                entry.size(),
            );
            ours.push(([entry.path, facts.as_bytes()].concat(), entry.is_skipped));
            assert_eq!(entry.is_submodule(), entry.path == b"module");
        };
        assert_eq!(visit_all(&bytes, hash_length, describe), Some(()));

        let mut theirs = &*listing;
        for (facts, is_skipped) in ours {
            theirs = theirs
                .strip_prefix(&*facts)
                .unwrap_or_else(|| panic!("{}", facts.escape_ascii()));
            let line_end = theirs.iter().position(|&byte| byte == b'\n').unwrap();
            let line = str::from_utf8(theirs.split_off(..=line_end).unwrap()).unwrap();
            let flags = line.trim().strip_prefix("flags: ").unwrap();
            let flags = u32::from_str_radix(flags, 16).unwrap();
            let skip_worktree = 1 << 30;
            assert_eq!(flags & skip_worktree != 0, is_skipped);
        }
        assert!(theirs.is_empty());
    }
}

/// `WODILIST_TEST_ROUNDS=1000000` makes a longer search of it.
#[test]
fn a_damaged_index_yields_no_more_than_it_holds() {
    let rounds =
        std::env::var("WODILIST_TEST_ROUNDS").map_or(1000, |rounds| rounds.parse().unwrap());
    let samples = samples();
    let mut refused = 0;
    for seed in 0..rounds {
        let mut rng = Rng::with_seed(seed);
        let sample = &samples[rng.usize(..samples.len())];
        let mut bytes = sample.bytes.clone();
        for _ in 0..rng.usize(1..5) {
            // Often near the header, where damage reaches furthest.
            let at = rng.usize(..bytes.len()) >> rng.u32(..16);
            bytes[at] = [0, 0xff, rng.u8(..)][rng.usize(..3)];
        }
        if rng.u8(..4) == 0 {
            bytes.truncate(rng.usize(..bytes.len()));
        }
        let mut entries = 0;
        let outcome = visit_all(&bytes, sample.hash_length, |entry| {
            entries += 1;
            assert!(
                (1..LONGEST_ENTRY).contains(&entry.path.len()),
                "seed {seed}"
            );
        });
        assert!(entries * STAT_BYTES <= bytes.len(), "seed {seed}");
        refused += u64::from(outcome.is_none());
    }
    assert!(0 < refused && refused < rounds);
}

#[test]
fn a_split_index_agrees_with_git_ls_files() {
    for (version, edits) in [
        (2, "touch new; git add new"),
        (
            2,
            "git rm -q $(seq 100 400) 7; echo 1 | tee 5 $(seq 500 700); touch 0 z; git add .",
        ),
        (4, "git rm -q 999; echo 1 > 1; touch z; git add ."),
        (2, "git update-index --no-split-index; git rm -q 1"),
    ] {
        let dir = tempfile::tempdir().unwrap();
        let script = format!(
            "git init -q; git config splitIndex.maxPercentChange 100; seq 999 | xargs touch -t 200101010000
             git add .; git -c user.name=t -c user.email=t@example.com commit -qm all
             git update-index --index-version {version} --split-index; ({edits}) >/dev/null
             git ls-files --debug | awk '/^[^ ]/ {{ name = $1 }} /size:/ {{ print name, $2 }}'"
        );
        let mut shell = Command::new("sh");
        shell.args(["-ec", &script]).current_dir(&dir).env_clear();
        let output = shell
            .env("PATH", std::env::var_os("PATH").unwrap())
            .output()
            .unwrap();
        assert!(output.status.success(), "{output:?}");

        let index = Index::in_git_dir(&dir.path().join(".git"), 20);
        let mut ours = Vec::new();
        index.read(Instant::now() + Duration::from_secs(1 << 20), |entry| {
            ours.push(format!("{} {}\n", entry.path.escape_ascii(), entry.size()));
            ControlFlow::Continue(())
        });
        ours.sort();
        assert_eq!(
            ours.concat(),
            String::from_utf8(output.stdout).unwrap(),
            "{edits}"
        );
    }
}
