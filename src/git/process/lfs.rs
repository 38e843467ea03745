//! Lets git-lfs tell a touched file from an edited one, and do nothing else.
//!
//! Left alone it copies each file that it reads into the repository, installs hooks, adds to the
//! config, and runs what that config names.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use super::scratch::Scratch;
use crate::git::repository::config::{self, Config, Setting};
use crate::git::repository::control_file;
use crate::git::repository::encoding::double_quoted;
use crate::system::{path, platform};

/// What `git lfs install --local` writes. These run the user's own `git-lfs`.
const STANDARD_COMMANDS: [&[u8]; 4] = [
    b"git-lfs clean -- %f",
    b"git-lfs clean %f",
    b"git-lfs filter-process",
    b"git-lfs filter-process --skip",
];

/// The last parts of the `lfs.*` keys that are known to name no program and no place to write.
#[rustfmt::skip]
const HARMLESS_NAMES: [&[u8]; 28] = [
    b"repositoryformatversion", b"url", b"pushurl", b"access", b"locksverify", b"gitprotocol",
    b"fetchinclude", b"fetchexclude", b"fetchrecentalways", b"fetchrecentcommitsdays",
    b"fetchrecentrefsdays", b"fetchrecentremoterefs", b"pruneoffsetdays", b"pruneremotetocheck",
    b"pruneverifyremotealways", b"allowincompletepush", b"skipdownloaderrors", b"contenttype",
    b"setlockablereadonly", b"concurrenttransfers", b"basictransfersonly", b"tustransfers",
    b"activitytimeout", b"dialtimeout", b"tlstimeout", b"keepalive", b"maxretries", b"batch",
];

const EXTENSIONS: &[u8] = b"lfs.extension.";

/// Hands the path of the private config to the filter's shell, with no need to quote it.
const CONFIG_VARIABLE: &str = "WODILIST_LFS_CONFIG";

/// The name of the filter for which `setting` gives a command that `git status` runs.
pub fn filter_of(setting: &Setting) -> Option<&[u8]> {
    setting
        .subsection("filter", "clean")
        .or_else(|| setting.subsection("filter", "process"))
}

pub fn is_standard(setting: &Setting) -> bool {
    filter_of(setting) == Some(b"lfs") && STANDARD_COMMANDS.contains(&setting.text())
}

/// The settings that start git-lfs, each in its final value.
pub fn commands(config: &Config) -> Vec<&Setting> {
    // Standard commands behind an `includeIf` count too, in case git finds that its condition
    // holds and we do not.
    let own = config.repository_settings().into_iter().flatten();
    let last_values: BTreeMap<_, _> = own
        .filter(|setting| is_standard(setting))
        .chain(config.in_effect())
        .filter(|setting| filter_of(setting).is_some())
        .map(|setting| (&setting.key, setting))
        .collect();
    last_values
        .into_values()
        .filter(|setting| starts_lfs(setting))
        .collect()
}

fn starts_lfs(setting: &Setting) -> bool {
    let command = setting.text();
    let names_program = command
        .windows(b"git-lfs".len())
        .any(|part| part == b"git-lfs" || part == b"git lfs");
    let is_lfs_filter = filter_of(setting) == Some(b"lfs") && !command.is_empty();
    names_program || is_lfs_filter
}

pub fn filter_names(config: &Config) -> BTreeSet<Vec<u8>> {
    commands(config)
        .into_iter()
        .filter_map(filter_of)
        .map(Vec::from)
        .collect()
}

/// Whether everything that git-lfs could read from the repository is known to be harmless.
pub fn may_run(config: &Config, root: &Path) -> bool {
    let Ok(text) = control_file::read(&root.join(".lfsconfig")) else {
        return false;
    };
    let Ok(lfs_file) = config::parse(&text.unwrap_or_default()) else {
        return false;
    };
    let Ok(mut git_config) = config.repository_settings() else {
        return false;
    };
    // We do not follow includes in `.lfsconfig`, so one could bring in anything.
    let has_include = lfs_file
        .iter()
        .any(|setting| setting.key.starts_with(b"include"));
    !has_include && lfs_file.iter().all(is_harmless) && git_config.all(is_harmless)
}

/// git-lfs reads `git config -l` by the line, and ends each key at the first `=`. So a value
/// with a line break, or a key with `=`, can pass for an `lfs.*` setting that it is not.
fn is_harmless(setting: &Setting) -> bool {
    let mut further_lines = setting.text().split(|&byte| byte == b'\n').skip(1);
    let reads_as_itself =
        !setting.key.contains(&b'=') && !further_lines.any(|line| line.contains(&b'='));
    let key = setting.key.to_ascii_lowercase();
    let name = key.rsplit(|&byte| byte == b'.').next().unwrap_or_default();
    let is_known = HARMLESS_NAMES.contains(&name) && !key.starts_with(EXTENSIONS);
    reads_as_itself && (is_known || !key.starts_with(b"lfs."))
}

/// Gives each of `commands` a private config. With `GIT_CONFIG` set, the `git config` that
/// git-lfs calls reads and writes no other.
pub fn divert(commands: &[&Setting], config: &Config, git: &mut Command) -> Option<Scratch> {
    let private = if commands.is_empty() {
        None
    } else {
        private_config(config).ok()
    };
    let prelude = match &private {
        Some((_, file)) => {
            git.env(CONFIG_VARIABLE, file);
            format!("=export GIT_CONFIG=\"${CONFIG_VARIABLE}\"; ")
        }
        // Fail when the filter runs, so that a repository without LFS files still gets its marks.
        None => {
            "=echo 'error: git-lfs needs a TMPDIR that can be written' >&2; exit 1; ".to_owned()
        }
    };
    for command in commands {
        let setting = [&command.key, prelude.as_bytes(), command.text()].concat();
        git.arg("-c").arg(platform::os_str(&setting));
    }
    private.map(|(scratch, _)| scratch)
}

/// A private directory for git-lfs to write to, and the config file in it that says so.
fn private_config(config: &Config) -> io::Result<(Scratch, PathBuf)> {
    let scratch = Scratch::new()?;
    let file = scratch.path().join("config");
    // Hooks cannot be installed beneath a regular file.
    let mut text = [
        line(b"lfs.storage", path::bytes(scratch.path())),
        line(b"core.hookspath", path::bytes(&file)),
    ]
    .concat();
    // Extensions are the only settings that change what git-lfs makes of a file.
    for setting in config.in_effect() {
        if setting.key.starts_with(EXTENSIONS) {
            text.extend(line(&setting.key, setting.text()));
        }
    }
    fs::write(&file, text)?;
    Ok((scratch, file))
}

/// One setting as a config file spells it.
fn line(key: &[u8], value: &[u8]) -> Vec<u8> {
    let parts: Vec<_> = key.split(|&byte| byte == b'.').collect();
    let section = parts[0];
    let name = parts[parts.len() - 1];
    let subsection = match &parts[1..parts.len() - 1] {
        [] => Vec::new(),
        between => [&b" "[..], &double_quoted(&between.join(&b'.'))].concat(),
    };
    let heading = [b"[", section, &subsection, b"]\n"].concat();
    [&heading, name, b" = ", &double_quoted(value), b"\n"].concat()
}
