//! Makes sections from what was found, and reports what was not.

use super::directory_rows::DirectoryRows;
use super::findings::{self, Directory, Findings};
use super::git_messages::{self, OperandAnswer};
use super::operands::Operands;
use super::selection::Selection;
use super::{deeper_starts, digest};
use crate::entry::timestamp::Timestamp;
use crate::git::{Answers, Subject};
use crate::listing::{self, Row, RowBuilder, Rows, Section, Totals};
use crate::options::Options;
use crate::repos::{Survey, not_looked_into};
use crate::scorer::Scorer;
use crate::system::path;
use crate::system::report::{Exit, Report};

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
    let mut sections = Vec::new();
    sections.extend(of_operands(operands, findings, options, &scorer, report));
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
    let repositories = findings.operand_repositories.checked(&findings.answers);
    let head_moves = &findings.operand_head_moves;
    let mut rows = Vec::new();
    let mut git = Vec::new();
    let mut not_looked_into = Vec::new();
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
        if !about_operand.is_listable(options, report) {
            continue;
        }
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
    if git.is_empty() {
        return None;
    }
    if let Some(files) = &findings.operand_changed_files {
        files.replace(&mut rows, &repositories, scorer, options);
    }
    let mut section = Section {
        directory_operands: Some(&operands.directories),
        git,
        totals: options
            .sums_up_sizes()
            .then(|| Totals::of(rows.iter(), &operands.files)),
        repos: Survey {
            entries: repositories,
            not_looked_into,
            ..Survey::default()
        },
        ..sorted(rows, selection, options)
    };
    section.digest = digest::of(&section, &[], options, scorer.now);
    git_messages::about_repositories(&section, options, report);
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
    let scan = match &directory.scan {
        Ok(scan) => scan,
        Err(error) => {
            report.cannot_list(Exit::Failure, "open directory", dir, error);
            return None;
        }
    };
    for (name, error) in &scan.failures {
        // `large` has scanned hidden names that were not asked for.
        if Selection::of_names(options).admits(name) {
            report.cannot_list(Exit::Incomplete, "access", &path::child(dir, name), error);
        }
    }
    let answer = answers.about(&Subject::Contents(dir.into()));
    let repositories = directory.repositories.checked(answers);
    let enclosing = directory.enclosing.as_ref();
    let enclosing = enclosing.and_then(|enclosing| enclosing.answered(answers));
    let about_operand = OperandAnswer {
        answer,
        operand: dir,
        entries: Some(&scan.entries),
        repositories: &repositories,
        enclosing: enclosing.as_ref().map(|enclosing| enclosing.checked.answer),
        has_repositories_anywhere: answers.has_repositories,
    };
    if !about_operand.is_listable(options, report) {
        return None;
    }

    let head_moves = &directory.head_moves;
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
    let DirectoryRows {
        mut rows,
        hidden_changes,
        hidden,
        unlisted,
    } = DirectoryRows::of(directory, &scan.entries, builder, options);

    // `dirty` has so far ignored the filters of the config file, to see what they leave out.
    let found = rows.len();
    let selection = Selection::new(&options.filter, options, scorer.now);
    if options.view.lists_changes() {
        rows.retain(|row| selection.admits_path(row.name) && selection.keeps(row));
    }
    let is_filtered = rows.len() < found;

    let mut totals = None;
    let mut hidden_large_files = Vec::new();
    if options.sums_up_sizes() {
        totals = Some(Totals::of(rows.iter().chain(&hidden), &scan.entries));
        hidden_large_files = listing::hidden_among_largest(&rows, &hidden);
    }
    let mut not_looked_into = Vec::new();
    if options.git.repos.is_on() && options.view.lists_changes() {
        not_looked_into =
            not_looked_into::among(dir, &scan.entries, answer, &repositories, &options.roles);
    }
    let is_unasked = |row: &&Row| {
        !options.git.repos.is_on() && row.entry.is_dir() && head_moves.contains_key(row.name)
    };
    let mut section = Section {
        directory: Some(dir),
        is_one_of_several: options.operands.len() > 1,
        git: vec![answer],
        unasked_repositories: rows.iter().filter(is_unasked).count(),
        repos: Survey {
            entries: repositories,
            enclosing: Vec::from_iter(enclosing),
            has_repositories_deeper: not_looked_into::hold_a_repository(dir, &not_looked_into),
            not_looked_into,
        },
        hidden_changes,
        is_untracked,
        totals,
        hidden_large_files,
        deeper_starts: deeper_starts::find(dir, answer, options),
        ..sorted(rows, selection, options)
    };
    section.digest = digest::of(&section, &unlisted, options, now);
    if options.view.lists_changes() {
        mention_defaults(&mut section, is_filtered, options, report);
        let has_branch_line = options.git.branch.is_on() && section.states().next().is_some();
        section.is_only_counted = options.git.repos.is_on()
            && section.is_one_of_several
            && section.rows.is_empty()
            && !has_branch_line;
    }
    git_messages::about_repositories(&section, options, report);
    Some(section)
}

/// A line in the config file is soon forgotten, and must not make a tree look clean.
fn mention_defaults(
    section: &mut Section,
    is_filtered: bool,
    options: &Options,
    report: &mut Report,
) {
    let filter = &options.filter;
    let typed = &options.typed_filter;
    let is_cut = filter.top != typed.top && section.left_out > 0;
    if is_cut {
        // The message takes the place of the closing line about `--top`.
        section.left_out = 0;
    }
    let is_narrowed =
        filter.stages != typed.stages && section.answers().any(|answer| answer.is_narrowed);
    if is_filtered || is_cut || is_narrowed {
        let flags = filter.defaults_beside(typed).join(" and ");
        report.notice(format!(
            "changes were left out by {flags} from the config file; --no-config shows all"
        ));
    }
}

fn sorted<'a>(rows: Vec<Row<'a>>, selection: Selection, options: &Options) -> Section<'a> {
    let found = rows.len();
    // Under `--paths`, `--top` cuts the one list that all sections make.
    let top = selection.filter.top.filter(|_| !options.paths);
    let rows = Rows::top(rows, options.order, top);
    Section {
        left_out: found - rows.len(),
        rows,
        ..Section::default()
    }
}
