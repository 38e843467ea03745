//! Groups subjects by repository, and makes the one call for each.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::answer::Answer;
use super::call::{self, Call, Target};
use super::discover::{self, Repository};
use super::marks::Marks;
use super::question::{Settings, Subject};
use super::unavailable::{Unavailable, cannot_run};
use crate::system::environment::Environment;
use crate::system::platform::{self, Supervisor};
use crate::system::{parallel, path};

/// Git mostly waits on the disk, so this may exceed the cores.
const MOST_CALLS_AT_ONCE: usize = 16;

/// Keeps a deadline within what the clock can count to.
const LONGEST_WAIT: Duration = Duration::from_secs(1 << 24);

/// The repositories behind some subjects. Making it only walks up directories.
pub struct Plan {
    calls: Vec<Call>,
    /// For each subject, which call answers it, and which of that call's targets it is.
    places: Vec<Result<(usize, usize), Unavailable>>,
}

impl Plan {
    pub fn new<'a>(subjects: impl Iterator<Item = Subject<'a>>, env: &Environment) -> Self {
        let mut finder = Finder {
            env,
            known: HashMap::new(),
        };
        let mut calls = Vec::new();
        let mut call_for = HashMap::new();
        let places = subjects.map(|subject| {
            let (repository, target) = finder.locate(subject)?;
            let call = *call_for.entry(repository.clone()).or_insert_with(|| {
                calls.push(Call {
                    repository,
                    targets: Vec::new(),
                });
                calls.len() - 1
            });
            calls[call].targets.push(target);
            Ok((call, calls[call].targets.len() - 1))
        });
        let places = places.collect();
        Self { calls, places }
    }

    pub fn runs_git(&self) -> bool {
        !self.calls.is_empty()
    }

    /// One result for each subject, all under one deadline.
    pub fn run(self, settings: &Settings, env: &Environment) -> Vec<Result<Answer, Unavailable>> {
        let outcomes = self.run_calls(settings, env);
        let answer = |place: Result<(usize, usize), Unavailable>| {
            let (call, target) = place?;
            let (status, summary) = outcomes[call].as_ref().map_err(Clone::clone)?;
            let marks = match &self.calls[call].targets[target] {
                Target::Contents(dir) => Marks::of_contents(status, &path::with_slashes(dir)),
                Target::Itself(entry) => Marks::of_entry(status, &path::with_slashes(entry)),
            };
            Ok(Answer {
                marks,
                summary: Arc::clone(summary),
            })
        };
        self.places.into_iter().map(answer).collect()
    }

    fn run_calls(&self, settings: &Settings, env: &Environment) -> Vec<call::Outcome> {
        let mut outcomes = Vec::new();
        if self.runs_git() {
            let deadline = Instant::now() + settings.timeout.min(LONGEST_WAIT);
            let supervisor = Supervisor::new().map_err(|error| cannot_run(&error));
            parallel::in_order(
                self.calls.len().min(MOST_CALLS_AT_ONCE),
                self.calls.iter(),
                |call| {
                    call.run(
                        supervisor.as_ref().map_err(Clone::clone)?,
                        deadline,
                        settings,
                        env,
                    )
                },
                |outcome| outcomes.push(outcome),
            );
        }
        outcomes
    }
}

/// A repository, and a directory's path from its root.
type Location = Result<(Repository, PathBuf), Unavailable>;

/// Remembers directories, since `wodilist *` asks about the same one for every file.
struct Finder<'a> {
    env: &'a Environment,
    known: HashMap<PathBuf, Location>,
}

impl Finder<'_> {
    fn locate(&mut self, subject: Subject) -> Result<(Repository, Target), Unavailable> {
        match subject {
            Subject::Contents(dir) => self
                .directory(dir)
                .map(|(repository, dir)| (repository, Target::Contents(dir))),
            Subject::Itself(entry) => self
                .entry(entry)
                .map(|(repository, entry)| (repository, Target::Itself(entry))),
        }
    }

    /// An entry belongs to the repository of its parent, or else to the one it is the root of.
    fn entry(&mut self, entry: &Path) -> Location {
        // `.`, `..` and `link/` name a directory without naming its parent.
        let entry = if path::ends_in_name(entry) {
            entry
        } else {
            &platform::canonicalize(entry).map_err(|_| Unavailable::NoRepository)?
        };
        match self.in_parent(entry) {
            Err(_) if entry.symlink_metadata().is_ok_and(|it| it.is_dir()) => self.directory(entry),
            location => location,
        }
    }

    fn in_parent(&mut self, entry: &Path) -> Location {
        let (parent, name) = entry
            .parent()
            .zip(entry.file_name())
            .ok_or(Unavailable::NoRepository)?;
        let (repository, dir) = self.directory(&Path::new(".").join(parent))?;
        Ok((repository, dir.join(name)))
    }

    fn directory(&mut self, dir: &Path) -> Location {
        let location = self.known.entry(dir.to_owned()).or_insert_with(|| {
            // The scanner reports a directory that cannot be reached.
            let dir = platform::canonicalize(dir).map_err(|_| Unavailable::NoRepository)?;
            let repository = discover::repository_of(&dir, self.env)?;
            let within = dir
                .strip_prefix(&repository.root)
                .unwrap_or(&dir)
                .to_owned();
            Ok((repository, within))
        });
        location.clone()
    }
}
