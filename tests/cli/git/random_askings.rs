//! A clone gets a random history. `dirty --repos` must give one verdict, however it is asked.

use std::process::Command;

use fastrand::Rng;
use serde_json::Value;

use crate::support::{OnTerminal, Run, Sandbox, rounds};

const CLONE: &str = "code/team/r";

/// Each commit adds a file of its own, so nothing conflicts and a change is known by its file.
const START: &str = "
    git init -q --bare ../origin; mkdir -p code/notes; touch code/README
    git clone -q ../origin code/team/r 2>&1; cd code/team/r; mkdir sub; touch sub/f
    git add -A; git commit -qm 0; git branch release; git push -qu origin main release";

/// Each way is a working directory and the operands. The last is what `code/*` expands to.
const WAYS: [(&str, &str); 7] = [
    ("code/team", ""),
    ("code/team", "r"),
    ("code/team", "-d r"),
    ("code/team", ". r r/sub"),
    (CLONE, ""),
    ("code/team/r/sub", ""),
    ("", "code/README code/notes code/team"),
];

/// Prints a word for each kind of work that plain git finds.
///
/// `ahead` is a branch with a commit that no remote has, and whose file its upstream lacks.
const ORACLE: &str = r#"
    git for-each-ref --format='%(refname) %(upstream) %(upstream:track)' refs/heads | grep '\[ahead' |
    while read branch upstream rest; do
        for file in $(git log --format= --name-only $branch --not --remotes); do
            git cat-file -e $upstream:$file 2>/dev/null || echo ahead
        done
    done
    test -z "$(git rev-list --branches --not --remotes)" || echo commits
    test -z "$(git stash list)" || echo stash
    for tree in $(git worktree list --porcelain | sed -n 's/^worktree //p'); do
        test -z "$(git -C $tree status --porcelain)" || echo files
    done"#;

fn step(rng: &mut Rng, number: usize) -> String {
    let commit =
        |name: &str| format!("echo 1 > {name}{number}; git add -A; git commit -m {name}{number}");
    let first = commit("a");
    let second = commit("b");
    let third = commit("c");
    let topic = format!("t{number}");
    let publish = "git push origin main";
    let start = match rng.u8(..3) {
        0 => format!("git switch -c {topic} --track origin/main; {first}; {second}"),
        1 => format!("git switch -c {topic} --no-track main; {first}"),
        _ => format!(
            "git switch -c {topic} main; {first}; git push -u origin {topic}; git push origin :{topic}"
        ),
    };
    match rng.u8(..14) {
        0 | 1 => format!(
            "git switch main; {first}; {publish}; git switch release; git cherry-pick -x main"
        ),
        2 => format!(
            "git switch release; {first}; git push; git switch main; git cherry-pick -x release"
        ),
        3 | 4 => format!(
            "{start}; git switch main; git merge --squash {topic}; git commit -m squash; {publish}"
        ),
        5 => format!("{start}; git switch main; {third}; git cherry-pick main..{topic}; {publish}"),
        6 => format!("{start}; git switch main; {third}; {publish}; git rebase main {topic}"),
        7 => format!("echo {number} > sub/f; git stash"),
        8 => format!("git worktree add $top/../w{number}; cd $top/../w{number}; {first}"),
        9 => format!("git worktree add $top/../w{number}; touch $top/../w{number}/new"),
        10 => format!("touch new{number}"),
        _ => "git push origin main release; git stash clear".to_owned(),
    }
}

/// Leaves no work behind, so that the next steps alone decide the verdict.
const TIDY_UP: &str = "
    rm -rf $top/../w[0-9]*; git worktree prune; git clean -fd; git stash clear
    git switch main; git push origin main release
    git branch -D $(git for-each-ref --format='%(refname:short)' 'refs/heads/[tw]*')";

/// The `repository` object, wherever the document has it. A finished row is left out of `dirty`.
fn repository_in(document: &Value) -> Option<&Value> {
    let holders = ["entries", "enclosing_repositories"].into_iter();
    let holders = holders.flat_map(|field| document[field].as_array().into_iter().flatten());
    let mut objects = holders.filter_map(|holder| holder.get("repository"));
    let first = objects.next();
    assert_eq!(objects.next(), None, "it is described twice");
    first.filter(|object| object["unfinished"] != false)
}

/// None of these may change a verdict.
const FILTERS: [&str; 7] = [
    "--staged",
    "--unstaged",
    "--untracked",
    "--since 0s",
    "--top 0",
    "--no-noise",
    "--staged --top 1",
];

/// Each keeps git from seeing some files, and comes with the command that repairs it.
const DAMAGE: [(&str, &str); 4] = [
    ("git config core.bare true", "git config core.bare false"),
    (
        "git worktree add -q $top/../lost; touch $top/../lost/new; rm .git/worktrees/lost/HEAD",
        "rm -rf $top/../lost .git/worktrees/lost; git branch -qD lost",
    ),
    (
        "mv .git/index $top/../index; echo broken > .git/index",
        "mv $top/../index .git/index",
    ),
    (
        "mv .git $top/../away; ln -s gone .git",
        "rm .git; mv $top/../away .git",
    ),
];

fn asking(sandbox: &Sandbox, dir: &str, args: &str) -> Command {
    let mut command = sandbox.wodilist(&format!("dirty --repos {args}"));
    command.current_dir(sandbox.path(dir));
    command
}

/// Fails unless every way gives the same verdict under a random filter, and names the clone if that
/// `is_unfinished`.
fn ask_with_filters(sandbox: &Sandbox, is_unfinished: bool, rng: &mut Rng, context: &str) {
    for (dir, operands) in WAYS {
        let args = format!("{} {operands}", FILTERS[rng.usize(..FILTERS.len())]);
        let context = format!("in {dir:?} with {args:?}, {context}");

        let screen = asking(sandbox, dir, &args).on_terminal(120, 40).lines();
        let has = |words| screen.iter().any(|line| line.contains(words));
        let is_named = has("r/") || has("this repository: ");
        assert_eq!(
            [has("1 repository, 1 unfinished"), is_named],
            [is_unfinished; 2],
            "{screen:#?} {context}"
        );

        let piped = asking(sandbox, dir, &format!("--raw {args}")).run();
        let is_named = !piped.stdout.is_empty() || piped.stderr.contains("unfinished: ");
        assert_eq!((piped.code, is_named), (0, is_unfinished), "{context}");

        let document = asking(sandbox, dir, &format!("--json {args}")).run().text();
        let is_called_finished = document.contains(r#""unfinished":false"#);
        assert!(!(is_unfinished && is_called_finished), "{context}");
    }
}

/// Fails if any way gives an all-clear while the clone has some random damage.
fn ask_while_damaged(sandbox: &Sandbox, rng: &mut Rng, context: &str) {
    let (damage, repair) = DAMAGE[rng.usize(..DAMAGE.len())];
    sandbox.sh(&format!("top=$PWD; cd {CLONE}; {damage}"));
    for (dir, operands) in WAYS {
        let args = format!("{} {operands}", FILTERS[rng.usize(..FILTERS.len())]);
        let context = format!("in {dir:?} with {args:?}, after {damage}, {context}");
        let screen = asking(sandbox, dir, &args).on_terminal(120, 40).lines();
        assert!(!screen.concat().contains("nothing unfinished"), "{context}");
        let piped = asking(sandbox, dir, &format!("--json {args}")).run();
        assert_eq!(piped.code, 2, "{context}");
        assert!(!piped.text().contains(r#""unfinished":false"#), "{context}");
    }
    sandbox.sh(&format!("top=$PWD; cd {CLONE}; {repair}"));
}

/// Whether the clone is unfinished. Fails unless all ways agree.
fn ask_in_every_way(sandbox: &Sandbox, context: &str) -> bool {
    let by_folder = sandbox.json("dirty --repos code/team");
    let expected = repository_in(&by_folder);
    let verdict = match expected {
        Some(_) => "1 repository, 1 unfinished (as of the last fetch)",
        None => "1 repository, nothing unfinished (as of the last fetch)",
    };
    for (dir, operands) in WAYS {
        let context = format!("in {dir:?} with {operands:?}, {context}");
        let command = |format: &str| asking(sandbox, dir, &format!("{format} {operands}"));

        let screen = command("").on_terminal(120, 40).lines();
        let verdicts: Vec<_> = screen
            .iter()
            .filter(|line| line.contains("last fetch"))
            .collect();
        assert_eq!(verdicts, [verdict], "{context}");

        let piped = command("--raw").run();
        let says_unfinished = !piped.stdout.is_empty() || piped.stderr.contains("unfinished: ");
        assert_eq!(
            (piped.code, says_unfinished),
            (0, expected.is_some()),
            "{context}"
        );

        let document = serde_json::from_slice(&command("--json").run().stdout).unwrap();
        assert_eq!(repository_in(&document), expected, "{context}");
    }
    expected.is_some()
}

#[test]
fn all_ways_of_asking_agree_with_each_other_and_with_git() {
    let mut only_ahead = 0;
    let mut finished_by_proof = 0;
    for seed in 0..(rounds() / 125).max(8) {
        let mut rng = Rng::with_seed(seed);
        let mut rng_of_askings = Rng::with_seed(seed);
        let sandbox = Sandbox::with(START);
        let mut history = String::new();
        for round in 0..4 {
            let mut steps = vec![TIDY_UP.to_owned()];
            for index in 0..rng.usize(1..=2) {
                steps.push(step(&mut rng, round * 10 + index));
            }
            for step in &steps {
                // A step may fail, as when there is nothing to delete.
                sandbox.sh(&format!(
                    "top=$PWD; cd {CLONE}; set +e; ({step}) >/dev/null 2>&1; true"
                ));
            }
            history += &format!("{}\n", steps.join("\n"));

            let context = format!("seed {seed}:\n{history}");
            let found = sandbox.sh(&format!("cd {CLONE}; {ORACLE}"));
            let has = |word| found.contains(word);
            let is_unfinished = !sandbox.names("dirty --repos code/team").is_empty();
            if has("ahead") || has("stash") || has("files") {
                assert!(is_unfinished, "git finds {found:?} with {context}");
            } else if !has("commits") {
                assert!(!is_unfinished, "git finds nothing with {context}");
            }
            assert_eq!(ask_in_every_way(&sandbox, &context), is_unfinished);
            ask_with_filters(&sandbox, is_unfinished, &mut rng_of_askings, &context);
            ask_while_damaged(&sandbox, &mut rng_of_askings, &context);
            only_ahead += usize::from(has("ahead") && !has("stash") && !has("files"));
            finished_by_proof += usize::from(has("commits") && !is_unfinished);
        }
    }
    assert!(only_ahead > 0 && finished_by_proof > 0);
}
