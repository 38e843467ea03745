//! Groups subjects by repository, makes the one call for each, and keeps to the deadline.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::answer::Answer;
use super::call::{Call, Run};
use super::finder::Finder;
use super::question::{Settings, Subject};
use super::unavailable::Unavailable;
use crate::system::environment::Environment;
use crate::system::parallel;

/// Git may wait on the disk, so this many run even on few cores.
const CALLS_AT_ONCE: usize = 6;

/// Changed paths whose time is looked up on disk, in all repositories together.
const MOST_LOOK_UPS: usize = 1000;

/// Keeps a deadline within what the clock can count to.
const LONGEST_WAIT: Duration = Duration::from_secs(1 << 24);

/// A call ends itself at the deadline. One that has not by this much later is stuck on a mount.
const TIME_TO_WIND_UP: Duration = Duration::from_millis(500);

/// How long a wait has to last before the user is told of it.
const NOTICEABLE: Duration = Duration::from_millis(500);

type Answers = Result<Vec<Answer>, Unavailable>;

/// Calls that are under way.
pub struct Inquiry {
    /// For each subject, the call that answers it.
    call_indices: Vec<Result<usize, Unavailable>>,
    calls: usize,
    outcomes: Receiver<(usize, Answers)>,
    started: Instant,
    timeout: Duration,
}

impl Inquiry {
    pub fn start(subjects: &[Subject], settings: Settings, env: &Environment) -> Self {
        let (calls, call_indices) = group(subjects, env);
        let (sender, outcomes) = mpsc::channel();
        let inquiry = Self {
            call_indices,
            calls: calls.len(),
            outcomes,
            started: Instant::now(),
            timeout: settings.timeout,
        };
        if calls.is_empty() {
            return inquiry;
        }

        let whole = calls.iter().filter(|call| call.is_whole);
        let run = Arc::new(Run {
            settings,
            env: env.clone(),
            program: OnceLock::new(),
            deadline: inquiry.deadline(),
            look_ups: MOST_LOOK_UPS / calls.len(),
            whole: whole.map(|call| call.repository.root.clone()).collect(),
        });
        let queue = Arc::new((
            calls.into_iter().map(Arc::new).collect::<Vec<_>>(),
            AtomicUsize::new(0),
        ));
        let at_once = match inquiry.calls {
            few @ ..=CALLS_AT_ONCE => few,
            many => many.min(CALLS_AT_ONCE.max(2 * parallel::cores())),
        };
        for _ in 0..at_once {
            let (queue, run, sender) = (Arc::clone(&queue), Arc::clone(&run), sender.clone());
            parallel::detach(move || {
                let (calls, next) = &*queue;
                while let turn = next.fetch_add(1, Ordering::Relaxed)
                    && let Some(call) = calls.get(turn)
                {
                    let _ = sender.send((turn, call.answer(&run)));
                }
            });
        }
        inquiry
    }

    /// One answer for each subject. Once the wait is noticeable, `is_waiting` is told how many
    /// calls of how many remain, whenever that changes.
    pub fn finish(self, mut is_waiting: impl FnMut(usize, usize)) -> Vec<Answer> {
        let mut outcomes = HashMap::new();
        while outcomes.len() < self.calls {
            let now = Instant::now();
            let until_noticeable = (self.started + NOTICEABLE).checked_duration_since(now);
            if until_noticeable.is_none() {
                is_waiting(self.calls - outcomes.len(), self.calls);
            }
            let until_deadline = self.deadline().checked_duration_since(now);
            // Counted from now, since we may have been stopped for any length of time.
            let patience = until_noticeable
                .or(until_deadline)
                .unwrap_or(TIME_TO_WIND_UP);
            match self.outcomes.recv_timeout(patience) {
                Ok((call, outcome)) => _ = outcomes.insert(call, outcome.map(Vec::into_iter)),
                Err(RecvTimeoutError::Timeout) if until_noticeable.or(until_deadline).is_some() => {
                }
                Err(_) => break,
            }
        }

        // A call's answers are in the order of its subjects.
        let answer = |index: Result<usize, Unavailable>| match outcomes.get_mut(&index?) {
            Some(Ok(answers)) => answers.next().ok_or(Unavailable::NoRepository),
            Some(Err(unavailable)) => Err(unavailable.clone()),
            None => Err(Unavailable::Timeout(self.timeout)),
        };
        let answers = self.call_indices.into_iter().map(answer);
        answers
            .map(|it| it.unwrap_or_else(Answer::without_git))
            .collect()
    }

    fn deadline(&self) -> Instant {
        self.started + self.timeout.min(LONGEST_WAIT)
    }
}

/// The calls, and for each subject the one that answers it.
fn group(subjects: &[Subject], env: &Environment) -> (Vec<Call>, Vec<Result<usize, Unavailable>>) {
    let mut finder = Finder::new(env);
    let (mut calls, mut call_for) = (Vec::new(), HashMap::new());
    let call_indices = subjects.iter().map(|&subject| {
        let (repository, target) = finder.locate(subject)?;
        let call = *call_for.entry(repository.clone()).or_insert_with(|| {
            calls.push(Call {
                repository,
                targets: Vec::new(),
                is_whole: false,
            });
            calls.len() - 1
        });
        calls[call].targets.push(target);
        calls[call].is_whole |= matches!(subject, Subject::Repository(_));
        Ok(call)
    });
    let call_indices = call_indices.collect();
    (calls, call_indices)
}
