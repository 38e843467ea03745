//! Colour, width, quoting and the footer, on a real pseudo-terminal.

use vt100::Color;

use crate::support::{DAY, OnTerminal, Sandbox};
#[cfg(target_os = "linux")]
use crate::support::{Run, requires};

fn crowded() -> Sandbox {
    let sandbox = Sandbox::repository(
        "mkdir src; touch src/a .gitignore README.md; seq 100 139 | xargs touch",
    );
    (100..140).for_each(|name| sandbox.aged(&name.to_string(), 30 * DAY));
    sandbox.aged_throughout("src README.md", 30 * DAY);
    sandbox
}

#[test]
fn marks_and_names_are_coloured_and_noise_is_dim() {
    let sandbox = Sandbox::repository("mkdir src; touch src/a");
    sandbox.sh("echo 1 > src/a; mkdir target");
    let screen = sandbox.wodilist("").on_terminal(80, 24);
    assert_eq!(screen.cell_of("M").fgcolor(), Color::Idx(5));
    assert_eq!(screen.cell_of("src").fgcolor(), Color::Idx(4));
    assert!(screen.cell_of("target").dim() && !screen.cell_of("src").dim());
}

#[test]
fn a_terminal_can_do_without_colour() {
    let sandbox = Sandbox::with("mkdir d");
    for (variable, value) in [("NO_COLOR", "1"), ("TERM", "dumb"), ("CI", "true")] {
        assert!(
            !sandbox
                .wodilist("")
                .env(variable, value)
                .on_terminal(80, 24)
                .has_escapes()
        );
    }
}

#[test]
fn no_format_puts_a_hazard_on_the_terminal() {
    let sandbox = Sandbox::repository("git checkout -qb 'b\u{202e}'");
    let name = "\x1b[31m\x07\u{9b}\u{202e}";
    sandbox.write(format!("{name}/{name}"), "");
    std::os::unix::fs::symlink(name, sandbox.path("link")).unwrap();
    sandbox.sh("git add .");
    for flags in [
        "",
        "-N",
        "-l",
        "-lN",
        "-1",
        "-C",
        "-q",
        "--zero",
        "--raw",
        "--json",
        "-m --show-control-chars -N",
        "--quoting-style=shell",
        "-l --quoting-style=shell-always --show-control-chars",
    ] {
        let mut command = sandbox.wodilist(&format!("--branch --color=never {flags} ."));
        let shown = command
            .arg(name)
            .arg(format!("{name}x"))
            .on_terminal(80, 2)
            .bytes;
        let shown = String::from_utf8(shown).unwrap();
        assert!(
            shown.contains("[31m") && !shown.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']),
            "{flags}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_quoted_name_can_be_pasted_into_a_shell() {
    if !requires("bash") {
        return;
    }
    let sandbox = Sandbox::new();
    let names = [
        &b"#a"[..],
        b"$(x)",
        b"*",
        b"a b",
        b"it's \"so\"",
        b"it's!",
        b"n\n1",
        b"~",
        b"\xff\\",
    ];
    names.iter().for_each(|name| sandbox.write(name, ""));
    let shown = sandbox
        .wodilist("-1 --sort=name")
        .on_terminal(80, 24)
        .lines()
        .join(" ");
    let pasted = sandbox
        .command("bash")
        .args(["-c", &format!("printf '%s/' {shown}")])
        .run();
    assert_eq!(pasted.stdout, [names.join(&b'/'), b"/".into()].concat());
}

#[test]
fn there_is_no_footer_while_the_top_row_is_in_sight() {
    let sandbox = crowded();
    let lines = |args, height| sandbox.wodilist(args).on_terminal(80, height).lines().len();
    assert_eq!([lines("", 43), lines("--table", 42)], [42, 43]);
    assert_eq!(
        [lines("--table --no-footer", 24), lines("-1", 24)],
        [42, 42]
    );
    assert_eq!(sandbox.list("").lines().count(), 42);
}

#[test]
fn the_footer_follows_the_order_and_praises_only_what_stands_out() {
    let sandbox = crowded();
    sandbox.sized("120", 9000);
    sandbox.sh("git commit -qam large");
    let footer = |args| sandbox.wodilist(args).on_terminal(80, 24).last_line();
    assert_eq!(footer("large --table"), "41 entries, largest: 120");
    assert_eq!(footer("large -r"), "41 entries");
    assert_eq!(footer("-lt"), "42 entries, newest: 120");
    assert_eq!(footer("--table --match 1[013]?"), "30 entries");
}

#[test]
fn the_footer_names_an_operand_with_one_slash() {
    let sandbox = crowded();
    sandbox.sh("echo 1 > src/a");
    let footer = sandbox.wodilist("-ld src/ 100 101").on_terminal(80, 3);
    assert_eq!(footer.last_line(), "3 entries: M src/");
}

#[test]
fn a_hidden_change_is_mentioned_at_any_height() {
    let sandbox = Sandbox::repository("touch f .gitignore");
    sandbox.sh("echo x > .gitignore");
    let shown = |args| sandbox.wodilist(args).on_terminal(80, 24).lines();
    assert_eq!(
        shown(""),
        ["  f  file  0B  now", "hidden (-a): M .gitignore"]
    );
    assert_eq!(
        [
            shown("--no-footer").len(),
            shown("-a").len(),
            shown("dirty").len()
        ],
        [1, 3, 1]
    );
}

#[test]
fn the_hidden_changes_are_those_that_all_would_add() {
    let sandbox = Sandbox::repository("mkdir .gone .kept; touch .gone/a .kept/a .kept/b .file");
    sandbox.sh("rm -r .gone .kept/a; echo 1 > .file");
    let shown = |args| sandbox.wodilist(args).on_terminal(80, 24).lines();
    assert_eq!(shown(""), ["hidden (-a): M .file, M .kept, D .gone"]);
    assert_eq!(shown("--only dirs"), ["hidden (-a): M .kept, D .gone"]);
    assert_eq!(
        shown("large"),
        [
            "hidden (-a): M .file",
            "hidden (-a): .file 2B",
            "1 file, 2B; 2 directories not counted"
        ]
    );
    assert_eq!(shown("entry"), ["no entry points here"]);
}

#[test]
fn a_terminal_is_told_what_top_left_out() {
    let sandbox = crowded();
    for args in ["--top 2", "--top 2 -l", "--top 2 --raw"] {
        assert!(
            sandbox
                .wodilist(args)
                .on_terminal(80, 24)
                .last_line()
                .ends_with("40 more left out by --top")
        );
    }
}

#[test]
fn an_entry_that_a_view_shadows_is_pointed_out() {
    let shown = |script| {
        Sandbox::with(script)
            .wodilist("entry")
            .on_terminal(80, 24)
            .lines()
            .split_off(1)
    };
    assert_eq!(
        shown("mkdir entry"),
        ["wodilist: showing the entry view; for the directory, write ./entry"]
    );
    assert_eq!(
        shown("touch entry"),
        ["wodilist: showing the entry view; for the file, write ./entry"]
    );
}

#[test]
fn the_grid_takes_the_width_of_the_terminal() {
    let sandbox = Sandbox::with("touch aaaa bbbb cccc dddd");
    assert_eq!(
        sandbox.wodilist("-Cv").on_terminal(12, 24).lines(),
        ["aaaa  cccc", "bbbb  dddd"]
    );
}

#[test]
fn a_terminal_that_reports_no_rows_keeps_its_width() {
    let sandbox = Sandbox::with("touch aaaa bbbb cccc dddd");
    for args in ["-Cv", "--as-ls"] {
        let shown = sandbox
            .wodilist(args)
            .env("COLUMNS", "80")
            .on_terminal(12, 0);
        assert_eq!(shown.lines()[..2], ["aaaa  cccc", "bbbb  dddd"], "{args}");
    }
}
