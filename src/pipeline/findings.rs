//! Runs the scanner and git side by side.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::child_repositories::ChildRepositories;
use super::enclosing::Enclosing;
use super::operands::Operands;
use super::selection::Selection;
use super::untracked_paths::UntrackedPaths;
use crate::entry::Entry;
use crate::git::{Answers, InRepository, Query, Subject};
use crate::listing::EnclosingRepository;
use crate::options::Options;
use crate::scanner::{self, Scan};
use crate::system::environment::Environment;
use crate::system::report::Report;
use crate::system::{parallel, platform};

/// All that the filesystem and git say about the operands.
pub struct Findings {
    pub answers: Answers,
    /// Among the operands that are listed as themselves.
    pub operand_repositories: ChildRepositories,
    /// What takes the place of their rows under `dirty --untracked -1`.
    pub operand_untracked_paths: Option<UntrackedPaths>,
    pub directories: Vec<Directory>,
}

pub struct Directory {
    pub path: PathBuf,
    pub scan: io::Result<Scan>,
    /// The names that `-I` and the like left out, which must not pass for the gaps of a series.
    pub excluded: Vec<Vec<u8>>,
    pub repositories: ChildRepositories,
    pub enclosing: Option<Enclosing>,
    pub untracked_paths: Option<UntrackedPaths>,
}

impl Findings {
    pub fn gather(
        operands: &Operands,
        options: &Options,
        env: &Environment,
        report: &mut Report,
    ) -> Self {
        let files = &operands.files;
        let dirs = &operands.to_enter;
        let mut operand_repositories = ChildRepositories::among(Path::new("."), files, options);
        let inside: Vec<_> = dirs
            .iter()
            .map(|dir| ChildRepositories::inside(dir, options))
            .collect();

        let mut subjects = Vec::new();
        subjects.extend(
            files
                .iter()
                .map(|(name, entry)| operand_subject(name, entry)),
        );
        subjects.extend(dirs.iter().map(|dir| Subject::Contents(dir.into())));
        subjects.extend(operand_repositories.subjects());
        subjects.extend(inside.iter().flat_map(ChildRepositories::subjects));
        let enclosing = Enclosing::find_all(dirs, &inside, &operand_repositories, options, env);
        subjects.extend(enclosing.iter().flatten().filter_map(Enclosing::subject));
        let mut query = None;
        if options.lines_wait_for_git()
            && let Some(settings) = options.git_settings()
        {
            query = Some(Query::start(&subjects, settings, env));
        }

        let scan_all = |roots: &InRepository| -> Vec<Directory> {
            dirs.iter()
                .zip(inside)
                .map(|(dir, repositories)| scan(dir, repositories, roots, options, env))
                .collect()
        };
        let mut directories = match &mut query {
            Some(query) => query.beside(scan_all, env),
            None => scan_all(&InRepository::default()),
        };
        let answers = match query {
            Some(query) => wait(query, env, report),
            None => Answers::default(),
        };

        let answer_of = |name: &[u8], entry: &Entry| answers.about(&operand_subject(name, entry));
        operand_repositories.date(Path::new("."), files, answer_of, options, env);
        let changes = files
            .iter()
            .filter_map(|(name, entry)| Some((name, answer_of(name, entry).change()?)));
        let operand_untracked_paths = UntrackedPaths::inspect(
            Path::new("."),
            changes,
            &operand_repositories,
            &answers,
            options,
        );
        for (directory, enclosing) in directories.iter_mut().zip(enclosing) {
            let answer = answers.about(&Subject::Contents(directory.path.clone().into()));
            if let Ok(scan) = &directory.scan {
                let repositories = &mut directory.repositories;
                repositories.date(&directory.path, &scan.entries, |_, _| answer, options, env);
            }
            directory.enclosing = enclosing;
            directory.untracked_paths = UntrackedPaths::inspect(
                &directory.path,
                answer.uncommitted.children(),
                &directory.repositories,
                &answers,
                options,
            );
        }
        Self {
            answers,
            operand_repositories,
            operand_untracked_paths,
            directories,
        }
    }
}

impl Directory {
    pub fn enclosing<'a>(&'a self, answers: &'a Answers) -> Option<EnclosingRepository<'a>> {
        self.enclosing.as_ref()?.answered(answers)
    }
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

/// A directory that lists a `.git` is added to `roots`, which spares git a look on a network.
pub fn scan(
    path: &Path,
    repositories: ChildRepositories,
    roots: &InRepository,
    options: &Options,
    env: &Environment,
) -> Directory {
    let selection = Selection::new(options.scan_filter(), options, env.now);
    let excluded = Mutex::new(Vec::new());
    let admits = |name: &[u8]| {
        if name == b".git" {
            parallel::lock(roots).insert(Subject::Contents(path.into()));
        }
        let is_admitted = selection.admits(name);
        if !is_admitted && options.has_digest() && selection.is_excluded(name) {
            parallel::lock(&excluded).push(name.to_vec());
        }
        is_admitted
    };
    Directory {
        path: path.to_owned(),
        scan: scanner::scan(path, &admits, &options.scan_request()),
        excluded: std::mem::take(&mut parallel::lock(&excluded)),
        repositories,
        enclosing: None,
        untracked_paths: None,
    }
}

fn wait(query: Query, env: &Environment, report: &mut Report) -> Answers {
    let answers = query.wait(|left, all| {
        let mut line = "waiting for git".to_owned();
        if all > 1 {
            line += &format!(": {left} of {all} repositories");
        }
        // A line that has wrapped cannot be erased.
        line.truncate(env.width().unwrap_or(usize::MAX).saturating_sub(1));
        if env.stderr_is_terminal {
            report.progress(&line);
        }
    });
    report.progress("");
    answers
}
