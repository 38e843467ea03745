//! Makes sections from what was found, and reports what was not.

use std::collections::BTreeSet;
use std::path::Path;

use super::findings::{self, Directory, Findings};
use super::git_messages::{self, OperandAnswer};
use super::not_looked_into;
use super::operands::Operands;
use super::row_builder::RowBuilder;
use super::selection::Selection;
use crate::entry::Entries;
use crate::entry::timestamp::Timestamp;
use crate::git::{Answers, ShownMark, Subject};
use crate::listing::{Digest, Recent, Row, Rows, Section, Series};
use crate::options::Options;
use crate::scanner;
use crate::scorer::{Scorer, Signal};
use crate::system::report::{Exit, Report};
use crate::system::{parallel, path, platform};

/// All is new there, and the numbers are those of processes and devices.
const OF_THE_KERNEL: [&str; 3] = ["/proc", "/sys", "/dev"];

pub fn build<'a>(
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
    let mut sections = Vec::from_iter(of_operands(operands, findings, options, &scorer, report));
    let answers = &findings.answers;
    for directory in &findings.directories {
        sections.extend(of_directory(directory, answers, options, now, report));
    }
    sections
}

/// Operands are listed even if they are hidden or `-I` matches them.
fn of_operands<'a>(
    operands: &'a Operands,
    findings: &'a Findings,
    options: &Options,
    scorer: &Scorer,
    report: &mut Report,
) -> Option<Section<'a>> {
    let selection = Selection::new(&options.typed_filter, options, scorer.now);
    let repositories = findings.operand_repositories.answers(&findings.answers);
    let head_moves = &findings.operand_repositories.head_moves;
    let (mut rows, mut git, mut not_looked_into) = (Vec::new(), Vec::new(), Vec::new());
    for (typed, entry) in operands.files.iter() {
        let answer = findings
            .answers
            .about(&findings::operand_subject(typed, entry));
        let about_operand = OperandAnswer {
            answer,
            operand: &path::from_bytes(typed),
            entries: None,
            repositories: &repositories,
            enclosing: None,
            has_repositories_anywhere: findings.answers.has_repositories,
        };
        if about_operand.is_listable(options, report) {
            let builder = RowBuilder {
                scorer,
                answer,
                repositories: &repositories,
                head_moves,
                omits_marks: false,
            };
            let row = builder.operand(typed, entry);
            if selection.is_matched(path::base_name(typed)) && selection.keeps(&row) {
                rows.push(row);
            }
            git.push(answer);
            let may_hold_repositories = entry.leads_to_dir()
                && !repositories.contains_key(typed)
                && path::base_name(typed) != b".git";
            if options.git.repos.is_on() && answer.is_outside_git() && may_hold_repositories {
                not_looked_into.push(typed);
            }
        }
    }
    if git.is_empty() {
        return None;
    }
    if let Some(paths) = &findings.operand_untracked_paths {
        rows = paths.rows(scorer, selection);
        rows.retain(|row| selection.is_matched(path::base_name(row.name)));
    }
    let mut section = Section {
        directory_operands: Some(&operands.directories),
        git,
        repositories,
        not_looked_into,
        ..sorted(rows, selection, options)
    };
    section.digest = digest(&section, &[], options, scorer.now);
    git_messages::about_repository_rows(&section, options, report);
    Some(section)
}

pub fn of_directory<'a>(
    directory: &'a Directory,
    answers: &'a Answers,
    options: &Options,
    now: Timestamp,
    report: &mut Report,
) -> Option<Section<'a>> {
    let scorer = &Scorer {
        roles: &options.roles,
        now,
    };
    let dir = &*directory.path;
    let unreadable = |error: &_| report.cannot(Exit::Failure, "open directory", dir, error);
    let scan = directory.scan.as_ref().map_err(unreadable).ok()?;
    for (name, error) in &scan.failures {
        report.cannot(Exit::Incomplete, "access", &path::child(dir, name), error);
    }
    let answer = answers.about(&Subject::Contents(dir.into()));
    let repositories = directory.repositories.answers(answers);
    let enclosing = directory.enclosing(answers);
    let about_operand = OperandAnswer {
        answer,
        operand: dir,
        entries: Some(&scan.entries),
        repositories: &repositories,
        enclosing: enclosing.map(|enclosing| enclosing.answer),
        has_repositories_anywhere: answers.has_repositories,
    };
    if !about_operand.is_listable(options, report) {
        return None;
    }

    let head_moves = &directory.repositories.head_moves;
    let is_untracked = answer.is_untracked_as_a_whole
        && options.style.has_closing_lines
        && !options.view.lists_changes();
    let builder = RowBuilder {
        scorer,
        answer,
        repositories: &repositories,
        head_moves,
        omits_marks: is_untracked,
    };
    let selection = Selection::new(options.scan_filter(), options, scorer.now);
    let mut unlisted = Vec::from_iter(directory.excluded.iter().map(Vec::as_slice));
    let (mut rows, mut hidden_changes) =
        rows_on_disk(&scan.entries, builder, selection, &mut unlisted);
    if options.shows_deleted() {
        rows.extend(gone_rows(&scan.entries, builder, selection, options));
    }
    if let Some(paths) = &directory.untracked_paths {
        rows = paths.rows(scorer, selection);
        rows.retain(|row| selection.admits_path(row.name));
    }
    if options.style.has_closing_lines {
        hidden_changes.extend(changed_dotfiles(dir, builder, selection, options));
    }
    hidden_changes.sort_unstable_by_key(|&(name, mark)| (mark, name));

    let found = rows.len();
    let selection = Selection::new(&options.filter, options, scorer.now);
    if options.view.lists_changes() {
        rows.retain(|row| selection.admits_path(row.name) && selection.keeps(row));
    }
    let is_filtered = rows.len() < found;

    let not_looked_into = not_looked_into::among(dir, &scan.entries, builder, options);
    let is_unasked = |row: &&Row| {
        !options.git.repos.is_on() && row.entry.is_dir() && head_moves.contains_key(row.name)
    };
    let mut section = Section {
        directory: Some(dir),
        is_one_of_several: options.operands.len() > 1,
        git: vec![answer],
        unasked_repositories: rows.iter().filter(is_unasked).count(),
        has_repositories_deeper: not_looked_into::hold_a_repository(dir, &not_looked_into),
        not_looked_into,
        repositories,
        enclosing,
        hidden_changes,
        is_untracked,
        ..sorted(rows, selection, options)
    };
    section.digest = digest(&section, &unlisted, options, now);
    if options.view.lists_changes() {
        mention_defaults(&mut section, is_filtered, options, report);
        let has_branch_line = options.git.branch.is_on() && section.states().next().is_some();
        section.is_only_counted = options.git.repos.is_on()
            && section.is_one_of_several
            && section.rows.is_empty()
            && !has_branch_line;
    }
    git_messages::about_repository_rows(&section, options, report);
    Some(section)
}

/// What may follow the names of a section.
fn digest(section: &Section, unlisted: &[&[u8]], options: &Options, now: Timestamp) -> Digest {
    // Rows between the sections would interrupt the lines of `ls`.
    let is_only_directory = section.is_directory() && !section.is_one_of_several;
    if !options.has_digest() || (options.face.is_ls() && !is_only_directory) {
        return Digest::default();
    }
    let rows = section.rows.unordered();
    let mut series = Vec::new();
    // Whoever names files, or looks for them with `--match`, wants to see them all.
    if section.is_directory() && options.filter.patterns.is_empty() {
        series = Series::find(rows, unlisted, now);
    }
    let recent = if options.face.is_ls() {
        Recent::FilesOfTheDay
    } else {
        Recent::EntriesOfTheWeek
    };
    let digest = Digest::of(rows, series, recent, now);
    if !digest.is_empty() && section.directory.is_some_and(is_of_the_kernel) {
        return Digest::default();
    }
    digest
}

fn is_of_the_kernel(dir: &Path) -> bool {
    // Resolving a path on a network would ask the server about each step.
    platform::network_path(dir).is_none()
        && platform::canonicalize(dir)
            .is_ok_and(|dir| OF_THE_KERNEL.iter().any(|root| dir.starts_with(root)))
}

/// A line in the config file is soon forgotten, and must not make a tree look clean.
fn mention_defaults(
    section: &mut Section,
    is_filtered: bool,
    options: &Options,
    report: &mut Report,
) {
    let (filter, typed) = (&options.filter, &options.typed_filter);
    let is_cut = filter.top != typed.top && std::mem::take(&mut section.left_out) > 0;
    let is_narrowed = filter.stages != typed.stages && section.answers().any(|it| it.is_narrowed);
    if is_filtered || is_cut || is_narrowed {
        let flags = filter.defaults_beside(typed).join(" and ");
        report.notice(format!(
            "changes were left out by {flags} from the config file; --no-config shows all"
        ));
    }
}

/// The rows, and the marks of those that the hidden attribute of Windows leaves out.
fn rows_on_disk<'a>(
    entries: &'a Entries,
    builder: RowBuilder<'a, '_>,
    selection: Selection,
    unlisted: &mut Vec<&'a [u8]>,
) -> (Vec<Row<'a>>, Vec<(&'a [u8], ShownMark)>) {
    let mut rows = parallel::map_rows(entries.len(), |index| {
        let (name, entry) = entries.get(index);
        builder.child(name, Some(entry))
    });
    let mut hidden_changes = Vec::new();
    rows.retain(|row| {
        let is_hidden = row.score.has(Signal::Hidden) && !selection.shows_hidden();
        let is_kept = selection.keeps(row);
        if is_kept && is_hidden {
            hidden_changes.extend(row.shown_mark().map(|mark| (row.name, mark)));
        }
        if !is_kept || is_hidden {
            unlisted.push(row.name);
        }
        is_kept && !is_hidden
    });
    (rows, hidden_changes)
}

/// Tracked names that the scan would have found if they were still there.
fn gone_rows<'a>(
    entries: &Entries,
    builder: RowBuilder<'a, '_>,
    selection: Selection,
    options: &Options,
) -> Vec<Row<'a>> {
    let (uncommitted, committed) = (&builder.answer.uncommitted, &builder.answer.committed);
    let deleted = uncommitted
        .children()
        .filter(|(_, change)| change.mark(None).is_some());
    // Elsewhere, a committed deletion would haunt the listing for as long as the branch lives.
    let on_branch = committed
        .children()
        .filter(|_| options.view.lists_changes());
    let names = deleted.chain(on_branch).map(|(name, _)| name);
    let mut missing = BTreeSet::from_iter(names.filter(|name| selection.admits(name)));
    if !missing.is_empty() {
        for (name, _) in entries.iter() {
            missing.remove(uncommitted.spelling_of(name));
            missing.remove(committed.spelling_of(name));
        }
    }
    let rows = missing.into_iter().map(|name| builder.child(name, None));
    rows.filter(|row| selection.keeps(row)).collect()
}

/// The rows with a mark that `-a` would add.
fn changed_dotfiles<'a>(
    dir: &Path,
    builder: RowBuilder<'a, '_>,
    selection: Selection,
    options: &Options,
) -> Vec<(&'a [u8], ShownMark)> {
    let is_passed_over = |name: &&[u8]| {
        path::is_dotfile(name) && !selection.shows_hidden() && selection.passes_patterns(name)
    };
    let (uncommitted, committed) = (&builder.answer.uncommitted, &builder.answer.committed);
    let changed = uncommitted.children().chain(committed.children());
    let names = BTreeSet::from_iter(changed.map(|(name, _)| name).filter(is_passed_over));
    let request = options.scan_request();
    let marked = parallel::overlap(&Vec::from_iter(names), |&name| {
        let on_disk = scanner::inspect_if_present(&path::child(dir, name), &request);
        let row = builder.child(name, on_disk.as_ref());
        let has_row = !row.is_gone || (row.mark.is_some() && options.shows_deleted());
        if !(has_row && selection.keeps(&row)) {
            return None;
        }
        Some((name, row.shown_mark()?))
    });
    marked.into_iter().flatten().collect()
}

fn sorted<'a>(rows: Vec<Row<'a>>, selection: Selection, options: &Options) -> Section<'a> {
    let found = rows.len();
    let rows = match selection.filter.top {
        Some(count) if count < found => Rows::top(&rows, options.order, count),
        _ => Rows::new(rows, options.order),
    };
    Section {
        left_out: found - rows.len(),
        rows,
        ..Section::default()
    }
}
