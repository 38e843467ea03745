//! Sorts the operands into directories to enter and entries to list as they are, by `ls`'s rules.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use crate::entry::{Entries, FileType};
use crate::git::Base;
use crate::listing::order::{Order, Sort};
use crate::listing::{Row, Rows};
use crate::options::{Indicator, Options};
use crate::scanner::{self, Described, Request};
use crate::system::report::{Exit, Report};
use crate::system::{parallel, path};
use crate::text::quoting::pasteable;

#[derive(Default)]
pub struct Operands {
    pub files: Entries,
    pub directories: Entries,
    /// The paths of `directories`, in the order they are listed.
    pub to_enter: Vec<PathBuf>,
}

impl Operands {
    pub fn inspect(options: &Options, report: &mut Report) -> Self {
        let here = [PathBuf::from(".")];
        if options.operands.is_empty() && !options.directories_as_files {
            return Self {
                to_enter: here.into(),
                ..Self::default()
            };
        }

        let typed = match &*options.operands {
            [] => &here,
            typed => typed,
        };
        let mut operands = Self::default();
        let request = &options.scan_request();
        let described = parallel::overlap(typed, |operand| describe(operand, options, request));
        for (operand, described) in typed.iter().zip(described) {
            match described {
                Ok((entry, _)) if entry.is_dir() && !options.directories_as_files => {
                    operands.directories.push(path::bytes(operand), entry);
                }
                Ok((entry, link_failure)) => {
                    if let Some(error) = link_failure {
                        report.cannot_list(Exit::Failure, "read the link", operand, &error);
                    }
                    operands.files.push(path::bytes(operand), entry);
                }
                Err(error) => {
                    report.cannot_list(Exit::Failure, "access", operand, &error);
                    let has_bare_base =
                        options.git.base == Some(Base::Trunk) && !options.git.is_base_default;
                    if has_bare_base && error.kind() == ErrorKind::NotFound {
                        let name = pasteable(path::bytes(operand));
                        report.notice(format!("to compare with a branch, write --base={name}"));
                    }
                }
            }
        }

        let rows = operands.directories.iter().map(Row::unranked).collect();
        let rows = Rows::new(rows, section_order(options));
        operands.to_enter = rows.iter().map(|row| path::from_bytes(row.name)).collect();
        operands
    }
}

fn describe(operand: &Path, options: &Options, request: &Request) -> io::Result<Described> {
    let inspect = |follow_links| {
        let request = Request {
            follow_links,
            ..*request
        };
        scanner::inspect(operand, &request)
    };
    let (entry, link_failure) = inspect(options.follow.is_some())?;
    // Under `--paths`, all formats have the same rows.
    let goes_by_format = !options.paths;
    let describes_links =
        options.format.is_long() || options.style.indicator == Indicator::Classify;
    let shows_the_link = options.directories_as_files || (goes_by_format && describes_links);
    let fails_on_a_loop = goes_by_format && options.format.is_names_only();
    if entry.file_type != FileType::Symlink || shows_the_link {
        return Ok((entry, link_failure));
    }
    match inspect(true) {
        Ok((target, failure)) if target.is_dir() => Ok((target, failure)),
        // `ls` lists a dangling link but fails on a loop; our own formats list both.
        Err(error) if error.kind() != ErrorKind::NotFound && fails_on_a_loop => Err(error),
        _ => Ok((entry, link_failure)),
    }
}

/// The order of the directories' headings. It is by name where the rows go by relevance, since a
/// heading has no score, and under `large`, which is about the files and not their directories.
fn section_order(options: &Options) -> Order {
    let sort = options.order.sort;
    let is_large_view = sort == Sort::Size && options.view.sort == Sort::Size;
    Order {
        sort: if sort.goes_by_relevance() || is_large_view {
            Sort::Name
        } else {
            sort
        },
        ..options.order
    }
}
