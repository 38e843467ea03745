//! The flags of `ls` where wodilist differs or adds to them; these need no GNU `ls`.

use crate::support::{HOUR, Run, Sandbox, is_installed, skip};

#[test]
fn a_adds_no_dot_and_dot_dot() {
    assert_eq!(Sandbox::with("touch .h").list("-1a"), ".h\n");
}

#[test]
fn in_a_repository_the_long_format_gains_the_mark_in_front() {
    let sandbox = Sandbox::repository("touch clean edited gone");
    sandbox.sh("echo 1 > edited; rm gone");
    let listing = sandbox.list("-go --sort=name --time-style=+T");
    let rows: Vec<_> = listing.lines().skip(1).collect();
    assert_eq!(
        rows,
        [
            "  -rw-r--r-- 1 0 T clean",
            "M -rw-r--r-- 1 2 T edited",
            "D -????????? ? ? ? gone"
        ]
    );
}

#[test]
fn dirty_zero_feeds_git_add() {
    let sandbox = Sandbox::repository("touch gone 'a b'");
    sandbox
        .sh("rm gone; echo 1 > 'a b'; touch 'new\nline'; wodilist dirty --zero | xargs -0 git add");
    assert_eq!(
        sandbox.sh("git status -z --no-renames"),
        "M  a b\0D  gone\0A  new\nline\0"
    );
}

#[test]
fn the_names_of_dirty_can_stage_everything() {
    let pipeline = "wodilist dirty --unstaged --untracked --zero | xargs -0 git add --";
    let sandbox = Sandbox::repository("touch gone moved 'a b'");
    sandbox.sh("rm gone; git mv moved there; echo 1 > 'a b'; touch ./-dash 'new\nline'");
    sandbox.sh(pipeline);
    assert_eq!(
        sandbox.sh("git status -z --no-renames"),
        "A  -dash\0M  a b\0D  gone\0D  moved\0A  new\nline\0A  there\0"
    );
}

#[test]
fn a_date_has_the_offset_of_its_own_season() {
    let sandbox = Sandbox::with("touch summer winter");
    sandbox.dated("summer", 1_593_604_800, 0);
    sandbox.dated("winter", 1_577_880_000, 0);
    let in_zone = |zone| {
        let listing = sandbox
            .wodilist("-v --time-style=+%H:%M%z")
            .env("TZ", zone)
            .run()
            .ok();
        assert_eq!(
            listing,
            "summer  file  0B  14:00+0200\nwinter  file  0B  13:00+0100\n"
        );
    };
    in_zone("CET-1CEST,M3.5.0,M10.5.0/3");
    let berlin = std::path::Path::new("/usr/share/zoneinfo/Europe/Berlin");
    if !is_installed("the time zone database", berlin.exists()) {
        return;
    }
    in_zone("Europe/Berlin");
    in_zone(":/usr/share/zoneinfo/Europe/Berlin");
}

#[test]
fn the_long_format_can_show_ages() {
    let sandbox = Sandbox::with("touch a b");
    sandbox.aged("b", 2 * HOUR);
    assert_eq!(
        sandbox.list("-go --time-style=relative a b"),
        "-rw-r--r-- 1 0    now a\n-rw-r--r-- 1 0 2h ago b\n"
    );
}

#[test]
fn another_time_changes_the_order_but_not_the_mtime_of_raw() {
    let sandbox = Sandbox::with("touch -t 200001010000 a; touch -t 200101010000 b; touch -a a");
    assert_eq!(
        sandbox.list("-u --raw"),
        "-\ta\tfile\t0\t946684800.000\n-\tb\tfile\t0\t978307200.000\n"
    );
}

#[test]
fn a_name_cannot_break_out_of_its_hyperlink() {
    let sandbox = Sandbox::new();
    sandbox.write("a b\x1b\\#%", "");
    let listing = sandbox.list("-1b --hyperlink");
    assert!(listing.starts_with("\x1b]8;;file://"));
    assert!(
        listing.ends_with("/work/a%20b%1B%5C%23%25\x1b\\a\\ b\\033\\\\#%\x1b]8;;\x1b\\\n"),
        "{listing:?}"
    );
    assert!(!sandbox.list("-1b --hyperlink=auto").contains('\x1b'));
}

#[test]
fn a_hyperlink_on_a_target_leads_to_the_target() {
    let sandbox = Sandbox::with("mkdir d; touch f; ln -s ../f d/good; ln -s nowhere d/lost");
    let listing = sandbox.list("-l --hyperlink d");
    for link in [
        "/work/d/good\x1b\\good",
        "/work/f\x1b\\../f",
        "/work/d/nowhere\x1b\\nowhere",
    ] {
        assert!(listing.contains(link), "{listing:?}");
    }
}

#[test]
fn old_dates_have_the_seconds_and_offsets_of_ls() {
    let sandbox = Sandbox::with("touch f");
    sandbox.dated("f", -2, 5);
    let mut command = sandbox.wodilist("--time-style=+%s,%z,%:z,%%s");
    assert_eq!(
        command.env("TZ", "LMT0:44:30").run().ok(),
        "f  file  0B  -2,-0044,-00:44,%s\n"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_directive_that_the_c_library_lacks_spoils_no_other() {
    let sandbox = Sandbox::with("touch f");
    sandbox.dated("f", 3 * HOUR, 0);
    assert_eq!(
        sandbox.list("--time-style=+%d,%k,%l,%-l,%J,%m"),
        "f  file  0B  01, 3, 3,3,%J,01\n"
    );
}

#[test]
fn the_variables_of_ls_and_the_locale_stay_out_of_what_scripts_read() {
    if !cfg!(target_env = "gnu") {
        return skip("only glibc reads the locales that the tests compile");
    }
    let sandbox = Sandbox::with("touch 'a b' _z Äpfel; truncate -s 2000 B");
    if !sandbox.add_locales() {
        return;
    }
    let in_locale = |args: &str, locale| sandbox.wodilist(args).env("LC_ALL", locale).run().ok();
    assert_eq!(
        in_locale("-x --sort=name", "fr_FR.UTF-8"),
        "a b  Äpfel  B  _z\n"
    );
    for args in ["--raw --sort=name", "--json --sort=name", ""] {
        let mut command = sandbox.wodilist(args);
        command.envs([
            ("QUOTING_STYLE", "c"),
            ("BLOCK_SIZE", "M"),
            ("LC_ALL", "fr_FR.UTF-8"),
        ]);
        assert_eq!(command.run().ok(), in_locale(args, "not_INSTALLED.UTF-8"));
    }
}

#[test]
fn a_bad_variable_is_named_and_ignored() {
    let sandbox = Sandbox::with("touch f");
    for name in ["QUOTING_STYLE", "TABSIZE", "BLOCK_SIZE"] {
        let outcome = sandbox.wodilist("-C").env(name, "x").run();
        assert_eq!(
            outcome.says(0, &format!("ignoring invalid value 'x' for {name}")),
            "f\n"
        );
    }
    sandbox
        .wodilist("-l")
        .env("TIME_STYLE", "x")
        .run()
        .refuses("TIME_STYLE");
}

#[test]
fn zero_ends_no_line_of_a_later_table() {
    assert_eq!(
        Sandbox::repository("true").list("--zero --branch --table"),
        "on main\n"
    );
}
