//! The flags that narrow a listing or explain it.

use serde_json::json;

use crate::support::{DAY, HOUR, Run, Sandbox, WODILIST};

fn project() -> Sandbox {
    let sandbox = Sandbox::repository(
        "mkdir docs build; touch docs/a docs/.b README.md a.png b.jpg run; chmod +x run; \
         ln -s run link; echo '*.log' > .gitignore",
    );
    sandbox.sh("echo 1 > b.jpg; touch out.log");
    sandbox.aged_throughout("docs build README.md run link b.jpg", 30 * DAY);
    sandbox.aged("a.png", 3 * HOUR);
    sandbox
}

#[test]
fn top_takes_the_most_relevant_of_any_kind_and_keeps_the_grouping() {
    assert_eq!(project().names("--top 4"), "run b.jpg a.png README.md");
}

#[test]
fn top_takes_the_first_of_any_other_order() {
    let sandbox = project();
    assert_eq!(sandbox.names("--top 2 --sort=name -r"), "run out.log");
    assert_eq!(sandbox.list("recent -1 --top 1"), "out.log\n");
    assert_eq!(sandbox.names("--top 0"), "");
}

#[test]
fn since_keeps_what_changed_within_the_span() {
    let sandbox = project();
    assert_eq!(sandbox.names("--since 2h"), "out.log");
    assert_eq!(sandbox.list("--since 3days -1X"), "out.log\na.png\n");
}

#[test]
fn match_is_a_glob_or_a_substring_and_several_are_a_union() {
    let sandbox = project();
    assert_eq!(sandbox.names("--match *.{png,jpg}"), "b.jpg a.png");
    assert_eq!(sandbox.names("--match read --match LIN"), "README.md link");
    assert_eq!(sandbox.names("--match *.png a.png b.jpg"), "a.png");
}

#[test]
fn only_keeps_the_named_kinds() {
    let sandbox = project();
    assert_eq!(sandbox.names("--only links,dirs"), "docs build link");
    assert_eq!(sandbox.list("--only execs -1U"), "run\n");
    assert_eq!(
        sandbox.names("large --only files --sort=name"),
        "README.md a.png b.jpg out.log"
    );
}

#[test]
fn no_noise_hides_noisy_names_and_ignored_entries() {
    assert_eq!(
        project().list("--no-noise -1 --sort=name"),
        "README.md\na.png\nb.jpg\ndocs\nlink\nrun\n"
    );
}

#[test]
fn filters_apply_to_deleted_entries() {
    let sandbox = Sandbox::repository("touch a.rs b.py .c");
    sandbox.sh("rm a.rs b.py .c");
    assert_eq!(sandbox.names(""), "a.rs b.py");
    assert_eq!(sandbox.names("dirty -I *.py"), "a.rs .c");
    assert_eq!(sandbox.names("--match py"), "b.py");
}

#[test]
fn the_stages_of_dirty_combine_as_a_union() {
    let sandbox = Sandbox::repository("mkdir dir; touch both staged unstaged dir/a");
    sandbox.sh(
        "for f in both staged unstaged dir/a; do echo 1 > $f; done; git add both staged dir; \
         echo 2 > both; touch new dir/new",
    );
    let dirty = |flags: &str| sandbox.names(&format!("dirty --sort=name {flags}"));
    assert_eq!(dirty("--staged"), "both dir staged");
    assert_eq!(dirty("--unstaged"), "both unstaged");
    assert_eq!(dirty("--untracked"), "dir new");
    assert_eq!(dirty("--untracked --unstaged"), "both dir new unstaged");
}

#[test]
fn a_stage_narrows_the_mark_and_the_note_of_a_directory() {
    let sandbox = Sandbox::repository("mkdir d; touch d/old");
    sandbox.sh("touch d/added; git add d; touch d/new");
    assert_eq!(sandbox.list("dirty --staged"), "A d/  dir  -  now  added\n");
    assert_eq!(
        sandbox.list("dirty --untracked"),
        "? d/  dir  -  now  new\n"
    );
}

#[test]
fn staged_leaves_out_what_is_untracked_in_the_place_of_a_removed_file() {
    let sandbox = Sandbox::repository("touch f");
    sandbox.sh("git rm -q f; mkdir f; touch f/new");
    assert_eq!(sandbox.names("dirty --staged . f"), "./f");
    assert_eq!(sandbox.names("dirty --untracked . f"), "./f f/new");
}

#[test]
fn untracked_is_answered_although_git_is_set_not_to_show_it() {
    let sandbox = Sandbox::repository("git config status.showUntrackedFiles no");
    sandbox.sh("touch new");
    assert_eq!(sandbox.names("dirty"), "");
    assert_eq!(sandbox.names("dirty --untracked"), "new");
}

#[test]
fn count_puts_the_number_of_children_in_the_size_column() {
    let sandbox = project();
    assert_eq!(
        sandbox.list("--count --only dirs"),
        "  docs/   dir  2  1mo ago\n  build/  dir  0  1mo ago\n"
    );
    assert!(
        sandbox
            .list("--count -dgo --time-style=+T --no-git docs")
            .ends_with(" 2 T docs\n")
    );
    let docs = sandbox.json_entry("--count", "docs");
    assert_eq!((&docs["children"], &docs["size"]), (&json!(2), &json!(0)));
}

#[test]
fn a_directory_that_cannot_be_counted_is_reported() {
    let sandbox = Sandbox::with("mkdir d; chmod 000 d");
    let outcome = sandbox.unprivileged(WODILIST.as_ref(), "--count").run();
    assert_eq!(
        outcome.says(1, "cannot count 'd': Permission denied"),
        "d/  dir  -  now\n"
    );
}

#[test]
fn why_shows_the_parts_of_each_score() {
    let sandbox = project();
    sandbox.sh("echo 2 > b.jpg");
    assert_eq!(
        sandbox.list("--why b.jpg out.log link"),
        "\
M b.jpg    file  2B      now  150 = modified 100 + last hour 50
  out.log  file  0B      now  -50 = noise -50
  link     link  3B  1mo ago  0  -> run
"
    );
    assert!(
        sandbox
            .list("--why -l run")
            .ends_with("run  15 = executable 15\n")
    );
    assert_eq!(
        sandbox.json_entry("--why", "b.jpg")["relevance_parts"],
        json!([{"signal": "modified", "points": 100}, {"signal": "last hour", "points": 50}])
    );
}

#[test]
fn durations_take_every_unit_that_the_table_prints() {
    let sandbox = Sandbox::with("touch f");
    sandbox.aged("f", 45 * DAY);
    let found = ["59m", "23h", "29d", "1mo", "2mo", "2months", "1y"]
        .map(|span| sandbox.names(&format!("--since {span} --git-timeout {span}")));
    assert_eq!(found, ["", "", "", "", "f", "f", "f"]);
}
