//! A sandbox to build directories in and to run programs from.

pub mod audit;
#[cfg(target_os = "linux")]
pub mod network_mount;
mod outcome;
pub mod processes;
pub mod pty;
mod screen;
#[cfg(target_os = "linux")]
pub mod slow_mount;

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::Write;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use fastrand::Rng;
pub use outcome::{Outcome, Run};
use rustix::fs::{AtFlags, CWD, Timespec, Timestamps};
pub use screen::OnTerminal;
use tempfile::TempDir;

/// `.ci/cross` names a released binary, or a script that emulates one.
pub const WODILIST: &str = match option_env!("WODILIST_TEST_BINARY") {
    Some(named) => named,
    None => env!("CARGO_BIN_EXE_wodilist"),
};
pub const NOBODY: u32 = 65534;

pub const MINUTE: i64 = 60;
pub const HOUR: i64 = 60 * MINUTE;
pub const DAY: i64 = 24 * HOUR;

/// Commands run in `work`, which starts empty; `home`, `bin` and `tmp` lie beside it.
pub struct Sandbox {
    _guard: TempDir,
    root: PathBuf,
    pub now: i64,
    is_damaged: bool,
}

impl Sandbox {
    pub fn new() -> Self {
        let guard = tempfile::tempdir().unwrap();
        let root = guard.path().canonicalize().unwrap();
        let now = SystemTime::now()
            .duration_since(UNIX_EPOCH)
            .unwrap()
            .as_secs() as i64;
        for dir in [
            "",
            "work",
            "bin",
            "tmp",
            "home",
            "home/.config",
            "home/.config/wodilist",
        ] {
            fs::create_dir_all(root.join(dir)).unwrap();
            fs::set_permissions(root.join(dir), fs::Permissions::from_mode(0o755)).unwrap();
        }
        let sandbox = Self {
            _guard: guard,
            root,
            now,
            is_damaged: false,
        };
        sandbox.write(
            "../home/.gitconfig",
            "[user]\nname = t\nemail = t@example.com\n[init]\ndefaultBranch = main\n\
             [protocol \"file\"]\nallow = always\n[maintenance]\nauto = false\n",
        );
        // A busy machine must not turn into missing marks.
        sandbox.config("[git]\ntimeout = '2min'");
        sandbox
    }

    pub fn with(script: &str) -> Self {
        let sandbox = Self::new();
        sandbox.sh(script);
        sandbox
    }

    /// A repository in which what `script` makes is committed.
    pub fn repository(script: &str) -> Self {
        Self::with(&format!(
            "git init -q; {script}; git add -A; git commit -q --allow-empty -m first"
        ))
    }

    /// Tells the [`audit`] that git is not meant to answer for some repository here.
    pub fn damaged(mut self) -> Self {
        self.is_damaged = true;
        self
    }

    pub fn path(&self, name: impl AsRef<[u8]>) -> PathBuf {
        match name.as_ref().strip_prefix(b"../") {
            Some(beside) => self.root.join(OsStr::from_bytes(beside)),
            None => self
                .root
                .join("work")
                .join(OsStr::from_bytes(name.as_ref())),
        }
    }

    pub fn write(&self, name: impl AsRef<[u8]>, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub fn config(&self, contents: impl AsRef<[u8]>) {
        self.write("../home/.config/wodilist/config.toml", contents);
    }

    pub fn sized(&self, name: &str, bytes: u64) {
        File::create(self.path(name))
            .unwrap()
            .set_len(bytes)
            .unwrap();
    }

    /// Sets the time of the entry itself, even if it is a link.
    pub fn dated(&self, name: impl AsRef<[u8]>, seconds: i64, nanos: i64) {
        let time = Timespec {
            tv_sec: seconds,
            tv_nsec: nanos,
        };
        let times = Timestamps {
            last_access: time,
            last_modification: time,
        };
        rustix::fs::utimensat(CWD, self.path(name), &times, AtFlags::SYMLINK_NOFOLLOW).unwrap();
    }

    pub fn aged(&self, names: &str, age: i64) {
        names
            .split(' ')
            .for_each(|name| self.dated(name, self.now - age, 0));
    }

    /// Ages directories together with the files in them, as git remembers those too.
    pub fn aged_throughout(&self, dirs: &str, age: i64) {
        let time = self.now - age;
        for path in self
            .sh(&format!("find {dirs} -print0"))
            .split_terminator('\0')
        {
            self.dated(path, time, 0);
        }
        self.sh("for it in $(find . -name .git); do git -C $it/.. update-index -q --refresh || true; done");
    }

    /// Whether git is new enough to keep refs in reftables.
    pub fn has_reftable(&self) -> bool {
        let has = self.sh("git init -h 2>&1 || true").contains("--ref-format");
        if !has {
            skip("this git has no reftable");
        }
        has
    }

    /// Compiles `en_US.UTF-8` and `fr_FR.UTF-8` to where commands look for them, if this machine can.
    pub fn add_locales(&self) -> bool {
        if !Path::new("/usr/share/i18n/locales/fr_FR").exists() {
            return is_installed("the source of the locales", false);
        }
        self.sh("mkdir ../locales; for it in en_US fr_FR; do localedef -i $it -f UTF-8 ../locales/$it.UTF-8; done");
        true
    }

    /// A shell script in `bin`, which comes first on `PATH`.
    pub fn program(&self, name: &str, script: &str) {
        // Made by another process: a file that one of our threads has open cannot be run.
        self.write("../script", format!("#!/bin/sh\n{script}\n"));
        self.sh(&format!(
            "cp ../script ../bin/{name}; chmod 755 ../bin/{name}"
        ));
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let installed = std::env::var_os("PATH").unwrap();
        let own = [self.path("../bin"), Path::new(WODILIST).with_file_name("")];
        let path = std::env::join_paths(own.into_iter().chain(std::env::split_paths(&installed)));
        let mut command = Command::new(program);
        command
            .current_dir(self.path(""))
            .stdin(Stdio::null())
            .env_clear();
        command
            .env("PATH", path.unwrap())
            .env("HOME", self.path("../home"));
        command
            .env("GIT_CEILING_DIRECTORIES", &self.root)
            .env("GIT_CONFIG_NOSYSTEM", "1");
        command
            .env("LC_ALL", "C.UTF-8")
            .env("TZ", "UTC")
            .env("TERM", "xterm")
            .env("TMPDIR", self.path("../tmp"));
        command.env("LOCPATH", self.path("../locales"));
        // `.ci/run` runs the git tests under reftable too.
        if let Some(format) = std::env::var_os("GIT_DEFAULT_REF_FORMAT") {
            command.env("GIT_DEFAULT_REF_FORMAT", format);
        }
        command
    }

    #[track_caller]
    pub fn sh(&self, script: &str) -> String {
        let outcome = self
            .command("sh")
            .args(["-ec", &format!("umask 022; {script}")])
            .run();
        assert_eq!(outcome.code, 0, "{script}\n{}", outcome.stderr);
        outcome.text()
    }

    /// `args` are split at spaces.
    pub fn wodilist(&self, args: &str) -> Command {
        let mut command = self.command(WODILIST);
        command.args(args.split_whitespace());
        command
    }

    /// Permissions mean nothing to root, so root runs this as another user.
    pub fn unprivileged(&self, program: &Path, args: &str) -> Command {
        let reachable = self.path("../bin").join(program.file_name().unwrap());
        // A hard link to a relative link, such as Homebrew's git, would lead nowhere.
        let program = program.canonicalize().unwrap();
        if !reachable.exists() && fs::hard_link(&program, &reachable).is_err() {
            self.command("cp").arg(program).arg(&reachable).run().ok();
        }
        let mut command = self.command(reachable);
        command.args(args.split_whitespace());
        if is_root() {
            command.uid(NOBODY).gid(NOBODY);
        }
        command
    }

    #[track_caller]
    pub fn list(&self, args: &str) -> String {
        self.wodilist(args).run().ok()
    }

    /// The names, in order, on one line.
    #[track_caller]
    pub fn names(&self, args: &str) -> String {
        let rows = self.list(&format!("--raw {args}"));
        rows.lines()
            .map(|row| row.split('\t').nth(1).unwrap())
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// The entries that have a mark, in name order: `M a, ? b`.
    #[track_caller]
    pub fn marks(&self, args: &str) -> String {
        self.wodilist(&format!("--raw -a --sort=name {args}"))
            .run()
            .marks()
    }

    #[track_caller]
    pub fn json(&self, args: &str) -> serde_json::Value {
        serde_json::from_str(&self.list(&format!("--json {args}"))).unwrap()
    }

    #[track_caller]
    pub fn json_entry(&self, args: &str, name: &str) -> serde_json::Value {
        let document = self.json(args);
        document["entries"]
            .as_array()
            .unwrap()
            .iter()
            .find(|entry| entry["name"] == name)
            .unwrap()
            .clone()
    }
}

impl Drop for Sandbox {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            audit::audit(&self.root, self.is_damaged);
        }
        // Directories that a test locked could not be removed otherwise.
        let _ = Command::new("chmod")
            .args(["-R", "u+rwX"])
            .arg(&self.root)
            .output();
    }
}

/// `WODILIST_TEST_ROUNDS=50000` makes a longer search of the random tests.
pub fn rounds() -> u64 {
    std::env::var("WODILIST_TEST_ROUNDS").map_or(1000, |rounds| rounds.parse().unwrap())
}

pub fn is_root() -> bool {
    rustix::process::geteuid().is_root()
}

pub fn on_path(program: &str) -> Option<PathBuf> {
    let path = std::env::var_os("PATH")?;
    std::env::split_paths(&path)
        .map(|dir| dir.join(program))
        .find(|path| path.is_file())
}

/// Says so past the test runner's capture.
pub fn skip(reason: &str) {
    let test = std::thread::current();
    let _ = writeln!(
        std::io::stderr(),
        "skipped {}: {reason}",
        test.name().unwrap_or("a test")
    );
}

/// Whether `program` is there. `.ci/run` installs them all, and then none may be missed.
pub fn requires(program: &str) -> bool {
    is_installed(program, on_path(program).is_some())
}

pub fn is_installed(what: &str, is_there: bool) -> bool {
    if !is_there {
        skip_or_fail(&format!("{what} is not installed"));
    }
    is_there
}

/// Whether the test may give files to another user.
pub fn requires_root() -> bool {
    if !is_root() {
        skip_or_fail("only root can give a repository away");
    }
    is_root()
}

fn skip_or_fail(reason: &str) {
    let may_skip = std::env::var_os("WODILIST_TEST_ALL").is_none();
    assert!(may_skip, "{reason}");
    skip(reason);
}

/// Its path and version. Where `ls` is that of uutils, as on Ubuntu, GNU's is called `gnuls`.
pub fn gnu_ls() -> Option<(PathBuf, String)> {
    for ls in ["ls", "gnuls"].into_iter().filter_map(on_path) {
        let said = Command::new(&ls).arg("--version").run().text();
        if let Some(version) = said.strip_prefix("ls (GNU coreutils) ")
            && !version.starts_with("8.")
        {
            return Some((ls, version.lines().next()?.to_owned()));
        }
    }
    is_installed("GNU ls 9 or later", false);
    None
}

/// The bound only keeps a failure from hanging; it measures nothing.
#[track_caller]
pub fn eventually(what: &str, holds: impl Fn() -> bool) {
    for _ in 0..6000 {
        if holds() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("never happened: {what}");
}

/// A row with single spaces between its columns.
pub fn squeezed(row: impl AsRef<str>) -> String {
    let words: Vec<_> = row.as_ref().split_whitespace().collect();
    words.join(" ")
}

/// One to three of the `names`, as a path that is quoted for the shell.
pub fn random_path(names: &[&str], rng: &mut Rng) -> String {
    let parts: Vec<_> = (0..rng.usize(1..=3))
        .map(|_| names[rng.usize(..names.len())])
        .collect();
    format!("'./{}'", parts.join("/"))
}

/// The fenced blocks of one language in a Markdown text.
pub fn code_blocks<'a>(markdown: &'a str, language: &str) -> Vec<&'a str> {
    let blocks = markdown.split("```").skip(1).step_by(2);
    blocks
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .collect()
}
