//! The commits that no remote-tracking branch has.

use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::path::Path;

use crate::git::process::{Git, Output};
use crate::git::unavailable::Unavailable;

/// Runs git with replace refs turned off, since a push ignores them too. The flag is not enough:
/// before git 2.42, `core.useReplaceRefs` overrides it.
pub fn run_unreplaced(git: &Git, args: &[impl AsRef<OsStr>]) -> Result<Output, Unavailable> {
    let flags = ["--no-replace-objects", "-c", "core.useReplaceRefs=false"].map(OsStr::new);
    let args = flags.into_iter().chain(args.iter().map(AsRef::as_ref));
    git.run(Path::new(""), args)?.checked()
}

/// This many commit ids fit on one command line on Windows.
const MOST_TIPS: usize = 250;

/// What [`History::parse`] reads, for the unpushed commits of these `tips`.
///
/// Git gets ids and no names. A branch may have moved since we read it, and its old tip would then
/// be missing from the list and pass as pushed.
pub fn list_unpushed(git: &Git, tips: &[&str]) -> Result<String, Unavailable> {
    let mut text = String::new();
    for chunk in tips.chunks(MOST_TIPS) {
        let mut command = vec!["rev-list", "--parents"];
        command.extend(chunk);
        command.extend(["--not", "--remotes", "--"]);
        text += &String::from_utf8_lossy(&run_unreplaced(git, &command)?.stdout);
    }
    Ok(text)
}

/// The unpushed commits.
pub struct History<'a> {
    /// For each commit, the ids of its parents with spaces between them.
    parents: HashMap<&'a str, &'a str>,
}

impl<'a> History<'a> {
    /// The output of `rev-list --parents`.
    pub fn parse(text: &'a str) -> Self {
        let split = |line: &'a str| line.split_once(' ').unwrap_or((line, ""));
        Self {
            parents: text.lines().map(split).collect(),
        }
    }

    pub fn has(&self, commit: &str) -> bool {
        self.parents.contains_key(commit)
    }

    pub fn remove(&mut self, commit: &str) {
        self.parents.remove(commit);
    }

    /// The unpushed commits among the `tips` and their ancestors.
    pub fn reached_from(&self, tips: impl IntoIterator<Item = &'a str>) -> HashSet<&'a str> {
        let mut reached = HashSet::new();
        let mut pending: Vec<_> = tips.into_iter().collect();
        while let Some(commit) = pending.pop() {
            if let Some(parents) = self.parents.get(commit)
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
        let mut parents = *self.parents.get(tip)?;
        loop {
            if let Some(pushed) = parents.split_whitespace().rfind(|parent| !self.has(parent)) {
                return Some(pushed);
            }
            parents = self.parents[parents.split_whitespace().next()?];
        }
    }
}
