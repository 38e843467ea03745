//! What git is asked, where it runs, and for how long. `docs/git.md` has the same as a table.

use std::time::Duration;

use super::inputs::Inputs;
use crate::cli::config::Config;
use crate::git::Plan;
use crate::listing::Time;
use crate::listing::order::Order;
use crate::options::{Asked, Face, Format, Git, Style};
use crate::system::privacy::PrivateDirs;

/// A listing is still useful without marks, so it does not wait long for them.
const BRIEF: Duration = Duration::from_secs(1);
/// For the repositories of `--repos`, for `--time=commit`, and on a network mount, that is seldom enough.
const LONGER: Duration = Duration::from_secs(10);
/// For a view that has nothing to show without git.
const LONGEST: Duration = Duration::from_secs(30);

/// What has been decided about the output, which decides what is needed of git.
pub struct Output<'a> {
    pub face: Face,
    pub format: Format,
    pub style: &'a Style,
    pub order: Order,
    pub since_time: Time,
}

pub fn git(inputs: &Inputs, output: &Output, config: &Config) -> Git {
    let chosen = &inputs.chosen;
    let Output { face, format, .. } = *output;
    let branch = if face != Face::Ls && format.can_show_branch(inputs.on_terminal()) {
        inputs.asked(|choices| choices.branch)
    } else {
        Asked::No
    };
    let commit_times = if output.order.time == Time::Commit {
        inputs.asked(|choices| choices.time == Some(Time::Commit))
    } else {
        Asked::No
    };
    let needs_activity = needs_activity(inputs, output);
    // In our own face, colour dims what git ignores.
    let dims_ignored = output.style.color && face != Face::Ls;
    let shows_something_of_git = !format.is_names_only()
        || inputs.view.requires_git
        || branch.is_on()
        || needs_activity
        || chosen.filter.no_noise
        || dims_ignored;
    let runs_git = shows_something_of_git && !chosen.no_git;
    let asks_to_look_into_directories = chosen.repos || chosen.branch || chosen.count;
    Git {
        plan: runs_git.then(|| plan(inputs, format, commit_times, config)),
        branch,
        shows_heads: chosen.branch && !chosen.no_git && format.describes_repositories(),
        repos: inputs.asked(|choices| choices.repos),
        base: chosen.base.clone(),
        is_base_default: inputs.typed.base.is_none(),
        needs_activity,
        commit_times,
        trust_all: chosen.git_trust,
        trusted: config.trusted.clone(),
        private_dirs: if asks_to_look_into_directories {
            PrivateDirs::default()
        } else {
            PrivateDirs::of(inputs.env)
        },
    }
}

fn needs_activity(inputs: &Inputs, output: &Output) -> bool {
    let shows_scores =
        output.format.shows_every_fact() || (output.style.why && !output.format.is_names_only());
    let filters_by_activity =
        inputs.chosen.filter.since.is_some() && output.since_time == Time::Activity;
    !output.order.time.is_of_ls()
        || output.order.sort.goes_by_relevance()
        || output.face == Face::LsWithNews
        || shows_scores
        || filters_by_activity
}

fn plan(inputs: &Inputs, format: Format, commit_times: Asked, config: &Config) -> Plan {
    let Inputs { chosen, typed, .. } = inputs;
    let named_timeout = chosen.git_timeout.or(config.timeout);
    let fixed = named_timeout.or(inputs.view.requires_git.then_some(LONGEST));
    let longer = fixed.unwrap_or(LONGER);
    let usual = if commit_times.is_on() {
        longer
    } else {
        fixed.unwrap_or(BRIEF)
    };

    let is_for_a_script = !inputs.on_terminal() || format.is_for_machines();
    let is_typed = inputs.view.requires_git
        || typed.base.is_some()
        || typed.branch
        || typed.repos
        || commit_times == Asked::Typed
        || typed.filter.no_noise
        || typed.git_timeout.is_some();
    let is_in_the_config = named_timeout.is_some() || chosen.repos;
    let on_network = if is_for_a_script {
        Some(usual)
    } else if is_typed || is_in_the_config {
        Some(longer)
    } else {
        None
    };
    let skipped = if is_for_a_script || is_typed {
        Vec::new()
    } else {
        config.skipped.clone()
    };
    Plan {
        timeout: usual,
        with_repositories: longer,
        on_network,
        skipped,
    }
}
