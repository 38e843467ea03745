//! Answers made from text, for the tests of what shows them.

use std::path::PathBuf;
use std::sync::Arc;

use super::record::{Record, Records};
use super::scope::Scope;
use super::status::Changes;
use super::{Answer, Branch, Counts, Head, Operation, RepositoryState, Unavailable};

/// A repository on `main`. Changes are lines of `git status --porcelain`, with paths from the root.
#[derive(Default)]
pub struct Porcelain<'a> {
    pub status: &'a str,
    /// The name of the base, and what the branch has committed since.
    pub since_base: Option<(&'a str, &'a str)>,
    pub operation: Option<Operation>,
    /// The submodules that are checked out and were not looked into.
    pub submodules: &'a [&'a str],
}

impl Porcelain<'_> {
    /// The answer about the entries of `dir`. The root is the empty path.
    pub fn about(&self, dir: &str) -> Answer {
        let scope = Scope::Contents(dir.into());
        let uncommitted = records(self.status);
        let committed = records(self.since_base.map_or("", |(_, changes)| changes));
        let state = RepositoryState {
            root: "project".into(),
            branch: Branch {
                head: Head::Branch(b"main".into()),
                operation: self.operation,
                ..Branch::default()
            },
            restrictions: Vec::new(),
            warnings: Vec::new(),
            local_work: None,
            commit_times: None,
            base: self.since_base.map(|(name, _)| Ok(name.to_owned())),
        };
        Answer {
            repository: Ok(Arc::new(state)),
            uncommitted: Changes::of(&uncommitted, &scope, false),
            committed: Changes::of(&committed, &scope, false),
            in_any_stage: Counts::of(&uncommitted),
            is_untracked_as_a_whole: uncommitted
                .at(dir.as_bytes())
                .is_some_and(Record::is_untracked),
            submodules: self.submodules.iter().map(PathBuf::from).collect(),
            path: scope.path(),
            ..no_answer(Unavailable::Off)
        }
    }
}

pub fn no_answer(reason: Unavailable) -> Answer {
    Answer::without_git(reason)
}

fn records(lines: &str) -> Records {
    let record = |line: &str| match line.as_bytes() {
        [index, work_tree, b' ', path @ ..] => Record::new([*index, *work_tree], path).unwrap(),
        _ => panic!("not a line of a status: {line:?}"),
    };
    Records::new(lines.lines().map(record).collect())
}
