//! Stops git from running the programs that a repository's own config names.

use std::collections::BTreeSet;
use std::path::Path;

use super::lfs;
use crate::git::repository::config::{Config, Setting};
use crate::system::{path, platform};
use crate::text::escape::quoted;

pub struct Guard {
    /// The filters that are turned off, which can make a clean file look modified.
    filters: BTreeSet<Vec<u8>>,
    /// Since 2.54, `hook.NAME.command` defines a hook that `core.hooksPath` does not stop.
    hooks: BTreeSet<Vec<u8>>,
    /// Microsoft's git runs `core.virtualFilesystem` to learn which files are on disk.
    pub stops_virtual_filesystem: bool,
    /// The config files that we read define the filter `lfs`.
    knows_lfs: bool,
}

impl Guard {
    /// Fails when the config cannot be made harmless with certainty.
    pub fn new(config: &Config, root: &Path) -> Result<Self, String> {
        let own: Vec<_> = config.repository_settings()?.collect();
        let mut filters: BTreeSet<_> = own
            .iter()
            .filter(|setting| !lfs::is_standard(setting))
            .filter_map(|setting| lfs::filter_of(setting))
            .map(Vec::from)
            .collect();
        let mut lfs_filters = lfs::filter_names(config);
        let knows_lfs = lfs_filters.contains(&b"lfs"[..]);
        if !lfs_filters.is_empty() && !lfs::may_run(config, root) {
            filters.append(&mut lfs_filters);
        }
        let configures_lfs = own.iter().any(|setting| setting.key.starts_with(b"lfs."));
        if !knows_lfs && configures_lfs {
            filters.insert(b"lfs".into());
        }
        let hooks: BTreeSet<_> = own
            .iter()
            .filter_map(|setting| hook_of(setting))
            .map(Vec::from)
            .collect();
        let stops_virtual_filesystem = own
            .iter()
            .any(|setting| setting.key == b"core.virtualfilesystem");
        require_nameable("filter", &filters)?;
        require_nameable("hook", &hooks)?;
        Ok(Self {
            filters,
            hooks,
            stops_virtual_filesystem,
            knows_lfs,
        })
    }

    pub fn turns_filters_off(&self) -> bool {
        !self.filters.is_empty()
    }

    pub(super) fn turns_off(&self, filter: &[u8]) -> bool {
        self.filters.contains(filter)
    }

    /// The values for `git -c`. Git is told to look for hooks beneath `regular_file`, where
    /// there can be none.
    pub(super) fn settings(&self, regular_file: &Path) -> Vec<Vec<u8>> {
        // Git may have a system config that we did not find. If that defines git-lfs, we could
        // not divert what it writes, so a filter `lfs` that we do not know is turned off.
        let mut filters: Vec<_> = self.filters.iter().map(Vec::as_slice).collect();
        if !self.knows_lfs {
            filters.push(b"lfs");
        }
        let mut settings = Vec::new();
        for name in filters {
            for suffix in [".clean=", ".process=", ".required=false"] {
                settings.push([b"filter.", name, suffix.as_bytes()].concat());
            }
        }
        for name in &self.hooks {
            settings.push([b"hook.", &**name, b".enabled=false"].concat());
        }
        settings.push([b"core.hooksPath=", path::bytes(regular_file)].concat());
        if self.stops_virtual_filesystem {
            settings.push(b"core.virtualFilesystem=".into());
        }
        settings
    }
}

/// The name of the hook that `setting` defines. An `event` counts too, since it can tie one of the
/// user's own hooks to a status.
fn hook_of(setting: &Setting) -> Option<&[u8]> {
    setting
        .subsection("hook", "command")
        .or_else(|| setting.subsection("hook", "event"))
}

/// Fails if one of the `names` would not reach git intact in a `git -c`. That ends the key at the
/// first `=`, and only Unix passes bytes that are not UTF-8 unchanged.
fn require_nameable(what: &str, names: &BTreeSet<Vec<u8>>) -> Result<(), String> {
    let is_garbled = |name: &&Vec<u8>| {
        name.contains(&b'=') || platform::os_str(name).as_encoded_bytes() != name.as_slice()
    };
    match names.iter().find(is_garbled) {
        Some(name) => Err(format!(
            "the {what} {} cannot be turned off by name",
            quoted(name)
        )),
        None => Ok(()),
    }
}
