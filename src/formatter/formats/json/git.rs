//! The objects that describe repositories.

use std::borrow::Cow;

use serde::Serialize;

use crate::git::{Answer, Branch, Divergence, Head, Unavailable};
use crate::listing::{self, Section};
use crate::options::Style;

const OK: &str = "ok";

#[derive(Serialize)]
pub struct Git<'a> {
    state: &'static str,
    restricted: bool,
    #[serde(flatten)]
    position: Option<Position<'a>>,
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
}

impl<'a> Git<'a> {
    pub fn of(sections: &[Section<'a>], style: &Style) -> Self {
        let answers = || {
            sections
                .iter()
                .flat_map(|section| section.git.iter().map(|it| it.repository()))
        };
        let failure = answers().filter_map(Result::err).max();
        let state = match failure {
            None | Some(Unavailable::NoRepository) if answers().any(|it| it.is_ok()) => OK,
            _ => failure.unwrap_or(&Unavailable::NoRepository).state(),
        };
        let nested = sections
            .iter()
            .flat_map(|section| section.repositories.values());
        let mut states = answers().chain(nested.map(|it| it.repository())).flatten();
        let repository = listing::sole_repository(sections).filter(|_| style.branch);
        Self {
            state,
            restricted: states.any(|it| !it.restrictions.is_empty()),
            position: repository.map(|summary| Position::of(&summary.branch)),
        }
    }
}

impl<'a> Position<'a> {
    fn of(branch: &'a Branch) -> Self {
        let (ahead, behind) = branch.distance().unzip();
        Self {
            upstream: branch
                .upstream
                .as_ref()
                .map(|it| String::from_utf8_lossy(&it.name)),
            upstream_gone: branch.divergence() == Some(Divergence::Gone),
            ahead,
            behind,
            detached_at: branch.head.short_commit(),
            operation: branch.operation.map(|operation| operation.name()),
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
    stashes: Option<usize>,
    operation: Option<&'static str>,
    unfinished: Option<bool>,
}

impl<'a> Repository<'a> {
    pub fn of(answer: &'a Answer) -> Self {
        let branch = match answer.repository() {
            Ok(summary) => &summary.branch,
            Err(unavailable) => {
                return Self {
                    state: unavailable.state(),
                    ..Self::default()
                };
            }
        };
        let Position {
            upstream,
            ahead,
            behind,
            operation,
            ..
        } = Position::of(branch);
        Self {
            state: OK,
            branch: branch_name(&branch.working_head()).map(Cow::into_owned),
            upstream,
            ahead,
            behind,
            stashes: Some(branch.stashes),
            operation,
            unfinished: Some(answer.is_unfinished()),
        }
    }
}

pub fn branch_name(head: &Head) -> Option<Cow<'_, str>> {
    match head {
        Head::Branch(name) => Some(String::from_utf8_lossy(name)),
        Head::Detached(_) => None,
    }
}
