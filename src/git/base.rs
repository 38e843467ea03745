//! `--base`: chooses the commit that `HEAD` is compared with.

use std::collections::HashSet;
use std::path::Path;

use super::process::Git;
use super::refs::{LOCAL, REMOTE, Refs, Tip, full_name};
use super::repository::head::{self, Head};
use super::trunk;
use super::unavailable::Unavailable;
use crate::text::escape::visible;

const REPOSITORY_SETTING: &str = "wodilist.base";

/// A base as people call it, and where they said so.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct BaseName {
    pub name: Vec<u8>,
    /// The key in git's config that gave it, safe to print.
    pub setting: Option<String>,
}

/// Why there are no small letters, from the mildest reason to the gravest.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NotCompared {
    NoCommits,
    NoTrunk,
    UnknownBranch(BaseName),
    UnknownRef(BaseName),
    NoCommonAncestor {
        base: BaseName,
        is_shallow: bool,
    },
    /// A partial clone lacks the base's trees.
    NotFetched(BaseName),
    Git(Unavailable),
}

impl NotCompared {
    /// A shallow clone may only lack the history that would relate them.
    pub fn is_unrelated(&self) -> bool {
        matches!(self, Self::NoCommonAncestor { is_shallow, .. } if !is_shallow)
    }

    /// The value of `git.base.state` in JSON.
    pub fn state(&self) -> &'static str {
        match self {
            Self::NoCommits => "no_commits",
            Self::NoTrunk => "no_trunk",
            Self::UnknownBranch(_) | Self::UnknownRef(_) => "unknown_ref",
            Self::NoCommonAncestor { .. } => "no_common_ancestor",
            Self::NotFetched(_) => "error",
            Self::Git(unavailable) => unavailable.state(),
        }
    }
}

impl From<Unavailable> for NotCompared {
    fn from(unavailable: Unavailable) -> Self {
        Self::Git(unavailable)
    }
}

pub struct Chosen {
    pub base: BaseName,
    /// How git is told of it. It cannot be taken for an option.
    pub revision: Vec<u8>,
}

/// The base that was typed, or else the one that the config names, if any.
pub fn named(git: &Git, typed: Option<&[u8]>) -> Result<Option<Chosen>, NotCompared> {
    let named = |name: &[u8], setting| BaseName {
        name: name.to_vec(),
        setting,
    };
    if let Some(name) = typed {
        return any_revision(named(name, None)).map(Some);
    }
    if let Some(Head::Branch(branch)) = head::working_head(&git.repository.git_dir) {
        let key = [b"branch.", &*branch, b".gh-merge-base"].concat();
        if let Some(setting) = git.config.get(&key) {
            return any_branch(git, named(setting.text(), Some(visible(&key)))).map(Some);
        }
    }
    let setting = git.config.get(REPOSITORY_SETTING);
    let base = setting.map(|it| named(it.text(), Some(REPOSITORY_SETTING.to_owned())));
    base.map(any_revision).transpose()
}

fn any_revision(base: BaseName) -> Result<Chosen, NotCompared> {
    // No ref starts so, and git would take it for an option or an exclusion.
    if matches!(base.name.first(), None | Some(b'-' | b'^')) {
        return Err(NotCompared::UnknownRef(base));
    }
    let mut revision = base.name.clone();
    // After `:/`, which searches the messages, the suffix would be part of the text.
    if !revision.starts_with(b":/") {
        revision.extend_from_slice(b"^{commit}");
    }
    Ok(Chosen { base, revision })
}

/// The nearest branch of that name here or on the project's remotes, or else on any remote.
fn any_branch(git: &Git, base: BaseName) -> Result<Chosen, NotCompared> {
    let on_remote = |remote| trunk::on_remote(remote, &base.name);
    let mut own = vec![full_name(LOCAL, &base.name), full_name(REMOTE, &base.name)];
    let remotes = trunk::project_remotes(&git.config);
    own.extend(remotes.into_iter().map(on_remote));
    let others: Vec<_> = git.config.remotes().into_iter().map(on_remote).collect();
    let refs = Refs::read(git, &[&own[..], &others].concat())?;
    for names in [&own, &others] {
        if let Some(mut chosen) = nearest(git, refs.tips(names))? {
            chosen.base.setting = base.setting;
            return Ok(chosen);
        }
    }
    Err(NotCompared::UnknownBranch(base))
}

/// The first of those that leave `HEAD` the fewest commits of its own. One without a common
/// ancestor leaves it all of them, and so loses to any other. Where the tips are at different
/// commits, each takes a process.
pub fn nearest(git: &Git, mut tips: Vec<Tip>) -> Result<Option<Chosen>, Unavailable> {
    let mut seen = HashSet::new();
    tips.retain(|it| seen.insert(it.commit));
    let (mut nearest, mut fewest) = (tips.first(), usize::MAX);
    if tips.len() > 1 {
        for tip in &tips {
            let command = ["rev-list", "--count", "HEAD", "--not", tip.commit, "--"];
            let output = git.run(Path::new(""), command)?;
            // A ref whose commit is lost gives no count, and must not spoil the others.
            if let Ok(own) = String::from_utf8_lossy(&output.stdout).trim().parse()
                && own < fewest
            {
                (nearest, fewest) = (Some(tip), own);
            }
            if fewest == 0 {
                break;
            }
        }
    }
    Ok(nearest.map(|tip| Chosen {
        base: BaseName {
            name: tip.name.to_vec(),
            setting: None,
        },
        revision: tip.commit.into(),
    }))
}
