//! Where a repository stands, in words, for `--branch`.

use super::phrase::Phrase;
use crate::formatter::color::Tone;
use crate::git::{Branch, Divergence, Head, Operation};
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

pub fn in_progress(operation: Operation) -> String {
    format!("{} in progress", operation.name())
}

pub fn head(head: &Head) -> Phrase {
    head_in(Tone::Quiet, head)
}

pub(super) fn head_in(tone: Tone, head: &Head) -> Phrase {
    if let Head::Branch(name) = head {
        Phrase::with_branch(tone, "on ", name)
    } else if let Some(commit) = head.short_commit() {
        Phrase::new(tone, format!("detached at {commit}"))
    } else {
        Phrase::new(tone, "detached")
    }
}

pub(super) fn stashes(count: usize) -> String {
    counted(count, "stash", "stashes")
}
