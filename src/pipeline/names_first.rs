//! The plain alias on one directory. Its names are on the screen before git has answered, and the
//! news follows them.

use std::cell::OnceCell;
use std::io::{self, Write};
use std::path::Path;

use super::findings::{self, Directory};
use super::{extras, sections, system_names};
use crate::formatter::{self, AfterNames};
use crate::git::{Answers, InRepository, Query, Subject};
use crate::listing::Section;
use crate::options::Options;
use crate::repos::ChildRepositories;
use crate::system::environment::Environment;
use crate::system::report::Report;

pub fn list(
    dir: &Path,
    options: &Options,
    env: &Environment,
    out: &mut (dyn Write + Send),
    report: &mut Report,
) -> io::Result<()> {
    let subjects = [Subject::Contents(dir.into())];
    let settings = options.git_settings();
    let mut query = settings.map(|settings| Query::start(&subjects, settings, env));

    // The section borrows from the scan, so that has to live outside the closure.
    let scanned = OnceCell::new();
    let no_answers = Answers::default();
    let mut scan_and_show = |roots: &InRepository| {
        let scan = || findings::scan(dir, ChildRepositories::default(), roots, options, env);
        let directory = scanned.get_or_init(scan);
        if options.lines_wait_for_git() {
            return (directory, Ok(None));
        }
        let shown = show_names(directory, &no_answers, options, env, out, report);
        (directory, shown)
    };
    let (directory, shown_early) = match &mut query {
        Some(query) => query.beside(scan_and_show, env),
        None => scan_and_show(&InRepository::default()),
    };
    // We wait even after a failed write, or git would outlive us.
    let answers = match query {
        // No line says that we wait, since it would flash below the names.
        Some(query) => query.wait(|_left, _all| {}),
        None => Answers::default(),
    };

    let shown = if options.lines_wait_for_git() {
        show_names(directory, &answers, options, env, out, report)?
    } else {
        shown_early?
    };
    let Some((mut section, names)) = shown else {
        return Ok(());
    };
    let answer = answers.about(&subjects[0]);
    if answer.has_no_git_to_tell_of() {
        section.git = vec![answer];
    } else {
        // The rows are built again, this time with their marks.
        drop(section);
        let Some(with_marks) = build(directory, &answers, options, env, report) else {
            return Ok(());
        };
        section = with_marks;
    }
    let system_names = system_names::fetch(std::slice::from_ref(&section), options);
    formatter::write_news(&section, names, options, env, &system_names, out, report)
}

/// `None` if the directory cannot be listed.
fn show_names<'a>(
    directory: &'a Directory,
    answers: &'a Answers,
    options: &Options,
    env: &Environment,
    out: &mut (dyn Write + Send),
    report: &mut Report,
) -> io::Result<Option<(Section<'a>, AfterNames)>> {
    let Some(section) = build(directory, answers, options, env, report) else {
        return Ok(None);
    };
    let system_names = system_names::fetch(std::slice::from_ref(&section), options);
    let names = formatter::write_names(&section, options, env, &system_names, out)?;
    Ok(Some((section, names)))
}

fn build<'a>(
    directory: &'a Directory,
    answers: &'a Answers,
    options: &Options,
    env: &Environment,
    report: &mut Report,
) -> Option<Section<'a>> {
    let mut section = sections::of_directory(directory, answers, options, env.now, report)?;
    extras::fetch(&mut section, options, report).then_some(section)
}
