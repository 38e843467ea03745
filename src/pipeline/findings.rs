//! Runs the scanner and git side by side.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::changed_files::{ChangedFiles, Holder};
use super::head_moves::{self, HeadMoves};
use super::operands::Operands;
use super::selection::Selection;
use crate::entry::{Entries, Entry};
use crate::git::{Answers, InRepository, Part, Query, Subject};
use crate::options::{Asked, Options};
use crate::repos::{ChildRepositories, Enclosing};
use crate::scanner::{self, Depth, Request, Scan};
use crate::system::environment::Environment;
use crate::system::report::Report;
use crate::system::{parallel, path, platform};

/// All that the filesystem and git say about the operands.
pub struct Findings {
    pub answers: Answers,
    /// Among the operands that are listed as themselves.
    pub operand_repositories: ChildRepositories,
    pub operand_head_moves: HeadMoves,
    /// What takes the place of their rows under `dirty --paths`.
    pub operand_changed_files: Option<ChangedFiles>,
    pub directories: Vec<Directory>,
}

pub struct Directory {
    pub path: PathBuf,
    pub scan: io::Result<Scan>,
    /// The names that `-I` and the like left out, which must not pass for the gaps of a series.
    pub excluded: Vec<Vec<u8>>,
    pub repositories: ChildRepositories,
    pub head_moves: HeadMoves,
    pub enclosing: Option<Enclosing>,
    pub changed_files: Option<ChangedFiles>,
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
        let operand_repositories = repositories_among(Path::new("."), files, options);
        let inside: Vec<_> = dirs
            .iter()
            .map(|dir| repositories_in(dir, options))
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
        let mut enclosing = Vec::new();
        // As a default, `--repos` would slow down every listing in every repository.
        if options.asks_repositories() && options.git.repos == Asked::Typed {
            enclosing = Enclosing::find_all(dirs, &inside, &operand_repositories, env);
        }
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
        let operand_head_moves = head_moves::among(Path::new("."), files, answer_of, options, env);
        let operand_changed_files = options.lists_changed_files().then(|| {
            let holders = files.iter().map(|(name, entry)| Holder {
                name,
                part: Part::Itself,
                answer: answer_of(name, entry),
            });
            let repositories = operand_repositories.checked(&answers);
            ChangedFiles::of_operands(holders, &repositories, options)
        });
        for (directory, enclosing) in directories.iter_mut().zip(enclosing) {
            directory.enclosing = enclosing;
        }
        for directory in &mut directories {
            directory.follow_up(&answers, options, env);
        }
        Self {
            answers,
            operand_repositories,
            operand_head_moves,
            operand_changed_files,
            directories,
        }
    }
}

impl Directory {
    /// Looks on disk for what only git's answer calls for.
    fn follow_up(&mut self, answers: &Answers, options: &Options, env: &Environment) {
        let Ok(scan) = &self.scan else { return };
        let dir = &self.path;
        let answer = answers.about(&Subject::Contents(dir.into()));
        if options.has_rows_of_entries() {
            self.head_moves = head_moves::among(dir, &scan.entries, |_, _| answer, options, env);
        }
        if options.lists_changed_files() {
            let repositories = self.repositories.checked(answers);
            let files = ChangedFiles::in_directory(dir, answer, &repositories, options);
            self.changed_files = Some(files);
        }
    }
}

/// Git has to know them all before it starts, so `--repos` reads the directory beforehand.
fn repositories_in(dir: &Path, options: &Options) -> ChildRepositories {
    if !options.asks_repositories() {
        return ChildRepositories::default();
    }
    let selection = Selection::of_names(options);
    let admits = |name: &[u8]| selection.admits(name) && !path::is_dot_entry(name);
    let request = Request {
        depth: Depth::Types,
        ..options.scan_request()
    };
    let scan = scanner::scan(dir, &admits, &request).unwrap_or_default();
    repositories_among(dir, &scan.entries, options)
}

fn repositories_among(dir: &Path, entries: &Entries, options: &Options) -> ChildRepositories {
    if !options.asks_repositories() {
        return ChildRepositories::default();
    }
    ChildRepositories::among(dir, entries, |kind| options.scan_filter().admits_kind(kind))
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
    let sums_up_sizes = options.sums_up_sizes();
    let has_series = options.has_series();
    let excluded = Mutex::new(Vec::new());
    let admits = |name: &[u8]| {
        if name == b".git" {
            parallel::lock(roots).insert(Subject::Contents(path.into()));
        }
        // `large` looks at hidden files too, to be able to name a large one.
        let is_admitted =
            selection.admits(name) || (sums_up_sizes && selection.passes_patterns(name));
        if !is_admitted && has_series && selection.is_excluded(name) {
            parallel::lock(&excluded).push(name.to_vec());
        }
        is_admitted
    };
    let mut request = options.scan_request();
    if !options.has_rows_of_entries() {
        request.depth = Depth::Types;
    }
    Directory {
        path: path.to_owned(),
        scan: scanner::scan(path, &admits, &request),
        excluded: std::mem::take(&mut parallel::lock(&excluded)),
        repositories,
        head_moves: HeadMoves::new(),
        enclosing: None,
        changed_files: None,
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
