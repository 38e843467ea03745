//! Looks for proof that a trunk has the net change of a branch's unpushed commits under other ids:
//! as one commit, after a squash, or as equally many in a row, after a rebase.
//!
//! Only one candidate is checked in full, so a branch takes at most six processes. It takes two
//! if every commit of a trunk touches some path that the branch does not.
//!
//! Here a trunk is any remote-tracking branch that [`targets`] returns.

use std::ffi::OsStr;

use super::history::{self, History};
use super::patch::{PATCH_FORMAT, Patch};
use crate::git::diff::{Diff, RAW_FORMAT};
use crate::git::process::{Git, Output};
use crate::git::refs::Refs;
use crate::git::repository::config::Tracking;
use crate::git::repository::head::Head;
use crate::git::trunk;
use crate::git::unavailable::Unavailable;
use crate::system::platform;

/// How far back on a trunk the search goes.
const MOST_TRUNK_COMMITS: usize = 2000;
/// The limit for the branch's commits, and again for the candidates. Their ids have to fit on one
/// command line on Windows.
const MOST_PATCHES: usize = 250;
/// Git tries every pathspec on every file, and some are enough to narrow the search.
const MOST_PATHSPECS: usize = 100;

/// Whatever the config says, these run no program and leave out no change.
const PLAIN_DIFF: [&str; 4] = [
    "--no-ext-diff",
    "--no-textconv",
    "--no-color",
    "--ignore-submodules=none",
];
/// `log` shows several commits at once, which `diff-tree` does only if it reads them from stdin.
const LOG: [&str; 6] = [
    "log",
    "--format=%H",
    "--encoding=UTF-8",
    "--no-merges",
    "--no-show-signature",
    "--no-follow",
];

/// The tips of the remote-tracking branches that can prove `head` merged.
///
/// While the branch's upstream exists, only that counts. A backport, for example, has the same
/// change as a commit on `main`, but is not merged until its release branch has it.
pub fn targets(git: &Git, refs: &Refs, head: &Head) -> Vec<String> {
    if let Head::Branch(name) = head {
        // A local upstream is on this disk too, so its own upstream has to have the change.
        let followed = git.config.local_upstream(name).unwrap_or(name);
        if let Tracking::Ref(upstream) = git.config.tracking(followed)
            && let Some(commit) = refs.commit(&upstream)
        {
            return vec![commit.to_owned()];
        }
    }
    let names = trunk::on_remotes(&git.config);
    let tips = refs.tips(&names);
    tips.iter().map(|tip| tip.commit.to_owned()).collect()
}

/// Whether a trunk provably has the change of the unpushed commits of `tip`.
///
/// Where git fails, as in a partial clone, there is no proof. Only a timeout is an error, since
/// with more time the answer could have been different.
pub fn is_merged(
    git: &Git,
    tip: &str,
    unpushed: &History,
    trunks: &[String],
) -> Result<bool, Unavailable> {
    let trunks: Vec<&str> = trunks.iter().map(String::as_str).collect();
    let own: Vec<_> = unpushed.reached_from([tip]).into_iter().collect();
    let Some(fork) = unpushed.fork(tip) else {
        return Ok(false);
    };
    let has_trunk_moved = trunks.iter().any(|&trunk| trunk != fork);
    if !has_trunk_moved || own.len() > MOST_PATCHES {
        return Ok(false);
    }
    match prove(git, fork, tip, &own, &trunks) {
        Err(Unavailable::Error(_)) => Ok(false),
        result => result,
    }
}

/// `own` has the branch's unpushed commits, which lead from `fork` to `tip`.
fn prove(
    git: &Git,
    fork: &str,
    tip: &str,
    own: &[&str],
    trunks: &[&str],
) -> Result<bool, Unavailable> {
    let output = run(git, &[&["diff-tree", fork, tip], &RAW_FORMAT], &[])?;
    let change = Diff::parse(&output)?;
    let paths: Vec<_> = change.files.keys().collect();
    if paths.is_empty() {
        return Ok(false);
    }
    // A candidate is a commit on a trunk that touches only paths that the branch touches.
    let trunk_commits = on_trunks(git, trunks, tip, &paths)?;
    let candidates: Vec<&str> = trunk_commits
        .iter()
        .filter(|diff| {
            diff.files
                .keys()
                .all(|path| change.files.contains_key(path))
        })
        .take(MOST_PATCHES)
        .map(|diff| diff.commit.as_str())
        .collect();
    if candidates.is_empty() {
        return Ok(false);
    }

    let between = |from: &str, to: &str, paths| {
        let command = [&["diff-tree", from, to][..], &PATCH_FORMAT];
        Patch::parse(&run(git, &command, paths)?)
    };
    let whole = between(fork, tip, &[])?;
    let show = [&LOG[..], &PATCH_FORMAT, &["--no-walk"], &candidates, own];
    let patches = Patch::parse_log(&run(git, &show, &[])?)?;
    let copy_of = |patch: &Patch| {
        candidates.iter().copied().find(|&commit| {
            patches
                .get(commit)
                .is_some_and(|candidate| candidate.has_same_edits(patch))
        })
    };

    // If one commit makes the whole change, the others cancel out. A trunk that has that commit
    // would look as if it had a squash, although it may have only some of the others.
    let steps: Vec<_> = own
        .iter()
        .filter_map(|&commit| patches.get(commit))
        .collect();
    if steps.len() > 1 && steps.iter().any(|step| step.has_same_edits(&whole)) {
        return Ok(false);
    }
    // In both cases, the drift is what the trunk did to these paths before it took the change.
    if let Some(squash) = copy_of(&whole) {
        let drift = between(fork, &format!("{squash}^"), &paths)?;
        return Ok(whole.is_repeated_by(&patches[squash], &drift));
    }
    if let Some(last) = patches.get(tip).and_then(copy_of) {
        let start = format!("{last}~{}", steps.len());
        let rebased = between(&start, last, &[])?;
        let drift = between(fork, &start, &paths)?;
        return Ok(whole.is_repeated_by(&rebased, &drift));
    }
    Ok(false)
}

/// The commits that `tip` lacks and that touch one of the paths, oldest first, with all they touch.
fn on_trunks(
    git: &Git,
    trunks: &[&str],
    tip: &str,
    paths: &[&Vec<u8>],
) -> Result<Vec<Diff>, Unavailable> {
    let too_old: Vec<_> = trunks
        .iter()
        .map(|trunk| format!("{trunk}~{MOST_TRUNK_COMMITS}"))
        .collect();
    let mut range = vec!["--full-history", "--full-diff", "--topo-order", "--reverse"];
    // Most trunks are shorter than the limit, so the commits in `too_old` need not exist.
    range.push("--ignore-missing");
    range.extend(trunks);
    range.extend(["--not", tip]);
    range.extend(too_old.iter().map(String::as_str));
    let pathspecs = &paths[..paths.len().min(MOST_PATHSPECS)];
    Diff::parse_log(&run(git, &[&LOG, &RAW_FORMAT, &range], pathspecs)?)
}

fn run(git: &Git, command: &[&[&str]], paths: &[&Vec<u8>]) -> Result<Output, Unavailable> {
    let command = command.concat();
    let words = [&["--literal-pathspecs"][..], &command, &PLAIN_DIFF, &["--"]].concat();
    let mut args: Vec<_> = words.iter().map(|word| OsStr::new(word).into()).collect();
    args.extend(paths.iter().map(|path| platform::os_str(path)));
    history::run_unreplaced(git, &args)
}
