//! Makes sections from what was found, and reports what was not.

use std::collections::HashMap;
use std::path::Path;

use super::filter::Sieve;
use super::gather::{Directory, Findings};
use super::git_report;
use super::join::Join;
use super::nested::Nested;
use super::operands::Operands;
use crate::entry::Entries;
use crate::entry::timestamp::Timestamp;
use crate::git::{Change, Mark};
use crate::listing::{Row, Section, Source};
use crate::options::Options;
use crate::scanner;
use crate::scorer::{Scorer, Signal};
use crate::system::report::{Exit, Report};
use crate::system::{parallel, path};

pub fn sections<'a>(
    operands: &'a Operands,
    findings: &'a Findings,
    options: &Options,
    now: Timestamp,
    report: &mut Report,
) -> Vec<Section<'a>> {
    let scorer = Scorer {
        roles: &options.roles,
        now,
    };
    let mut sections = Vec::from_iter(files(operands, findings, options, &scorer, report));
    let entered = findings.directories.iter();
    sections.extend(entered.filter_map(|it| directory(it, options, &scorer, report)));
    sections
}

/// Operands are listed even if they are hidden or `-I` matches them.
fn files<'a>(
    operands: &'a Operands,
    findings: &'a Findings,
    options: &Options,
    scorer: &Scorer,
    report: &mut Report,
) -> Option<Section<'a>> {
    let (sieve, nested) = (
        Sieve::new(&options.operand_filter, options, scorer.now),
        &findings.nested_in_files,
    );
    let (mut rows, mut git) = (Vec::new(), Vec::new());
    for ((typed, entry), answer) in operands.files.iter().zip(&findings.file_answers) {
        // Among repositories, one that is none is no mistake.
        if git_report::check_outer(
            answer,
            &path::from_bytes(typed),
            nested,
            None,
            options,
            report,
        ) {
            let name = path::base_name(typed);
            let row = Join {
                scorer,
                answer,
                nested,
            }
            .row(typed, name, Some(entry));
            rows.extend((sieve.is_matched(name) && sieve.keeps(&row)).then_some(row));
            git.push(answer.summary());
        }
    }
    let source = Source::Operands {
        directories: &operands.directories,
    };
    (!git.is_empty()).then(|| Section {
        git,
        ..arrange(source, rows, sieve, nested, options, report)
    })
}

fn directory<'a>(
    found: &'a Directory,
    options: &Options,
    scorer: &Scorer,
    report: &mut Report,
) -> Option<Section<'a>> {
    let Directory {
        path: dir,
        scan,
        answer,
        nested,
    } = found;
    let unreadable = |error: &_| report.cannot(Exit::Failure, "open directory", dir, error);
    let scan = scan.as_ref().map_err(unreadable).ok()?;
    for (name, error) in &scan.failures {
        report.cannot(Exit::Incomplete, "access", &path::child(dir, name), error);
    }
    if !git_report::check_outer(answer, dir, nested, Some(&scan.entries), options, report) {
        return None;
    }

    let (join, sieve) = (
        Join {
            scorer,
            answer,
            nested,
        },
        Sieve::new(&options.filter, options, scorer.now),
    );
    let (mut rows, mut hidden_changes) = rows_on_disk(&scan.entries, join, sieve);
    if options.shows_deleted() {
        rows.extend(gone_rows(&scan.entries, join, sieve));
    }
    if !options.style.no_footer {
        hidden_changes.extend(changed_dotfiles(dir, join, sieve, options));
    }
    hidden_changes.sort_unstable_by_key(|&(name, mark)| (mark, name));

    let source = Source::Directory {
        path: dir,
        is_one_of_several: options.operands.len() > 1,
    };
    Some(Section {
        git: vec![answer.summary()],
        hidden_changes,
        ..arrange(source, rows, sieve, nested, options, report)
    })
}

/// The rows, and the marks of those that the hidden attribute of Windows leaves out.
fn rows_on_disk<'a>(
    entries: &'a Entries,
    join: Join<'a, '_>,
    sieve: Sieve,
) -> (Vec<Row<'a>>, Vec<(&'a [u8], Mark)>) {
    let mut rows = parallel::map_rows(entries.len(), |index| {
        let (name, entry) = entries.get(index);
        join.row(name, name, Some(entry))
    });
    let mut hidden_changes = Vec::new();
    rows.retain(|row| {
        let is_hidden = row.score.has(Signal::Hidden) && !sieve.shows_hidden();
        let is_kept = sieve.keeps(row);
        if is_kept && is_hidden {
            hidden_changes.extend(row.mark.map(|mark| (row.name, mark)));
        }
        is_kept && !is_hidden
    });
    (rows, hidden_changes)
}

/// Tracked names that the scan would have found if they were still there.
fn gone_rows<'a>(entries: &Entries, join: Join<'a, '_>, sieve: Sieve) -> Vec<Row<'a>> {
    let marks = &join.answer.marks;
    // Keyed by identity, since the name on disk may be another spelling of git's.
    let mut missing: HashMap<*const Change, _> = (marks.iter())
        .filter(|(name, change)| change.mark(None).is_some() && sieve.admits(name))
        .map(|(name, change)| (&raw const *change, name))
        .collect();
    if !missing.is_empty() {
        for change in entries.iter().filter_map(|(name, _)| marks.get(name)) {
            missing.remove(&&raw const *change);
        }
    }
    let rows = missing.into_values().map(|name| join.row(name, name, None));
    let mut rows: Vec<_> = rows.filter(|row| sieve.keeps(row)).collect();
    rows.sort_unstable_by_key(|row| row.name);
    rows
}

/// The rows with a mark that `-a` would add.
fn changed_dotfiles<'a>(
    dir: &Path,
    join: Join<'a, '_>,
    sieve: Sieve,
    options: &Options,
) -> Vec<(&'a [u8], Mark)> {
    let passed_over = |name: &&[u8]| {
        path::is_dotfile(name) && !sieve.shows_hidden() && sieve.passes_patterns(name)
    };
    let marked = |name: &'a [u8]| {
        let on_disk = scanner::look_up(&path::child(dir, name), &options.scan_request());
        let row = join.row(name, name, on_disk.as_ref());
        let is_shown = sieve.keeps(&row) && (!row.is_gone || options.shows_deleted());
        Some((name, row.mark.filter(|_| is_shown)?))
    };
    let names = join.answer.marks.iter().map(|(name, _)| name);
    names.filter(passed_over).filter_map(marked).collect()
}

fn arrange<'a>(
    source: Source<'a>,
    rows: Vec<Row<'a>>,
    sieve: Sieve,
    nested: &'a Nested,
    options: &Options,
    report: &mut Report,
) -> Section<'a> {
    let found = rows.len();
    let rows = options.order.apply(rows, sieve.filter.top.unwrap_or(found));
    let section = Section {
        left_out: found - rows.len(),
        repositories: nested
            .repositories
            .iter()
            .map(|(name, answer)| (&**name, answer))
            .collect(),
        ..Section::new(source, rows)
    };
    git_report::nested(&section, options, report);
    section
}
