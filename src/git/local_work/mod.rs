//! `--repos`: the work in a repository that is on this disk only, beside its uncommitted changes.

mod unpushed;
mod worktrees;

use std::path::Path;

pub use unpushed::{Commits, Unpushed};
use worktrees::{OtherWorktrees, Worktrees};

use super::process::Git;
use super::refs::{LOCAL, REMOTE, Refs};
use super::repository::config::Tracking;
use super::repository::head::Head;
use super::status::{Branch, Status};
use super::unavailable::Unavailable;

const STASH: &str = "refs/stash";

#[derive(Debug)]
pub struct LocalWork {
    pub unpushed: Unpushed,
    /// 0 in a worktree whose repository is counted in another row.
    pub stashes: usize,
    pub worktrees: Result<OtherWorktrees, Unavailable>,
    /// Where `HEAD` is detached at a tag.
    pub tag: Option<Vec<u8>>,
    pub is_bare: bool,
    pub is_off_trunk: bool,
    /// The branch has an upstream that this clone never fetches, as after `clone --depth 1`.
    pub is_upstream_unfetched: bool,
}

impl LocalWork {
    /// What git warns of in a worktree is added to `status`.
    pub fn of(git: &Git, status: &mut Status) -> Self {
        let worktrees = Worktrees::of(git, &status.branch);
        let refs = Refs::read(git, &[LOCAL, REMOTE, STASH]);
        let unpushed = Unpushed::count(git, &status.branch, &refs, &worktrees);
        let head = status.branch.working_head();
        let trunk = refs.as_ref().ok().and_then(Refs::trunk);
        let stashes = match &refs {
            _ if !worktrees.counts_shared_work => 0,
            Ok(refs) if git.is_bare() && refs.commit(STASH.as_bytes()).is_some() => {
                stashes_without_status(git)
            }
            _ => status.branch.stashes,
        };
        Self {
            unpushed,
            stashes,
            worktrees: worktrees.check_others(git, status),
            tag: head.short_commit().and_then(|_| tag_at_head(git)),
            is_bare: git.is_bare(),
            is_off_trunk: !git.is_bare()
                && trunk.is_some_and(|it| head != Head::Branch(it.branch.to_vec())),
            is_upstream_unfetched: matches!(&head, Head::Branch(name) if git.config.tracking(name) == Tracking::Unfetched),
        }
    }

    pub fn is_unfinished(&self, branch: &Branch) -> bool {
        self.unpushed.commits().is_some_and(|it| it.total() > 0)
            || branch.has_lost_upstream()
            || branch.operation.is_some()
            || self.stashes > 0
            || self.worktrees.as_ref().is_ok_and(|it| it.changed > 0)
    }

    /// Why one of the counts is not known.
    pub fn failure(&self) -> Option<&Unavailable> {
        match &self.unpushed {
            Unpushed::Unknown(failure) => Some(failure),
            _ => self.worktrees.as_ref().err(),
        }
    }
}

/// There is a stash, so a failure to count still means one.
fn stashes_without_status(git: &Git) -> usize {
    let log = git.run(Path::new(""), ["rev-list", "--walk-reflogs", STASH, "--"]);
    log.map_or(0, |log| log.lines().count()).max(1)
}

/// Of several, the highest version.
fn tag_at_head(git: &Git) -> Option<Vec<u8>> {
    let command = [
        "for-each-ref",
        "--points-at=HEAD",
        "--sort=-version:refname",
        "--format=%(refname:strip=2)",
        "refs/tags",
    ];
    let output = git.run(Path::new(""), command).ok()?.checked().ok()?;
    output.lines().next().map(<[u8]>::to_vec)
}
