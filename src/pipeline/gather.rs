//! Runs the scanner and git side by side.

use std::io;
use std::path::{Path, PathBuf};

use super::filter::Sieve;
use super::nested::{Children, Nested};
use super::operands::Operands;
use crate::git::{Answer, Inquiry, Subject, Unavailable};
use crate::options::Options;
use crate::scanner::{self, Scan};
use crate::system::environment::Environment;
use crate::system::path;
use crate::system::report::Report;

/// All that the filesystem and git say about the operands.
pub struct Findings {
    /// One for each operand that is listed as itself.
    pub file_answers: Vec<Answer>,
    pub nested_in_files: Nested,
    pub directories: Vec<Directory>,
}

pub struct Directory {
    pub path: PathBuf,
    pub scan: io::Result<Scan>,
    pub answer: Answer,
    pub nested: Nested,
}

pub fn gather(
    operands: &Operands,
    options: &Options,
    env: &Environment,
    report: &mut Report,
) -> Findings {
    let files = Vec::from_iter(
        operands
            .files
            .iter()
            .map(|(typed, _)| path::from_bytes(typed)),
    );
    let dirs = &operands.to_enter;
    // Git starts first, except that only the scan can tell which repositories `--repos` is about.
    let early_inquiry = (!options.git.repos).then(|| ask(&files, dirs, &[], options, env));
    let sieve = Sieve::new(&options.filter, options, env.now);
    let request = options.scan_request();
    let scan = |dir: &PathBuf| scanner::scan(dir, &|name| sieve.admits(name), &request);
    let scans: Vec<_> = dirs.iter().map(scan).collect();

    let among_files = Children::of_operands(&operands.files, options, env);
    let children = |(dir, scan)| Children::of_directory(dir, scan, options, env);
    let among_dirs: Vec<_> = dirs
        .iter()
        .map(PathBuf::as_path)
        .zip(&scans)
        .map(children)
        .collect();
    let all = std::iter::once(&among_files).chain(&among_dirs);
    let roots: Vec<_> = all.flat_map(Children::roots).collect();
    let inquiry = early_inquiry.unwrap_or_else(|| ask(&files, dirs, &roots, options, env));

    // In the order of the questions.
    let off = std::iter::repeat_with(|| Answer::without_git(Unavailable::Off));
    let mut answers = inquiry
        .into_iter()
        .flat_map(|it| wait(it, env, report))
        .chain(off);
    let file_answers = answers.by_ref().take(files.len()).collect();
    let dir_answers: Vec<_> = answers.by_ref().take(dirs.len()).collect();
    let nested_in_files = among_files.nested(&mut answers, None);
    let nest = |(children, outer): (&Children, _)| children.nested(&mut answers, Some(outer));
    let nested: Vec<_> = among_dirs.iter().zip(&dir_answers).map(nest).collect();

    let found = dirs
        .iter()
        .zip(scans)
        .zip(dir_answers.into_iter().zip(nested));
    let directory = |((path, scan), (answer, nested)): ((&PathBuf, _), _)| Directory {
        path: path.clone(),
        scan,
        answer,
        nested,
    };
    Findings {
        file_answers,
        nested_in_files,
        directories: found.map(directory).collect(),
    }
}

/// `None` if nothing that is shown depends on git.
fn ask(
    files: &[PathBuf],
    dirs: &[PathBuf],
    roots: &[&Path],
    options: &Options,
    env: &Environment,
) -> Option<Inquiry> {
    options.needs_git(env.stdout_is_terminal).then(|| {
        let subjects: Vec<_> = (files.iter().map(|file| Subject::Itself(file)))
            .chain(dirs.iter().map(|dir| Subject::Contents(dir)))
            .chain(roots.iter().map(|root| Subject::Repository(root)))
            .collect();
        let settings = options.git_settings(env.stdout_is_terminal, !roots.is_empty());
        Inquiry::start(&subjects, settings, env)
    })
}

fn wait(inquiry: Inquiry, env: &Environment, report: &mut Report) -> Vec<Answer> {
    let answers = inquiry.finish(|left, all| {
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
