//! The objects that describe repositories.

use std::borrow::Cow;

use serde::Serialize;

use super::exact_path::ExactPath;
use crate::git::{Answer, Branch, Divergence, Head, NotCompared, Unavailable, committed_files};
use crate::listing::{self, EnclosingRepository, Section};
use crate::options::Options;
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
        let answers = || sections.iter().flat_map(|it| &it.git);
        let has_answer = answers().any(|it| it.repository().is_ok());
        let state = match answers().filter_map(|it| it.repository().err()).max() {
            None | Some(Unavailable::NoRepository) if has_answer => OK,
            failure => failure.unwrap_or(&Unavailable::NoRepository).state(),
        };
        let all = sections.iter().flat_map(Section::answers);
        let mut states = all.flat_map(Answer::repository);
        let repository = listing::sole_repository(sections).filter(|_| options.git.branch.is_on());
        Self {
            state,
            restricted: states.any(|it| !it.restrictions.is_empty()),
            base: options.git.base.as_ref().map(|_| Base::of(sections, state)),
            position: repository.map(|summary| Position::of(&summary.branch)),
        }
    }
}

impl<'a> Base<'a> {
    fn of(sections: &[Section<'a>], git_state: &'static str) -> Self {
        let states = || sections.iter().flat_map(Section::states);
        let bases = || states().filter_map(|it| it.base.as_ref());
        let mut names = bases().flatten();
        let first = names.next();
        let state = match bases().filter_map(|it| it.as_ref().err()).max() {
            _ if git_state != OK => git_state,
            Some(failure) => NotCompared::state(failure),
            None if first.is_some() => OK,
            None => Unavailable::NoRepository.state(),
        };
        let name = first.filter(|&first| state == OK && names.all(|it| it == first));
        let answers = sections.iter().flat_map(|it| it.git.iter().copied());
        Self {
            state,
            name: name.map(String::as_str),
            files: (state == OK).then(|| committed_files(answers)),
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
    pub fn of(answer: &'a Answer) -> Self {
        let Some((branch, work)) = answer.local_work() else {
            return Self {
                state: answer.failure().map_or(OK, Unavailable::state),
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
            unpushed: work.unpushed.total(),
            stashes: Some(work.stashes),
            changed_worktrees: work.worktrees.as_ref().map_or(0, |it| it.changed),
            operation: branch.operation.map(|it| it.name()),
            unfinished: match answer.is_unfinished() {
                false if answer.is_in_doubt() => None,
                known => Some(known),
            },
        }
    }
}

/// A repository that `--repos` checked, and that is no entry.
#[derive(Serialize)]
pub struct Enclosing<'a> {
    #[serde(flatten)]
    root: ExactPath,
    repository: Repository<'a>,
}

impl<'a> Enclosing<'a> {
    pub fn of(enclosing: EnclosingRepository<'a>) -> Self {
        Self {
            root: ExactPath::new(path::bytes(enclosing.canonical_root).to_vec()),
            repository: Repository::of(enclosing.answer),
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
    Some(String::from_utf8_lossy(&branch.upstream.as_ref()?.name))
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}
