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
            all.clone()
                .filter(move |setting| setting.subsection(section, name) == Some(subsection))
                .map(Setting::text)
        };
        // Git takes the last `remote`, but the first `merge`.
        let Some(remote) = values("branch", branch, "remote").last() else {
            return Self::NoUpstream;
        };
        let Some(upstream) = values("branch", branch, "merge").next() else {
            return Self::NoUpstream;
        };
        // The remote `.` is this repository.
        if remote == b"." {
            return Self::NoUpstream;
        }
        let tracking_ref = values("remote", remote, "fetch")
            .filter_map(|refspec| fetched_as(upstream, refspec))
            .find(|name| name.starts_with(b"refs/remotes/"));
        match tracking_ref {
            Some(name) => Self::Ref(name),
            None => Self::Unfetched,
        }
    }
}

/// The local name under which `refspec` fetches the remote's ref `name`, if it does.
///
/// A refspec is `[+]REMOTE:LOCAL`, with one `*` on each side or with none.
fn fetched_as(name: &[u8], refspec: &[u8]) -> Option<Vec<u8>> {
    let refspec = refspec.strip_prefix(b"+").unwrap_or(refspec);
    let (remote, local) = split_once(refspec, b":")?;
    let Some((start, end)) = split_once(remote, b"*") else {
        return (remote == name).then(|| local.to_vec());
    };
    let matched = name.strip_prefix(start)?.strip_suffix(end)?;
    let (local_start, local_end) = split_once(local, b"*")?;
    Some([local_start, matched, local_end].concat())
}
