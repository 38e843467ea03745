//! Counts the commits that `HEAD` or a local branch has, and no remote-tracking branch has.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::worktrees::{Row, Worktree, Worktrees};
use crate::git::process::Git;
use crate::git::refs::{LOCAL, REMOTE, Refs};
use crate::git::repository::config::Tracking;
use crate::git::repository::control_file;
use crate::git::repository::head::Head;
use crate::git::status::Branch;
use crate::git::unavailable::Unavailable;
use crate::system::path;

#[derive(Debug)]
pub enum Unpushed {
    Counted(Commits),
    NoRemote,
    /// `git clone --bare` keeps no remote-tracking branches, so there is nothing to compare with.
    RemoteNotTracked,
    Unknown(Unavailable),
}

#[derive(Debug, Default)]
pub struct Commits {
    /// Those that the row's own `HEAD` has.
    pub here: usize,
    pub elsewhere: usize,
    /// The other branches that have those, and the detached `HEAD`s of worktrees without a row.
    pub holders: Vec<Head>,
}

impl Commits {
    pub fn total(&self) -> usize {
        self.here + self.elsewhere
    }
}

impl Unpushed {
    pub(super) fn count(
        git: &Git,
        branch: &Branch,
        refs: &Result<Refs, Unavailable>,
        worktrees: &Worktrees,
    ) -> Self {
        if !git.config.has_remote() {
            return Self::NoRemote;
        }
        if git.config.says_bare() && !git.config.tracks_a_remote() {
            return Self::RemoteNotTracked;
        }
        let counted = match (refs, &worktrees.all) {
            (Ok(refs), Ok(all)) => count(git, branch, refs, all, worktrees.counts_shared_work),
            (Err(failure), _) | (_, Err(failure)) => Err(failure.clone()),
        };
        counted.map_or_else(Self::Unknown, Self::Counted)
    }

    pub fn commits(&self) -> Option<&Commits> {
        match self {
            Self::Counted(commits) => Some(commits),
            _ => None,
        }
    }
}

fn count(
    git: &Git,
    branch: &Branch,
    refs: &Refs,
    worktrees: &[Worktree],
    counts_shared_work: bool,
) -> Result<Commits, Unavailable> {
    let heads = || worktrees.iter().flat_map(|it| &it.heads);
    if heads().any(|head| *head == Head::Detached(None)) {
        return Err(Unavailable::Error(
            "the HEAD of a worktree cannot be read".to_owned(),
        ));
    }
    let detached = Vec::from_iter(
        heads()
            .filter(|it| matches!(it, Head::Detached(_)))
            .filter_map(|it| tip(it, refs)),
    );
    let others = if counts_shared_work {
        other_heads(git, refs, worktrees)
    } else {
        Vec::new()
    };

    let own_heads = worktrees
        .iter()
        .filter(|it| it.row == Row::This)
        .flat_map(|it| &it.heads);
    let pushed = known_to_be_pushed(git, branch, refs);
    if own_heads
        .chain(&others)
        .filter_map(|it| tip(it, refs))
        .all(|tip| pushed.contains(tip))
    {
        return Ok(Commits::default());
    }

    let command = [
        &["rev-list", "--parents", "--branches"],
        &*detached,
        &["--not", "--remotes", "--"],
    ];
    let output = git.run(Path::new(""), command.concat())?.checked()?;
    let mut history = History::parse(&output.stdout)?;
    history.forget_shallow_ends(&git.config.common_dir);

    // Each commit counts for the first that reaches it, so no two rows count the same one.
    let mut commits = Commits::default();
    for worktree in worktrees.iter().filter(|it| it.row != Row::None) {
        let reached = history.take(worktree.heads.iter().filter_map(|it| tip(it, refs)));
        if worktree.row == Row::This {
            commits.here = reached;
        }
    }
    commits.holders = others
        .into_iter()
        .filter(|it| tip(it, refs).is_some_and(|tip| history.has(tip)))
        .collect();
    commits.elsewhere = history.take(commits.holders.iter().filter_map(|it| tip(it, refs)));
    Ok(commits)
}

/// `None` for a branch without commits.
fn tip<'a>(head: &'a Head, refs: &'a Refs) -> Option<&'a str> {
    match head {
        Head::Branch(name) => refs.commit(&path::join(LOCAL.as_bytes(), name)),
        Head::Detached(commit) => commit.as_deref(),
    }
}

/// A branch that was deleted on the remote is left out, unless it is checked out. It was nearly
/// always squash-merged, so its commits would count as unpushed for ever.
fn other_heads(git: &Git, refs: &Refs, worktrees: &[Worktree]) -> Vec<Head> {
    let is_gone =
        |name: &[u8]| remote_upstream(git, name).is_some_and(|it| refs.commit(&it).is_none());
    let branches = refs.beneath(LOCAL).filter(|(name, _)| !is_gone(name));
    let mut heads = Vec::from_iter(branches.map(|(name, _)| Head::Branch(name.to_vec())));
    for head in worktrees
        .iter()
        .filter(|it| it.row == Row::None)
        .flat_map(|it| &it.heads)
    {
        heads.extend((!heads.contains(head)).then(|| head.clone()));
    }
    heads
}

/// The remote-tracking branch that a local branch follows.
fn remote_upstream(git: &Git, branch: &[u8]) -> Option<Vec<u8>> {
    match git.config.tracking(branch) {
        Tracking::Ref(name) => path::beneath(&name, REMOTE.as_bytes())
            .is_some()
            .then_some(name),
        Tracking::NoUpstream | Tracking::Unfetched => None,
    }
}

/// The commits that need no walk through the history. In most repositories every tip is one.
fn known_to_be_pushed<'a>(git: &Git, branch: &'a Branch, refs: &'a Refs) -> HashSet<&'a str> {
    let mut pushed = HashSet::from_iter(refs.beneath(REMOTE).map(|(_, commit)| commit));
    if let (Head::Branch(name), Some((0, _behind))) = (&branch.head, branch.distance())
        && remote_upstream(git, name).is_some()
    {
        pushed.extend(tip(&branch.head, refs));
    }
    pushed
}

/// The unpushed commits that have not been counted yet, each with its parents.
struct History<'a>(HashMap<&'a str, &'a str>);

impl<'a> History<'a> {
    /// Each line has a commit and then its parents.
    fn parse(output: &'a [u8]) -> Result<Self, Unavailable> {
        let text = str::from_utf8(output)
            .map_err(|_| Unavailable::unexpected_output("a list of commits"))?;
        Ok(Self(
            text.lines()
                .map(|line| line.split_once(' ').unwrap_or((line, "")))
                .collect(),
        ))
    }

    /// The oldest commits of a shallow clone came from a remote, even if no branch there shows it.
    fn forget_shallow_ends(&mut self, common_dir: &Path) {
        let ends = control_file::read(&common_dir.join("shallow"))
            .ok()
            .flatten();
        for commit in String::from_utf8_lossy(&ends.unwrap_or_default()).lines() {
            self.0.remove(commit);
        }
    }

    fn has(&self, commit: &str) -> bool {
        self.0.contains_key(commit)
    }

    /// Removes the commits that `tips` reach, and returns how many those were.
    fn take<'t>(&mut self, tips: impl Iterator<Item = &'t str>) -> usize
    where
        'a: 't,
    {
        let (before, mut pending) = (self.0.len(), Vec::from_iter(tips));
        while let Some(commit) = pending.pop() {
            pending.extend(
                self.0
                    .remove(commit)
                    .into_iter()
                    .flat_map(str::split_whitespace),
            );
        }
        before - self.0.len()
    }
}
