//! However repositories are nested, pointed to, owned and locked, git never runs under a config
//! that the guard has not read. Every config holds a trap with a name of its own.

use std::fmt::Write;

use fastrand::Rng;

use crate::support::{NOBODY, Run, Sandbox, WODILIST, is_root, on_path, rounds};

const LEVELS: [&str; 3] = ["a", "a/b", "a/b/c"];

/// Tracks an `f` at every depth, with times that the files will not have.
const TEMPLATE: &str = "git init -q --template= ../template; cd ../template; mkdir -p b/c c; \
    echo 1 | tee f b/f b/c/f c/f; touch -t 200101010000 f b/f b/c/f c/f; git add .; git commit -qm 1; \
    mkdir .git/info ../markers ../elsewhere; chmod 777 ../markers";

fn random_layout(rng: &mut Rng) -> String {
    let mut script =
        "top=$(cd ..; pwd); mkdir -p a/b/c; echo 1 | tee a/f a/b/f a/b/c/f\n".to_owned();
    let trapped = |place: &str, name: String| {
        format!(
            "mkdir -p {place}; cp -R $top/template/.git/. {place}; echo '* filter={name}' > {place}/info/attributes
             git config -f {place}/config filter.{name}.clean \"touch $top/markers/{name}; cat\""
        )
    };
    let mut locks = String::new();
    for (number, level) in LEVELS.iter().enumerate() {
        let dot_git = format!("{level}/.git");
        let store = format!("$top/work/store{number}");
        let shape = rng.u8(..10);
        let git_dir = match shape {
            0..3 => &dot_git,
            3 => *level,
            _ => &store,
        };
        let link = match shape {
            0..4 => "true".to_owned(),
            4 => format!("echo \"gitdir: {store}\" > {dot_git}"),
            5 => format!("ln -s {store} {dot_git}"),
            6 => format!(
                "echo \"gitdir: {store}\" > {store}.file; echo \"gitdir: {store}.file\" > {dot_git}"
            ),
            7 => format!("echo \"gitdir: $top/elsewhere\" > {dot_git}"),
            8 => format!(
                "mkdir {dot_git}; cp {store}/HEAD {store}/index {dot_git}; echo {store} > {dot_git}/commondir"
            ),
            _ => format!("mkdir {dot_git}"),
        };
        writeln!(script, "{}; {link}", trapped(git_dir, format!("p{number}"))).unwrap();
        if rng.u8(..3) == 0 {
            let part = ["refs", "objects", "HEAD", "config"][rng.usize(..4)];
            writeln!(
                locks,
                "chmod {} {git_dir}/{part}",
                ["311", "000", "644"][rng.usize(..3)]
            )
            .unwrap();
        }
        if is_root() && rng.u8(..3) == 0 {
            let owned = [*level, &dot_git, git_dir][rng.usize(..3)];
            writeln!(locks, "chown -h 0 {owned} || true").unwrap();
        }
    }
    if is_root() {
        writeln!(script, "chown -hR {NOBODY} .").unwrap();
    }
    let allowed = ["''", "'*'", "$top/work/a"][rng.usize(..3)];
    script + &locks + &format!("git config --global safe.directory {allowed}")
}

#[test]
fn no_layout_gets_a_program_past_the_guard() {
    let sandbox = Sandbox::with(TEMPLATE).damaged();
    let markers = || sandbox.sh("ls ../markers; rm -f ../markers/*");
    let mut with_marks = 0;
    let mut armed = 0;
    for seed in 0..rounds() / 10 {
        let layout = random_layout(&mut Rng::with_seed(seed));
        sandbox.sh(&format!("chmod -R u+rwX .; rm -rf ./*; {layout}"));
        for level in LEVELS {
            let listing = sandbox
                .unprivileged(WODILIST.as_ref(), "--json --repos")
                .arg(level)
                .run();
            assert_eq!(markers(), "", "seed {seed}, in {level}:\n{layout}");
            with_marks += u64::from(listing.text().contains(r#""git":{"state":"ok""#));
        }
        let git = on_path("git").unwrap();
        sandbox.unprivileged(&git, "-C a/b/c status").run();
        armed += u64::from(!markers().is_empty());
    }
    let few = rounds() / 100;
    assert!(
        with_marks > few && armed > few,
        "{with_marks} listings had marks; {armed} traps were live"
    );
}

#[test]
fn git_may_enter_refs_without_being_able_to_list_them() {
    let sandbox = Sandbox::repository("touch f");
    sandbox.sh("echo 1 > f; chmod 311 .git/refs; git config --global safe.directory '*'");
    assert_eq!(
        sandbox
            .unprivileged(WODILIST.as_ref(), "--raw")
            .run()
            .marks(),
        "M f"
    );
}
