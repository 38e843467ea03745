//! Whether a repository holds work that is on this disk only.
//!
//! Every match on a [`Reason`] or a [`Doubt`] names every variant, so a new one does not compile
//! until the note, stderr and JSON explain it.

use std::collections::HashSet;

use crate::git::{
    Answer, Branch, Counts, LocalWork, Operation, Share, Standing, Unavailable, Unpushed,
};

/// A repository that `--repos` asked git about.
#[derive(Clone)]
pub struct Checked<'a> {
    pub answer: &'a Answer,
    pub verdict: Verdict<'a>,
}

/// It rests on all that git said. No filter changes it.
#[derive(Clone, Default)]
pub struct Verdict<'a> {
    pub reasons: Vec<Reason<'a>>,
    pub doubts: Vec<Doubt<'a>>,
}

/// Why a repository is unfinished.
#[derive(Clone)]
pub enum Reason<'a> {
    Uncommitted(Counts),
    InProgress(Operation),
    /// Commits that no remote has, all of one standing.
    Commits(Standing, Vec<&'a Share>),
    /// It has commits, and nowhere to push them.
    NoRemote,
    Stashes(usize),
    ChangedWorktrees(usize),
}

/// Why a repository may hold more than was found.
#[derive(Clone, Copy)]
pub enum Doubt<'a> {
    Failed(Gap, &'a Unavailable),
    /// Git could not look at some files.
    UnseenFiles,
    Unchecked(Unchecked),
}

/// What a failure has left unknown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    Everything,
    Commits,
    Worktrees,
}

/// Work that may be there, and about which git cannot be asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unchecked {
    /// See [`Unpushed::RemoteNotTracked`].
    Commits,
    /// In jj, a change that has no bookmark is on no git branch.
    JjChanges,
}

impl Unchecked {
    pub fn reason(self) -> &'static str {
        match self {
            Self::Commits => "remote not tracked",
            Self::JjChanges => "jj's own changes",
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Finished,
    Unfinished,
    Unknown,
}

impl<'a> Checked<'a> {
    pub fn of(answer: &'a Answer) -> Self {
        let mut verdict = Verdict::default();
        if answer.in_any_stage.total() > 0 {
            verdict
                .reasons
                .push(Reason::Uncommitted(answer.in_any_stage));
        }
        match answer.repository() {
            Err(failure) => verdict.doubts.push(Doubt::Failed(Gap::Everything, failure)),
            Ok(state) if state.has_unseen_files() => verdict.doubts.push(Doubt::UnseenFiles),
            Ok(_) => {}
        }
        if let Some((branch, work)) = answer.local_work() {
            verdict.weigh(branch, work);
        }
        Self { answer, verdict }
    }

    pub fn is_unfinished(&self) -> bool {
        self.verdict.outcome() == Outcome::Unfinished
    }
}

impl<'a> Verdict<'a> {
    fn weigh(&mut self, branch: &Branch, work: &'a LocalWork) {
        // Every field is named, so that a new one cannot be overlooked here.
        let LocalWork {
            unpushed,
            stashes,
            worktrees,
            has_jj,
            tag: _,
            is_bare: _,
            is_off_trunk: _,
            is_upstream_unfetched: _,
        } = work;
        self.reasons
            .extend(branch.operation.map(Reason::InProgress));
        match unpushed {
            Unpushed::Counted(shares) => self.weigh_commits(shares),
            Unpushed::NoRemote { has_commits: true } => self.reasons.push(Reason::NoRemote),
            Unpushed::NoRemote { has_commits: false } => {}
            Unpushed::RemoteNotTracked => self.doubts.push(Doubt::Unchecked(Unchecked::Commits)),
            Unpushed::Unknown(failure) => self.doubts.push(Doubt::Failed(Gap::Commits, failure)),
        }
        if *stashes > 0 {
            self.reasons.push(Reason::Stashes(*stashes));
        }
        match worktrees {
            Ok(others) if others.changed > 0 => {
                self.reasons.push(Reason::ChangedWorktrees(others.changed));
            }
            Ok(_) => {}
            Err(failure) => self.doubts.push(Doubt::Failed(Gap::Worktrees, failure)),
        }
        if *has_jj {
            self.doubts.push(Doubt::Unchecked(Unchecked::JjChanges));
        }
    }

    fn weigh_commits(&mut self, all: &'a [Share]) {
        let mut shares: Vec<&Share> = all.iter().filter(|share| share.commits > 0).collect();
        shares.sort_by_key(|share| share.standing);
        for alike in shares.chunk_by(|left, right| left.standing == right.standing) {
            let reason = Reason::Commits(alike[0].standing, alike.to_vec());
            self.reasons.push(reason);
        }
    }

    pub fn outcome(&self) -> Outcome {
        if !self.reasons.is_empty() {
            Outcome::Unfinished
        } else if !self.doubts.is_empty() {
            Outcome::Unknown
        } else {
            Outcome::Finished
        }
    }

    /// The first failure among the doubts. It makes `dirty --repos` exit 2.
    pub fn failure(&self) -> Option<&'a Unavailable> {
        self.doubts.iter().find_map(|doubt| match doubt {
            Doubt::Failed(_, failure) => Some(*failure),
            Doubt::UnseenFiles | Doubt::Unchecked(_) => None,
        })
    }

    pub fn unchecked(&self) -> impl Iterator<Item = Unchecked> {
        self.doubts.iter().filter_map(|doubt| match doubt {
            Doubt::Unchecked(what) => Some(*what),
            Doubt::Failed(..) | Doubt::UnseenFiles => None,
        })
    }
}

/// The verdicts of a whole run, counted.
#[derive(Default)]
pub struct Tally {
    pub repositories: usize,
    pub unfinished: usize,
    pub in_doubt: usize,
    pub missing_a_worktree: usize,
}

impl Tally {
    pub fn of<'c, 'a: 'c>(all: impl IntoIterator<Item = &'c Checked<'a>>) -> Self {
        let mut tally = Self::default();
        let mut roots = HashSet::new();
        for checked in all {
            // A link and its target are one repository. Without an answer we cannot tell.
            if let Ok(state) = checked.answer.repository()
                && !roots.insert(&state.root)
            {
                continue;
            }
            tally.repositories += 1;
            tally.unfinished += usize::from(checked.is_unfinished());
            tally.in_doubt += usize::from(!checked.verdict.doubts.is_empty());
            if let Some((_, work)) = checked.answer.local_work() {
                tally.missing_a_worktree += usize::from(work.worktrees_not_found() > 0);
            }
        }
        tally
    }
}
