//! The commits that no remote-tracking branch has.

use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::path::Path;

use crate::git::process::{Git, Output};
use crate::git::unavailable::Unavailable;

/// A push pays no heed to replace refs. Before git 2.42, the setting outranks the flag.
pub fn run_unreplaced(git: &Git, args: &[impl AsRef<OsStr>]) -> Result<Output, Unavailable> {
    let flags = ["--no-replace-objects", "-c", "core.useReplaceRefs=false"].map(OsStr::new);
    let args = flags.into_iter().chain(args.iter().map(AsRef::as_ref));
    git.run(Path::new(""), args)?.checked()
}

/// Each commit with its parents.
pub struct History<'a>(HashMap<&'a str, &'a str>);

impl<'a> History<'a> {
    /// The output of `rev-list --parents`.
    pub fn parse(text: &'a str) -> Self {
        let split = |line: &'a str| line.split_once(' ').unwrap_or((line, ""));
        Self(text.lines().map(split).collect())
    }

    pub fn has(&self, commit: &str) -> bool {
        self.0.contains_key(commit)
    }

    pub fn remove(&mut self, commit: &str) {
        self.0.remove(commit);
    }

    pub fn reached_from(&self, tips: impl IntoIterator<Item = &'a str>) -> HashSet<&'a str> {
        let mut reached = HashSet::new();
        let mut pending = Vec::from_iter(tips);
        while let Some(commit) = pending.pop() {
            if let Some(parents) = self.0.get(commit)
                && reached.insert(commit)
            {
                pending.extend(parents.split_whitespace());
            }
        }
        reached
    }

    /// The pushed commit that an unpushed `tip` builds on: the one that it last merged, or else
    /// the one that it started from.
    pub fn fork(&self, tip: &str) -> Option<&'a str> {
        let mut parents = *self.0.get(tip)?;
        loop {
            if let Some(pushed) = parents.split_whitespace().rfind(|it| !self.has(it)) {
                return Some(pushed);
            }
            parents = self.0[parents.split_whitespace().next()?];
        }
    }
}
