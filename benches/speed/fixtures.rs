//! Directories of random names, sizes and ages, the same on every run.

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::{OpenOptionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, SystemTime};

use fastrand::Rng;

const COMMIT: &str = "git -c user.name=b -c user.email=b@example.com commit -qm work";

const EXTENSIONS: [&str; 10] = [
    ".rs", ".py", ".md", ".json", ".txt", ".png", ".jpg", ".tar.gz", ".c", "",
];

/// Of every hundred entries, three are directories, one is a link and five are executable.
pub fn flat(root: &Path, entries: usize) -> PathBuf {
    once(root, &format!("flat-{entries}"), |dir| {
        let mut rng = Rng::with_seed(entries as u64);
        for _ in 0..entries {
            let path = unused_name(dir, &mut rng);
            match rng.u8(..100) {
                0..3 => fs::create_dir(path).unwrap(),
                3 => symlink(".", path).unwrap(),
                roll => {
                    let mode = if roll < 9 { 0o755 } else { 0o644 };
                    let file = File::options()
                        .write(true)
                        .create_new(true)
                        .mode(mode)
                        .open(path)
                        .unwrap();
                    let size_bits = rng.u32(..28);
                    file.set_len(rng.u64(..1 << size_bits)).unwrap();
                    file.set_modified(random_past(&mut rng)).unwrap();
                }
            }
        }
    })
}

/// A hundred committed files in each directory, a few of them edited, and a few untracked ones.
/// The directories lie at the root, and `dir4` keeps twenty of its files in `few`.
pub fn repository(root: &Path, directories: usize) -> PathBuf {
    once(root, &format!("repository-{directories}"), |dir| {
        fill_repository(dir, directories)
    })
}

pub fn folder_of_repositories(root: &Path) -> PathBuf {
    once(root, "folder", |dir| {
        (0..25).for_each(|number| fill_repository(&dir.join(format!("clone{number}")), 5))
    })
}

/// Clean clones with a remote. With `are_busy`, each also has two branches with commits that
/// were not pushed, and a linked worktree outside the folder.
pub fn folder_of_clones(root: &Path, are_busy: bool) -> PathBuf {
    let origin = repository(root, 5);
    let name = if are_busy { "busy-clones" } else { "clones" };
    let folder = once(root, name, |dir| {
        for number in 0..25 {
            run(
                dir,
                &format!(
                    "git clone -q ../{} clone{number}",
                    origin.file_name().unwrap().display()
                ),
            );
        }
    });
    // A worktree records its repository's path, so it is added after the folder has its name.
    let worktrees = root.join("worktrees");
    if are_busy && !worktrees.join("24").exists() {
        for number in 0..25 {
            let clone = folder.join(format!("clone{number}"));
            for branch in ["one", "two"] {
                run(&clone, &format!("git switch -qc {branch}"));
                run(&clone, &format!("{COMMIT} --allow-empty"));
                run(&clone, "git switch -q -");
            }
            run(
                &clone,
                &format!("git worktree add -q ../../worktrees/{number} one"),
            );
        }
    }
    settle_indexes(&folder, &worktrees);
    folder
}

/// Git reads a file again on every status for as long as the index is no newer than the file.
fn settle_indexes(folder: &Path, worktrees: &Path) {
    std::thread::sleep(Duration::from_secs(1));
    for tree in [folder, worktrees]
        .into_iter()
        .flat_map(fs::read_dir)
        .flatten()
    {
        run(
            &tree.unwrap().path(),
            "git update-index -q --refresh --force-write-index",
        );
    }
}

/// The same as [`repository`], with its edits committed on a branch `topic`.
pub fn repository_on_a_branch(root: &Path, directories: usize) -> PathBuf {
    once(root, &format!("branch-{directories}"), |dir| {
        fill_repository(dir, directories);
        for line in [
            "git branch -M main",
            "git switch -qc topic",
            "git add -u",
            COMMIT,
        ] {
            run(dir, line);
        }
    })
}

/// A branch of one commit that left `origin/develop`, which is ten commits ahead of `origin/main`.
pub fn repository_with_two_trunks(root: &Path) -> PathBuf {
    once(root, "two-trunks", |dir| {
        fill_repository(dir, 50);
        run(dir, "git update-ref refs/remotes/origin/main HEAD");
        for _ in 0..10 {
            run(dir, &format!("{COMMIT} --allow-empty"));
        }
        for line in [
            "git update-ref refs/remotes/origin/develop HEAD",
            "git switch -qc topic",
            "git add -u",
            COMMIT,
        ] {
            run(dir, line);
        }
    })
}

/// 3,000 commits of three files each, most of them in a few of the 50 directories.
pub fn repository_with_history(root: &Path) -> PathBuf {
    once(root, "history", |dir| {
        let mut rng = Rng::with_seed(3000);
        let mut script = String::new();
        for commit in 0..3000 {
            let time = 1_500_000_000 + commit * 86_400;
            script += &format!("commit refs/heads/main\ncommitter b <b> {time} +0000\ndata 0\n");
            let mut busy_file = |_| {
                rng.usize(..5000)
                    .min(rng.usize(..5000))
                    .min(rng.usize(..5000))
            };
            let files: Vec<usize> = match commit {
                0 => (0..5000).collect(),
                _ => (0..3).map(&mut busy_file).collect(),
            };
            for file in files {
                let path = format!("dir{}/file{file}", file / 100);
                script += &format!("M 644 inline {path}\ndata <<END\n{file} {commit}\nEND\n");
            }
        }
        run(dir, "git init -q -b main");
        let mut import = Command::new("git");
        import.args(["fast-import", "--quiet"]).current_dir(dir);
        let mut import = import.stdin(Stdio::piped()).spawn().unwrap();
        import
            .stdin
            .take()
            .unwrap()
            .write_all(script.as_bytes())
            .unwrap();
        assert!(import.wait().unwrap().success());
        run(dir, "git gc -q");
        run(dir, "git reset -q --hard");
        std::thread::sleep(Duration::from_secs(1));
        run(dir, "git update-index -q --refresh --force-write-index");
    })
}

/// A hundred files in each directory, all of them edited or all untracked.
pub fn changed_files(root: &Path, files: usize, are_tracked: bool) -> PathBuf {
    once(root, &format!("changed-{files}-{are_tracked}"), |dir| {
        let mut rng = Rng::with_seed(files as u64);
        let mut paths = Vec::new();
        for number in 0..files {
            let subdirectory = dir.join(format!("dir{}", number / 100));
            fs::create_dir_all(&subdirectory).unwrap();
            let path = unused_name(&subdirectory, &mut rng);
            fs::write(&path, "line\n").unwrap();
            paths.push(path);
        }
        run(dir, "git init -q");
        if are_tracked {
            run(dir, "git add .");
            run(dir, COMMIT);
        }
        for path in paths {
            fs::write(path, "edited\n").unwrap();
        }
    })
}

pub fn locales(root: &Path) -> PathBuf {
    once(root, "locales", |dir| {
        run(dir, "localedef -i en_US -f UTF-8 ./en_US.UTF-8")
    })
}

fn fill_repository(dir: &Path, directories: usize) {
    let mut rng = Rng::with_seed(5000);
    let mut files = Vec::new();
    for number in 0..directories * 100 {
        let few = if (400..420).contains(&number) {
            "/few"
        } else {
            ""
        };
        let subdirectory = dir.join(format!("dir{}{few}", number / 100));
        fs::create_dir_all(&subdirectory).unwrap();
        let path = unused_name(&subdirectory, &mut rng);
        fs::write(&path, "line\n".repeat(rng.usize(1..200))).unwrap();
        File::open(&path)
            .unwrap()
            .set_modified(random_past(&mut rng))
            .unwrap();
        files.push(path);
    }
    run(dir, "git init -q");
    run(dir, "git add .");
    run(dir, COMMIT);
    for path in files.iter().step_by(files.len() / 10 - 1) {
        fs::write(path, "edited\n").unwrap();
        fs::write(path.with_extension("new"), "").unwrap();
    }
}

fn run(dir: &Path, line: &str) {
    let (program, args) = line.split_once(' ').unwrap();
    let status = Command::new(program)
        .args(args.split(' '))
        .current_dir(dir)
        .status();
    assert!(status.is_ok_and(|status| status.success()), "{line} failed");
}

/// Builds under another name first, so that an interrupted run leaves nothing that looks whole.
pub fn once(root: &Path, name: &str, build: impl FnOnce(&Path)) -> PathBuf {
    let dir = root.join(name);
    let unfinished = root.join("unfinished");
    if !dir.exists() {
        let _ = fs::remove_dir_all(&unfinished);
        fs::create_dir_all(&unfinished).unwrap();
        build(&unfinished);
        fs::rename(unfinished, &dir).unwrap();
        // Write-back would otherwise compete with the measurement.
        rustix::fs::sync();
    }
    dir
}

fn unused_name(dir: &Path, rng: &mut Rng) -> PathBuf {
    loop {
        let stem: String = (0..rng.usize(6..18)).map(|_| rng.alphanumeric()).collect();
        let path = dir.join(stem + EXTENSIONS[rng.usize(..EXTENSIONS.len())]);
        if path.symlink_metadata().is_err() {
            return path;
        }
    }
}

/// From seconds to four years ago.
fn random_past(rng: &mut Rng) -> SystemTime {
    let bits = rng.u32(12..28);
    SystemTime::now() - Duration::new(rng.u64(..1 << bits), rng.u32(..1_000_000_000))
}
