//! The branches that may be a project's trunk, by their full names. Of two that are equally near,
//! the earlier one is taken.

use super::refs::{LOCAL, REMOTE, Refs, full_name};
use super::repository::config::{Config, Tracking};
use crate::system::path;

const DEVELOP: &[u8] = b"develop";
const BRANCHES: [&[u8]; 3] = [b"main", b"master", DEVELOP];

/// The likely trunks on the project's remotes, and then the upstreams of the local trunks.
pub fn on_remotes(config: &Config) -> Vec<Vec<u8>> {
    let mut names = Vec::new();
    // `develop` loses every tie, even to the `main` of a later remote.
    let usual: &[&[u8]] = &[b"HEAD", b"main", b"master"];
    for branches in [usual, &[DEVELOP]] {
        for remote in project_remotes(config) {
            names.extend(branches.iter().map(|branch| on_remote(remote, branch)));
        }
    }
    for branch in BRANCHES {
        if let Tracking::Ref(upstream) = config.tracking(branch) {
            names.push(upstream);
        }
    }
    names
}

/// What a trunk that is checked out is compared with: the branches of the same name on the
/// project's remotes, and its upstream.
pub fn counterparts(config: &Config, branch: &[u8]) -> Vec<Vec<u8>> {
    let mut names: Vec<_> = project_remotes(config)
        .into_iter()
        .map(|remote| on_remote(remote, branch))
        .collect();
    if let Tracking::Ref(upstream) = config.tracking(branch) {
        names.push(upstream);
    }
    names
}

/// Whether a local branch has a trunk's name. `refs` must hold those [`on_remotes`].
pub fn is_trunk(config: &Config, refs: &Refs, branch: &[u8]) -> bool {
    let names = on_remotes(config);
    BRANCHES.contains(&branch) || refs.tips(&names).iter().any(|tip| tip.branch == branch)
}

pub fn local() -> Vec<Vec<u8>> {
    BRANCHES.map(|branch| full_name(LOCAL, branch)).into()
}

/// `upstream`, `origin`, and the only remote if there is just one. Any other remote is assumed
/// to be a colleague's fork.
pub fn project_remotes(config: &Config) -> Vec<&[u8]> {
    let mut remotes = vec![&b"upstream"[..], b"origin"];
    if let [sole] = config.remotes()[..]
        && !remotes.contains(&sole)
    {
        remotes.push(sole);
    }
    remotes
}

pub fn on_remote(remote: &[u8], branch: &[u8]) -> Vec<u8> {
    full_name(REMOTE, &path::join(remote, branch))
}
