//! The steps for one repository: run `git status`, read the index beside it, and join the two.
//! `--base` adds a comparison and `--time=commit` a log, also beside the status, and `--repos` some
//! counting afterwards.

use std::path::PathBuf;
use std::sync::Arc;

use super::activity::IndexScan;
use super::answer::{Answer, RepositoryState};
use super::base::NotCompared;
use super::commit_times::CommitTimes;
use super::comparison::Comparison;
use super::context::Context;
use super::local_work::{LocalWork, RefsBefore};
use super::process::Git;
use super::record::{Mark, Records};
use super::repository::discover::Repository;
use super::repository::ignore_rules;
use super::scope::Scope;
use super::status::{self, Changes, Counts, Status};
use super::subject::Subject;
use super::unavailable::Unavailable;
use crate::system::{parallel, path};

/// What git and the index say about a repository, before it is shared out among the subjects.
struct Inspection {
    state: Result<Arc<RepositoryState>, Unavailable>,
    /// These three stay empty if the status timed out.
    uncommitted: Records,
    committed: Records,
    submodules: Vec<PathBuf>,
    index: IndexScan,
    /// `--repos` checks the repository as a whole.
    is_checked_whole: bool,
}

/// An answer for each of the `subjects`.
pub fn inspect(
    repository: &Repository,
    subjects: &[(Subject, Scope)],
    context: &Context,
) -> Result<Vec<Answer>, Unavailable> {
    let git = Git::new(repository, context)?;
    let scopes: Vec<_> = subjects.iter().map(|(_, scope)| scope.clone()).collect();
    if !scopes.iter().any(|scope| is_described(scope, &git)) {
        return Err(Unavailable::NoRepository);
    }
    let inspection = Inspection::of(&git, &scopes)?;
    let mut answers = Vec::new();
    for (subject, scope) in subjects {
        let answer = inspection.answer(subject, scope, &git);
        answers.push(answer.unwrap_or_else(Answer::without_git));
    }

    let mut index = inspection.index;
    if context.settings.needs_activity && inspection.state.is_ok() {
        let rows = answers
            .iter()
            .flat_map(|answer| answer.uncommitted.by_path(&answer.path));
        index.add_times_on_disk(rows, &repository.root, context);
    }
    let index = Arc::new(index);
    for answer in &mut answers {
        answer.index = Arc::clone(&index);
    }
    Ok(answers)
}

fn has_files(git: &Git) -> bool {
    !git.is_bare() && git.repository.root != git.repository.git_dir
}

/// A bare repository has no marks, but it can have commits and worktrees to tell `--repos` of.
fn is_described(scope: &Scope, git: &Git) -> bool {
    has_files(git) || (*scope == Scope::Repository && git.is_bare())
}

impl Inspection {
    fn of(git: &Git, scopes: &[Scope]) -> Result<Self, Unavailable> {
        let is_checked_whole = scopes.contains(&Scope::Repository);
        let refs_before = is_checked_whole.then(|| RefsBefore::read(git));
        let mut status = Ok(Status::default());
        let mut index = IndexScan::default();
        let mut comparison = None;
        let mut commit_times = None;
        if has_files(git) {
            // `--base` and `--time=commit` are not about the repositories that are rows of `--repos`.
            let holds_rows = !(is_checked_whole && scopes.iter().all(Scope::is_root));
            let settings = &git.context.settings;
            let base = settings.base.as_ref().filter(|_| holds_rows);
            let compare = base.map(|base| || Comparison::of(git, scopes, base));
            let reads_log = settings.needs_commit_times && holds_rows;
            let read_log = reads_log.then_some(|| CommitTimes::of(git, scopes));
            let found;
            ((found, comparison), commit_times) = beside(read_log, || {
                beside(compare, || status_and_index(git, scopes))
            });
            (status, index) = found?;
        }

        let mut uncommitted = Records::default();
        let mut committed = Records::default();
        let mut submodules = Vec::new();
        let state = status.map(|mut status| {
            let local_work = refs_before.map(|before| LocalWork::of(git, &mut status, &before));
            let base = match comparison {
                None => None,
                Some(_) if status.branch.has_no_commits => Some(Err(NotCompared::NoCommits)),
                Some(Ok(Comparison { base_name, records })) => {
                    committed = records;
                    Some(Ok(base_name))
                }
                Some(Err(failure)) => Some(Err(failure)),
            };
            if status.branch.has_no_commits {
                commit_times = None;
            }
            uncommitted = status.records;
            submodules = status.submodules;
            Arc::new(RepositoryState {
                root: git.repository.root.clone(),
                branch: status.branch,
                restrictions: status.restrictions,
                warnings: status.warnings,
                local_work,
                base,
                commit_times,
            })
        });
        Ok(Self {
            state,
            uncommitted,
            committed,
            submodules,
            index,
            is_checked_whole,
        })
    }

    fn answer(&self, subject: &Subject, scope: &Scope, git: &Git) -> Result<Answer, Unavailable> {
        if !is_described(scope, git) {
            return Err(Unavailable::NoRepository);
        }
        let ask_again = || Ok(Status::of(git, std::slice::from_ref(scope))?.records);
        let mut records = status::records_of(&self.uncommitted, scope, git, ask_again)?;
        forget_clones_with_rows(&mut records, subject, git);
        let in_any_stage = Counts::of(&records);
        if let Some(stages) = git.context.settings.stages {
            records.narrow_to(stages);
        }
        // An answer for the whole repository names every submodule, so the others name none.
        let mut submodules = Vec::new();
        if subject.is_whole_repository() || !self.is_checked_whole {
            submodules = as_typed(&self.submodules, subject, scope, git);
        }
        Ok(Answer {
            repository: self.state.clone(),
            uncommitted: fold(&records, scope, git),
            committed: Changes::of(&self.committed, scope, git.has_loose_names()),
            in_any_stage,
            is_narrowed: Counts::of(&records) != in_any_stage,
            is_untracked_as_a_whole: is_untracked_as_a_whole(&records, scope, &self.index),
            submodules,
            index: Arc::default(),
            path: scope.path(),
        })
    }
}

/// After a timeout there is no status, but the index still tells the activity.
fn status_and_index(
    git: &Git,
    scopes: &[Scope],
) -> Result<(Result<Status, Unavailable>, IndexScan), Unavailable> {
    let wait_for_index = IndexScan::start(git, scopes);
    let mut status = match Status::of(git, scopes) {
        Ok(status) => Ok(status),
        Err(timeout @ Unavailable::Timeout(_)) => Err(timeout),
        Err(failure) => return Err(failure),
    };
    let index = wait_for_index();
    if let Ok(status) = &mut status {
        status.correct(git, scopes, &index.submodules, &index.without_ignore_file);
    }
    Ok((status, index))
}

/// Does `work`, and meanwhile the `other` job if there is one.
fn beside<T, U: Send>(
    other: Option<impl Fn() -> U + Sync>,
    work: impl FnOnce() -> T,
) -> (T, Option<U>) {
    let Some(other) = other else {
        return (work(), None);
    };
    let (of_other, result) = parallel::beside(other, work);
    (result, Some(of_other))
}

/// Under `dirty --repos`, a clone that is checked itself is no change in the repository around it.
/// A row of `--repos` keeps all its records, so that its mark does not depend on other operands.
fn forget_clones_with_rows(records: &mut Records, subject: &Subject, git: &Git) {
    let context = git.context;
    let is_row = matches!(subject, Subject::Repository(_));
    if is_row || !context.settings.lists_changes || context.with_rows.is_empty() {
        return;
    }
    let root = &git.repository.root;
    records.retain(|record| {
        let is_untracked_dir = record.is_dir && record.mark == Some(Mark::Untracked);
        let is_clone_with_row =
            is_untracked_dir && context.has_row(&root.join(path::from_bytes(&record.path)));
        !is_clone_with_row
    });
}

/// The submodules that concern a subject. Their paths start with the subject's as it was typed.
fn as_typed(submodules: &[PathBuf], subject: &Subject, scope: &Scope, git: &Git) -> Vec<PathBuf> {
    if let Subject::File(_) = subject {
        return Vec::new();
    }
    let place = git.repository.root.join(path::from_bytes(&scope.path()));
    let shown = |root: &PathBuf| match root.strip_prefix(&place) {
        Ok(beneath) => Some(path::child(subject.typed(), path::bytes(beneath))),
        // It lies in a worktree that this row answers for.
        Err(_) if *scope == Scope::Repository => Some(root.clone()),
        Err(_) => None,
    };
    submodules.iter().filter_map(shown).collect()
}

/// Folds the records into a change for each row, and notes whether a rule ignores all of them.
fn fold(records: &Records, scope: &Scope, git: &Git) -> Changes {
    let mut changes = Changes::of(records, scope, git.has_loose_names());
    if changes.children().any(|(_, change)| change.is_ignored) {
        let exclude = git.config.common_dir.join("info/exclude");
        changes.is_all_ignored |=
            ignore_rules::ignores_everything(&git.repository.root, &scope.path(), &exclude);
    }
    changes
}

/// Whether the scope is a directory below the root in which git tracks nothing. That includes a
/// directory which git ignores.
fn is_untracked_as_a_whole(records: &Records, scope: &Scope, index: &IndexScan) -> bool {
    let dir = scope.path();
    let mut marks = records.marks_around(&dir);
    matches!(scope, Scope::Contents(_))
        && !dir.is_empty()
        && index.tracks_files_in(&dir) == Some(false)
        && marks.all(|mark| mark == Mark::Untracked)
}
