//! Where a repository stands, in words: for its row, and for the line of `--branch`.

use super::phrase::Phrase;
use crate::formatter::color::Tone;
use crate::git::{Answer, Branch, Commits, Divergence, Head, LocalWork, Operation, Unpushed};
use crate::text::escape::visible;
use crate::text::numerals::counted;

/// `on main, 2 ahead of origin/main, 1 stash`, with or without an operation in progress.
pub fn branch_line(branch: &Branch, operation: Option<Operation>) -> String {
    let upstream = branch.upstream.as_ref().map(|upstream| {
        let name = visible(&upstream.name);
        match upstream.divergence {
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
        }
    });
    let parts = [
        Some(head(&branch.head).text()),
        branch.has_no_commits.then(|| "no commits yet".to_owned()),
        upstream,
        stashes(branch.stashes),
        operation.map(in_progress),
    ];
    Vec::from_iter(parts.into_iter().flatten()).join(", ")
}

/// `on fix/tf, 2 unpushed, 1 stash`, for a row of `--repos`.
pub fn row(answer: &Answer) -> Phrase {
    let Some((branch, work)) = answer.local_work() else {
        let failure = answer
            .failure()
            .map(ToString::to_string)
            .unwrap_or_default();
        return Phrase::join(
            " ",
            [
                Phrase::new(Tone::Urgent, "unknown:"),
                Phrase::new(Tone::Normal, failure),
            ],
        );
    };

    let urgent = |text| Phrase::new(Tone::Urgent, text);
    let worktrees =
        |count, what| (count > 0).then(|| counted(count, "worktree", "worktrees") + what);
    let (changed, not_found) = match &work.worktrees {
        Ok(others) => (
            worktrees(others.changed, " with changes"),
            worktrees(others.not_found, " not found"),
        ),
        Err(_) => (Some("worktrees unknown".to_owned()), None),
    };
    let parts = [
        Some(position(branch, work)),
        branch
            .has_no_commits
            .then(|| Phrase::quiet("no commits yet")),
        branch
            .operation
            .map(|it| Phrase::new(Tone::Alarm, in_progress(it))),
        unpushed(branch, work),
        branch
            .behind()
            .map(|count| Phrase::new(Tone::Normal, format!("{count} behind"))),
        branch
            .has_lost_upstream()
            .then(|| urgent("upstream gone".to_owned())),
        stashes(work.stashes).map(urgent),
        changed.map(urgent),
        not_found.map(|it| Phrase::new(Tone::Normal, it)),
        remote(branch, work).map(Phrase::quiet),
    ];
    let failure = work
        .failure()
        .map(|it| Phrase::new(Tone::Normal, it.to_string()));
    Phrase::join(
        ": ",
        [Phrase::join(", ", parts.into_iter().flatten())]
            .into_iter()
            .chain(failure),
    )
}

pub fn in_progress(operation: Operation) -> String {
    format!("{} in progress", operation.name())
}

pub fn head(head: &Head) -> Phrase {
    head_in(Tone::Quiet, head)
}

fn head_in(tone: Tone, head: &Head) -> Phrase {
    match (head, head.short_commit()) {
        (Head::Branch(name), _) => Phrase::with_branch(tone, "on ", name),
        (_, Some(commit)) => Phrase::new(tone, format!("detached at {commit}")),
        (_, None) => Phrase::new(tone, "detached"),
    }
}

fn position(branch: &Branch, work: &LocalWork) -> Phrase {
    let tone = if work.is_off_trunk {
        Tone::Normal
    } else {
        Tone::Quiet
    };
    match &work.tag {
        _ if work.is_bare => Phrase::quiet("bare"),
        Some(tag) => Phrase::with_branch(tone, "detached at ", tag),
        None => head_in(tone, &branch.working_head()),
    }
}

fn unpushed(branch: &Branch, work: &LocalWork) -> Option<Phrase> {
    if let Unpushed::Unknown(_) = work.unpushed {
        return Some(Phrase::new(Tone::Urgent, "unpushed unknown"));
    }
    let commits @ Commits { here, holders, .. } =
        work.unpushed.commits().filter(|it| it.total() > 0)?;
    let total = commits.total();
    let text = match (here, &**holders) {
        // "upstream gone" says it better: as a rule these commits were merged under other ids.
        (_, []) if branch.has_lost_upstream() => return None,
        (_, []) if work.is_upstream_unfetched => format!("{total} maybe unpushed"),
        (_, []) => format!("{total} unpushed"),
        (0, [Head::Branch(name)]) => {
            return Some(Phrase::with_branch(
                Tone::Urgent,
                &format!("{total} unpushed on "),
                name,
            ));
        }
        (0, [Head::Detached(_)]) => format!("{total} unpushed in a worktree"),
        _ => format!(
            "{total} unpushed on {} branches",
            holders.len() + usize::from(*here > 0)
        ),
    };
    Some(Phrase::new(Tone::Urgent, text))
}

/// What there is to know about the remote, although it makes nothing unfinished.
fn remote(branch: &Branch, work: &LocalWork) -> Option<&'static str> {
    match work.unpushed {
        Unpushed::NoRemote => Some("no remote"),
        Unpushed::RemoteNotTracked => Some("remote not tracked"),
        _ if work.is_upstream_unfetched => Some("upstream not fetched"),
        _ => branch.lacks_upstream().then_some("no upstream"),
    }
}

fn stashes(count: usize) -> Option<String> {
    (count > 0).then(|| counted(count, "stash", "stashes"))
}
