//! The steps for one repository: run `git status`, read the index beside it, and join the two.

use std::sync::Arc;

use super::activity::IndexScan;
use super::answer::{Answer, RepositoryState};
use super::context::Context;
use super::process::Git;
use super::record::Records;
use super::repository::discover::Repository;
use super::repository::ignore_rules;
use super::scope::Scope;
use super::status::{Changes, Status};
use super::subject::Subject;
use super::unavailable::Unavailable;

pub fn inspect(
    repository: &Repository,
    subjects: &[(Subject, Scope)],
    context: &Context,
) -> Result<Vec<(Subject, Answer)>, Unavailable> {
    let git = Git::new(repository, context)?;
    // Pinned to a work tree, a bare repository would report every file as deleted.
    if git.is_bare() {
        return Err(Unavailable::NoRepository);
    }
    let scopes = Vec::from_iter(subjects.iter().map(|(_, scope)| scope.clone()));
    let wait_for_index = IndexScan::start(&git, &scopes);
    let status = match Status::of(&git, &scopes) {
        Err(failure) if !matches!(failure, Unavailable::Timeout(_)) => return Err(failure),
        status => status,
    };
    let mut index = wait_for_index();

    let (records, state) = match status {
        Ok(mut status) => {
            let restrictions =
                status.correct(&git, &scopes, &index.submodules, &index.without_ignore_file);
            let Status {
                mut records,
                branch,
                warnings,
            } = status;
            if let Some(stages) = context.settings.stages {
                records.narrow_to(stages);
            }
            let root = repository.root.clone();
            (
                records,
                Ok(Arc::new(RepositoryState {
                    root,
                    branch,
                    restrictions,
                    warnings,
                })),
            )
        }
        // The index still tells the activity.
        Err(timeout) => (Records::default(), Err(timeout)),
    };
    let changes = Vec::from_iter(
        subjects
            .iter()
            .map(|(subject, scope)| (subject, scope, fold(&records, scope, &git))),
    );
    if context.settings.needs_activity && state.is_ok() {
        let rows = changes
            .iter()
            .flat_map(|(_, scope, changes)| changes.by_path(scope.path()));
        index.add_times_on_disk(rows, &repository.root, context);
    }

    let activities = Arc::new(index.activities);
    let answer = |(subject, scope, uncommitted): (&Subject, &Scope, _)| {
        let answer = Answer {
            repository: state.clone(),
            uncommitted,
            activities: Arc::clone(&activities),
            path: scope.path(),
        };
        (subject.clone(), answer)
    };
    Ok(changes.into_iter().map(answer).collect())
}

fn fold(records: &Records, scope: &Scope, git: &Git) -> Changes {
    let mut changes = Changes::of(records, scope);
    if changes.children().any(|(_, change)| change.is_ignored) {
        let exclude = git.config.common_dir.join("info/exclude");
        changes.is_all_ignored |=
            ignore_rules::ignores_everything(&git.repository.root, &scope.path(), &exclude);
    }
    changes
}
