//! Wires the parts together: scanner and git side by side, then selection, then the formatter.

mod assemble;
mod git_report;
mod look_up;
mod needs;
mod operands;
mod select;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use assemble::{Assembler, GitResult};
use operands::Operands;
use select::Selector;

use crate::git::{self, Subject, Unavailable};
use crate::options::Options;
use crate::system::environment::Environment;
use crate::system::report::Report;
use crate::system::{parallel, path};
use crate::{formatter, scanner};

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
    sections.retain_mut(|section| look_up::fetch(section, options, report));

    let locale = look_up::locale(&sections, options, env);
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
