//! What a terminal says about changes, so that nobody has to run `git status` after it.

use crate::support::{OnTerminal, Sandbox};

fn shown(sandbox: &Sandbox, args: &str, width: u16) -> Vec<String> {
    sandbox.wodilist(args).on_terminal(width, 24).lines()
}

#[test]
fn a_directory_that_is_untracked_as_a_whole_says_so_once() {
    let sandbox = Sandbox::repository("mkdir kept; touch kept/f");
    sandbox.sh("mkdir -p new/sub; touch new/a new/.h new/sub/b kept/g; rm kept/f");
    assert_eq!(
        shown(&sandbox, "new", 80),
        [
            "sub/  dir    -  now",
            "a     file  0B  now",
            "this directory is untracked as a whole"
        ]
    );
    assert_eq!(shown(&sandbox, "new/sub", 80).len(), 2);
    for args in ["dirty new", "--no-footer new", "kept"] {
        assert!(shown(&sandbox, args, 80)[0].starts_with("? "), "{args}");
    }
    assert!(sandbox.list("new").starts_with("? sub/"));
}

#[test]
fn a_deleted_file_says_so_in_the_long_format() {
    let sandbox = Sandbox::repository("touch f g");
    sandbox.sh("rm f");
    let lines = shown(&sandbox, "-l --sort=name", 100);
    assert_eq!(
        lines[1].split_whitespace().collect::<Vec<_>>(),
        ["D", "deleted", "f"]
    );
    assert_eq!(lines[1].len(), lines[2].len());
    assert!(sandbox.list("-l").contains("D -?????????"));
}

#[test]
fn a_folder_of_repositories_points_to_the_flag() {
    let sandbox = Sandbox::with("git init -q a; mkdir plain");
    assert_eq!(shown(&sandbox, "", 80).len(), 2);
    sandbox.sh("git init -q b");
    assert_eq!(
        shown(&sandbox, "", 80)[3],
        "2 repositories (--repos shows their state)"
    );
    assert_eq!(
        [
            shown(&sandbox, "--repos", 80).len(),
            sandbox.list("").lines().count()
        ],
        [3, 3]
    );
}

#[test]
fn outside_a_utf8_locale_our_own_signs_are_ascii() {
    let deep = "src/a_long_directory_name/another_long_one";
    let sandbox = Sandbox::repository(&format!(
        "mkdir -p {deep}; touch {deep}/first {deep}/second"
    ));
    sandbox.sh(&format!(
        "echo 1 | tee {deep}/*; git switch -qc a-branch-with-a-name-that-is-too-long-for-the-line; \
         for n in $(seq 40 | grep -v 5); do echo > f$n; done; echo 'f*' > .git/info/exclude"
    ));
    for args in ["--branch", "--as-ls"] {
        for width in [20, 35, 60] {
            let in_locale = |locale| {
                let mut command = sandbox.wodilist(args);
                command.env("LC_ALL", locale).bytes_on_terminal(width, 24)
            };
            for locale in ["C", "de_DE.ISO-8859-1"] {
                assert!(
                    in_locale(locale).is_ascii(),
                    "{args} at {width} in {locale}"
                );
            }
            assert!(!in_locale("C.UTF-8").is_ascii(), "{args} at {width}");
        }
    }
}
