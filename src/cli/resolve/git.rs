//! Whether git runs, where, and for how long. `docs/git.md` has the same as a table.

use std::time::Duration;

use crate::cli::command_line::{CommandLine, Flag};
use crate::git::Plan;
use crate::options::{Face, Options};
use crate::system::environment::Environment;

/// A listing is still useful without marks, so it does not wait long for them.
const BRIEF: Duration = Duration::from_secs(1);
/// For the repositories of `--repos`, and on a network mount, that is seldom enough.
const LONGER: Duration = Duration::from_secs(10);
/// For a view that has nothing to show without git.
const LONGEST: Duration = Duration::from_secs(30);

/// `None` if git does not run at all.
pub fn plan(options: &Options, line: &CommandLine, env: &Environment) -> Option<Plan> {
    let (git, view) = (&options.git, options.view);
    let shows_nothing_of_git = options.format.is_names_only()
        && !view.requires_git
        && !options.shows_branch(env.stdout_is_terminal)
        && !options.needs_activity()
        && !options.filter.no_noise
        && (options.face == Face::Ls || !options.style.color);
    let is_for_a_script = !env.stdout_is_terminal || options.format.is_for_machines();
    let is_typed = view.requires_git
        || (git.base.is_some() && !git.is_base_default)
        || line.has(|it| matches!(it, Flag::Branch | Flag::Repos | Flag::NoNoise))
        || line.has(|it| matches!(it, Flag::GitTimeout(_)));
    let is_in_the_config = git.timeout.is_some() || git.repos;

    let fixed = git.timeout.or(view.requires_git.then_some(LONGEST));
    let (usual, longer) = (fixed.unwrap_or(BRIEF), fixed.unwrap_or(LONGER));
    let (on_network, skipped) = if git.off || shows_nothing_of_git {
        return None;
    } else if is_for_a_script {
        (Some(usual), Vec::new())
    } else if is_typed {
        (Some(longer), Vec::new())
    } else if is_in_the_config {
        (Some(longer), git.skip.clone())
    } else {
        (None, git.skip.clone())
    };
    Some(Plan {
        timeout: usual,
        with_repositories: longer,
        on_network,
        skipped,
    })
}
