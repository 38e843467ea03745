//! Where a repository stands: its branch, its upstream and any operation in progress.

use crate::git::repository::head::Head;
use crate::git::repository::operation::Operation;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Branch {
    pub head: Head,
    pub has_no_commits: bool,
    pub upstream: Option<Upstream>,
    pub operation: Option<Operation>,
    /// The branch that a rebase in progress has left for the time being.
    pub rebased: Option<Vec<u8>>,
    pub has_remote: bool,
    /// Counted only for `--branch` and `--repos`.
    pub stashes: usize,
}

impl Branch {
    pub fn divergence(&self) -> Option<Divergence> {
        self.upstream.as_ref().map(|upstream| upstream.divergence)
    }

    /// How far it is ahead and behind, where that was counted.
    pub fn distance(&self) -> Option<(u64, u64)> {
        match self.divergence()? {
            Divergence::Counted { ahead, behind } => Some((ahead, behind)),
            _ => None,
        }
    }

    /// Where the user is working, which a rebase does not change.
    pub fn working_head(&self) -> Head {
        self.rebased
            .clone()
            .map_or_else(|| self.head.clone(), Head::Branch)
    }

    /// Whether it has commits and a remote, but nowhere to push the one to the other.
    pub fn is_unpublished(&self) -> bool {
        matches!(self.head, Head::Branch(_))
            && !self.has_no_commits
            && self.has_remote
            && matches!(self.divergence(), None | Some(Divergence::Gone))
    }

    /// Whether work waits anywhere but in the work tree.
    pub fn is_unfinished(&self) -> bool {
        self.distance().is_some_and(|(ahead, _)| ahead > 0)
            || self.is_unpublished()
            || self.stashes > 0
            || self.operation.is_some()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Upstream {
    pub name: Vec<u8>,
    pub divergence: Divergence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Divergence {
    Counted {
        ahead: u64,
        behind: u64,
    },
    /// The two differ, and git was asked not to count.
    Uncounted,
    Gone,
}
