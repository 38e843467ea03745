//! A repository's branches, and the commits that they point to.

use std::collections::BTreeMap;
use std::path::Path;

use super::process::Git;
use super::repository::config::RefStorage;
use super::repository::encoding::{commit_id, split_once};
use super::repository::ref_files::{self, Ref};
use super::unavailable::Unavailable;
use crate::system::{path, platform};

pub const LOCAL: &str = "refs/heads";
pub const REMOTE: &str = "refs/remotes";
pub const REPLACE: &str = "refs/replace";

/// `parent` is [`LOCAL`] or [`REMOTE`].
pub fn full_name(parent: &str, name: &[u8]) -> Vec<u8> {
    path::join(parent.as_bytes(), name)
}

pub struct Refs {
    by_full_name: BTreeMap<Vec<u8>, Ref>,
    ignores_case: bool,
}

pub struct Tip<'a> {
    /// `origin/main`.
    pub name: &'a [u8],
    /// `main`.
    pub branch: &'a [u8],
    pub commit: &'a str,
}

impl Refs {
    /// Those that have one of the `wanted` full names or lie beneath one.
    pub fn read(git: &Git, wanted: &[impl AsRef<[u8]>]) -> Result<Self, Unavailable> {
        // A name may come from the config, and must not lead out of `refs`.
        let names = wanted.iter().map(AsRef::as_ref);
        let wanted: Vec<_> = names.filter(|it| split_once(it, b"..").is_none()).collect();
        Ok(Self {
            by_full_name: read(git, &wanted)?,
            ignores_case: git.config.ignores_case(),
        })
    }

    pub fn commit(&self, full_name: &[u8]) -> Option<&str> {
        self.find(full_name).map(|it| &*it.commit)
    }

    /// Each ref beneath `parent`, by its name from there, and its commit.
    pub fn beneath(&self, parent: &str) -> impl Iterator<Item = (&[u8], &str)> {
        self.by_full_name
            .iter()
            .filter_map(|(name, it)| Some((path::beneath(name, parent.as_bytes())?, &*it.commit)))
    }

    /// Those of the branches that exist. `origin/HEAD` goes by the name of the one it stands for.
    pub fn tips<'a>(&'a self, full_names: &'a [Vec<u8>]) -> Vec<Tip<'a>> {
        let tip = |full_name: &'a Vec<u8>| {
            let Ref { commit, target } = self.find(full_name)?;
            let full_name = target.as_ref().unwrap_or(full_name);
            let (name, branch) = match path::beneath(full_name, REMOTE.as_bytes()) {
                Some(name) => (name, name.splitn(2, |&byte| byte == b'/').last()?),
                None => path::beneath(full_name, LOCAL.as_bytes()).map(|name| (name, name))?,
            };
            Some(Tip {
                name,
                branch,
                commit,
            })
        };
        full_names.iter().filter_map(tip).collect()
    }

    fn find(&self, full_name: &[u8]) -> Option<&Ref> {
        let exact = self.by_full_name.get(full_name);
        if exact.is_some() || !self.ignores_case {
            return exact;
        }
        // On such a disk, the file of `feature/mine` can lie in a folder called `Feature`.
        let folded = path::fold(full_name);
        let mut all = self.by_full_name.iter();
        all.find(|(name, _)| path::fold(name) == folded)
            .map(|(_, it)| it)
    }
}

/// Reading the files spares a process for each repository.
fn read(git: &Git, wanted: &[&[u8]]) -> Result<BTreeMap<Vec<u8>, Ref>, Unavailable> {
    if git.config.ref_storage() == RefStorage::Files
        && let Some(refs) = ref_files::read(&git.config.common_dir, wanted)
    {
        return Ok(refs);
    }
    let command = [
        &b"for-each-ref"[..],
        b"--format=%(objectname) %(refname) %(symref)",
    ];
    let args = command.iter().chain(wanted).map(|it| platform::os_str(it));
    let output = git.run(Path::new(""), args)?.checked()?;
    let parse = |line: &[u8]| {
        let mut words = line.split(|&byte| byte == b' ');
        let (commit, name) = (commit_id(words.next()?)?, words.next()?.to_vec());
        let target = words.next().filter(|it| !it.is_empty()).map(<[u8]>::to_vec);
        Some((name, Ref { commit, target }))
    };
    let refs = output.lines().map(parse).collect::<Option<_>>();
    refs.ok_or_else(|| Unavailable::unexpected_output("a list of refs"))
}
