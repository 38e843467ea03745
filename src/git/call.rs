//! Everything that is done for one repository: the status, the index beside it, and the answers.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock, mpsc};
use std::time::Instant;

use super::answer::{Answer, Restriction, Summary};
use super::command::{Guard, Invocation, Outcome, find_program};
use super::question::Settings;
use super::repository::config::Config;
use super::repository::discover::{Origin, Repository};
use super::repository::head::{self, Head};
use super::repository::index::Index;
use super::repository::operation::Operation;
use super::repository::{ignore_rules, refs};
use super::scope::Target;
use super::status::branch::Branch;
use super::status::marks::Marks;
use super::status::records::Status;
use super::survey::submodules::Submodules;
use super::survey::{Survey, filtered};
use super::unavailable::Unavailable;
use crate::system::environment::Environment;
use crate::system::{parallel, path, platform};

pub struct Call {
    pub repository: Repository,
    pub targets: Vec<Target>,
    /// One of its subjects is the repository as a whole.
    pub is_whole: bool,
}

/// What all the calls of a run share.
pub struct Run {
    pub settings: Settings,
    pub env: Environment,
    pub program: OnceLock<Option<PathBuf>>,
    pub deadline: Instant,
    /// How many changed paths each call may look up on disk.
    pub look_ups: usize,
    /// The roots of the repositories that are asked about as a whole.
    pub whole: HashSet<PathBuf>,
}

impl Call {
    /// One answer for each target.
    pub fn answer(self: &Arc<Self>, run: &Arc<Run>) -> Result<Vec<Answer>, Unavailable> {
        let Self {
            repository,
            targets,
            is_whole,
        } = &**self;
        let program = run.program.get_or_init(|| find_program(&run.env));
        let program = program.as_ref().ok_or(Unavailable::Missing)?;
        let config = Config::load(repository, program, &run.env);
        // Pinned to a work tree, a bare repository would report every file as deleted.
        if config.is_bare() && repository.origin != Origin::Environment {
            return Err(Unavailable::NoRepository);
        }
        let guard = (!self.is_trusted(&run.settings))
            .then(|| Guard::new(&config, &repository.root))
            .transpose()
            .map_err(|reason| Unavailable::Error(format!("git was not run: {reason}")))?;

        // Another user's index is read only once git has agreed to trust the repository.
        let early_survey =
            (repository.origin != Origin::Foreign).then(|| self.start_survey(&config, run));
        let invocation = Invocation {
            program,
            repository,
            config: &config,
            guard: guard.as_ref(),
            targets,
            is_whole: *is_whole,
            settings: &run.settings,
            env: &run.env,
        };
        match (invocation.run(run.deadline), early_survey) {
            (Ok(report), survey) => {
                let survey = survey.unwrap_or_else(|| self.start_survey(&config, run))();
                Ok(self.complete(report, survey, &config, guard.as_ref(), run))
            }
            (Err(timeout @ Unavailable::Timeout(_)), Some(survey)) => {
                let no_marks = targets.iter().map(|_| Marks::default());
                Ok(self.answers(no_marks, &Err(timeout), survey()))
            }
            (Err(unavailable), _) => Err(unavailable),
        }
    }

    fn is_trusted(&self, settings: &Settings) -> bool {
        let mut trusted = settings
            .trusted
            .iter()
            .flat_map(|dir| platform::canonicalize(dir));
        settings.trust_all || trusted.any(|dir| self.repository.root.starts_with(dir))
    }

    fn index(&self, config: &Config) -> Index {
        Index {
            git_dir: self.repository.git_dir.clone(),
            hash_length: config.hash_length(),
        }
    }

    /// Returns what waits for the survey, until the deadline.
    fn start_survey(
        self: &Arc<Self>,
        config: &Config,
        run: &Arc<Run>,
    ) -> impl FnOnce() -> Survey + use<> {
        let (call, index, reads_all) = (
            Arc::clone(self),
            self.index(config),
            config.is_partial_clone(),
        );
        let (now, deadline) = (run.env.now, run.deadline);
        let (sender, receiver) = mpsc::sync_channel(1);
        parallel::detach(move || {
            _ = sender.send(Survey::of(&index, &call.targets, reads_all, now, deadline))
        });
        move || {
            let patience = deadline.saturating_duration_since(Instant::now());
            receiver.recv_timeout(patience).unwrap_or_default()
        }
    }

    fn complete(
        &self,
        report: Outcome,
        mut survey: Survey,
        config: &Config,
        guard: Option<&Guard>,
        run: &Run,
    ) -> Vec<Answer> {
        let Outcome {
            branch,
            mut status,
            warnings,
        } = report;
        let restrictions = self.correct(&mut status, &survey, config, guard, run);
        if let Some(stages) = run.settings.stages {
            status.narrow_to(stages);
        }

        let marks: Vec<_> = self
            .targets
            .iter()
            .map(|it| self.marks(it, &status, config))
            .collect();
        if run.settings.needs_activity {
            self.add_activity(&marks, &mut survey, run);
        }

        let branch = self.complete_branch(branch, config);
        let summary = Summary {
            root: self.repository.root.clone(),
            branch,
            restrictions,
            warnings,
        };
        self.answers(marks, &Ok(Arc::new(summary)), survey)
    }

    /// Takes back the marks that the guard made up, and returns what may still be wrong.
    fn correct(
        &self,
        status: &mut Status,
        survey: &Survey,
        config: &Config,
        guard: Option<&Guard>,
        run: &Run,
    ) -> Vec<Restriction> {
        let root = &self.repository.root;
        let mut restrictions = Vec::new();
        if let Some(guard) = guard {
            if guard.turns_filters_off() {
                let has_edits =
                    filtered::forget_untouched(status, &self.index(config), root, run.deadline);
                restrictions.push(Restriction::Filters { has_edits });
            }
            let submodules = Submodules::new(root, survey.submodules.clone(), config);
            submodules.forget_ignored(status);
            let is_missed = |it: &[u8]| {
                self.covers(it) && !run.whole.contains(&root.join(path::from_bytes(it)))
            };
            restrictions.extend(
                submodules
                    .unseen()
                    .any(is_missed)
                    .then_some(Restriction::Submodules),
            );
        }
        let has_untracked = |dir: &Vec<u8>| status.beneath(dir).any(|(_, it)| it.stages.untracked);
        if config.is_partial_clone() && survey.without_ignore_file.iter().any(has_untracked) {
            restrictions.push(Restriction::IgnoreRules);
        }
        restrictions
    }

    fn add_activity(&self, marks: &[Marks], survey: &mut Survey, run: &Run) {
        let mut changes = Vec::new();
        for (target, marks) in self.targets.iter().zip(marks) {
            let own = marks.get(b"").map(|change| (&b""[..], change));
            let rows = marks.iter().chain(own);
            changes.extend(rows.map(|(name, it)| (target.path_of(name), &*it.records)));
        }
        let root = &self.repository.root;
        survey
            .activities
            .add_changes(root, &changes, run.look_ups, run.env.now);
    }

    fn covers(&self, path: &[u8]) -> bool {
        let mut targets = self.targets.iter().map(Target::path);
        targets.any(|target| target == path || path::beneath(path, &target).is_some())
    }

    fn marks(&self, target: &Target, status: &Status, config: &Config) -> Marks {
        let path = target.path();
        let Target::Contents(_) = target else {
            return Marks::of_entry(status, &path);
        };
        let mut marks = Marks::of_contents(status, &path);
        if marks.iter().any(|(_, change)| change.is_ignored) {
            let exclude = config.common_dir.join("info/exclude");
            marks.is_all_ignored |=
                ignore_rules::ignores_everything(&self.repository.root, &path, &exclude);
        }
        marks
    }

    /// Adds what the status leaves out.
    fn complete_branch(&self, mut branch: Branch, config: &Config) -> Branch {
        let git_dir = &self.repository.git_dir;
        if matches!(branch.head, Head::Detached(_)) {
            branch.head = head::read_head(git_dir)
                .filter(|it| matches!(it, Head::Detached(_)))
                .unwrap_or(branch.head);
            branch.rebased = head::rebased_branch(git_dir);
        }
        branch.operation = Operation::in_progress(git_dir, config.uses_reftable());
        branch.has_remote = config.has_remote();
        if self.is_whole && !config.uses_reftable() {
            branch.stashes = refs::count_stashes(&config.common_dir);
        }
        branch
    }

    fn answers(
        &self,
        marks: impl IntoIterator<Item = Marks>,
        summary: &Result<Arc<Summary>, Unavailable>,
        survey: Survey,
    ) -> Vec<Answer> {
        let activities = Arc::new(survey.activities);
        let answer = |(target, marks): (&Target, _)| Answer {
            marks,
            summary: summary.clone(),
            activities: Arc::clone(&activities),
            target: target.clone(),
        };
        self.targets.iter().zip(marks).map(answer).collect()
    }
}
