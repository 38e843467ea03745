//! Counts the commits that `HEAD` or a local branch has, and no remote-tracking branch has.
//! Only those of a branch that is proven to be merged are left out.

use std::collections::HashSet;
use std::path::Path;

use super::history::{self, History};
use super::merged;
use super::worktrees::{Worktree, WorktreeRow, Worktrees};
use crate::git::process::Git;
use crate::git::refs::{LOCAL, REMOTE, REPLACE, Refs, full_name};
use crate::git::repository::config::Tracking;
use crate::git::repository::control_file;
use crate::git::repository::head::Head;
use crate::git::status::Branch;
use crate::git::unavailable::Unavailable;

#[derive(Debug)]
pub enum Unpushed {
    Counted(Vec<Share>),
    NoRemote {
        has_commits: bool,
    },
    /// The history came from a remote, but no remote-tracking branch tells how much of it.
    RemoteNotTracked,
    Unknown(Unavailable),
}

/// Unpushed commits of one branch or detached `HEAD`.
#[derive(Debug)]
pub struct Share {
    pub holder: Head,
    /// The holder is checked out in the row's own work tree.
    pub is_here: bool,
    pub standing: Standing,
    /// How many there are, not counting those that an earlier share has.
    pub commits: usize,
}

/// How sure it is that no remote has a commit, from the most to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Unpushed,
    /// It may have been merged in a way that cannot be shown.
    UpstreamGone,
    /// A tag holds it, or its branch follows something of which the clone keeps no record.
    MaybeFetched,
}

impl Unpushed {
    /// `has_moved` says that a branch or the stash changed while `git status` ran.
    pub(super) fn count(
        git: &Git,
        branch: &Branch,
        refs: &Result<Refs, Unavailable>,
        worktrees: &Worktrees,
        has_moved: bool,
    ) -> Self {
        let (refs, all) = match (refs, &worktrees.all) {
            (Ok(refs), Ok(all)) => (refs, all),
            (Err(failure), _) | (_, Err(failure)) => return Self::Unknown(failure.clone()),
        };
        if git.config.remotes().is_empty() {
            let has_detached_head = all
                .iter()
                .flat_map(|worktree| &worktree.heads)
                .any(|head| matches!(head, Head::Detached(_)));
            let has_commits = refs.beneath(LOCAL).next().is_some() || has_detached_head;
            return Self::NoRemote { has_commits };
        }
        if is_remote_untracked(git, refs) {
            return Self::RemoteNotTracked;
        }
        let mut pushed: HashSet<_> = refs.beneath(REMOTE).map(|(_, commit)| commit).collect();
        if !has_moved {
            pushed.extend(tip_that_is_not_ahead(git, branch, refs));
        }
        let shares = check_heads(branch, refs, all)
            .and_then(|()| count(git, refs, all, &pushed, worktrees.counts_shared_work));
        match shares {
            // Work may have left the refs after the status looked at the files, as by `stash pop`.
            Ok(shares) if shares.is_empty() && has_moved => Self::Unknown(Unavailable::Error(
                "the repository changed while it was read".into(),
            )),
            Ok(shares) => Self::Counted(shares),
            Err(failure) => Self::Unknown(failure),
        }
    }
}

/// Whether the history came from a remote that has no remote-tracking branches here, as after
/// `git clone --bare`, or where a tool such as west fetches by URL. A repository that was given a
/// remote and has never fetched is different: all its commits are its own.
fn is_remote_untracked(git: &Git, refs: &Refs) -> bool {
    let config = &git.config;
    if !config.tracks_a_remote() {
        return config.says_bare();
    }
    let has_upstream = |(name, _)| config.tracking(name) != Tracking::NoUpstream;
    if refs.beneath(REMOTE).next().is_some() || refs.beneath(LOCAL).any(has_upstream) {
        return false;
    }
    let fetch_head = config.common_dir.join("FETCH_HEAD").metadata();
    fetch_head.is_ok_and(|metadata| metadata.len() > 0)
}

/// Fails if the commit of a `HEAD` is not known, since it would then count as having none.
fn check_heads(branch: &Branch, refs: &Refs, worktrees: &[Worktree]) -> Result<(), Unavailable> {
    for worktree in worktrees {
        for head in &worktree.heads {
            let must_have_commit = match head {
                Head::Detached(_) => true,
                Head::Branch(_) => {
                    worktree.row == WorktreeRow::This
                        && *head == branch.head
                        && !branch.has_no_commits
                }
            };
            if must_have_commit && tip(head, refs).is_none() {
                let reason = "the HEAD of a worktree cannot be read";
                return Err(Unavailable::Error(reason.into()));
            }
        }
    }
    Ok(())
}

/// `pushed` has the commits that are known to be pushed without a walk through the history. In
/// most repositories that is true of every tip.
fn count(
    git: &Git,
    refs: &Refs,
    worktrees: &[Worktree],
    pushed: &HashSet<&str>,
    counts_shared_work: bool,
) -> Result<Vec<Share>, Unavailable> {
    let mut holders = holders(git, refs, worktrees, pushed);
    let tips: Vec<&str> = holders.iter().map(|holder| holder.tip).collect();
    holders.retain(|holder| holder.row != WorktreeRow::None || counts_shared_work);
    if holders
        .iter()
        .all(|holder| holder.row == WorktreeRow::Other)
    {
        return Ok(Vec::new());
    }

    let text = history::list_unpushed(git, &tips)?;
    let mut history = History::parse(&text);
    forget_shallow_ends(git, &mut history, &holders);
    let mut unmerged = Vec::new();
    for mut holder in holders {
        // Without a commit in common, as in a clone of an empty repository, there was no merge.
        if holder.standing == Standing::UpstreamGone && history.fork(holder.tip).is_none() {
            holder.standing = Standing::Unpushed;
        }
        if !history.has(holder.tip) {
            continue;
        }
        let targets = merged::targets(git, refs, &holder.head);
        if !merged::is_merged(git, holder.tip, &history, &targets)? {
            unmerged.push(holder);
        }
    }
    if unmerged.is_empty() {
        return Ok(Vec::new());
    }
    let tags = tag_targets(git)?;
    let tagged = history.reached_from(tags.lines());

    // Each commit counts for the first holder that reaches it, so no two rows count the same one.
    let mut shares = Vec::new();
    let mut in_rows = HashSet::new();
    for holder in unmerged {
        if in_rows.contains(holder.tip) {
            continue;
        }
        let reached = history.reached_from([holder.tip]);
        for commit in &reached {
            history.remove(commit);
        }
        if holder.row != WorktreeRow::Other {
            shares.extend(holder.shares(&reached, &tagged));
        }
        if holder.row != WorktreeRow::None {
            in_rows.extend(reached);
        }
    }
    Ok(shares)
}

/// Counts the oldest commits of a shallow clone as pushed: they came from a remote, even if no
/// branch there shows it. The exception is a branch whose upstream is gone, since the remote may
/// have lost its commits.
fn forget_shallow_ends<'a>(git: &Git, history: &mut History<'a>, holders: &[Holder<'a>]) {
    let Ok(Some(ends)) = control_file::read(&git.config.common_dir.join("shallow")) else {
        return;
    };
    let gone = holders
        .iter()
        .filter(|holder| holder.standing == Standing::UpstreamGone);
    let in_doubt = history.reached_from(gone.map(|holder| holder.tip));
    for commit in String::from_utf8_lossy(&ends).lines() {
        if !in_doubt.contains(commit) {
            history.remove(commit);
        }
    }
}

/// A branch with commits, or a detached `HEAD`.
struct Holder<'a> {
    head: Head,
    tip: &'a str,
    /// The row of the work tree that has it checked out.
    row: WorktreeRow,
    standing: Standing,
}

/// The branches and detached heads whose tips are not known to be pushed. Those that a row has
/// checked out come first.
fn holders<'a>(
    git: &Git,
    refs: &'a Refs,
    worktrees: &'a [Worktree],
    pushed: &HashSet<&str>,
) -> Vec<Holder<'a>> {
    let mut candidates = Vec::new();
    for worktree in worktrees {
        for head in &worktree.heads {
            if let Some(tip) = tip(head, refs) {
                candidates.push((head.clone(), tip, worktree.row));
            }
        }
    }
    for (name, tip) in refs.beneath(LOCAL) {
        candidates.push((Head::Branch(name.to_vec()), tip, WorktreeRow::None));
    }

    let mut holders: Vec<Holder> = Vec::new();
    for (head, tip, row) in candidates {
        // A branch is a candidate twice if it is checked out.
        if !pushed.contains(tip) && !holders.iter().any(|holder| holder.head == head) {
            holders.push(Holder {
                standing: standing(git, refs, &head),
                head,
                tip,
                row,
            });
        }
    }
    holders.sort_by_key(|holder| (holder.row == WorktreeRow::None, holder.standing));
    holders
}

impl Holder<'_> {
    /// The commits that it `reached` first, with those that a tag holds set apart.
    fn shares(&self, reached: &HashSet<&str>, tagged: &HashSet<&str>) -> Vec<Share> {
        let share = |standing, commits| Share {
            holder: self.head.clone(),
            is_here: self.row == WorktreeRow::This,
            standing,
            commits,
        };
        if self.standing == Standing::MaybeFetched || tagged.contains(self.tip) {
            return vec![share(Standing::MaybeFetched, reached.len())];
        }
        let in_tags = reached.intersection(tagged).count();
        let mut shares = vec![share(self.standing, reached.len() - in_tags)];
        if in_tags > 0 {
            shares.push(share(Standing::MaybeFetched, in_tags));
        }
        shares
    }
}

/// `None` for a branch without commits.
fn tip<'a>(head: &'a Head, refs: &'a Refs) -> Option<&'a str> {
    match head {
        Head::Branch(name) => refs.commit(&full_name(LOCAL, name)),
        Head::Detached(commit) => commit.as_deref(),
    }
}

fn standing(git: &Git, refs: &Refs, head: &Head) -> Standing {
    let Head::Branch(name) = head else {
        return Standing::Unpushed;
    };
    match git.config.tracking(name) {
        Tracking::Ref(upstream) if refs.commit(&upstream).is_none() => Standing::UpstreamGone,
        Tracking::Unfetched => Standing::MaybeFetched,
        Tracking::Ref(_) | Tracking::NoUpstream => Standing::Unpushed,
    }
}

/// The ids that the tags point to, one on a line.
fn tag_targets(git: &Git) -> Result<String, Unavailable> {
    let format = "--format=%(objectname)%0a%(*objectname)";
    let output = git.run(Path::new(""), ["for-each-ref", format, "refs/tags"])?;
    Ok(String::from_utf8_lossy(&output.checked()?.stdout).into())
}

/// The tip of the current branch, if `git status` found that its upstream has all its commits.
fn tip_that_is_not_ahead<'a>(git: &Git, branch: &'a Branch, refs: &'a Refs) -> Option<&'a str> {
    // `git status` follows replace refs when it counts.
    if let (Head::Branch(name), Some((0, _behind))) = (&branch.head, branch.distance())
        && refs.beneath(REPLACE).next().is_none()
        && let Tracking::Ref(_) = git.config.tracking(name)
    {
        tip(&branch.head, refs)
    } else {
        None
    }
}
