//! Makes sections from what was found, and reports what was not.

use std::io;
use std::path::Path;

use super::git_report;
use super::operands::Operands;
use super::select::Selector;
use crate::git::{self, Answer, Unavailable};
use crate::listing::{Section, Source};
use crate::options::Options;
use crate::scanner::{self, Request, Scan};
use crate::system::path;
use crate::system::report::{Exit, Report};

pub type GitResult = Result<Answer, Unavailable>;

pub struct Assembler<'r> {
    pub options: &'r Options,
    pub request: &'r Request,
    pub selector: &'r Selector<'r>,
    pub report: &'r mut Report,
}

impl Assembler<'_> {
    pub fn files<'a>(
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

    pub fn directory<'a>(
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
