//! The words at the end of a row, and the line about the branch.

use crate::entry::Referent;
use crate::formatter::renderer::Renderer;
use crate::git::{Answer, Branch, Change, Divergence, Head, Operation, Staged};
use crate::listing::{Row, Section};
use crate::scorer::Score;
use crate::text::escape::visible;
use crate::text::width::clip;

/// Where the changed paths of a directory are named.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Paths {
    InNote,
    Beneath,
}

/// A row's note in at most `room` columns, if it has one.
pub fn for_table(
    renderer: &Renderer,
    row: &Row,
    section: &Section,
    paths: Paths,
    room: usize,
) -> Option<String> {
    let link = row.entry.link.as_deref();
    let head = section.extra(row).and_then(|extra| extra.head.as_ref());
    let repository = section.repository(row);
    let is_bare = link.is_none() && row.change.is_none() && row.inside.is_none();
    if is_bare && head.is_none() && repository.is_none() && !renderer.style.why {
        return None;
    }
    let quote = |name| renderer.quoted_text(name);
    let parts = [
        renderer.style.why.then(|| why(row.score)),
        repository.map(for_repository).or(head.map(position)),
        match row.change.filter(|_| row.mark.is_some()) {
            Some(change) => changes(renderer, change, paths),
            None if repository.is_none() => last_work(renderer, row),
            None => None,
        },
        link.map(|link| format!("-> {}", quote(&link.target))),
    ];
    let text = parts.into_iter().flatten().collect::<Vec<_>>().join("  ");

    // That a link is broken matters more than the end of its target.
    let warning = if row.entry.referent() == Referent::Broken {
        " (broken)"
    } else {
        ""
    };
    let note = format!(
        "{}{warning}",
        clip(&text, room.saturating_sub(warning.len()))
    );
    Some(clip(note.trim_start(), room).into_owned()).filter(|note| !note.is_empty())
}

/// `150 = modified 100 + last hour 50`.
pub fn why(score: Score) -> String {
    let parts: Vec<_> = score
        .signals()
        .map(|part| format!("{} {}", part.label(), part.points()))
        .collect();
    if parts.is_empty() {
        "0".to_owned()
    } else {
        format!("{} = {}", score.total(), parts.join(" + "))
    }
}

/// `last: auth/login.rs +3`.
fn last_work(renderer: &Renderer, row: &Row) -> Option<String> {
    let (path, others) = row.inside?.last_work()?;
    let path = renderer.quoted_text(path);
    Some(match others {
        0 => format!("last: {path}"),
        _ => format!("last: {path} +{others}"),
    })
}

/// The one path that changed, or `3 modified, 1 untracked`.
fn changes(renderer: &Renderer, change: &Change, paths: Paths) -> Option<String> {
    match &*change.records {
        [] => {
            return change
                .staged
                .filter(|_| renderer.on_terminal)
                .map(|it| staged(it).to_owned());
        }
        [only] if paths == Paths::InNote => return Some(renderer.quoted_text(&only.shown_path())),
        _ => {}
    }
    let present = change.beneath.iter().filter(|&(_, count)| count > 0);
    let words: Vec<_> = present
        .map(|(mark, count)| format!("{count} {}", mark.name()))
        .collect();
    Some(words.join(", "))
}

pub fn staged(staged: Staged) -> &'static str {
    match staged {
        Staged::Partly => "partly staged",
        Staged::Wholly => "staged",
    }
}

/// `on main, 2 ahead of origin/main`, with or without an operation in progress.
pub fn branch(branch: &Branch, operation: Option<Operation>) -> String {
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
        Some(position(&branch.head)),
        branch.has_no_commits.then(|| "no commits yet".to_owned()),
        upstream,
        operation.map(in_progress),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// `on fix/tf, no upstream, 1 stash`, for a row that is a repository.
pub fn for_repository(repository: &Answer) -> String {
    let branch = match repository.repository() {
        Ok(summary) => &summary.branch,
        Err(unavailable) => return format!("unknown: {unavailable}"),
    };
    let (ahead, behind) = branch.distance().unwrap_or_default();
    let counted = |count: u64, what| (count > 0).then(|| format!("{count} {what}"));
    let lacking = if branch.upstream.is_some() {
        "upstream gone"
    } else {
        "no upstream"
    };
    let parts = [
        Some(position(&branch.working_head())),
        branch.has_no_commits.then(|| "no commits yet".to_owned()),
        branch.operation.map(in_progress),
        counted(ahead, "unpushed"),
        counted(behind, "behind"),
        branch.is_unpublished().then(|| lacking.to_owned()),
        counted(
            branch.stashes as u64,
            if branch.stashes == 1 {
                "stash"
            } else {
                "stashes"
            },
        ),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

pub fn in_progress(operation: Operation) -> String {
    format!("{} in progress", operation.name())
}

fn position(head: &Head) -> String {
    match (head, head.short_commit()) {
        (Head::Branch(name), _) => format!("on {}", visible(name)),
        (_, Some(commit)) => format!("detached at {commit}"),
        (_, None) => "detached".to_owned(),
    }
}
