//! The verdict of `--repos` on one repository, in words.
#![deny(clippy::wildcard_enum_match_arm)]

use super::phrase::Phrase;
use super::repository::{head_in, in_progress, stashes};
use crate::formatter::color::Tone;
use crate::git::{Branch, Counts, Head, LocalWork, Share, Standing, Unpushed};
use crate::repos::{Checked, Doubt, Gap, Reason, Unchecked};
use crate::text::numerals::counted;

/// The places in a note, from left to right.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Head,
    Operation,
    Commits(Standing),
    Behind,
    Stashes,
    Worktrees,
    Remote,
    Files,
}

type Part = (Place, Phrase);

/// `on fix/tf, 2 unpushed, 1 stash`. The row's mark and paths tell of the uncommitted changes.
pub fn row(checked: &Checked) -> Phrase {
    let mut parts = parts(checked);
    parts.retain(|(place, _)| *place != Place::Files);
    joined(parts, checked)
}

/// `on main, 1 unpushed, 2 modified`, for a repository that has no row to carry a mark.
pub fn without_row(checked: &Checked) -> Phrase {
    joined(parts(checked), checked)
}

/// The same as plain text, for stderr.
pub fn describe_without_row(checked: &Checked) -> String {
    without_row(checked).text()
}

fn parts(checked: &Checked) -> Vec<Part> {
    let verdict = &checked.verdict;
    let mut parts: Vec<Part> = verdict.reasons.iter().map(reason).collect();
    parts.extend(verdict.doubts.iter().filter_map(doubt));
    if let Some((branch, work)) = checked.answer.local_work() {
        add_what_only_informs(branch, work, &mut parts);
    }
    parts.sort_by_key(|(place, _)| *place);
    parts
}

fn joined(parts: Vec<Part>, checked: &Checked) -> Phrase {
    let note = Phrase::join(", ", parts.into_iter().map(|(_, phrase)| phrase));
    match checked.verdict.failure() {
        Some(failure) => Phrase::join(": ", [note, Phrase::normal(failure.to_string())]),
        None => note,
    }
}

fn reason(reason: &Reason) -> Part {
    match reason {
        Reason::Uncommitted(counts) => (Place::Files, files(*counts)),
        Reason::InProgress(operation) => (
            Place::Operation,
            Phrase::new(Tone::Alarm, in_progress(*operation)),
        ),
        Reason::Commits(standing, shares) => {
            (Place::Commits(*standing), commits(*standing, shares))
        }
        Reason::NoRemote => (Place::Remote, urgent("no remote")),
        Reason::Stashes(count) => (Place::Stashes, urgent(stashes(*count))),
        Reason::ChangedWorktrees(count) => (
            Place::Worktrees,
            urgent(worktrees(*count) + " with changes"),
        ),
    }
}

fn doubt(doubt: &Doubt) -> Option<Part> {
    match doubt {
        Doubt::Failed(Gap::Everything, _) => Some((Place::Head, urgent("unknown"))),
        Doubt::Failed(Gap::Commits, _) => Some((
            Place::Commits(Standing::Unpushed),
            urgent("unpushed unknown"),
        )),
        Doubt::Failed(Gap::Worktrees, _) => Some((Place::Worktrees, urgent("worktrees unknown"))),
        Doubt::Unchecked(what @ Unchecked::Commits) => {
            Some((Place::Remote, Phrase::quiet(what.reason())))
        }
        // Under `dirty`, a message or a closing line tells of these.
        Doubt::UnseenFiles | Doubt::Unchecked(Unchecked::JjChanges) => None,
    }
}

/// Adds what is worth knowing, but makes no repository unfinished.
fn add_what_only_informs(branch: &Branch, work: &LocalWork, parts: &mut Vec<Part>) {
    parts.push((Place::Head, position(branch, work)));
    if branch.has_no_commits {
        parts.push((Place::Head, Phrase::quiet("no commits yet")));
    }
    let upstream_gone = Place::Commits(Standing::UpstreamGone);
    let is_said = parts.iter().any(|(place, _)| *place == upstream_gone);
    if matches!(work.unpushed, Unpushed::Counted(_)) && branch.has_lost_upstream() && !is_said {
        parts.push((upstream_gone, Phrase::normal("upstream gone")));
    }
    if let Some(count) = branch.behind() {
        parts.push((Place::Behind, Phrase::normal(format!("{count} behind"))));
    }
    if let count @ 1.. = work.worktrees_not_found() {
        let not_found = Phrase::normal(worktrees(count) + " not found");
        parts.push((Place::Worktrees, not_found));
    }
    parts.push((Place::Remote, Phrase::quiet(missing_link(branch, work))));
}

/// What is missing between the branch and a remote, where no work is at stake.
fn missing_link(branch: &Branch, work: &LocalWork) -> &'static str {
    match work.unpushed {
        Unpushed::NoRemote { has_commits: false } => "no remote",
        Unpushed::NoRemote { has_commits: true } | Unpushed::RemoteNotTracked => "",
        Unpushed::Counted(_) | Unpushed::Unknown(_) => {
            if work.is_upstream_unfetched {
                "upstream not fetched"
            } else if branch.lacks_upstream() {
                "no upstream"
            } else {
                ""
            }
        }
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

/// `2 unpushed on wip`, or `2 commits on old, upstream gone`.
fn commits(standing: Standing, shares: &[&Share]) -> Phrase {
    let total = shares.iter().map(|share| share.commits).sum();
    match standing {
        Standing::Unpushed => with_holders(format!("{total} unpushed"), shares),
        Standing::UpstreamGone => {
            let commits = with_holders(counted(total, "commit", "commits"), shares);
            Phrase::join(", ", [commits, urgent("upstream gone")])
        }
        Standing::MaybeFetched => with_holders(format!("{total} maybe unpushed"), shares),
    }
}

/// The `count`, and where those commits are unless they are all checked out here.
fn with_holders(count: String, shares: &[&Share]) -> Phrase {
    let is_here = shares.iter().any(|share| share.is_here);
    let elsewhere: Vec<&Head> = shares
        .iter()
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

/// `2 modified, 1 untracked`.
fn files(counts: Counts) -> Phrase {
    let present = counts.iter().filter(|&(_, count)| count > 0);
    let parts = present.map(|(mark, count)| urgent(format!("{count} {}", mark.name())));
    Phrase::join(", ", parts)
}

fn worktrees(count: usize) -> String {
    counted(count, "worktree", "worktrees")
}

fn urgent(text: impl Into<String>) -> Phrase {
    Phrase::new(Tone::Urgent, text)
}
