//! A branch is merged in a random way, or only nearly, and may go on afterwards. `--repos` must
//! never call it finished while it holds a change that the trunk did not take.

use fastrand::Rng;

use crate::support::{Sandbox, rounds};

/// The branch `t` of the clone is at work on `a` to `d`, and the team on `a`, `b` and `team`.
const START: &str = r#"
    commit() { git add -A; git commit -qm "$((count += 1))"; }
    line() { awk -v n=$2 -v text="$3" '$0 != n { print } $0 == n && text { print text }' $1 > ~/f; cat ~/f > $1; }
    git init -q r; cd r; git remote add origin ../nowhere; git config core.fileMode true
    for name in a b c d team; do seq 60 > $name; done; commit; git switch -qc t"#;

const LOSE_UPSTREAM: &str =
    "git config branch.t.remote origin; git config branch.t.merge refs/heads/t";

/// Ways to merge, of which the last three are not quite that.
const MERGES: [&str; 7] = [
    "git merge --squash t",
    "git merge --squash t",
    "git cherry-pick main..t",
    "git merge --no-edit t",
    "git merge --squash t; git reset -- $(git diff --cached --name-only --no-renames | head -1)",
    "git merge --squash t; touch more; git add more",
    "true",
];

/// Prints the paths in which a merge of the branch, as it is now, differs from what the trunk took.
const NOT_TAKEN: &str = "git switch -q --detach $before; git merge -q --squash t > /dev/null; \
                         git diff --cached --name-only $after; git reset -q --hard; git switch -q -";

struct Steps {
    rng: Rng,
    /// Lines that are two apart merge without a conflict.
    lines: Vec<usize>,
    /// These can be removed or renamed, since the team leaves them alone.
    spare_files: Vec<String>,
}

impl Steps {
    fn edit(&mut self, files: &[&str]) -> String {
        let file = self.rng.choice(files).unwrap();
        let line = self.lines.pop().unwrap();
        let text = match self.rng.u8(..3) {
            0 => String::new(),
            1 => format!("new{line}"),
            _ => format!("new{line}\\nmore{line}"),
        };
        format!("line {file} {line} '{text}'; commit")
    }

    fn team(&mut self) -> String {
        self.edit(&["a", "b", "team"])
    }

    fn own(&mut self, may_revert: bool) -> String {
        let new = format!("new{}", self.rng.u32(..));
        self.rng.shuffle(&mut self.spare_files);
        match self.rng.u8(..8) {
            0 | 1 if may_revert => "git revert -n HEAD; commit".to_owned(),
            2 if !self.spare_files.is_empty() => {
                format!("rm {}; commit", self.spare_files.remove(0))
            }
            3 if !self.spare_files.is_empty() => {
                let old = std::mem::replace(&mut self.spare_files[0], new.clone());
                format!("mv {old} {new}; commit")
            }
            4 => {
                let file = self.rng.choice(["a", "b"]).unwrap();
                format!("if [ -x {file} ]; then chmod -x {file}; else chmod +x {file}; fi; commit")
            }
            5 => {
                self.spare_files.push(new.clone());
                format!("echo {new} > {new}; commit")
            }
            _ => self.edit(&["a", "b"]),
        }
    }

    /// A revert comes last, so that no step meets a file that is gone.
    fn several(&mut self, count: usize, has_commits: bool) -> Vec<String> {
        let may_revert = |step| step + 1 == count && (has_commits || step > 0);
        (0..count).map(|nth| self.own(may_revert(nth))).collect()
    }
}

#[test]
fn no_random_history_loses_work_or_keeps_a_merged_branch() {
    let mut verdicts = Vec::new();
    for seed in 0..(rounds() / 50).max(20) {
        let mut rng = Rng::with_seed(seed);
        let mut lines: Vec<_> = (1..60).step_by(2).collect();
        rng.shuffle(&mut lines);
        let mut steps = Steps {
            rng: rng.fork(),
            lines,
            spare_files: vec!["c".to_owned(), "d".to_owned()],
        };
        let work = steps.several(rng.usize(1..=3), false);
        let mut later = Vec::new();
        if rng.bool() && !work.concat().contains("revert") {
            later = steps.several(rng.usize(1..=2), true);
        }
        let script = [
            work.join("\n"),
            "git switch -q main".to_owned(),
            steps.team(),
            "before=$(git rev-parse HEAD)".to_owned(),
            rng.choice(MERGES).unwrap().to_owned(),
            "git diff --cached --quiet || git commit -qm merged".to_owned(),
            "after=$(git rev-parse HEAD); git reset --hard; git clean -f".to_owned(),
            steps.team(),
            format!(
                "git update-ref refs/remotes/origin/{} main; git switch -q t",
                rng.choice(["main", "master", "develop"]).unwrap()
            ),
            ["true", LOSE_UPSTREAM][rng.usize(..2)].to_owned(),
            later.join("\n"),
            ["true", "git switch -q main"][rng.usize(..2)].to_owned(),
        ]
        .join("\n");

        let sandbox = Sandbox::new();
        let not_taken = sandbox.sh(&format!(
            "{START}\n{{ {script}\n}} > /dev/null; {NOT_TAKEN}"
        ));
        let has_row = sandbox.names("dirty --repos") == "r";
        if !not_taken.is_empty() {
            assert!(has_row, "work is lost with seed {seed}:\n{script}");
        } else if later.is_empty() && !may_cancel(&work) {
            assert!(!has_row, "a row is kept with seed {seed}:\n{script}");
        }
        verdicts.push(has_row);
    }
    assert!(verdicts.contains(&true) && verdicts.contains(&false));
}

/// Whether a step may undo an earlier one. That can keep the row of a branch that is merged.
fn may_cancel(steps: &[String]) -> bool {
    let steps = steps.join("\n");
    let undoes = ["revert", "rm new", "mv new"]
        .iter()
        .any(|step| steps.contains(step));
    undoes || steps.matches("chmod +x").count() > 1
}
