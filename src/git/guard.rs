//! Stops `git status` from running the programs that a repository's own files name.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use super::config::{Config, Setting};
use crate::system::platform;
use crate::text::escape::quoted;

/// What `git lfs install --local` writes. These run the user's own `git-lfs`.
const LFS_COMMANDS: [&[u8]; 4] = [
    b"git-lfs clean -- %f",
    b"git-lfs clean %f",
    b"git-lfs filter-process",
    b"git-lfs filter-process --skip",
];

/// The ways in which the guard may have made the marks less than git's own.
#[derive(Clone, Copy, Debug, Default)]
pub struct Restrictions {
    /// A file that a local filter would clean can show a false `M`.
    pub filters: bool,
    /// Edits inside a submodule do not show from outside.
    pub submodules: bool,
}

impl Restrictions {
    pub fn any(self) -> bool {
        self.filters || self.submodules
    }
}

pub struct Guard {
    uses_builtin_monitor: bool,
    blanked_filters: BTreeSet<Vec<u8>>,
    pub restrictions: Restrictions,
}

impl Guard {
    /// Keeps git from starting a status in each submodule, under that one's config.
    pub const STATUS_FLAG: &str = "--ignore-submodules=dirty";

    /// Fails when the config cannot be made harmless with certainty.
    pub fn new(config: &Config, root: &Path) -> Result<Self, String> {
        let blanked_filters: BTreeSet<_> = config
            .repository_settings()?
            .filter_map(filter_to_blank)
            .map(<[u8]>::to_vec)
            .collect();
        // `-c` ends the key at the first `=`, and only Unix passes stray bytes unchanged.
        let is_unsafe = |name: &&Vec<u8>| {
            name.contains(&b'=') || platform::os_str(name).as_encoded_bytes() != name.as_slice()
        };
        if let Some(name) = blanked_filters.iter().find(is_unsafe) {
            return Err(format!(
                "the filter {} cannot be turned off by name",
                quoted(name)
            ));
        }
        let restrictions = Restrictions {
            filters: !blanked_filters.is_empty(),
            submodules: root.join(".gitmodules").exists(),
        };
        Ok(Self {
            uses_builtin_monitor: config.uses_builtin_monitor(),
            blanked_filters,
            restrictions,
        })
    }

    /// Adds the options that go before `status`.
    pub fn restrain(&self, command: &mut Command) {
        // A partial clone fetches what it lacks, through a transport that its config names.
        // A git too old for the variable gives up on the impossible number instead.
        command
            .env("GIT_NO_LAZY_FETCH", "1")
            .args(["-c", "fetch.parallel=-1"]);
        command.args(["-c", "core.hooksPath=/dev/null", "-c"]);
        command.arg(if self.uses_builtin_monitor {
            "core.fsmonitor=true"
        } else {
            "core.fsmonitor="
        });
        for name in &self.blanked_filters {
            for blank in [".clean=", ".process=", ".required=false"] {
                let setting = [b"filter.", name.as_slice(), blank.as_bytes()].concat();
                command.arg("-c").arg(platform::os_str(&setting));
            }
        }
    }
}

fn filter_to_blank(setting: &Setting) -> Option<&[u8]> {
    if setting.key.starts_with(b"lfs.extension.") || setting.key == b"lfs.storage" {
        return Some(b"lfs");
    }
    let rest = setting.key.strip_prefix(b"filter.")?;
    let name = rest
        .strip_suffix(b".clean")
        .or_else(|| rest.strip_suffix(b".process"))?;
    let command = setting.value.as_deref().unwrap_or_default();
    (name != b"lfs" || !LFS_COMMANDS.contains(&command)).then_some(name)
}
