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

/// The name of a base as the user would write it, and the setting that it came from.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct BaseName {
    pub name: Vec<u8>,
    /// The key in git's config that gave it, safe to print.
    pub setting: Option<String>,
}

/// Why `HEAD` was not compared with a base, so that no committed change is marked. The variants
/// go from the mildest reason to the gravest.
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
    /// Whether the base certainly shares no history with `HEAD`. In a shallow clone that is not
    /// certain, since the common ancestor may just not have been fetched.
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
    /// The argument that names the base to git. Git cannot mistake it for an option.
    pub revision: Vec<u8>,
}

/// The base that was typed, or else the one that the config names, if any.
pub fn named(git: &Git, typed: Option<&[u8]>) -> Result<Option<Chosen>, NotCompared> {
    let base_name = |name: &[u8], setting| BaseName {
        name: name.to_vec(),
        setting,
    };
    if let Some(name) = typed {
        return any_revision(base_name(name, None)).map(Some);
    }
    if let Some(Head::Branch(branch)) = head::working_head(&git.repository.git_dir) {
        // GitHub's `gh` reads this key for the branch that a pull request is to go into.
        let key = [b"branch.", &*branch, b".gh-merge-base"].concat();
        if let Some(setting) = git.config.get(&key) {
            let base = base_name(setting.text(), Some(visible(&key)));
            return any_branch(git, base).map(Some);
        }
    }
    let Some(setting) = git.config.get(REPOSITORY_SETTING) else {
        return Ok(None);
    };
    let base = base_name(setting.text(), Some(REPOSITORY_SETTING.to_owned()));
    any_revision(base).map(Some)
}

fn any_revision(base: BaseName) -> Result<Chosen, NotCompared> {
    // No ref starts with `-` or `^`, and git would read those as an option or an exclusion.
    if matches!(base.name.first(), None | Some(b'-' | b'^')) {
        return Err(NotCompared::UnknownRef(base));
    }
    let mut revision = base.name.clone();
    // `:/text` searches the commit messages, and a suffix would become part of the text.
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

/// The tip from which `HEAD` has the fewest commits of its own, and the first one in a tie.
///
/// Against a tip with no common ancestor every commit of `HEAD` counts, so such a tip loses to
/// any other. If the tips are at different commits, each commit takes a process.
pub fn nearest(git: &Git, mut tips: Vec<Tip>) -> Result<Option<Chosen>, Unavailable> {
    let mut seen = HashSet::new();
    tips.retain(|tip| seen.insert(tip.commit));
    let mut nearest = tips.first();
    let mut fewest = usize::MAX;
    if tips.len() > 1 {
        for tip in &tips {
            let command = ["rev-list", "--count", "HEAD", "--not", tip.commit, "--"];
            let output = git.run(Path::new(""), command)?;
            // A ref whose commit is lost gives no count, and must not spoil the others.
            let count = String::from_utf8_lossy(&output.stdout).trim().parse();
            if let Ok(own_commits) = count
                && own_commits < fewest
            {
                nearest = Some(tip);
                fewest = own_commits;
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
