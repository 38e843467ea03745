//! Runs the scanner and git side by side.

use std::io;
use std::path::{Path, PathBuf};

use super::child_repositories::ChildRepositories;
use super::operands::Operands;
use super::selection::Selection;
use crate::entry::Entry;
use crate::git::{Answers, Part, Query, Subject};
use crate::options::Options;
use crate::scanner::{self, Scan};
use crate::system::environment::Environment;
use crate::system::report::Report;
use crate::system::{path, platform};

/// All that the filesystem and git say about the operands.
pub struct Findings {
    pub answers: Answers,
    /// Among the operands that are listed as themselves.
    pub operand_repositories: ChildRepositories,
    pub directories: Vec<Directory>,
}

pub struct Directory {
    pub path: PathBuf,
    pub scan: io::Result<Scan>,
    pub repositories: ChildRepositories,
}

/// How git is asked about an operand that is listed as itself.
pub fn operand_subject(typed: &[u8], entry: &Entry) -> Subject {
    let typed = platform::os_str(typed).into_owned();
    if entry.is_dir() {
        Subject::Directory(typed)
    } else {
        Subject::File(typed)
    }
}

impl Findings {
    pub fn gather(
        operands: &Operands,
        options: &Options,
        env: &Environment,
        report: &mut Report,
    ) -> Self {
        let needs_git = options.needs_git(env.stdout_is_terminal);
        let ask = |repositories: Vec<Subject>| {
            let settings = options.git_settings(env.stdout_is_terminal, !repositories.is_empty());
            let files = operands
                .files
                .iter()
                .map(|(typed, entry)| operand_subject(typed, entry));
            let contents = operands
                .to_enter
                .iter()
                .map(|dir| Subject::Contents(dir.into()));
            Query::start(
                &Vec::from_iter(files.chain(contents).chain(repositories)),
                settings,
                env,
            )
        };
        // Git starts before the scan, except with `--repos`: there the scan finds what to ask about.
        let early_query = (needs_git && !options.git.repos).then(|| ask(Vec::new()));

        let selection = Selection::new(&options.filter, options, env.now);
        let request = options.scan_request();
        let scan = |path: &PathBuf| Directory {
            path: path.clone(),
            scan: scanner::scan(path, &|name| selection.admits(name), &request),
            repositories: ChildRepositories::default(),
        };
        let mut findings = Self {
            answers: Answers::default(),
            operand_repositories: ChildRepositories::default(),
            directories: operands.to_enter.iter().map(scan).collect(),
        };
        if !needs_git {
            return findings;
        }

        let query =
            early_query.unwrap_or_else(|| ask(findings.find_repositories(operands, options)));
        findings.answers = wait(query, env, report);
        if options.view.can_list_directories() && options.needs_activity() {
            findings.find_head_moves(operands, env);
        }
        findings
    }

    fn find_repositories(&mut self, operands: &Operands, options: &Options) -> Vec<Subject> {
        let among_operands = &mut self.operand_repositories;
        among_operands.find_roots(Path::new("."), operands.files.iter(), options);
        let mut subjects = Vec::from_iter(among_operands.subjects());
        for Directory {
            path,
            scan,
            repositories,
        } in &mut self.directories
        {
            repositories.find_roots(path, children(scan), options);
            subjects.extend(repositories.subjects());
        }
        subjects
    }

    fn find_head_moves(&mut self, operands: &Operands, env: &Environment) {
        let among_operands = &mut self.operand_repositories;
        among_operands.find_head_moves(Path::new("."), operands.files.iter(), |_| false, env.now);
        for Directory {
            path,
            scan,
            repositories,
        } in &mut self.directories
        {
            let outer = self.answers.about(&Subject::Contents(path.clone().into()));
            let is_known = |name: &[u8]| outer.activity(Part::Child(name)).is_some();
            repositories.find_head_moves(path, children(scan), is_known, env.now);
        }
    }
}

fn children(scan: &io::Result<Scan>) -> impl Iterator<Item = (&[u8], &Entry)> {
    let entries = scan.iter().flat_map(|scan| scan.entries.iter());
    entries.filter(|(name, _)| !path::is_dot_entry(name))
}

fn wait(query: Query, env: &Environment, report: &mut Report) -> Answers {
    let answers = query.wait(|left, all| {
        let mut line = match all {
            1 => "waiting for git".to_owned(),
            _ => format!("waiting for git: {left} of {all} repositories"),
        };
        // A line that has wrapped cannot be erased.
        line.truncate(
            env.width()
                .map_or(usize::MAX, |width| width.saturating_sub(1)),
        );
        if env.stderr_is_terminal {
            report.progress(&line);
        }
    });
    report.progress("");
    answers
}
