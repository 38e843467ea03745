//! The objects that describe repositories.

use std::borrow::Cow;

use serde::Serialize;

use super::exact_path::ExactPath;
use crate::git::{Answer, Branch, Divergence, Head, NotCompared, Unavailable, committed_files};
use crate::listing::{self, Section};
use crate::options::Options;
use crate::repos::{Checked, Doubt, EnclosingRepository, Gap, Outcome, Reason, Unchecked};
use crate::system::path;

const OK: &str = "ok";

#[derive(Serialize)]
pub struct Git<'a> {
    state: &'static str,
    restricted: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    base: Option<Base<'a>>,
    #[serde(flatten)]
    position: Option<Position<'a>>,
}

/// What `--base` adds. Unless the state is ok, the rest is null.
#[derive(Serialize)]
struct Base<'a> {
    state: &'static str,
    #[serde(rename = "ref")]
    name: Option<&'a str>,
    files: Option<u32>,
}

/// What `--branch` adds.
#[derive(Serialize)]
struct Position<'a> {
    upstream: Option<Cow<'a, str>>,
    upstream_gone: bool,
    ahead: Option<u64>,
    behind: Option<u64>,
    detached_at: Option<&'a str>,
    operation: Option<&'static str>,
    #[serde(skip_serializing_if = "is_zero")]
    stashes: usize,
}

impl<'a> Git<'a> {
    pub fn of(sections: &[Section<'a>], options: &Options) -> Self {
        let state = git_state(sections);
        let restricted = sections
            .iter()
            .flat_map(Section::answers)
            .flat_map(Answer::repository)
            .any(|repository| !repository.restrictions.is_empty());
        let base = if options.git.base.is_some() {
            Some(Base::of(sections, state))
        } else {
            None
        };
        let position = if options.git.branch.is_on() {
            listing::sole_repository(sections).map(|repository| Position::of(&repository.branch))
        } else {
            None
        };
        Self {
            state,
            restricted,
            base,
            position,
        }
    }
}

/// The worst failure among the operands. One that lies outside git is no failure, as long as git
/// answered for another.
fn git_state(sections: &[Section]) -> &'static str {
    let answers = || sections.iter().flat_map(|section| &section.git);
    let has_answer = answers().any(|answer| answer.repository().is_ok());
    let worst_failure = answers()
        .filter_map(|answer| answer.repository().err())
        .max();
    match worst_failure {
        None | Some(Unavailable::NoRepository) if has_answer => OK,
        None => Unavailable::NoRepository.state(),
        Some(failure) => failure.state(),
    }
}

impl<'a> Base<'a> {
    fn of(sections: &[Section<'a>], git_state: &'static str) -> Self {
        if git_state != OK {
            return Self::failed(git_state);
        }
        let bases = || {
            sections
                .iter()
                .flat_map(Section::states)
                .filter_map(|repository| repository.base.as_ref())
        };
        if let Some(failure) = bases().filter_map(|base| base.as_ref().err()).max() {
            return Self::failed(NotCompared::state(failure));
        }
        let mut names = bases().flatten();
        let Some(first) = names.next() else {
            return Self::failed(Unavailable::NoRepository.state());
        };
        let is_same_everywhere = names.all(|name| name == first);
        let answers = sections
            .iter()
            .flat_map(|section| section.git.iter().copied());
        Self {
            state: OK,
            name: is_same_everywhere.then_some(first.as_str()),
            files: Some(committed_files(answers)),
        }
    }

    fn failed(state: &'static str) -> Self {
        Self {
            state,
            name: None,
            files: None,
        }
    }
}

impl<'a> Position<'a> {
    fn of(branch: &'a Branch) -> Self {
        let (ahead, behind) = branch.distance().unzip();
        Self {
            upstream: upstream_name(branch),
            upstream_gone: branch.divergence() == Some(Divergence::Gone),
            ahead,
            behind,
            detached_at: branch.head.short_commit(),
            operation: branch.operation.map(|operation| operation.name()),
            stashes: branch.stashes,
        }
    }
}

/// What `--repos` adds. Without an answer everything but the state is null.
#[derive(Default, Serialize)]
pub struct Repository<'a> {
    state: &'static str,
    branch: Option<String>,
    upstream: Option<Cow<'a, str>>,
    ahead: Option<u64>,
    behind: Option<u64>,
    unpushed: Option<usize>,
    stashes: Option<usize>,
    #[serde(skip_serializing_if = "is_zero")]
    changed_worktrees: usize,
    operation: Option<&'static str>,
    unfinished: Option<bool>,
}

impl<'a> Repository<'a> {
    #[deny(clippy::wildcard_enum_match_arm)]
    pub fn of(checked: &Checked<'a>) -> Self {
        let verdict = &checked.verdict;
        let mut object = Self::without_findings(checked.answer);
        for reason in &verdict.reasons {
            match reason {
                // The entry's own fields tell of these.
                Reason::Uncommitted(_) => {}
                Reason::InProgress(operation) => object.operation = Some(operation.name()),
                Reason::Commits(_, shares) => {
                    let commits: usize = shares.iter().map(|share| share.commits).sum();
                    *object.unpushed.get_or_insert(0) += commits;
                }
                Reason::NoRemote => object.unpushed = None,
                Reason::Stashes(count) => object.stashes = Some(*count),
                Reason::ChangedWorktrees(count) => object.changed_worktrees = *count,
            }
        }
        for doubt in &verdict.doubts {
            match doubt {
                Doubt::Failed(Gap::Everything, failure) => object.state = failure.state(),
                Doubt::Failed(Gap::Commits, _) | Doubt::Unchecked(Unchecked::Commits) => {
                    object.unpushed = None;
                }
                // These have no field of their own, and keep `unfinished` from being false.
                Doubt::Failed(Gap::Worktrees, _)
                | Doubt::UnseenFiles
                | Doubt::Unchecked(Unchecked::JjChanges) => {}
            }
        }
        object.unfinished = match verdict.outcome() {
            Outcome::Unfinished => Some(true),
            Outcome::Finished => Some(false),
            Outcome::Unknown => None,
        };
        object
    }

    /// Where the repository stands, with nothing unfinished counted yet.
    fn without_findings(answer: &'a Answer) -> Self {
        let Some((branch, _)) = answer.local_work() else {
            return Self {
                state: OK,
                ..Self::default()
            };
        };
        let (ahead, behind) = branch.distance().unzip();
        Self {
            state: OK,
            branch: branch_name(&branch.working_head()).map(Cow::into_owned),
            upstream: upstream_name(branch),
            ahead,
            behind,
            unpushed: branch.has_remote.then_some(0),
            stashes: Some(0),
            ..Self::default()
        }
    }
}

/// A repository that `--repos` checked, and that is not among the entries.
#[derive(Serialize)]
pub struct Enclosing<'a> {
    #[serde(flatten)]
    root: ExactPath,
    repository: Repository<'a>,
}

impl<'a> Enclosing<'a> {
    pub fn of(enclosing: &EnclosingRepository<'a>) -> Self {
        Self {
            root: ExactPath::new(path::bytes(enclosing.canonical_root).to_vec()),
            repository: Repository::of(&enclosing.checked),
        }
    }
}

pub fn branch_name(head: &Head) -> Option<Cow<'_, str>> {
    match head {
        Head::Branch(name) => Some(String::from_utf8_lossy(name)),
        Head::Detached(_) => None,
    }
}

fn upstream_name(branch: &Branch) -> Option<Cow<'_, str>> {
    let upstream = branch.upstream.as_ref()?;
    Some(String::from_utf8_lossy(&upstream.name))
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}
