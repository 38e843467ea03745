//! Directories of random names, sizes and ages, the same on every run.

use std::fs::{self, File};
use std::os::unix::fs::{OpenOptionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, SystemTime};

use fastrand::Rng;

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
                3 => symlink("..", path).unwrap(),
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

/// 5,000 committed files in 50 directories, a few of them edited, and a few untracked ones.
pub fn repository(root: &Path) -> PathBuf {
    once(root, "repository", |dir| {
        let mut rng = Rng::with_seed(5000);
        let mut files = Vec::new();
        for number in 0..50 {
            let subdirectory = dir.join(format!("dir{number}"));
            fs::create_dir(&subdirectory).unwrap();
            for _ in 0..100 {
                let path = unused_name(&subdirectory, &mut rng);
                fs::write(&path, "line\n".repeat(rng.usize(1..200))).unwrap();
                File::open(&path)
                    .unwrap()
                    .set_modified(random_past(&mut rng))
                    .unwrap();
                files.push(path);
            }
        }
        for args in [
            "init -q",
            "add .",
            "-c user.name=b -c user.email=b@example.com commit -qm all",
        ] {
            assert!(
                Command::new("git")
                    .args(args.split(' '))
                    .current_dir(dir)
                    .status()
                    .unwrap()
                    .success()
            );
        }
        for path in files.iter().step_by(499) {
            fs::write(path, "edited\n").unwrap();
            fs::write(path.with_extension("new"), "").unwrap();
        }
    })
}

/// Builds under another name first, so that an interrupted run leaves nothing that looks whole.
fn once(root: &Path, name: &str, build: impl FnOnce(&Path)) -> PathBuf {
    let (dir, unfinished) = (root.join(name), root.join("unfinished"));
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
