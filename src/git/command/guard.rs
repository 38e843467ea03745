//! Stops `git status` from running the programs that a repository's own files name.

use std::collections::BTreeSet;
use std::path::Path;

use super::lfs;
use crate::git::repository::config::Config;
use crate::system::platform;
use crate::text::escape::quoted;

pub struct Guard {
    /// The filters that are turned off, which can make a clean file look modified.
    filters: BTreeSet<Vec<u8>>,
    knows_lfs: bool,
}

impl Guard {
    /// Keeps git from starting a status in each submodule, under that one's config.
    pub(super) const STATUS_FLAG: &str = "--ignore-submodules=dirty";

    /// Fails when the config cannot be made harmless with certainty.
    pub fn new(config: &Config, root: &Path) -> Result<Self, String> {
        let own_commands = config
            .repository_settings()?
            .filter(|it| !lfs::is_standard(it));
        let mut filters: BTreeSet<_> = own_commands
            .filter_map(lfs::filter_of)
            .map(<[u8]>::to_vec)
            .collect();
        let mut lfs_filters = lfs::filter_names(config);
        let knows_lfs = lfs_filters.contains(&b"lfs"[..]);
        if !lfs_filters.is_empty() && !lfs::may_run(config, root) {
            filters.append(&mut lfs_filters);
        }
        if !knows_lfs
            && config
                .repository_settings()?
                .any(|it| it.key.starts_with(b"lfs."))
        {
            filters.insert(b"lfs".into());
        }

        // `-c` ends the key at the first `=`, and only Unix passes stray bytes unchanged.
        let is_unsafe = |name: &&Vec<u8>| {
            name.contains(&b'=') || platform::os_str(name).as_encoded_bytes() != name.as_slice()
        };
        match filters.iter().find(is_unsafe) {
            Some(name) => Err(format!(
                "the filter {} cannot be turned off by name",
                quoted(name)
            )),
            None => Ok(Self { filters, knows_lfs }),
        }
    }

    pub fn turns_filters_off(&self) -> bool {
        !self.filters.is_empty()
    }

    pub(super) fn turns_off(&self, filter: &[u8]) -> bool {
        self.filters.contains(filter)
    }

    /// The values for `git -c`. `regular_file` is one under which there can be no hooks.
    pub(super) fn settings(&self, regular_file: &Path) -> Vec<Vec<u8>> {
        // Git may have a system config that we did not find, and git-lfs in it.
        let unseen = (!self.knows_lfs).then_some(&b"lfs"[..]);
        let blank = |name: &[u8]| {
            [".clean=", ".process=", ".required=false"]
                .map(|it| [b"filter.", name, it.as_bytes()].concat())
        };
        let hooks = [
            b"core.hooksPath=",
            regular_file.as_os_str().as_encoded_bytes(),
        ]
        .concat();
        let filters = self.filters.iter().map(Vec::as_slice).chain(unseen);
        filters.flat_map(blank).chain([hooks]).collect()
    }
}
