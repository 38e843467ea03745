//! `--base`: the paths that `git diff --no-renames BASE...HEAD` would name.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use super::context::Base;
use super::process::{Git, Output};
use super::record::{Record, Records};
use super::refs::{Refs, TRUNKS};
use super::scope::Scope;
use super::unavailable::Unavailable;
use crate::text::escape::visible;

pub struct Comparison {
    /// The base as people call it, safe to print: `origin/main`.
    pub base_name: String,
    pub records: Records,
}

/// Why there are no small letters, from the mildest reason to the gravest.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NotCompared {
    NoCommits,
    NoTrunk,
    UnknownRef(String),
    NoCommonAncestor { base_name: String, is_shallow: bool },
    Git(Unavailable),
}

impl NotCompared {
    /// The value of `git.base.state` in JSON.
    pub fn state(&self) -> &'static str {
        match self {
            Self::NoCommits => "no_commits",
            Self::NoTrunk => "no_trunk",
            Self::UnknownRef(_) => "unknown_ref",
            Self::NoCommonAncestor { .. } => "no_common_ancestor",
            Self::Git(unavailable) => unavailable.state(),
        }
    }
}

impl From<Unavailable> for NotCompared {
    fn from(unavailable: Unavailable) -> Self {
        Self::Git(unavailable)
    }
}

impl Comparison {
    pub fn of(git: &Git, scopes: &[Scope], base: &Base) -> Result<Self, NotCompared> {
        let (base_name, commit) = resolve(git, base)?;
        let working_dir = git.working_dir(scopes);
        // `git diff` reads this setting, and `diff-tree` does not.
        let ignores_submodules = git
            .config
            .get("diff.ignoresubmodules")
            .is_some_and(|it| it.text() == b"all");
        let flags =
            Vec::from_iter(ignores_submodules.then_some(OsStr::new("--ignore-submodules=all")));
        let diff = |start: &[&OsStr]| {
            let command =
                ["diff-tree", "-r", "-z", "--no-renames", "--name-status"].map(OsStr::new);
            let end = ["HEAD", "--", "."].map(OsStr::new);
            git.run(working_dir, [&command, &*flags, start, &end].concat())
        };
        // One process does it, unless there is no merge base, or several, or git is before 2.30.
        let mut output = diff(&["--merge-base".as_ref(), &commit])?;
        if !output.exit.success() {
            let ancestor = merge_base(git, &commit, &base_name)?;
            output = diff(&[ancestor.as_ref()])?.checked()?;
        }
        let records = parse(&output)
            .ok_or_else(|| Unavailable::unexpected_output("a list of changed paths"))?;
        Ok(Self { base_name, records })
    }
}

/// The base's name for people, and for git.
fn resolve(git: &Git, base: &Base) -> Result<(String, OsString), NotCompared> {
    match base {
        Base::Trunk => {
            let refs = Refs::read(git, &TRUNKS)?;
            let trunk = refs.trunk().ok_or(NotCompared::NoTrunk)?;
            Ok((visible(trunk.name), trunk.commit.into()))
        }
        Base::Named(name) => {
            let (shown, mut commit) = (visible(name.as_encoded_bytes()), name.clone());
            // No ref starts so, and git would take it for an option or an exclusion.
            if shown.starts_with(['-', '^']) {
                return Err(NotCompared::UnknownRef(shown));
            }
            // After `:/`, which searches the messages, the suffix would be part of the text.
            if !shown.starts_with(":/") {
                commit.push("^{commit}");
            }
            Ok((shown, commit))
        }
    }
}

/// Of several, git picks the one that `BASE...HEAD` would use.
fn merge_base(git: &Git, commit: &OsStr, base_name: &str) -> Result<String, NotCompared> {
    let root = Path::new("");
    let output = git.run(root, ["merge-base".as_ref(), commit, "HEAD".as_ref()])?;
    if output.exit.code() == Some(1) {
        return Err(NotCompared::NoCommonAncestor {
            base_name: base_name.to_owned(),
            is_shallow: git.config.common_dir.join("shallow").exists(),
        });
    }
    let verify = [
        "rev-parse".as_ref(),
        "--quiet".as_ref(),
        "--verify".as_ref(),
        commit,
    ];
    if !output.exit.success() && !git.run(root, verify)?.exit.success() {
        return Err(NotCompared::UnknownRef(base_name.to_owned()));
    }
    Ok(String::from_utf8_lossy(output.checked()?.stdout.trim_ascii()).into())
}

/// A letter and a path for each change, each ended by NUL.
fn parse(output: &Output) -> Option<Records> {
    let mut fields = output.stdout.split_inclusive(|&byte| byte == 0);
    let mut records = Vec::new();
    while let Some(letter) = fields.next() {
        let &[letter @ (b'A' | b'D' | b'M' | b'T'), 0] = letter else {
            return None;
        };
        records.push(Record::new(
            [letter, b' '],
            fields.next()?.strip_suffix(b"\0")?,
        )?);
    }
    Some(Records::new(records))
}
