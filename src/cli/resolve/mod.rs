//! Makes [`Options`] of the config file's defaults, the flags and the variables of `ls`.
//!
//! These are first recorded as they are, in `Choices`. Each part of the options is then concluded
//! from them by one function, and never changed again.

mod choices;
mod face;
mod git;
mod inputs;
mod order;
mod style;
#[cfg(test)]
mod tests;
mod variables;

use choices::Choices;
use inputs::Inputs;

use super::command_line::{CommandLine, Flag, FormatChoice};
use super::config::Config;
use crate::options::{Filter, Options};
use crate::system::environment::Environment;
use crate::system::platform;
use crate::system::report::Report;

/// Fails with a usage message when the flags contradict each other.
pub fn resolve(
    line: CommandLine,
    config: Config,
    env: &Environment,
    report: &mut Report,
) -> Result<Options, String> {
    check(&line)?;
    let defaults = config
        .defaults
        .iter()
        .filter(|default| !line.overrules(default));
    let mut chosen = Choices::of(defaults.chain(&line.flags).cloned(), env);
    report.is_behind_alias = chosen.as_ls;
    variables::fill_in(&mut chosen, env, report)?;
    let operands = platform::expand_operands(line.operands, || env.home());
    let inputs = Inputs {
        view: line.view,
        operand_count: operands.len(),
        is_in_place_of_ls: line.is_in_place_of_ls,
        chosen,
        typed: Choices::of(line.flags, env),
        env,
    };

    let face = face::face(&inputs);
    let format = face::format(&inputs, face);
    let style = style::style(&inputs, face, format);
    let order = order::order(&inputs, face, format, style.quoter);
    let since_time = order::since_time(&inputs, order);
    let output = git::Output {
        face,
        format,
        style: &style,
        order,
        since_time,
    };
    let git = git::git(&inputs, &output, &config);

    let chosen = &inputs.chosen;
    let can_have_dot_entries = chosen.as_ls && format.is_of_ls() && inputs.view.is_plain();
    Ok(Options {
        face,
        view: inputs.view,
        operands,
        paths: chosen.paths,
        directories_as_files: chosen.directories_as_files,
        follow: chosen.follow,
        filter: filter(chosen, chosen.filter.all, can_have_dot_entries),
        typed_filter: filter(&inputs.typed, chosen.filter.all, can_have_dot_entries),
        since_time,
        order,
        format,
        style,
        git,
        roles: config.roles,
    })
}

/// `all` is `-a` or the like, from wherever it came.
fn filter(choices: &Choices, all: bool, can_have_dot_entries: bool) -> Filter {
    let mut excluded = choices.filter.excluded.clone();
    if !all {
        excluded.extend(choices.hidden_globs.iter().cloned());
    }
    Filter {
        all,
        dot_entries: choices.filter.dot_entries && can_have_dot_entries,
        excluded,
        ..choices.filter.clone()
    }
}

fn check(line: &CommandLine) -> Result<(), String> {
    if line.has_format(FormatChoice::Raw) && line.has_format(FormatChoice::Json) {
        return Err("--raw and --json cannot be used together".to_owned());
    }
    if line.view.requires_git && line.has(|flag| matches!(flag, Flag::NoGit)) {
        let view = line.view.name.unwrap_or_default();
        return Err(format!(
            "{view} needs git, so it cannot be used with --no-git"
        ));
    }
    if !line.view.lists_changes() && line.has(|flag| matches!(flag, Flag::Stage(_))) {
        let advice = "--staged, --unstaged and --untracked belong to the dirty view: wodilist dirty --staged";
        return Err(advice.to_owned());
    }
    Ok(())
}
