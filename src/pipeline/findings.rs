//! Runs the scanner and git side by side.

use std::collections::{BTreeSet, HashMap};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::child_repositories::{self, ChildRepositories};
use super::operands::Operands;
use super::selection::Selection;
use crate::entry::{Entries, Entry};
use crate::git::{Answer, Answers, Query, RemoteDir, Speed, Subject};
use crate::options::{OnRemote, Options};
use crate::scanner::{self, Scan};
use crate::system::environment::Environment;
use crate::system::report::Report;
use crate::system::{parallel, path, platform};

/// All that the filesystem and git say about the operands.
pub struct Findings {
    pub answers: Answers,
    /// Among the operands that are listed as themselves.
    pub operand_repositories: ChildRepositories,
    /// Of the slowest of those.
    pub operand_speed: Speed,
    pub directories: Vec<Directory>,
}

pub struct Directory {
    pub path: PathBuf,
    pub scan: io::Result<Scan>,
    /// The names that `-I` and the like left out, which must not pass for the gaps of a series.
    pub ignored: Vec<Vec<u8>>,
    pub speed: Speed,
    pub repositories: ChildRepositories,
}

impl Directory {
    fn scan(path: &Path, options: &Options, env: &Environment) -> Self {
        let selection = Selection::new(options.scan_filter(), options, env.now);
        let ignored = Mutex::new(Vec::new());
        let admits = |name: &[u8]| {
            let is_admitted = selection.admits(name);
            if !is_admitted && options.style.has_digest && !selection.passes_patterns(name) {
                parallel::lock(&ignored).push(name.to_vec());
            }
            is_admitted
        };
        Self {
            path: path.to_owned(),
            scan: scanner::scan(path, &admits, &options.scan_request()),
            ignored: std::mem::take(&mut parallel::lock(&ignored)),
            speed: Speed::Fast,
            repositories: ChildRepositories::default(),
        }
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

impl Findings {
    pub fn gather(
        operands: &Operands,
        options: &Options,
        env: &Environment,
        report: &mut Report,
    ) -> Self {
        let scan = |path: &PathBuf| Directory::scan(path, options, env);
        let scan_all = || Self {
            answers: Answers::default(),
            operand_repositories: ChildRepositories::default(),
            operand_speed: Speed::Fast,
            directories: operands.to_enter.iter().map(scan).collect(),
        };
        if !options.needs_git(env.stdout_is_terminal) {
            return scan_all();
        }

        let subjects = subjects(operands);
        let places = BTreeSet::from_iter(subjects.iter().map(|(_, place)| &**place));
        let mut remote = places.into_iter().filter_map(RemoteDir::at);
        let (to_measure, is_far) = match options.git.on_remote {
            OnRemote::AsUsual => (Vec::new(), false),
            OnRemote::OnlyIfFast => (remote.collect(), false),
            OnRemote::GetsLonger => (Vec::new(), remote.next().is_some()),
        };
        let ask = |speeds: &HashMap<&Path, Speed>, repositories: Vec<Subject>| {
            let needs_longer = is_far || !repositories.is_empty();
            let settings = options.git_settings(env.stdout_is_terminal, needs_longer);
            let near = subjects
                .iter()
                .filter(|(_, place)| !speeds.get(&**place).is_some_and(|it| it.is_slow()));
            let all = Vec::from_iter(near.map(|it| it.0.clone()).chain(repositories));
            Query::start(&all, &options.git.skipped, settings, env)
        };
        let measure_and_ask = || {
            let speeds = RemoteDir::measure(&to_measure, env);
            (ask(&speeds, Vec::new()), speeds)
        };

        let ((query, speeds), mut findings) = if options.git.repos {
            // Only the scan can tell which repositories to ask about.
            let (mut findings, speeds) = (scan_all(), HashMap::new());
            let repositories = findings.find_repositories(operands, options);
            ((ask(&speeds, repositories), speeds), findings)
        } else if to_measure.is_empty() {
            (measure_and_ask(), scan_all())
        } else {
            parallel::beside(measure_and_ask, scan_all)
        };
        let mut speeds = subjects
            .iter()
            .map(|(_, place)| speeds.get(&**place).copied().unwrap_or_default());
        let of_files = speeds.by_ref().take(operands.files.len());
        findings.operand_speed = of_files.max().unwrap_or_default();
        for (directory, speed) in findings.directories.iter_mut().zip(speeds) {
            directory.speed = speed;
        }

        findings.answers = wait(query, env, report);
        if options.view.can_list_directories()
            && (options.needs_activity() || options.shows_heads())
        {
            findings.look_into_directories(operands, options, env);
        }
        findings
    }

    fn find_repositories(&mut self, operands: &Operands, options: &Options) -> Vec<Subject> {
        let among_operands = &mut self.operand_repositories;
        among_operands.find_roots(Path::new("."), operands.files.iter(), options);
        let mut subjects = Vec::from_iter(among_operands.subjects());
        for directory in &mut self.directories {
            let among = &mut directory.repositories;
            among.find_roots(&directory.path, children(&directory.scan), options);
            subjects.extend(among.subjects());
        }
        subjects
    }

    fn look_into_directories(&mut self, operands: &Operands, options: &Options, env: &Environment) {
        let look = |dir: &Path, entries: &Entries, speed: &mut Speed, outer: Option<&Answer>| {
            let dirs = child_repositories::worth_a_look(dir, entries, outer);
            speed.settle(dirs.iter().map(|name| path::child(dir, name)));
            if speed.is_slow() || !options.needs_activity() {
                return HashMap::new();
            }
            child_repositories::head_moves(dir, &dirs, env.now)
        };
        self.operand_repositories.head_moves = look(
            Path::new("."),
            &operands.files,
            &mut self.operand_speed,
            None,
        );
        for directory in &mut self.directories {
            let Ok(scan) = &directory.scan else { continue };
            let subject = Subject::Contents(directory.path.clone().into());
            let outer = Some(self.answers.about(&subject));
            directory.repositories.head_moves =
                look(&directory.path, &scan.entries, &mut directory.speed, outer);
        }
    }
}

/// What git is asked about each operand, and the directory in which its search would start. The
/// files come first.
fn subjects(operands: &Operands) -> Vec<(Subject, PathBuf)> {
    let files = operands.files.iter().map(|(typed, entry)| {
        let path = Path::new(".").join(path::from_bytes(typed));
        // A directory can be a repository itself, or a mount point.
        let parent = path.parent().filter(|_| !entry.is_dir());
        (
            operand_subject(typed, entry),
            parent.unwrap_or(&path).to_owned(),
        )
    });
    // The dot makes an automounter mount the directory, as the scan is about to.
    let directories = operands
        .to_enter
        .iter()
        .map(|dir| (Subject::Contents(dir.into()), dir.join(".")));
    files.chain(directories).collect()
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
