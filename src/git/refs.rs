//! A repository's branches, and which of them is its trunk.

use std::collections::BTreeMap;
use std::path::Path;

use super::process::Git;
use super::repository::config::RefStorage;
use super::repository::encoding::commit_id;
use super::repository::ref_files::{self, Ref};
use super::unavailable::Unavailable;
use crate::system::path;

pub const LOCAL: &str = "refs/heads";
pub const REMOTE: &str = "refs/remotes";

/// The first of these that exists is the trunk.
pub const TRUNKS: [&str; 8] = [
    "refs/remotes/upstream/HEAD",
    "refs/remotes/upstream/main",
    "refs/remotes/upstream/master",
    "refs/remotes/origin/HEAD",
    "refs/remotes/origin/main",
    "refs/remotes/origin/master",
    "refs/heads/main",
    "refs/heads/master",
];

/// By their full names.
pub struct Refs(BTreeMap<Vec<u8>, Ref>);

pub struct Trunk<'a> {
    /// `origin/main`.
    pub name: &'a [u8],
    /// `main`.
    pub branch: &'a [u8],
    pub commit: &'a str,
}

impl Refs {
    /// Those that have one of the `wanted` names or lie beneath one. Reading the files spares a
    /// process for each repository.
    pub fn read(git: &Git, wanted: &[&str]) -> Result<Self, Unavailable> {
        if git.config.ref_storage() == RefStorage::Files
            && let Some(refs) = ref_files::read(&git.config.common_dir, wanted)
        {
            return Ok(Self(refs));
        }
        let command = [
            "for-each-ref",
            "--format=%(objectname) %(refname) %(symref)",
        ];
        let output = git
            .run(Path::new(""), command.iter().chain(wanted))?
            .checked()?;
        let parse = |line: &[u8]| {
            let mut words = line.split(|&byte| byte == b' ');
            let (commit, name) = (commit_id(words.next()?)?, words.next()?.to_vec());
            let target = words.next().filter(|it| !it.is_empty()).map(<[u8]>::to_vec);
            Some((name, Ref { commit, target }))
        };
        let refs = output.lines().map(parse).collect::<Option<_>>();
        refs.map(Self)
            .ok_or_else(|| Unavailable::unexpected_output("a list of refs"))
    }

    pub fn commit(&self, full_name: &[u8]) -> Option<&str> {
        self.0.get(full_name).map(|it| &*it.commit)
    }

    /// Each ref beneath [`LOCAL`] or [`REMOTE`], by its name from there, and its commit.
    pub fn beneath(&self, parent: &str) -> impl Iterator<Item = (&[u8], &str)> {
        self.0
            .iter()
            .filter_map(|(name, it)| Some((path::beneath(name, parent.as_bytes())?, &*it.commit)))
    }

    pub fn trunk(&self) -> Option<Trunk<'_>> {
        let (name, found) = TRUNKS
            .iter()
            .find_map(|name| self.0.get_key_value(name.as_bytes()))?;
        let full_name = found.target.as_ref().unwrap_or(name);
        let (name, branch) = match path::beneath(full_name, REMOTE.as_bytes()) {
            Some(name) => (name, name.splitn(2, |&byte| byte == b'/').last()?),
            None => path::beneath(full_name, LOCAL.as_bytes()).map(|name| (name, name))?,
        };
        Some(Trunk {
            name,
            branch,
            commit: &found.commit,
        })
    }
}
