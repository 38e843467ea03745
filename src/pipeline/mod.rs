//! Wires the parts together: scanner and git side by side, then selection, then the formatter.

mod extras;
mod git_report;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::environment::Environment;
use crate::git::{self, Answer, Subject, Unavailable};
use crate::listing::{Section, Source};
use crate::operands::Operands;
use crate::options::Options;
use crate::report::{Exit, Report};
use crate::scanner::{self, Request, Scan};
use crate::select::Selector;
use crate::{formatter, parallel, path};

type GitResult = Result<Answer, Unavailable>;

pub fn list(
    options: &Options,
    env: &Environment,
    out: &mut (dyn Write + Send),
    report: &mut Report,
) -> io::Result<()> {
    mention_shadowed_entry(options, env, report);
    let request = options.scan_request();
    let selector = Selector::new(options, env.now);
    let operands = Operands::inspect(options, &request, report);

    let scan = |dir: &PathBuf| scanner::scan(dir, &|name| selector.admits(name), &request);
    let (answers, scans) = beside_git(&operands, options, env, || {
        operands.to_enter.iter().map(scan).collect::<Vec<_>>()
    });
    let (file_answers, dir_answers) = answers.split_at(operands.files.len());

    let mut assembler = Assembler {
        options,
        request: &request,
        selector: &selector,
        report,
    };
    let mut sections = Vec::from_iter(assembler.files(&operands, file_answers));
    for ((dir, scan), answer) in operands.to_enter.iter().zip(&scans).zip(dir_answers) {
        sections.extend(assembler.directory(dir, scan, answer));
    }
    sections.retain_mut(|section| extras::fetch(section, options, report));

    let locale = extras::locale(&sections, options, env);
    formatter::write(&sections, options, env, &locale, out, report)
}

/// Git's answers, for the file operands and then the directories, and the result of `scan`.
fn beside_git<T: Send>(
    operands: &Operands,
    options: &Options,
    env: &Environment,
    scan: impl FnOnce() -> T + Send,
) -> (Vec<GitResult>, T) {
    let files: Vec<_> = operands
        .files
        .iter()
        .map(|(typed, _)| path::from_bytes(typed))
        .collect();
    let subjects = (files.iter().map(|file| Subject::Itself(file)))
        .chain(operands.to_enter.iter().map(|dir| Subject::Contents(dir)));
    let Some(settings) = options.git_settings(env.stdout_is_terminal) else {
        return (subjects.map(|_| Err(Unavailable::Off)).collect(), scan());
    };
    let plan = git::Plan::new(subjects, env);
    if plan.runs_git() {
        parallel::join(|| plan.run(&settings, env), scan)
    } else {
        (plan.run(&settings, env), scan())
    }
}

/// Makes sections from what was found, and reports what was not.
struct Assembler<'r> {
    options: &'r Options,
    request: &'r Request,
    selector: &'r Selector<'r>,
    report: &'r mut Report,
}

impl Assembler<'_> {
    fn files<'a>(
        &mut self,
        operands: &'a Operands,
        answers: &'a [GitResult],
    ) -> Option<Section<'a>> {
        let mut files: Vec<_> = operands.files.iter().zip(answers).collect();
        files.retain(|((typed, _), answer)| self.may_list(&path::from_bytes(typed), answer));
        if files.is_empty() {
            return None;
        }
        let source = Source::Operands {
            directories: &operands.directories,
        };
        let marked = files
            .iter()
            .map(|&((typed, entry), answer)| (typed, entry, marks(answer)));
        let git = files.iter().map(|(_, answer)| summary(answer)).collect();
        Some(Section {
            git,
            ..self.selector.operands(source, marked)
        })
    }

    fn directory<'a>(
        &mut self,
        dir: &'a Path,
        scan: &'a io::Result<Scan>,
        answer: &'a GitResult,
    ) -> Option<Section<'a>> {
        let unreadable = |error: &_| {
            self.report
                .cannot(Exit::Failure, "open directory", dir, error)
        };
        let scan = scan.as_ref().map_err(unreadable).ok()?;
        for (name, error) in &scan.failures {
            self.report
                .cannot(Exit::Incomplete, "access", &path::child(dir, name), error);
        }
        let source = Source::Directory {
            path: dir,
            is_one_of_several: self.options.operands.len() > 1,
        };
        let look_up = |name: &[u8]| scanner::look_up(&path::child(dir, name), self.request);
        self.may_list(dir, answer).then(|| Section {
            git: vec![summary(answer)],
            ..self
                .selector
                .directory(source, &scan.entries, marks(answer), look_up)
        })
    }

    fn may_list(&mut self, operand: &Path, answer: &GitResult) -> bool {
        git_report::report(summary(answer), operand, self.options.view, self.report)
    }
}

fn marks(answer: &GitResult) -> Option<&git::Marks> {
    answer.as_ref().ok().map(|answer| &answer.marks)
}

fn summary(answer: &GitResult) -> Result<&git::Summary, &Unavailable> {
    answer.as_ref().map(|answer| &*answer.summary)
}

fn mention_shadowed_entry(options: &Options, env: &Environment, report: &mut Report) {
    if let Some(view) = options.view.name()
        && env.stderr_is_terminal
        && let Ok(metadata) = Path::new(view).metadata()
    {
        let kind = if metadata.is_dir() {
            "directory"
        } else {
            "file"
        };
        report.notice(format!(
            "showing the {view} view; for the {kind}, write ./{view}"
        ));
    }
}
