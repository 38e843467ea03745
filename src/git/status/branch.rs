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

    /// How far it is behind, if it is known to be.
    pub fn behind(&self) -> Option<u64> {
        let (_, behind) = self.distance()?;
        if behind > 0 { Some(behind) } else { None }
    }

    /// Like `head`, but during a rebase this is the branch that is being rebased.
    pub fn working_head(&self) -> Head {
        match &self.rebased {
            Some(branch) => Head::Branch(branch.clone()),
            None => self.head.clone(),
        }
    }

    /// Whether the branch could be pushed, but git knows of no upstream for it.
    pub fn lacks_upstream(&self) -> bool {
        matches!(self.head, Head::Branch(_)) && self.could_be_pushed() && self.upstream.is_none()
    }

    pub fn has_lost_upstream(&self) -> bool {
        self.could_be_pushed() && self.divergence() == Some(Divergence::Gone)
    }

    fn could_be_pushed(&self) -> bool {
        self.has_remote && !self.has_no_commits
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
