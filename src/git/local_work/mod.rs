//! `--repos`: the work in a repository that is on this disk only, beside its uncommitted changes.

mod history;
mod merged;
mod modules;
mod patch;
mod unpushed;
mod worktrees;

use std::path::Path;

pub use unpushed::{Share, Standing, Unpushed};
use worktrees::{OtherWorktrees, Worktrees};

use super::process::Git;
use super::refs::{LOCAL, REMOTE, REPLACE, Refs, STASH};
use super::repository::config::Tracking;
use super::repository::head::Head;
use super::status::Status;
use super::trunk;
use super::unavailable::Unavailable;

/// The branches and the stash as they were before `git status` ran. The status and the refs that
/// are read after it describe one moment only if none of these has moved.
pub struct RefsBefore(Result<Refs, Unavailable>);

impl RefsBefore {
    pub fn read(git: &Git) -> Self {
        Self(Refs::read(git, &[LOCAL, STASH]))
    }
}

#[derive(Debug)]
pub struct LocalWork {
    pub unpushed: Unpushed,
    /// 0 in a worktree whose repository is counted in another row.
    pub stashes: usize,
    pub worktrees: Result<OtherWorktrees, Unavailable>,
    /// The tag at which `HEAD` is detached, if any.
    pub tag: Option<Vec<u8>>,
    pub is_bare: bool,
    pub is_off_trunk: bool,
    /// The branch has an upstream that this clone never fetches, as after `clone --depth 1`.
    pub is_upstream_unfetched: bool,
    pub has_jj: bool,
}

impl LocalWork {
    /// What git warns of in a worktree is added to `status`, as are the submodules that are left
    /// in the git directory.
    pub fn of(git: &Git, status: &mut Status, before: &RefsBefore) -> Self {
        let worktrees = Worktrees::of(git, &status.branch);
        let refs = Refs::read(git, &[LOCAL, REMOTE, REPLACE, STASH]);
        let refs = refs.and_then(Refs::with_all_local_work);
        let RefsBefore(before) = before;
        let has_moved = match (before, &refs) {
            (Ok(before), Ok(after)) => !before.has_same_local_work(after),
            _ => true,
        };
        let unpushed = Unpushed::count(git, &status.branch, &refs, &worktrees, has_moved);
        let head = status.branch.working_head();
        let has_stash = refs.as_ref().is_ok_and(|refs| refs.stash().is_some());
        let stashes = if !worktrees.counts_shared_work {
            0
        } else if has_stash && git.is_bare() {
            stashes_without_status(git)
        } else {
            // The stashes are counted in their reflog, but the newest one outlives that.
            status.branch.stashes.max(usize::from(has_stash))
        };
        modules::add_left_behind(git, &mut status.submodules);
        let other_worktrees = worktrees.check_others(git, status);
        let is_detached = head.short_commit().is_some();
        let tag = if is_detached { tag_at_head(git) } else { None };
        let is_upstream_unfetched = match &head {
            Head::Branch(name) => git.config.tracking(name) == Tracking::Unfetched,
            Head::Detached(_) => false,
        };
        Self {
            unpushed,
            stashes,
            worktrees: other_worktrees,
            tag,
            is_bare: git.is_bare(),
            is_off_trunk: refs.is_ok_and(|refs| is_off_trunk(git, &refs, &head)),
            has_jj: git.repository.root.join(".jj").is_dir(),
            is_upstream_unfetched,
        }
    }

    pub fn worktrees_not_found(&self) -> usize {
        self.worktrees.as_ref().map_or(0, |others| others.not_found)
    }
}

/// Whether the repository has a trunk, and something else is checked out.
fn is_off_trunk(git: &Git, refs: &Refs, head: &Head) -> bool {
    let trunks = [trunk::on_remotes(&git.config), trunk::local()].concat();
    let is_on_trunk =
        matches!(head, Head::Branch(name) if trunk::is_trunk(&git.config, refs, name));
    let has_trunk = !refs.tips(&trunks).is_empty();
    has_trunk && !is_on_trunk && !git.is_bare()
}

/// Counts the stashes of a bare repository, in which no status runs. The caller knows that there
/// is a stash, so the count is at least 1 even if git fails.
fn stashes_without_status(git: &Git) -> usize {
    let log = git.run(Path::new(""), ["rev-list", "--walk-reflogs", STASH, "--"]);
    log.map_or(0, |log| log.lines().count()).max(1)
}

/// If several tags point at `HEAD`, this is the one with the highest version.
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
