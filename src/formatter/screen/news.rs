//! What follows the names behind the alias: git's changes, or else the newest files, and a series
//! that has something to tell.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::closing_lines::Line;
use super::focus::{self, Claim};
use super::footer::{self, Above, Footer};
use crate::formatter::formats::table;
use crate::formatter::renderer::Renderer;
use crate::git::{self, Answer, Mark, Part, ShownMark};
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
        let closing_lines = self.footer().closing_lines(&self.above());
        let line_for_changes = usize::from(!changes.is_empty());
        let blank_line = usize::from(self.names.has_grid);
        let around_rows = blank_line + self.screen.lines(&closing_lines);
        let half_the_screen = (self.screen.height / 2).max(line_for_changes);
        let room = match self.names.spare_lines {
            None => half_the_screen,
            // The names of a folded series are not in the grid, so its line must get room.
            Some(spare) if self.names.folded > 0 => {
                half_the_screen.max(spare.saturating_sub(around_rows))
            }
            Some(spare) if spare >= around_rows + line_for_changes => spare - around_rows,
            Some(_) => return self.in_brief(&changes),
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
        let (first_changes, others) = changes.split_at(changes.len().min(MOST_CHANGES));
        let (claims, rows): (Vec<Claim>, Vec<Row>) =
            self.candidates(first_changes).into_iter().unzip();
        let mut never_shown = Counts::default();
        self.count(others, &mut never_shown);
        let render = |chosen: &[usize]| {
            let chosen_rows: Vec<Row> = chosen.iter().map(|&index| rows[index]).collect();
            let shown = chosen
                .iter()
                .filter(|&&index| index < first_changes.len())
                .count();

            let mut text = table::render(self.renderer, self.section, &chosen_rows);
            let mut left_out = never_shown.clone();
            self.count(&first_changes[shown..], &mut left_out);
            self.write_counts(&left_out, shown > 0, None, &mut text);
            text
        };
        let lines_of = |chosen: &[usize]| self.screen.lines(&render(chosen));
        render(&focus::choose(&claims, room, lines_of))
    }

    fn count(&self, changes: &[(Group, Row)], counts: &mut Counts) {
        for (_, row) in changes {
            counts.add(row.name, self.section.git[0]);
        }
    }

    /// In the order in which they are shown. The changes come first.
    fn candidates(&self, changes: &[(Group, Row<'a>)]) -> Vec<(Claim, Row<'a>)> {
        let mut candidates = Vec::new();
        for &(group, row) in changes {
            let claim = match group {
                Group::Tracked(Mark::Conflict) => Claim::Conflict,
                Group::Tracked(_) | Group::Committed | Group::Untracked => Claim::Change,
            };
            candidates.push((claim, row));
        }
        if !self.section.has_marks() {
            for &index in &self.section.digest.newest {
                candidates.push((Claim::Newest, *self.section.rows.at(index)));
            }
        }
        candidates
    }

    fn above(&self) -> Above<'a> {
        let section = self.section;
        let mut count_line = None;
        if self.names.folded > 0 {
            let on_disk = section.count(|row| !row.is_gone && !section.is_dot_entry(row));
            count_line = Some(footer::with_folded(
                &footer::entries(on_disk),
                self.names.folded,
            ));
        }
        let scrolls = self.names.spare_lines.is_none();
        Above {
            grids: vec![section],
            scrolls,
            sums_up_series: scrolls,
            count_line,
            owed_branch: self.renderer.sole_branch(self.footer().sections),
        }
    }

    /// For a grid that leaves no room: `2 modified, 1 untracked, merge in progress`, and a line for
    /// each series that has a fault.
    fn in_brief(&self, changes: &[(Group, Row)]) -> Vec<u8> {
        let mut counts = Counts::default();
        self.count(changes, &mut counts);
        for (name, _) in &self.section.hidden_changes {
            counts.add(name, self.section.git[0]);
        }
        let footer = self.footer();
        let mut operations = None;
        if self.renderer.style.has_closing_lines {
            operations = footer.operations();
        }

        let mut lines = Vec::new();
        self.write_counts(&counts, false, operations, &mut lines);
        lines.extend(footer.some_closing_lines(&self.above(), Line::is_about_series));
        lines
    }

    /// One line that counts the `changes` by group. If that is too wide it gives their total, since
    /// a line that is cut off would hide the last groups.
    fn write_counts(
        &self,
        changes: &Counts,
        follows_rows: bool,
        operations: Option<String>,
        out: &mut Vec<u8>,
    ) {
        let more = if follows_rows { " more" } else { "" };
        let line_of = |mut counts: Vec<String>| {
            counts.extend(operations.clone());
            counts.join(", ")
        };
        let by_group = changes.by_group(more);
        let has_several_groups = by_group.len() > 1;
        let mut line = line_of(by_group);
        if has_several_groups && width::of(&line) > self.renderer.edge() {
            let total = format!("{}{more} changes", with_commas(changes.0.values().sum()));
            line = line_of(vec![total]);
        }
        if !line.is_empty() {
            self.renderer.write_dim_line(&line, out);
        }
    }

    fn footer(&self) -> Footer<'a> {
        Footer {
            renderer: self.renderer,
            sections: std::slice::from_ref(self.section),
        }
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

/// How many changed paths each group has, as `git status` counts them.
#[derive(Clone, Default)]
struct Counts(BTreeMap<Group, usize>);

impl Counts {
    /// Adds what git says at and beneath the entry of this `name`.
    fn add(&mut self, name: &[u8], answer: &Answer) {
        let uncommitted = answer.uncommitted.get(Part::Child(name));
        let committed = answer.committed.get(Part::Child(name));
        for (mark, _) in git::paths_of(uncommitted, committed) {
            *self.0.entry(Group::of(mark)).or_default() += 1;
        }
    }

    /// `21 untracked` for each group, with `more` after the number.
    fn by_group(&self, more: &str) -> Vec<String> {
        let part =
            |(group, &count): (&Group, _)| format!("{}{more} {}", with_commas(count), group.name());
        self.0.iter().map(part).collect()
    }
}
