//! Makes [`Options`] of the config file's defaults, the flags and the variables of `ls`.

mod filter;
mod flags;
mod settle;

use flags::Pending;

use super::command_line::{CommandLine, Flag};
use super::config::Config;
use crate::options::{Git, OnRemote, Options};
use crate::system::environment::Environment;
use crate::system::platform;
use crate::system::report::Report;

impl Options {
    /// Fails with a usage message when the flags contradict each other.
    pub fn resolve(
        line: CommandLine,
        config: Config,
        env: &Environment,
        report: &mut Report,
    ) -> Result<Self, String> {
        check(&line)?;
        let mut flags = config.defaults;
        flags.retain(|default| !line.overrules(default));
        flags.extend(line.flags.iter().cloned());
        let all = flags
            .iter()
            .any(|it| matches!(it, Flag::All | Flag::AlmostAll | Flag::Unsorted));

        let git = Git {
            is_base_default: !line.has(|flag| matches!(flag, Flag::Base(_))),
            timeout: config.timeout,
            trusted: config.trusted,
            ..Git::default()
        };
        let mut options = Self {
            view: line.view,
            filter: filter::of(&flags, all),
            typed_filter: filter::of(&line.flags, all),
            git,
            roles: config.roles,
            ..Self::default()
        };
        options.style.is_branch_default = !line.has(|flag| matches!(flag, Flag::Branch));
        let mut pending = Pending {
            is_sort_typed: line.has(|flag| matches!(flag, Flag::Sort(_))),
            ..Pending::default()
        };
        for flag in flags {
            options.apply(flag, &mut pending, env);
        }
        options.read_variables(&mut pending, env, report)?;
        options.settle(pending, env);
        let is_git_typed = line.view.requires_git
            || line.has(|it| matches!(it, Flag::Repos | Flag::GitTimeout(_) | Flag::Branch))
            || (options.git.base.is_some() && !options.git.is_base_default);
        options.operands = platform::expand_globs(line.operands);
        if env.stdout_is_terminal && !options.format.is_for_machines() {
            options.git.on_remote = if is_git_typed || options.asks_for_git() {
                OnRemote::GetsLonger
            } else {
                OnRemote::OnlyIfFast
            };
            if !is_git_typed {
                options.git.skipped = config.skipped;
            }
        }
        Ok(options)
    }

    /// `--base` and `--branch` are left out: as defaults, they only say what to do with an answer.
    fn asks_for_git(&self) -> bool {
        self.git.repos || self.git.timeout.is_some()
    }
}

fn check(line: &CommandLine) -> Result<(), String> {
    if line.has(|flag| matches!(flag, Flag::Raw)) && line.has(|flag| matches!(flag, Flag::Json)) {
        Err("--raw and --json cannot be used together".to_owned())
    } else if line.view.requires_git && line.has(|flag| matches!(flag, Flag::NoGit)) {
        Err(format!(
            "{} needs git, so it cannot be used with --no-git",
            line.view.name.unwrap_or_default()
        ))
    } else if !line.view.lists_changes() && line.has(|flag| matches!(flag, Flag::Stage(_))) {
        Err(
            "--staged, --unstaged and --untracked belong to the dirty view: wodilist dirty --staged".to_owned(),
        )
    } else {
        Ok(())
    }
}
