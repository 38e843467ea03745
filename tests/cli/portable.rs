//! What has to work on every system. These tests use no shell and nothing that only Unix has.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::{Duration, UNIX_EPOCH};

use serde_json::{Value, json};
use tempfile::TempDir;

/// `.ci/cross` names a released binary, or a script that emulates one.
const WODILIST: &str = match option_env!("WODILIST_TEST_BINARY") {
    Some(named) => named,
    None => env!("CARGO_BIN_EXE_wodilist"),
};

/// Programs on Windows need some of these to start, or to find a place for temporary files.
const INHERITED: [&str; 7] = [
    "PATH",
    "PATHEXT",
    "SystemRoot",
    "SystemDrive",
    "ComSpec",
    "TEMP",
    "TMP",
];

/// Where the config file is looked for: a variable, and a path beneath it.
const CONFIG_HOME: (&str, &str) = if cfg!(windows) {
    ("APPDATA", "")
} else {
    ("HOME", ".config")
};

/// Commands run in `work`. The empty `home` beside it keeps the user's own settings out.
struct Place(TempDir);

impl Place {
    fn new() -> Self {
        let place = Self(tempfile::tempdir().unwrap());
        fs::create_dir(place.work()).unwrap();
        fs::create_dir(place.home()).unwrap();
        place
    }

    fn work(&self) -> PathBuf {
        self.0.path().join("work")
    }

    fn home(&self) -> PathBuf {
        self.0.path().join("home")
    }

    fn write(&self, name: &str, contents: &str) {
        write(&self.work().join(name), contents);
    }

    /// A file last modified so many `seconds` after 1970.
    fn write_dated(&self, name: &str, contents: &str, seconds: u64) {
        self.write(name, contents);
        let file = File::options().write(true).open(self.work().join(name));
        let time = UNIX_EPOCH + Duration::from_secs(seconds);
        file.unwrap().set_modified(time).unwrap();
    }

    fn config(&self, contents: &str) {
        let dir = self.home().join(CONFIG_HOME.1).join("wodilist");
        write(&dir.join("config.toml"), contents);
    }

    /// `args` are split at spaces.
    fn run(&self, program: &str, args: &str) -> Output {
        let mut command = Command::new(program);
        command.args(args.split_whitespace());
        command.current_dir(self.work()).env_clear();
        for name in INHERITED {
            command.envs(std::env::var_os(name).map(|value| (name, value)));
        }
        for name in ["HOME", "USERPROFILE", CONFIG_HOME.0] {
            command.env(name, self.home());
        }
        command.env("GIT_CEILING_DIRECTORIES", self.0.path());
        command.env("GIT_CONFIG_NOSYSTEM", "1");
        command.output().unwrap()
    }

    #[track_caller]
    fn git(&self, args: &str) {
        let settings = "-c user.name=t -c user.email=t@example.com -c maintenance.auto=false";
        let output = self.run("git", &format!("{settings} {args}"));
        assert!(output.status.success(), "git {args}: {output:?}");
    }

    #[track_caller]
    fn list(&self, args: &str) -> String {
        // A busy machine must not turn into missing marks.
        let output = self.run(WODILIST, &format!("{args} --git-timeout 2min"));
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{args}: {output:?}"
        );
        String::from_utf8(output.stdout).unwrap()
    }

    #[track_caller]
    fn names(&self, args: &str) -> String {
        self.list(&format!("{args} -1"))
            .lines()
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// `M a, - b`, in name order.
    #[track_caller]
    fn marks(&self, args: &str) -> String {
        let rows = self.list(&format!("{args} --raw --sort=name"));
        let mark_and_name = |row: &str| row.split('\t').take(2).collect::<Vec<_>>().join(" ");
        rows.lines()
            .map(mark_and_name)
            .collect::<Vec<_>>()
            .join(", ")
    }

    #[track_caller]
    fn json(&self, args: &str) -> Value {
        serde_json::from_str(&self.list(&format!("{args} --json"))).unwrap()
    }
}

fn write(path: &Path, contents: &str) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, contents).unwrap();
}

/// Three old files, whose orders by relevance, time and size all differ.
fn files() -> Place {
    let place = Place::new();
    place.write_dated("main.py", "12345", 1_500_000_000);
    place.write_dated("data.csv", "123456789", 1_600_000_000);
    place.write_dated("café.txt", "1", 1_700_000_000);
    place
}

fn repository() -> Place {
    let place = Place::new();
    for name in ["clean", "edited", "gone", "src/a", "src/b"] {
        place.write(name, "first");
    }
    place.write(".gitignore", "*.log");
    place.git("init -q -b main");
    place.git("add .");
    place.git("commit -qm first");
    for name in ["added", "edited", "new", "out.log", "src/a"] {
        place.write(name, "and second");
    }
    fs::remove_file(place.work().join("gone")).unwrap();
    place.git("add added");
    place
}

#[test]
fn the_table_ranks_directories_and_entry_points_first() {
    let place = files();
    place.write("src/lib.rs", "");
    assert_eq!(
        place.list("--time-style=+-"),
        "\
src/      dir    -  -
main.py   file  5B  -
café.txt  file  1B  -
data.csv  file  9B  -
"
    );
}

#[test]
fn each_view_has_its_entries_and_its_order() {
    let place = files();
    assert_eq!(place.names("recent"), "café.txt data.csv main.py");
    assert_eq!(place.names("large"), "data.csv main.py café.txt");
    assert_eq!(place.names("entry"), "main.py");
}

#[test]
fn raw_has_five_fields_and_plain_line_ends() {
    assert_eq!(
        files().list("--raw --top 2"),
        "-\tmain.py\tfile\t5\t1500000000.000\n-\tcafé.txt\tfile\t1\t1700000000.000\n"
    );
}

#[test]
fn json_describes_an_entry_and_gives_a_path_that_leads_to_it() {
    let place = files();
    let document = place.json("--match café");
    let entry = &document["entries"][0];
    assert_eq!(document["git"]["state"], "no_repo");
    assert_eq!(
        json!(["name", "kind", "size", "mtime", "ext"].map(|key| &entry[key])),
        json!(["café.txt", "file", 1, 1_700_000_000.0, ".txt"])
    );
    let path = Path::new(entry["path"].as_str().unwrap());
    assert!(path.is_absolute(), "{path:?}");
    assert_eq!(fs::read_to_string(path).unwrap(), "1");
}

#[test]
fn marks_come_from_git_at_the_root_and_below() {
    let place = repository();
    assert_eq!(
        place.marks(""),
        "A added, - clean, M edited, D gone, ? new, - out.log, M src"
    );
    assert_eq!(place.marks("src"), "M a, - b");
    let document = place.json("--match out.log");
    assert_eq!(document["branch"], "main");
    assert_eq!(document["entries"][0]["is_ignored"], true);
}

#[test]
fn dirty_keeps_the_changes_and_fails_outside_a_repository() {
    let place = repository();
    assert_eq!(
        place.marks("dirty"),
        "A added, M edited, D gone, ? new, M src"
    );
    assert_eq!(place.marks("dirty --staged"), "A added");
    let outside = files().run(WODILIST, "dirty");
    assert_eq!((outside.status.code(), outside.stdout), (Some(2), vec![]));
}

#[test]
fn the_config_file_is_read_from_the_usual_place_of_the_system() {
    let place = files();
    place.config("defaults = ['--sort=size']\r\nentry = ['*.csv']\r\n");
    assert_eq!(place.names(""), "data.csv main.py café.txt");
    assert_eq!(place.names("entry"), "data.csv main.py");
    assert_eq!(place.names("--no-config"), "main.py café.txt data.csv");
}

#[test]
fn a_fault_in_the_config_file_is_reported_and_stops_no_listing() {
    let place = files();
    place.config("entry = ['*.csv']\nunknown = 1\n");
    let output = place.run(WODILIST, "entry -1");
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(message.contains("config.toml:2: "), "{message}");
    assert!(output.status.success());
    assert_eq!(output.stdout, b"main.py\n");
}
