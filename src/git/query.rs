//! Asks git about some subjects in the background, and waits no longer than the deadline.

use std::collections::{BTreeMap, HashMap};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::answer::Answer;
use super::context::{Context, Settings};
use super::inspect::inspect;
use super::network::{self, ByDirectory, InRepository};
use super::repository::discover::Repository;
use super::scope::Scope;
use super::subject::{Locator, Subject};
use super::unavailable::Unavailable;
use crate::system::environment::Environment;
use crate::system::{parallel, path};

/// Git may wait on the disk, so this many repositories are inspected at once even on few cores.
const FEWEST_WORKERS: usize = 6;

/// Paths whose time is looked up on disk, in all repositories together.
const MOST_LOOK_UPS: usize = 1000;

/// Keeps a deadline within what the clock can count to.
const LONGEST_WAIT: Duration = Duration::from_secs(1 << 24);

/// A worker stops git at the deadline. One that is silent this much later is stuck on a mount.
const TIME_TO_WIND_UP: Duration = Duration::from_millis(500);

/// How long a wait has to last before the user is told of it.
const NOTICEABLE: Duration = Duration::from_millis(500);

/// The subjects that lie in one repository.
type Group = (Repository, Vec<(Subject, Scope)>);

pub struct Query {
    /// Each says "timed out" until a worker's answer replaces it.
    answers: HashMap<Subject, Answer>,
    repositories: usize,
    arrivals: Receiver<Vec<(Subject, Answer)>>,
    /// The subjects on a network that get no git, other than those under `git.skip`.
    far: ByDirectory,
    started: Instant,
    deadline: Instant,
}

pub struct Answers {
    by_subject: HashMap<Subject, Answer>,
    not_asked: Answer,
    /// `--repos` has found a repository, by way of any operand.
    pub has_repositories: bool,
}

impl Answers {
    pub fn about(&self, subject: &Subject) -> &Answer {
        self.by_subject.get(subject).unwrap_or(&self.not_asked)
    }
}

impl Default for Answers {
    /// For a run that does not ask git.
    fn default() -> Self {
        Self {
            by_subject: HashMap::new(),
            not_asked: Answer::without_git(Unavailable::Off),
            has_repositories: false,
        }
    }
}

impl Query {
    pub fn start(subjects: &[Subject], settings: Settings, env: &Environment) -> Self {
        let (mut near, mut far) = network::split(subjects);
        let mut timeout = settings.plan.timeout;
        if subjects.iter().any(Subject::is_whole_repository) {
            timeout = settings.plan.with_repositories;
        }
        if let Some(longer) = settings.plan.on_network
            && !far.is_empty()
        {
            // Git is to run on network filesystems too, so those subjects join the others.
            timeout = timeout.max(longer);
            near.extend(far.drain().flat_map(|(_, subjects)| subjects));
        }
        let mut answers: HashMap<_, _> = far
            .values()
            .flatten()
            .map(|subject| network::answer(subject, false))
            .collect();
        far.retain(|dir, _| !settings.skips(&dir.canonical));

        let locator = Locator::new(&near, &settings.private_dirs, env);
        let located =
            parallel::overlap(&near, |subject| (subject.clone(), locator.locate(subject)));
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        let is_skipped = |repository: &Repository, scope: &Scope| {
            settings.skips(&repository.root.join(path::from_bytes(&scope.path())))
        };
        for (subject, location) in located {
            let until_answered = match location {
                Ok((repository, scope)) if is_skipped(&repository, &scope) => Unavailable::Off,
                Ok((repository, scope)) => {
                    let group = groups.entry(repository).or_default();
                    group.push((subject.clone(), scope));
                    Unavailable::Timeout(timeout)
                }
                Err(unavailable) => unavailable,
            };
            answers.insert(subject, Answer::without_git(until_answered));
        }

        let repositories = groups.len();
        let started = Instant::now();
        let deadline = started + timeout.min(LONGEST_WAIT);
        let (sender, arrivals) = mpsc::channel();
        // The repositories share the look-ups. If there is none, no worker is started.
        if let Some(look_ups) = MOST_LOOK_UPS.checked_div(repositories) {
            let mut with_rows = Vec::new();
            let mut enclosing = Vec::new();
            for (repository, asked) in &groups {
                for (subject, _) in asked {
                    match subject {
                        Subject::Repository(_) => with_rows.push(repository.clone()),
                        Subject::Enclosing(_) => enclosing.push(repository.clone()),
                        Subject::Contents(_) | Subject::Directory(_) | Subject::File(_) => {}
                    }
                }
            }
            let context = Context {
                settings,
                env: env.clone(),
                program: OnceLock::new(),
                timeout,
                deadline,
                look_ups,
                with_rows,
                enclosing,
            };
            start_workers(groups.into_iter().collect(), context, &sender);
        }
        Self {
            answers,
            repositories,
            arrivals,
            far,
            started,
            deadline,
        }
    }

    /// Does the `scan`, and meanwhile finds out which subjects on a network lack their marks.
    pub fn beside<S>(&mut self, scan: impl FnOnce(&InRepository) -> S, env: &Environment) -> S {
        let found = InRepository::default();
        let scanned = network::look_during(|| scan(&found), &self.far, &found, env);
        let found = parallel::lock(&found);
        let answers = self
            .far
            .values()
            .flatten()
            .map(|subject| network::answer(subject, found.contains(subject)));
        self.answers.extend(answers);
        scanned
    }

    /// Waits for the answers. Once the wait is noticeable, `is_waiting` is called with the number
    /// of repositories that remain and their total, and again whenever that changes.
    pub fn wait(mut self, mut is_waiting: impl FnMut(usize, usize)) -> Answers {
        let mut remaining = self.repositories;
        while remaining > 0 {
            let now = Instant::now();
            let until_noticeable = (self.started + NOTICEABLE).checked_duration_since(now);
            if until_noticeable.is_none() {
                is_waiting(remaining, self.repositories);
            }
            let until_next_step = until_noticeable.or(self.deadline.checked_duration_since(now));
            // Counted from now and not from the deadline, since Ctrl-Z may have suspended us.
            let patience = until_next_step.unwrap_or(TIME_TO_WIND_UP);
            match self.arrivals.recv_timeout(patience) {
                Ok(answers) => {
                    self.answers.extend(answers);
                    remaining -= 1;
                }
                Err(RecvTimeoutError::Timeout) if until_next_step.is_some() => {}
                Err(_) => break,
            }
        }
        let has_repositories = self
            .answers
            .iter()
            .any(|(subject, answer)| subject.is_whole_repository() && !answer.is_outside_git());
        Answers {
            has_repositories,
            by_subject: self.answers,
            ..Answers::default()
        }
    }
}

fn start_workers(groups: Vec<Group>, context: Context, sender: &Sender<Vec<(Subject, Answer)>>) {
    // With few repositories, the number of cores does not matter and is not asked for.
    let workers = if groups.len() <= FEWEST_WORKERS {
        groups.len()
    } else {
        let most_workers = FEWEST_WORKERS.max(2 * parallel::cores());
        groups.len().min(most_workers)
    };
    let queue = Arc::new((groups, AtomicUsize::new(0), context));
    for _ in 0..workers {
        let queue = Arc::clone(&queue);
        let sender = sender.clone();
        parallel::detach(move || {
            let (groups, next, context) = &*queue;
            while let Some((repository, asked)) = groups.get(next.fetch_add(1, Relaxed)) {
                let answers = inspect(repository, asked, context).unwrap_or_else(|failure| {
                    asked
                        .iter()
                        .map(|_| Answer::without_git(failure.clone()))
                        .collect()
                });
                let subjects = asked.iter().map(|(subject, _)| subject.clone());
                // Nobody listens any more if the wait has timed out.
                let _ = sender.send(subjects.zip(answers).collect());
            }
        });
    }
}
