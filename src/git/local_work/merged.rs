//! Looks for proof that a trunk has the net change of a branch's unpushed commits under other ids:
//! as one commit, after a squash, or as equally many in a row, after a rebase.
//!
//! Only one guess is put to the test, so a branch takes at most six processes, and two where no
//! commit of a trunk keeps to its paths.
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
/// Of the branch, and of the candidates. Their ids have to fit on one command line of Windows.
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
/// `diff-tree` could show many commits only if it were given them on stdin.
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
/// While its upstream exists, that is the only one. A backport has the same change as a commit on
/// `main`, and its release branch still lacks it.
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

/// Where git fails, as in a partial clone, there is no proof. Only a timeout is an error: with
/// more time, the count could have been another.
pub fn is_merged(
    git: &Git,
    tip: &str,
    unpushed: &History,
    trunks: &[String],
) -> Result<bool, Unavailable> {
    let trunks: Vec<&str> = trunks.iter().map(String::as_str).collect();
    let own = Vec::from_iter(unpushed.reached_from([tip]));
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

fn prove(
    git: &Git,
    fork: &str,
    tip: &str,
    own: &[&str],
    trunks: &[&str],
) -> Result<bool, Unavailable> {
    let change = Diff::parse(&run(git, &[&["diff-tree", fork, tip], &RAW_FORMAT], &[])?)?;
    let paths = Vec::from_iter(change.files.keys());
    if paths.is_empty() {
        return Ok(false);
    }
    let mut candidates = on_trunks(git, trunks, tip, &paths)?;
    candidates.retain(|it| it.files.keys().all(|path| change.files.contains_key(path)));
    let candidates = Vec::from_iter(candidates.iter().take(MOST_PATCHES).map(|it| &*it.commit));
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
        let is_copy = |it: &&str| patches.get(*it).is_some_and(|it| it.has_same_edits(patch));
        candidates.iter().copied().find(is_copy)
    };

    // Commits that cancel out may undo a part of what was rebased, and the rest look like a squash.
    let steps = Vec::from_iter(own.iter().filter_map(|&it| patches.get(it)));
    if steps.len() > 1 && steps.iter().any(|it| it.has_same_edits(&whole)) {
        return Ok(false);
    }
    if let Some(squash) = copy_of(&whole) {
        let drift = between(fork, &format!("{squash}^"), &paths)?;
        return Ok(whole.is_repeated_by(&patches[squash], &drift));
    }
    if let Some(last) = patches.get(tip).and_then(copy_of) {
        let start = format!("{last}~{}", steps.len());
        let (rebased, drift) = (between(&start, last, &[])?, between(fork, &start, &paths)?);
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
    let too_old = Vec::from_iter(trunks.iter().map(|it| format!("{it}~{MOST_TRUNK_COMMITS}")));
    let mut range = vec!["--full-history", "--full-diff", "--topo-order", "--reverse"];
    // Most trunks are too short to have a commit that is too old.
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
    let mut args = Vec::from_iter(words.iter().map(|it| OsStr::new(it).into()));
    args.extend(paths.iter().map(|it| platform::os_str(it)));
    history::run_unreplaced(git, &args)
}
