//! What follows the names behind the alias: git's changes, or else the newest files, and a series
//! that has something to tell.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::focus::{self, Claim};
use super::footer::{self, Footer};
use super::git_footer;
use crate::formatter::formats::table;
use crate::formatter::renderer::Renderer;
use crate::git::{Mark, ShownMark};
use crate::listing::order::by_natural_name;
use crate::listing::{Row, Section};
use crate::system::environment::Screen;
use crate::text::numerals::with_commas;
use crate::text::width;

const MOST_CHANGES: usize = 6;

/// The state of the screen after the names have been written.
#[derive(Clone, Copy)]
pub struct AfterNames {
    /// The lines that can follow before the first name is out of sight. `None` if it is already.
    pub spare_lines: Option<usize>,
    pub has_grid: bool,
    /// How many names a long series took out of the grid.
    pub folded: usize,
}

/// The groups in which changes are listed and counted, from the first to the last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    Tracked(Mark),
    /// With `--base`.
    Committed,
    Untracked,
}

pub struct News<'a> {
    pub renderer: &'a Renderer<'a>,
    pub section: &'a Section<'a>,
    pub screen: Screen,
    pub names: AfterNames,
}

impl<'a> News<'a> {
    /// A blank line and the news, or nothing if there is none.
    pub fn render(&self) -> Vec<u8> {
        let changes = self.changes();
        let closing_lines = self.closing_lines();
        let line_for_changes = usize::from(!changes.is_empty());
        let blank_line = usize::from(self.names.has_grid);
        let around_rows = blank_line + self.screen.lines(&closing_lines);
        let half_the_screen = (self.screen.height / 2).max(line_for_changes);
        let room = match self.names.spare_lines {
            None => half_the_screen,
            // The names of a folded series are not in the grid, so its row must get room.
            Some(spare) if self.names.folded > 0 => {
                half_the_screen.max(spare.saturating_sub(around_rows))
            }
            Some(spare) if spare >= around_rows + line_for_changes => spare - around_rows,
            Some(_) => return self.in_one_line(&changes),
        };

        let mut news = self.rows(&changes, room);
        news.extend(closing_lines);
        if self.names.has_grid && !news.is_empty() {
            news.insert(0, b'\n');
        }
        news
    }

    /// The rows that have a mark: by group, and in each the newest first.
    fn changes(&self) -> Vec<(Group, Row<'a>)> {
        let all = self.section.rows.unordered().iter().copied();
        let marked: Vec<Row> = all.filter(|row| row.shown_mark().is_some()).collect();
        let mut changes = Vec::new();
        for index in by_natural_name(&marked) {
            let row = marked[index as usize];
            changes.extend(row.shown_mark().map(|mark| (Group::of(mark), row)));
        }
        changes.sort_by_key(|(group, row)| (*group, Reverse(row.activity())));
        changes
    }

    /// The rows that fit `room`, with a line that counts the changes which got no row.
    fn rows(&self, changes: &[(Group, Row<'a>)], room: usize) -> Vec<u8> {
        let (claims, rows): (Vec<Claim>, Vec<Row>) = self.candidates(changes).into_iter().unzip();
        let change_candidates = changes.len().min(MOST_CHANGES);
        let render = |chosen: &[usize]| {
            let chosen_rows: Vec<Row> = chosen.iter().map(|&index| rows[index]).collect();
            let shown = chosen
                .iter()
                .filter(|&&index| index < change_candidates)
                .count();

            let mut text = table::render(self.renderer, self.section, &chosen_rows);
            let left_out: Vec<Group> = changes[shown..].iter().map(|(group, _)| *group).collect();
            self.write_counts(&left_out, shown > 0, None, &mut text);
            text
        };
        let lines_of = |chosen: &[usize]| self.screen.lines(&render(chosen));
        render(&focus::choose(&claims, room, lines_of))
    }

    /// In the order in which they are shown. The changes come first.
    fn candidates(&self, changes: &[(Group, Row<'a>)]) -> Vec<(Claim, Row<'a>)> {
        let rows = &self.section.rows;
        let digest = &self.section.digest;
        let mut candidates = Vec::new();
        for &(group, row) in changes.iter().take(MOST_CHANGES) {
            let claim = match group {
                Group::Tracked(Mark::Conflict) => Claim::Conflict,
                Group::Tracked(_) | Group::Committed | Group::Untracked => Claim::Change,
            };
            candidates.push((claim, row));
        }
        if !self.section.has_marks() {
            for &index in &digest.newest {
                candidates.push((Claim::Newest, *rows.at(index)));
            }
        }
        let grid_scrolls = self.names.spare_lines.is_none();
        for series in &digest.series {
            let claim = Claim::of_series(series);
            if claim != Claim::Series || grid_scrolls {
                candidates.push((claim, series.row_without_mark(rows.unordered())));
            }
        }
        candidates
    }

    fn closing_lines(&self) -> Vec<u8> {
        let renderer = self.renderer;
        let mut lines = Vec::new();
        if self.names.folded > 0 {
            let on_disk = self.section.count(|row| !row.is_gone);
            let line = footer::with_folded(&footer::entries(on_disk), self.names.folded);
            renderer.write_dim_line(&line, &mut lines);
        }
        let footer = self.footer();
        if let Some(footer) = &footer {
            if let Some(line) = footer.hidden_changes() {
                renderer.write_dim_line(&line, &mut lines);
            }
            if let Some(line) = footer.missing_marks() {
                renderer.write_dim_line(&line, &mut lines);
            }
            for line in git_footer::lines(footer) {
                renderer.write_phrase_line(line, &mut lines);
            }
        }
        if renderer.branch.is_on()
            && self.section.has_marks()
            && let Some(state) = self.section.states().next()
        {
            renderer.write_last_branch_line(&state.branch, &mut lines);
        } else {
            let operations = footer.as_ref().and_then(Footer::operations);
            renderer.write_operations(operations.as_deref(), &mut lines);
        }
        lines
    }

    /// For a grid that leaves no room: `2 modified, 1 untracked, merge in progress`.
    fn in_one_line(&self, changes: &[(Group, Row)]) -> Vec<u8> {
        let visible = changes.iter().map(|(group, _)| *group);
        let hidden_changes = self.section.hidden_changes.iter();
        let hidden = hidden_changes.map(|&(_, mark)| Group::of(mark));
        let groups: Vec<Group> = visible.chain(hidden).collect();
        let operations = self.footer().as_ref().and_then(Footer::operations);

        let mut line = Vec::new();
        self.write_counts(&groups, false, operations, &mut line);
        line
    }

    /// One line that counts the `changes` by group. If that is too wide it gives their total, since
    /// a line that is cut off would hide the last groups.
    fn write_counts(
        &self,
        changes: &[Group],
        follows_rows: bool,
        operations: Option<String>,
        out: &mut Vec<u8>,
    ) {
        let more = if follows_rows { " more" } else { "" };
        let line_of = |mut counts: Vec<String>| {
            counts.extend(operations.clone());
            counts.join(", ")
        };
        let by_group = counts(changes, more);
        let has_several_groups = by_group.len() > 1;
        let mut line = line_of(by_group);
        if has_several_groups && width::of(&line) > self.renderer.edge() {
            let total = format!("{}{more} changes", with_commas(changes.len()));
            line = line_of(vec![total]);
        }
        if !line.is_empty() {
            self.renderer.write_dim_line(&line, out);
        }
    }

    fn footer(&self) -> Option<Footer<'a>> {
        Footer::of(self.renderer, std::slice::from_ref(self.section))
    }
}

impl Group {
    fn of(mark: ShownMark) -> Self {
        match mark {
            ShownMark::Uncommitted(Mark::Untracked) => Self::Untracked,
            ShownMark::Uncommitted(mark) => Self::Tracked(mark),
            ShownMark::Committed(_) => Self::Committed,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Tracked(mark) => mark.name(),
            Self::Committed => "committed",
            Self::Untracked => Mark::Untracked.name(),
        }
    }
}

/// `21 untracked` for each group, with `more` after the number.
fn counts(changes: &[Group], more: &str) -> Vec<String> {
    let mut by_group: BTreeMap<Group, usize> = BTreeMap::new();
    for &group in changes {
        *by_group.entry(group).or_default() += 1;
    }
    by_group
        .into_iter()
        .map(|(group, count)| format!("{}{more} {}", with_commas(count), group.name()))
        .collect()
}

/// After the lines of `ls -l`: a blank line and the series that have a fault, if there are any.
pub fn faulty_series(renderer: &Renderer, section: &Section) -> Vec<u8> {
    let all = section.digest.series.iter();
    let rows: Vec<Row> = all
        .filter(|series| series.has_fault())
        .map(|series| series.row_without_mark(section.rows.unordered()))
        .collect();
    if rows.is_empty() {
        return Vec::new();
    }
    [b"\n".to_vec(), table::render(renderer, section, &rows)].concat()
}
