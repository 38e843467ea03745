//! The table as a pipe gets it.

use std::os::unix::net::UnixListener;

use crate::support::{DAY, HOUR, MINUTE, Run, Sandbox};

#[test]
fn a_repository_shows_marks_notes_and_the_branch() {
    let sandbox = Sandbox::repository(
        "mkdir -p src/auth tests node_modules; touch src/auth/login.rs tests/a tests/b tests/c \
         node_modules/x deploy.sh auth.py legacy.py; chmod +x deploy.sh; ln -s build/v12 latest; \
         seq 300 > deploy.sh; seq 2000 > README.md",
    );
    sandbox.aged_throughout("src tests", 30 * DAY);
    sandbox.sh(
        "git branch base; git branch -q -u base; git commit -q --allow-empty -m 2; \
         for f in src/auth/login.rs tests/?; do echo x > $f; done; \
         mkdir experiment; touch experiment/a tests/d; rm legacy.py",
    );
    sandbox.sized("auth.py", 6243);
    sandbox.aged_throughout("tests deploy.sh README.md latest", 3 * DAY);
    sandbox.aged_throughout("src", 2 * HOUR);
    sandbox.aged("experiment", 5 * MINUTE);
    sandbox.aged("auth.py", 12 * MINUTE);
    sandbox.aged("node_modules", 12 * DAY);
    assert_eq!(
        sandbox.list("--branch"),
        "\
on main, 1 ahead of base
M src/           dir      -   2h ago  auth/login.rs
? experiment/    dir      -   5m ago
M tests/         dir      -   3d ago  3 modified, 1 untracked
  node_modules/  dir      -  12d ago
  deploy.sh      exec  1.1K   3d ago
M auth.py        file  6.1K  12m ago
D legacy.py      file     -        -
  README.md      file  8.7K   3d ago
  latest         link    9B   3d ago  -> build/v12 (broken)
"
    );
}

#[test]
fn special_files_are_named_for_what_they_are() {
    let sandbox = Sandbox::with("mkfifo p");
    UnixListener::bind(sandbox.path("s")).unwrap();
    assert_eq!(
        sandbox.list("--sort=name"),
        "p  pipe    -  now\ns  socket  -  now\n"
    );
    assert!(
        sandbox
            .list("/dev/null")
            .starts_with("/dev/null  device  -")
    );
    assert!(sandbox.list("--raw p").starts_with("-\tp\tfile\t0\t"));
}

#[test]
fn hazards_in_names_and_targets_are_escaped_whatever_the_flags() {
    let sandbox = Sandbox::new();
    std::os::unix::fs::symlink("\x1b[2J", sandbox.path("a\n\u{202e}")).unwrap();
    for flags in ["", "-N"] {
        assert_eq!(
            sandbox.list(flags),
            "a\\n\\xe2\\x80\\xae  link  4B  now  -> \\x1b[2J (broken)\n"
        );
    }
}

#[test]
fn an_empty_directory_prints_nothing() {
    assert_eq!(Sandbox::new().list(""), "");
}

#[test]
fn detail_flags_of_ls_shape_the_table_too() {
    let sandbox = Sandbox::new();
    sandbox.sized("run", 1500);
    sandbox.sh("chmod +x run");
    sandbox.dated("run", 0, 0);
    assert_eq!(
        sandbox.list("-F --si -Q --time-style=long-iso"),
        "\"run\"*  exec  1.5k  1970-01-01 00:00\n"
    );
}

#[test]
fn several_directories_get_headings() {
    let sandbox = Sandbox::with("mkdir b a; touch f a/x b/y");
    let expected = "f  file  0B  now\n\na:\nx  file  0B  now\n\nb:\ny  file  0B  now\n";
    assert_eq!(sandbox.list("b f a"), expected);
}

#[test]
fn the_flag_outranks_the_colour_variables() {
    let sandbox = Sandbox::with("mkdir d");
    let is_coloured = |args, variable| {
        sandbox
            .wodilist(args)
            .env(variable, "1")
            .run()
            .ok()
            .contains('\x1b')
    };
    assert!(is_coloured("--color", "NO_COLOR"));
    assert!(is_coloured("", "FORCE_COLOR"));
    assert!(!is_coloured("--color=always --color=no", "FORCE_COLOR"));
    assert!(!is_coloured("--color --raw", "FORCE_COLOR"));
    assert!(!is_coloured("--color --json", "FORCE_COLOR"));
}
