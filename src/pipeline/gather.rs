//! Runs the scanner and git side by side.

use std::io;
use std::path::{Path, PathBuf};

use super::filter::Sieve;
use super::nested::{self, Nested};
use super::operands::Operands;
use crate::entry::Entries;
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
    let files: Vec<_> = operands
        .files
        .iter()
        .map(|(typed, _)| path::from_bytes(typed))
        .collect();
    let subjects = (files.iter().map(|file| Subject::Itself(file)))
        .chain(operands.to_enter.iter().map(|dir| Subject::Contents(dir)));
    let needs_git = options.needs_git(env.stdout_is_terminal);
    let ask = |roots: &[Root]| {
        let settings = options.git_settings(env.stdout_is_terminal, !roots.is_empty());
        let mut all: Vec<_> = subjects.clone().collect();
        all.extend(roots.iter().map(|root| Subject::Repository(&root.path)));
        needs_git.then(|| Inquiry::start(&all, settings, env))
    };

    // Only the scan can tell which repositories `--repos` is about.
    let early_inquiry = if options.git.repos { None } else { ask(&[]) };
    let (sieve, request) = (
        Sieve::new(&options.filter, options, env.now),
        options.scan_request(),
    );
    let scan = |dir: &PathBuf| scanner::scan(dir, &|name| sieve.admits(name), &request);
    let scans: Vec<_> = operands.to_enter.iter().map(scan).collect();
    let nothing = Entries::default();
    let scanned = scans
        .iter()
        .map(|scan| scan.as_ref().map_or(&nothing, |scan| &scan.entries));
    let entered = operands.to_enter.iter().map(PathBuf::as_path).zip(scanned);
    let sections: Vec<_> = std::iter::once((Path::new("."), &operands.files))
        .chain(entered)
        .collect();
    let roots = if options.git.repos && needs_git {
        roots(&sections)
    } else {
        Vec::new()
    };

    let mut answers = match early_inquiry.or_else(|| ask(&roots)) {
        Some(inquiry) => wait(inquiry, env, report),
        None => subjects
            .map(|_| Answer::without_git(Unavailable::Off))
            .collect(),
    };
    let root_answers = answers.split_off(answers.len() - roots.len());
    let dir_answers = answers.split_off(files.len());

    let mut nested: Vec<_> = sections.iter().map(|_| Nested::default()).collect();
    for (root, answer) in roots.into_iter().zip(root_answers) {
        // A bare repository has no work to be unfinished.
        if answer.summary().err() != Some(&Unavailable::NoRepository) {
            nested[root.section].repositories.insert(root.name, answer);
        }
    }
    if needs_git && options.needs_activity() {
        let outer_answers = std::iter::once(None).chain(dir_answers.iter().map(Some));
        for (((dir, entries), nested), outer) in
            sections.into_iter().zip(&mut nested).zip(outer_answers)
        {
            let known = |name: &[u8]| outer.is_some_and(|it| it.activity(name).is_some());
            nested.head_moves = nested::head_moves(dir, entries, known, env.now);
        }
    }

    let nested_in_files = nested.remove(0);
    let directories = (operands
        .to_enter
        .iter()
        .cloned()
        .zip(scans)
        .zip(dir_answers)
        .zip(nested))
    .map(|(((path, scan), answer), nested)| Directory {
        path,
        scan,
        answer,
        nested,
    });
    Findings {
        file_answers: answers,
        nested_in_files,
        directories: directories.collect(),
    }
}

/// A row that is itself a repository.
struct Root {
    section: usize,
    name: Vec<u8>,
    path: PathBuf,
}

fn roots(sections: &[(&Path, &Entries)]) -> Vec<Root> {
    let mut roots = Vec::new();
    for (section, (dir, entries)) in sections.iter().enumerate() {
        let root = |(name, path): (&[u8], _)| Root {
            section,
            name: name.to_vec(),
            path,
        };
        roots.extend(nested::roots(dir, entries).map(root));
    }
    roots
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
