//! Which local ref stands for a branch's upstream, by the config alone.

use super::parse::Setting;
use crate::git::repository::encoding::split_once;

#[derive(Debug, PartialEq, Eq)]
pub enum Tracking {
    /// The branch follows nothing, or another local branch.
    NoUpstream,
    /// The branch has an upstream, but no refspec makes a remote-tracking branch of it.
    Unfetched,
    /// Such as `refs/remotes/origin/main`. The upstream is gone if this ref does not exist.
    Ref(Vec<u8>),
}

impl Tracking {
    pub(super) fn of<'a>(branch: &[u8], all: impl Iterator<Item = &'a Setting> + Clone) -> Self {
        let values = |section, subsection, name| {
            let is_it = move |it: &&Setting| it.subsection(section, name) == Some(subsection);
            all.clone().filter(is_it).map(Setting::text)
        };
        let remote = values("branch", branch, "remote").last();
        match remote.zip(values("branch", branch, "merge").next()) {
            None | Some((b".", _)) => Self::NoUpstream,
            Some((remote, upstream)) => values("remote", remote, "fetch")
                .filter_map(|refspec| fetched_as(upstream, refspec))
                .find(|name| name.starts_with(b"refs/remotes/"))
                .map_or(Self::Unfetched, Self::Ref),
        }
    }
}

/// A refspec is `[+]REMOTE:LOCAL`, with one `*` on each side or with none.
fn fetched_as(name: &[u8], refspec: &[u8]) -> Option<Vec<u8>> {
    let (remote, local) = split_once(refspec.strip_prefix(b"+").unwrap_or(refspec), b":")?;
    let Some((start, end)) = split_once(remote, b"*") else {
        return (remote == name).then(|| local.to_vec());
    };
    let matched = name.strip_prefix(start)?.strip_suffix(end)?;
    split_once(local, b"*").map(|(start, end)| [start, matched, end].concat())
}
