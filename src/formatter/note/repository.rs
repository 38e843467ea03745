//! Where a repository stands, in words: for its row, and for the line of `--branch`.

use super::phrase::Phrase;
use crate::formatter::color::Tone;
use crate::git::{
    Answer, Branch, Divergence, Head, LocalWork, Operation, Share, Standing, Unchecked, Unpushed,
};
use crate::text::escape::visible;
use crate::text::numerals::counted;

/// `on main, 2 ahead of origin/main, 1 stash`, with or without an operation in progress.
pub fn branch_line(branch: &Branch, operation: Option<Operation>) -> String {
    let mut parts = vec![head(&branch.working_head()).text()];
    if branch.has_no_commits {
        parts.push("no commits yet".to_owned());
    }
    if let Some(upstream) = &branch.upstream {
        let name = visible(&upstream.name);
        parts.push(match upstream.divergence {
            Divergence::Counted {
                ahead: 0,
                behind: 0,
            } => format!("up to date with {name}"),
            Divergence::Counted { ahead, behind: 0 } => format!("{ahead} ahead of {name}"),
            Divergence::Counted { ahead: 0, behind } => format!("{behind} behind {name}"),
            Divergence::Counted { ahead, behind } => {
                format!("{ahead} ahead of and {behind} behind {name}")
            }
            Divergence::Uncounted => format!("differs from {name}"),
            Divergence::Gone => format!("upstream {name} is gone"),
        });
    }
    if branch.stashes > 0 {
        parts.push(stashes(branch.stashes));
    }
    if let Some(operation) = operation {
        parts.push(in_progress(operation));
    }
    parts.join(", ")
}

/// `on fix/tf, 2 unpushed, 1 stash`, for a row of `--repos`.
pub fn row(answer: &Answer) -> Phrase {
    let Some((branch, work)) = answer.local_work() else {
        let failure = answer
            .failure()
            .map(|failure| Phrase::normal(failure.to_string()));
        return Phrase::join(" ", [urgent("unknown:"), failure.unwrap_or_default()]);
    };

    let mut parts = vec![position(branch, work)];
    if branch.has_no_commits {
        parts.push(Phrase::quiet("no commits yet"));
    }
    if let Some(operation) = branch.operation {
        parts.push(Phrase::new(Tone::Alarm, in_progress(operation)));
    }
    parts.extend(unpushed(branch, &work.unpushed));
    if let Some(count) = branch.behind() {
        parts.push(Phrase::normal(format!("{count} behind")));
    }
    if work.stashes > 0 {
        parts.push(urgent(stashes(work.stashes)));
    }
    let worktrees = |count| counted(count, "worktree", "worktrees");
    if let Ok(others) = work.worktrees {
        if others.changed > 0 {
            parts.push(urgent(worktrees(others.changed) + " with changes"));
        }
        if others.not_found > 0 {
            parts.push(Phrase::normal(worktrees(others.not_found) + " not found"));
        }
    } else {
        parts.push(urgent("worktrees unknown"));
    }
    parts.push(remote(branch, work));
    let note = Phrase::join(", ", parts);
    match work.failure() {
        Some(failure) => Phrase::join(": ", [note, Phrase::normal(failure.to_string())]),
        None => note,
    }
}

/// `on main, 1 unpushed, 2 modified`, for a repository that has no row to carry a mark.
pub fn enclosing(answer: &Answer) -> Phrase {
    let mut parts = vec![row(answer)];
    if let Some(change) = answer.change() {
        for (mark, count) in change.beneath.iter() {
            if count > 0 {
                parts.push(urgent(format!("{count} {}", mark.name())));
            }
        }
    }
    Phrase::join(", ", parts)
}

/// The same as plain text, for stderr.
pub fn describe_enclosing(answer: &Answer) -> String {
    enclosing(answer).text()
}

pub fn in_progress(operation: Operation) -> String {
    format!("{} in progress", operation.name())
}

pub fn head(head: &Head) -> Phrase {
    head_in(Tone::Quiet, head)
}

fn head_in(tone: Tone, head: &Head) -> Phrase {
    if let Head::Branch(name) = head {
        Phrase::with_branch(tone, "on ", name)
    } else if let Some(commit) = head.short_commit() {
        Phrase::new(tone, format!("detached at {commit}"))
    } else {
        Phrase::new(tone, "detached")
    }
}

/// `on main`, `detached at v1.0` or `bare`.
fn position(branch: &Branch, work: &LocalWork) -> Phrase {
    if work.is_bare {
        return Phrase::quiet("bare");
    }
    let tone = if work.is_off_trunk {
        Tone::Normal
    } else {
        Tone::Quiet
    };
    match &work.tag {
        Some(tag) => Phrase::with_branch(tone, "detached at ", tag),
        None => head_in(tone, &branch.working_head()),
    }
}

/// One phrase for each standing, and whether the upstream is gone.
fn unpushed(branch: &Branch, unpushed: &Unpushed) -> Vec<Phrase> {
    let shares = match unpushed {
        Unpushed::Counted(shares) => shares,
        Unpushed::Unknown(_) => return vec![urgent("unpushed unknown")],
        Unpushed::NoRemote { .. } | Unpushed::RemoteNotTracked => return Vec::new(),
    };
    let with_upstream_gone = commits(shares, Standing::UpstreamGone);
    let upstream = if !with_upstream_gone.is_empty() {
        urgent("upstream gone")
    } else if branch.has_lost_upstream() {
        Phrase::normal("upstream gone")
    } else {
        Phrase::default()
    };
    vec![
        commits(shares, Standing::Unpushed),
        with_upstream_gone,
        upstream,
        commits(shares, Standing::MaybeFetched),
    ]
}

/// `2 unpushed on wip`. Empty if no commit has this standing.
fn commits(shares: &[Share], standing: Standing) -> Phrase {
    let shares = || shares.iter().filter(|share| share.standing == standing);
    let total = shares().map(|share| share.commits).sum();
    if total == 0 {
        return Phrase::default();
    }
    let count = match standing {
        Standing::Unpushed => format!("{total} unpushed"),
        Standing::UpstreamGone => counted(total, "commit", "commits"),
        Standing::MaybeFetched => format!("{total} maybe unpushed"),
    };
    let is_here = shares().any(|share| share.is_here);
    let elsewhere: Vec<&Head> = shares()
        .filter(|share| !share.is_here)
        .map(|share| &share.holder)
        .collect();
    if elsewhere.is_empty() {
        return urgent(count);
    }
    let holders = elsewhere.len() + usize::from(is_here);
    if holders > 1 {
        return urgent(format!("{count} on {holders} branches"));
    }
    match elsewhere[0] {
        Head::Branch(name) => Phrase::with_branch(Tone::Urgent, &format!("{count} on "), name),
        Head::Detached(_) => urgent(format!("{count} in a worktree")),
    }
}

/// What is missing between the branch and a remote, if anything is.
fn remote(branch: &Branch, work: &LocalWork) -> Phrase {
    match work.unpushed {
        Unpushed::NoRemote { has_commits: true } => urgent("no remote"),
        Unpushed::NoRemote { has_commits: false } => Phrase::quiet("no remote"),
        Unpushed::RemoteNotTracked => Phrase::quiet(Unchecked::Commits.reason()),
        Unpushed::Counted(_) | Unpushed::Unknown(_) => {
            if work.is_upstream_unfetched {
                Phrase::quiet("upstream not fetched")
            } else if branch.lacks_upstream() {
                Phrase::quiet("no upstream")
            } else {
                Phrase::default()
            }
        }
    }
}

fn stashes(count: usize) -> String {
    counted(count, "stash", "stashes")
}

fn urgent(text: impl Into<String>) -> Phrase {
    Phrase::new(Tone::Urgent, text)
}
