//! `--base`: the paths that `git diff --no-renames BASE...HEAD` would name.

use std::path::Path;

use super::base::{self, Chosen, NotCompared};
use super::context::Base;
use super::diff::{Diff, RAW_FORMAT};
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
    /// The base as the user would write it, safe to print: `origin/main`.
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

    /// Tries three groups of branches in turn: the counterparts of a trunk that is checked out,
    /// the trunks on remotes, and the local trunks. A group is tried only if those before it
    /// have no branch that shares history with `HEAD`.
    fn with_trunk(git: &Git, scopes: &[Scope]) -> Result<Self, NotCompared> {
        let config = &git.config;
        let branch = match head::working_head(&git.repository.git_dir) {
            Some(Head::Branch(name)) => Some(name),
            _ => None,
        };
        let mut counterparts = match &branch {
            Some(name) => trunk::counterparts(config, name),
            None => Vec::new(),
        };
        let remote_trunks = trunk::on_remotes(config);
        let local_trunks = trunk::local();
        let all_names = [&counterparts[..], &remote_trunks, &local_trunks].concat();
        let refs = Refs::read(git, &all_names)?;
        let is_on_trunk = branch.is_some_and(|name| trunk::is_trunk(config, &refs, &name));
        if !is_on_trunk {
            counterparts.clear();
        }

        let mut first_failure = None;
        for names in [&counterparts, &remote_trunks, &local_trunks] {
            let Some(chosen) = base::nearest(git, refs.tips(names))? else {
                continue;
            };
            match Self::with(git, scopes, chosen) {
                Err(failure) if failure.is_unrelated() => {
                    first_failure.get_or_insert(failure);
                }
                result => return result,
            }
        }
        Err(first_failure.unwrap_or(NotCompared::NoTrunk))
    }

    fn with(git: &Git, scopes: &[Scope], chosen: Chosen) -> Result<Self, NotCompared> {
        let diff = |start: &[&[u8]]| {
            let mut args: Vec<&[u8]> = vec![b"diff-tree"];
            args.extend(RAW_FORMAT.map(str::as_bytes));
            args.extend(start);
            args.extend(["HEAD", "--", "."].map(str::as_bytes));
            git.run(
                git.working_dir(scopes),
                args.into_iter().map(platform::os_str),
            )
        };
        // `--merge-base` saves a process. It fails if there is no merge base or more than one,
        // and in a git before 2.30.
        let mut output = diff(&[b"--merge-base", &chosen.revision])?;
        if !output.exit.success() {
            output = diff(&[merge_base(git, &chosen)?.as_ref()])?;
        }
        if !output.exit.success() && git.config.is_partial_clone() {
            return Err(NotCompared::NotFetched(chosen.base));
        }
        let mut files = Diff::parse(&output.checked()?)?.files;
        // `git diff` reads `diff.ignoreSubmodules`, and `diff-tree` does not.
        if files.values().any(|change| change.is_submodule) {
            let submodules =
                Submodules::new(&git.repository.root, files.keys().cloned(), &git.config);
            files.retain(|path, change| !(change.is_submodule && submodules.is_ignored(path)));
        }
        let records = files
            .into_iter()
            .filter_map(|(path, change)| Record::new([change.letter, b' '], &path))
            .collect();
        Ok(Self {
            base_name: visible(&chosen.base.name),
            records: Records::new(records),
        })
    }
}

/// The common ancestor of the base and `HEAD`. If there are several, git picks the one that
/// `BASE...HEAD` would use.
fn merge_base(git: &Git, chosen: &Chosen) -> Result<String, NotCompared> {
    let run = |args: &[&[u8]]| git.run(Path::new(""), args.iter().map(|arg| platform::os_str(arg)));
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
