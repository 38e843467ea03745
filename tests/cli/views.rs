//! Which rows each view has, and in which order.

use crate::support::{DAY, HOUR, MINUTE, Run, Sandbox};

fn project() -> Sandbox {
    let sandbox = Sandbox::repository(
        "mkdir src docs node_modules; touch src/a docs/a node_modules/a gone .env main.py run.sh; \
         chmod +x run.sh; echo 12345 > notes; echo 123 > edited; ln -s notes link",
    );
    sandbox.aged_throughout("src docs", 30 * DAY);
    sandbox.sh("echo 1 > edited; echo 1 > src/a; echo 1 > .env; rm gone");
    sandbox.aged("src src/a main.py run.sh link .env", 30 * DAY);
    sandbox.aged("edited", 20 * DAY);
    sandbox.aged("docs", 2 * HOUR);
    sandbox.aged("notes", 5 * MINUTE);
    sandbox.aged("node_modules", MINUTE);
    sandbox
}

#[test]
fn the_default_groups_by_kind_and_ranks_inside() {
    assert_eq!(
        project().names(""),
        "src docs node_modules run.sh edited gone notes main.py link"
    );
}

#[test]
fn sort_relevance_is_one_flat_ranking() {
    let expected = "src edited gone notes docs main.py run.sh node_modules link";
    assert_eq!(project().names("--sort=relevance"), expected);
}

#[test]
fn recent_is_what_is_on_disk_newest_first() {
    assert_eq!(
        project().names("recent"),
        "node_modules notes docs edited link main.py run.sh src"
    );
}

#[test]
fn large_is_regular_files_largest_first() {
    assert_eq!(project().names("large"), "notes edited main.py run.sh");
}

#[test]
fn dirty_includes_hidden_and_deleted_entries() {
    assert_eq!(project().names("dirty"), "src edited .env gone");
}

#[test]
fn entry_is_the_entry_points() {
    assert_eq!(project().names("entry"), "main.py");
}

#[test]
fn a_sort_flag_reorders_a_view() {
    assert_eq!(
        project().names("large --sort=name -r"),
        "run.sh notes main.py edited"
    );
}

#[test]
fn equal_relevance_goes_by_bursts_and_then_in_natural_order() {
    let sandbox = Sandbox::with("touch IMG_10 img_9 IMG_2 late later");
    for (name, seconds) in [
        ("IMG_2", 6057),
        ("IMG_10", 6059),
        ("img_9", 6061),
        ("late", 6064),
        ("later", 6067),
    ] {
        sandbox.dated(name, seconds, 0);
    }
    assert_eq!(sandbox.names(""), "later late IMG_2 img_9 IMG_10");
}

// Elsewhere `en_US` is always installed, and has an order of its own.
#[cfg(target_os = "linux")]
#[test]
fn name_order_ignores_case_except_in_the_c_locales() {
    let sandbox = Sandbox::with("touch a B c");
    let in_locale = |locale| {
        sandbox
            .wodilist("-1 --sort=name")
            .env("LC_ALL", locale)
            .run()
            .ok()
    };
    assert_eq!(in_locale("en_US.UTF-8"), "a\nB\nc\n");
    assert_eq!(in_locale("POSIX"), "B\na\nc\n");
}

#[test]
fn only_the_first_bare_operand_is_a_view() {
    let sandbox = Sandbox::with("mkdir entry; touch Makefile entry/inside");
    assert_eq!(sandbox.names("entry"), "Makefile");
    for args in [
        "./entry",
        "entry/",
        "-- entry",
        "recent entry",
        "recent -- entry",
    ] {
        assert_eq!(sandbox.names(args), "inside", "{args}");
    }
}

#[test]
fn a_large_directory_is_the_same_with_and_without_threads() {
    let sandbox = Sandbox::new();
    for number in 0..6000 {
        sandbox.sized(&format!("file-{number}"), number * 7919 % 6000);
    }
    let threaded = sandbox.list("large --raw");
    let sizes: Vec<u64> = threaded
        .lines()
        .map(|row| row.split('\t').nth(3).unwrap().parse().unwrap())
        .collect();
    assert_eq!(sizes, (0..6000).rev().collect::<Vec<_>>());

    // No thread can have a stack this large.
    let alone = sandbox
        .wodilist("large --raw")
        .env("RUST_MIN_STACK", (1u64 << 60).to_string())
        .run();
    assert_eq!(alone.ok(), threaded);
}

#[test]
fn entry_knows_the_common_ecosystems() {
    let entry_points =
        "ReadMe.adoc app.sln build.zig composer.json configure.ac main.tex main.tf mix.exs readme";
    let sandbox = Sandbox::with(&format!(
        "touch {entry_points} main.aux readme.html readme2 license"
    ));
    let listed = sandbox
        .wodilist("entry -1")
        .env("LC_ALL", "C")
        .arg("--sort=name")
        .run()
        .ok();
    assert_eq!(listed.trim().replace('\n', " "), entry_points);
}

#[test]
fn a_build_directory_is_noise_unless_git_tracks_files_in_it() {
    let sandbox =
        Sandbox::repository("mkdir build node_modules; touch build/a.go node_modules/a.js");
    sandbox.sh("mkdir dist _build cmake-build-debug; touch dist/a.js");
    assert_eq!(sandbox.names("--no-noise"), "build");
    assert_eq!(sandbox.names("--no-noise -d build dist"), "build");
    sandbox.config("noise = ['build']");
    assert_eq!(sandbox.names("--no-noise"), "");
}
