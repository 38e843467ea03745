//! Random things are done to a clone. `--repos` must agree with what plain git says of it.

use fastrand::Rng;

use crate::support::{Sandbox, rounds};

/// Prints the unpushed commits, the stashes, and whether anything else is unfinished.
const ORACLE: &str = r#"
    cd r; tips=--branches
    other=0
    for tree in $(git worktree list --porcelain | sed -n 's/^worktree //p'); do
        test -z "$(git -C $tree status --porcelain)" || other=1
        tips="$tips $(git -C $tree rev-parse HEAD)"
    done
    echo $(git rev-list --count $tips --not --remotes) $(git stash list | wc -l) $other"#;

fn step(rng: &mut Rng, number: usize) -> String {
    let branch = ["main", "a", "b", "c/d"][rng.usize(..4)];
    // `row` is listed beside the clone, and `away` is not.
    let trees = ["r", "r", "r", "row", "../away"];
    let tree = trees[rng.usize(..5)];
    let new_tree = trees[rng.usize(3..5)];
    let action = match rng.u8(..17) {
        0..4 => format!("echo {number} > f; git commit -am {number}"),
        4 => format!("git switch -c {branch}"),
        5 => format!("git switch -c {branch} --track main"),
        6 => format!("git switch {branch}"),
        7 => "git push origin HEAD".to_owned(),
        8 => "git push -u origin HEAD".to_owned(),
        9 => format!("git push origin HEAD:refs/heads/other{number}"),
        10 => format!("git push origin :{branch}"),
        11 => "git switch --detach".to_owned(),
        12 => format!("echo {number} > f; git stash"),
        13 => format!(
            "git worktree add $top/{new_tree} {}",
            ["", "--detach"][rng.usize(..2)]
        ),
        14 => "git reset --hard HEAD^".to_owned(),
        15 => "git pack-refs --all; git stash clear".to_owned(),
        _ => format!("echo {number} > f"),
    };
    format!("(cd {tree} && {{ {action}; }}) >/dev/null 2>&1 || true")
}

#[test]
fn the_counts_agree_with_plain_git() {
    let mut verdicts = Vec::new();
    for seed in 0..rounds() / 50 {
        let mut rng = Rng::with_seed(seed);
        let sandbox = Sandbox::with(
            "git init -q --bare ../origin; git clone -q ../origin r; cd r; echo 0 > f; git add f; git commit -qm 0; git push -qu origin main",
        );
        let mut history = String::new();
        for round in 0..5 {
            let steps = (1..5)
                .map(|nth| step(&mut rng, round * 10 + nth))
                .collect::<Vec<_>>()
                .join("\n");
            sandbox.sh(&format!("top=$PWD; {steps}"));
            history += &(steps + "\n");

            let listing = sandbox.json("--repos");
            let rows = || {
                listing["entries"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|entry| &entry["repository"])
            };
            let sum = |field| rows().map(|row| row[field].as_u64().unwrap()).sum::<u64>();
            let is_unfinished = !sandbox.list("dirty --repos").is_empty();

            let expected: Vec<_> = sandbox
                .sh(ORACLE)
                .split_whitespace()
                .map(|count| count.parse::<u64>().unwrap())
                .collect();
            assert_eq!(
                (sum("unpushed"), sum("stashes"), is_unfinished),
                (expected[0], expected[1], expected != [0; 3]),
                "seed {seed}:\n{history}"
            );
            verdicts.push(is_unfinished);
        }
    }
    assert!(verdicts.contains(&true) && verdicts.contains(&false));
}
