//! `--base`: the paths that `git diff --no-renames BASE...HEAD` would name.

use std::path::Path;

use super::base::{self, Chosen, NotCompared};
use super::context::Base;
use super::diff::{Diff, FileChange, RAW_FORMAT};
use super::process::Git;
use super::record::{Record, Records};
use super::refs::Refs;
use super::repository::head::{self, Head};
use super::scope::Scope;
use super::status::Submodules;
use super::trunk;
use crate::system::platform;
use crate::text::escape::visible;

pub struct Comparison {
    /// The base as people call it, safe to print: `origin/main`.
    pub base_name: String,
    pub records: Records,
}

impl Comparison {
    pub fn of(git: &Git, scopes: &[Scope], base: &Base) -> Result<Self, NotCompared> {
        let typed = match base {
            Base::Named(name) => Some(name.as_encoded_bytes()),
            Base::Trunk => None,
        };
        match base::named(git, typed)? {
            Some(chosen) => Self::with(git, scopes, chosen),
            None => Self::with_trunk(git, scopes),
        }
    }

    /// Each group is tried only if those before it have no branch of this history.
    fn with_trunk(git: &Git, scopes: &[Scope]) -> Result<Self, NotCompared> {
        let config = &git.config;
        let branch = match head::working_head(&git.repository.git_dir) {
            Some(Head::Branch(name)) => Some(name),
            _ => None,
        };
        let counterparts = branch.as_ref().map(|it| trunk::counterparts(config, it));
        let mut groups = [
            counterparts.unwrap_or_default(),
            trunk::on_remotes(config),
            trunk::local(),
        ];
        let refs = Refs::read(git, &groups.concat())?;
        if !branch.is_some_and(|it| trunk::is_trunk(config, &refs, &it)) {
            groups[0].clear();
        }
        let mut first_failure = None;
        for names in &groups {
            let Some(chosen) = base::nearest(git, refs.tips(names))? else {
                continue;
            };
            let result = Self::with(git, scopes, chosen);
            if !result.as_ref().is_err_and(NotCompared::is_unrelated) {
                return result;
            }
            first_failure = first_failure.or(result.err());
        }
        Err(first_failure.unwrap_or(NotCompared::NoTrunk))
    }

    fn with(git: &Git, scopes: &[Scope], chosen: Chosen) -> Result<Self, NotCompared> {
        let diff = |start: &[&[u8]]| {
            let words = [
                &[&b"diff-tree"[..]][..],
                &RAW_FORMAT.map(str::as_bytes),
                start,
            ]
            .concat();
            let args = words
                .into_iter()
                .chain(["HEAD", "--", "."].map(str::as_bytes));
            git.run(git.working_dir(scopes), args.map(platform::os_str))
        };
        // One process does it, unless there is no merge base, or several, or git is before 2.30.
        let mut output = diff(&[b"--merge-base", &chosen.revision])?;
        if !output.exit.success() {
            output = diff(&[merge_base(git, &chosen)?.as_ref()])?;
        }
        if !output.exit.success() && git.config.is_partial_clone() {
            return Err(NotCompared::NotFetched(chosen.base));
        }
        let mut files = Diff::parse(&output.checked()?)?.files;
        // `git diff` reads `diff.ignoreSubmodules`, and `diff-tree` does not.
        if files.values().any(|it| it.is_submodule) {
            let submodules =
                Submodules::new(&git.repository.root, files.keys().cloned(), &git.config);
            files.retain(|path, it| !(it.is_submodule && submodules.is_ignored(path)));
        }
        let record = |(path, it): (Vec<u8>, FileChange)| Record::new([it.letter, b' '], &path);
        Ok(Self {
            base_name: visible(&chosen.base.name),
            records: Records::new(files.into_iter().filter_map(record).collect()),
        })
    }
}

/// Of several, git picks the one that `BASE...HEAD` would use.
fn merge_base(git: &Git, chosen: &Chosen) -> Result<String, NotCompared> {
    let run = |args: &[&[u8]]| git.run(Path::new(""), args.iter().map(|it| platform::os_str(it)));
    let output = run(&[b"merge-base", &chosen.revision, b"HEAD"])?;
    if output.exit.code() == Some(1) {
        return Err(NotCompared::NoCommonAncestor {
            base: chosen.base.clone(),
            is_shallow: git.config.common_dir.join("shallow").exists(),
        });
    }
    let verify = [&b"rev-parse"[..], b"--quiet", b"--verify", &chosen.revision];
    if !output.exit.success() && !run(&verify)?.exit.success() {
        return Err(NotCompared::UnknownRef(chosen.base.clone()));
    }
    Ok(String::from_utf8_lossy(output.checked()?.stdout.trim_ascii()).into())
}
