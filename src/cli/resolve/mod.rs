//! Makes [`Options`] of the config file's defaults, the flags and the variables of `ls`.

mod filter;
mod flags;
mod git;
mod settle;

use flags::Pending;

use super::command_line::{CommandLine, Flag};
use super::config::Config;
use crate::options::{Git, Options};
use crate::system::environment::Environment;
use crate::system::platform;
use crate::system::privacy::PrivateDirs;
use crate::system::report::Report;

impl Options {
    /// Fails with a usage message when the flags contradict each other.
    pub fn resolve(
        mut line: CommandLine,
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
            is_repos_default: !line.has(|flag| matches!(flag, Flag::Repos)),
            timeout: config.timeout,
            trusted: config.trusted,
            skip: config.skipped,
            ..Git::default()
        };
        let mut options = Self {
            view: line.view,
            operands: platform::expand_globs(std::mem::take(&mut line.operands)),
            filter: filter::of(&flags, all),
            typed_filter: filter::of(&line.flags, all),
            git,
            roles: config.roles,
            ..Self::default()
        };
        options.style.is_branch_default = !line.has(|flag| matches!(flag, Flag::Branch));
        let mut pending = Pending {
            is_sort_typed: line.has(|flag| matches!(flag, Flag::Sort(_))),
            is_time_typed: line.has(|flag| matches!(flag, Flag::Time(_))),
            is_in_place_of_ls: line.is_in_place_of_ls,
            ..Pending::default()
        };
        for flag in flags {
            options.apply(flag, &mut pending, env);
        }
        options.read_variables(&mut pending, env, report)?;
        options.settle(pending, env);
        options.git.plan = git::plan(&options, &line, env);
        if !(options.git.repos || options.style.branch || options.style.count) {
            options.git.private_dirs = PrivateDirs::of(env);
        }
        Ok(options)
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
