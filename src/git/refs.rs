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
pub const STASH: &str = "refs/stash";

/// `parent` is [`LOCAL`] or [`REMOTE`].
pub fn full_name(parent: &str, name: &[u8]) -> Vec<u8> {
    path::join(parent.as_bytes(), name)
}

pub struct Refs {
    by_full_name: BTreeMap<Vec<u8>, Ref>,
    /// The full names of the refs that git skipped, since their files hold no commit id.
    broken: Vec<String>,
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
    /// Reads the refs that have one of the `wanted` full names or lie beneath one.
    pub fn read(git: &Git, wanted: &[impl AsRef<[u8]>]) -> Result<Self, Unavailable> {
        // A name may come from the config, and must not lead out of `refs`.
        let wanted: Vec<_> = wanted
            .iter()
            .map(AsRef::as_ref)
            .filter(|name| split_once(name, b"..").is_none())
            .collect();
        let mut refs = Self {
            by_full_name: BTreeMap::new(),
            broken: Vec::new(),
            ignores_case: git.config.ignores_case(),
        };
        // Reading the files spares a process for each repository.
        if git.config.ref_storage() == RefStorage::Files
            && let Some(from_files) = ref_files::read(&git.config.common_dir, &wanted)
        {
            refs.by_full_name = from_files;
        } else {
            refs.ask_git(git, &wanted)?;
        }
        Ok(refs)
    }

    fn ask_git(&mut self, git: &Git, wanted: &[&[u8]]) -> Result<(), Unavailable> {
        let command = [
            &b"for-each-ref"[..],
            b"--format=%(objectname) %(refname) %(symref)",
        ];
        let args = command
            .iter()
            .chain(wanted)
            .map(|word| platform::os_str(word));
        let output = git.run(Path::new(""), args)?.checked()?;
        let refs: Option<_> = output.lines().map(parse_line).collect();
        self.by_full_name = refs.ok_or_else(|| Unavailable::unexpected_output("a list of refs"))?;

        for message in &output.messages {
            let name = message
                .strip_prefix("warning: ignoring broken ref ")
                .or_else(|| message.strip_prefix("warning: ignoring ref with broken name "));
            self.broken.extend(name.map(str::to_owned));
        }
        if ref_files::has_locked_folder(&git.config.common_dir, &[LOCAL.as_bytes()]) {
            self.broken.push(LOCAL.to_owned());
        }
        Ok(())
    }

    /// Fails if a local branch or the stash could not be read, since it may hold any work.
    pub fn with_all_local_work(self) -> Result<Self, Unavailable> {
        let holds_work = |name: &&String| name.starts_with(LOCAL) || *name == STASH;
        match self.broken.iter().find(holds_work) {
            Some(name) => Err(Unavailable::Error(format!("{name} cannot be read"))),
            None => Ok(self),
        }
    }

    /// Whether both have the same local branches and the same stash, at the same commits.
    pub fn has_same_local_work(&self, other: &Self) -> bool {
        self.beneath(LOCAL).eq(other.beneath(LOCAL)) && self.stash() == other.stash()
    }

    /// The commit of the newest stash.
    pub fn stash(&self) -> Option<&str> {
        self.commit(STASH.as_bytes())
    }

    pub fn commit(&self, full_name: &[u8]) -> Option<&str> {
        self.find(full_name).map(|found| &*found.commit)
    }

    /// Each ref beneath `parent`, by its name from there, and its commit.
    pub fn beneath(&self, parent: &str) -> impl Iterator<Item = (&[u8], &str)> {
        self.by_full_name.iter().filter_map(|(full_name, found)| {
            let name = path::beneath(full_name, parent.as_bytes())?;
            Some((name, found.commit.as_str()))
        })
    }

    /// The tips of those of the branches that exist. A symbolic ref such as `origin/HEAD` takes
    /// the name of the branch that it points to.
    pub fn tips<'a>(&'a self, full_names: &'a [Vec<u8>]) -> Vec<Tip<'a>> {
        let tip = |full_name: &'a Vec<u8>| {
            let Ref { commit, target } = self.find(full_name)?;
            let full_name = target.as_ref().unwrap_or(full_name);
            if let Some(name) = path::beneath(full_name, REMOTE.as_bytes()) {
                // Without the name of the remote.
                let branch = name.splitn(2, |&byte| byte == b'/').last()?;
                return Some(Tip {
                    name,
                    branch,
                    commit,
                });
            }
            let name = path::beneath(full_name, LOCAL.as_bytes())?;
            Some(Tip {
                name,
                branch: name,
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
        // On a disk that ignores case, the file of `feature/mine` can lie in a folder called
        // `Feature`.
        let folded = path::fold(full_name);
        self.by_full_name
            .iter()
            .find(|(name, _)| path::fold(name) == folded)
            .map(|(_, found)| found)
    }
}

/// `ID NAME TARGET`, where only a symbolic ref has a target.
fn parse_line(line: &[u8]) -> Option<(Vec<u8>, Ref)> {
    let mut words = line.split(|&byte| byte == b' ');
    let commit = commit_id(words.next()?)?;
    let name = words.next()?.to_vec();
    let target = words.next().filter(|word| !word.is_empty()).map(Vec::from);
    Some((name, Ref { commit, target }))
}
