//! Writes the sections for people, with what stands above, between and below them.

use std::{io, ptr, slice};

use super::formats::{self, table};
use super::note::repository;
use super::renderer::Renderer;
use super::screen::closing_lines::Line;
use super::screen::footer::{Above, Footer};
use super::screen::layout::Layout;
use super::screen::{changed_paths, focus, overview, summary};
use super::sink::Sink;
use crate::git::Branch;
use crate::listing::{self, Section};
use crate::system::environment::Screen;
use crate::system::path;
use crate::view::WhenTall;

pub struct Document<'a> {
    renderer: &'a Renderer<'a>,
    sections: &'a [Section<'a>],
    screen: Option<Screen>,
    /// The lines of stderr that will follow on the same screen.
    lines_after: usize,
    /// How many lines follow the rows, as far as that is known before they are written.
    lines_below: usize,
    /// The branch whose `--branch` line goes above the rows, or below them if they scroll.
    floating_branch: Option<&'a Branch>,
}

impl<'a> Document<'a> {
    pub fn new(
        renderer: &'a Renderer,
        sections: &'a [Section],
        screen: Option<Screen>,
        lines_after: usize,
    ) -> Self {
        let may_float =
            renderer.face.is_ls() || (renderer.style.has_closing_lines && screen.is_some());
        let mut document = Self {
            renderer,
            sections,
            screen,
            lines_after,
            lines_below: 0,
            floating_branch: renderer.sole_branch(sections).filter(|_| may_float),
        };
        document.lines_below = document.count_lines_below(&[]);
        document
    }

    pub fn write(mut self, sink: &mut Sink<'a>) -> io::Result<()> {
        let renderer = self.renderer;
        let sections = self.sections;
        let layouts: Vec<Layout> = sections
            .iter()
            .map(|section| Layout::of(renderer, section, self.screen, self.room(section)))
            .collect();
        let grids: Vec<&Section> = sections
            .iter()
            .zip(&layouts)
            .filter(|(_, layout)| layout.is_grid())
            .map(|(section, _)| section)
            .collect();
        if !grids.is_empty() {
            self.lines_below = self.count_lines_below(&grids);
        }

        let mut count_line = None;
        // Where in the output the first section that lies in a repository starts.
        let mut repository_start = None;
        sink.follow_first_reset(&renderer.palette);
        for (index, (section, layout)) in sections.iter().zip(layouts).enumerate() {
            if section.is_only_counted {
                continue;
            }
            let previous = sections[..index]
                .iter()
                .rfind(|earlier| !earlier.is_only_counted);
            if let Some(dir) = section.heading() {
                if previous.and_then(Section::heading).is_some() {
                    sink.buffer.push(b'\n');
                }
                renderer.heading(path::bytes(dir), section, &mut sink.buffer);
            }
            if repository_start.is_none() && listing::sole_repository([section]).is_some() {
                repository_start = Some(sink.buffer.len());
            }
            self.write_branch(section, previous, &mut sink.buffer);
            let is_grid = layout.is_grid();
            count_line = self.write_rows(section, layout, sink)?;
            if sections.len() > 1 {
                self.close_one_of_several(section, is_grid, count_line.take(), sink);
            }
            // `ls` ends the file operands with this line even if no directory can then be read.
            if !section.rows.is_empty() && section.directory_operands().next().is_some() {
                sink.buffer.push(b'\n');
            }
        }

        renderer.finish_names(&mut sink.buffer);
        self.close(&grids, count_line, repository_start.unwrap_or(0), sink);
        Ok(())
    }

    fn close_one_of_several(
        &self,
        section: &'a Section,
        is_grid: bool,
        count_line: Option<String>,
        sink: &mut Sink,
    ) {
        let above = Above {
            scrolls: self.screen.is_some() && sink.spare_lines().is_none(),
            count_line,
            ..self.above(is_grid.then_some(section).as_slice())
        };
        let footer = self.footer(slice::from_ref(section));
        let lines = footer.some_closing_lines(&above, Line::is_about_one_section);
        sink.buffer.extend(lines);
    }

    /// Writes the closing lines. If nothing scrolls, the `--branch` line is inserted at
    /// `branch_position` in the output.
    fn close(
        &self,
        grids: &[&'a Section],
        count_line: Option<String>,
        branch_position: usize,
        sink: &mut Sink,
    ) {
        let lines_to_come = self.lines_below
            + usize::from(count_line.is_some())
            + usize::from(self.floating_branch.is_some());
        let scrolls =
            self.screen.is_some() && sink.spare_lines().is_none_or(|spare| spare < lines_to_come);
        let mut above = Above {
            scrolls,
            count_line,
            owed_branch: self.floating_branch,
            ..self.above(grids)
        };
        if scrolls && above.count_line.is_none() {
            above.count_line = self.summary_line();
        }
        // Behind the alias, nothing may stand above the lines of `ls`.
        if !scrolls
            && !self.renderer.face.is_ls()
            && let Some(branch) = above.owed_branch.take()
        {
            let mut line = Vec::new();
            self.renderer.write_branch_line(branch, &mut line);
            sink.buffer.splice(branch_position..branch_position, line);
        }
        let lines = self.footer(self.sections).closing_lines(&above);
        sink.buffer.extend(lines);
    }

    /// The line that sums up a listing which scrolls. The alias adds it only if there are changes.
    fn summary_line(&self) -> Option<String> {
        let renderer = self.renderer;
        let has_changes = |section: &Section| section.count(|row| row.shown_mark().is_some()) > 0;
        let is_wanted = !renderer.face.is_ls() || self.sections.iter().any(has_changes);
        (renderer.style.has_closing_lines && is_wanted)
            .then(|| summary::line(&self.footer(self.sections)))
    }

    /// Writes the `--branch` line, unless the section before had the same one.
    fn write_branch(&self, section: &Section, previous: Option<&Section>, out: &mut Vec<u8>) {
        let renderer = self.renderer;
        if !renderer.shows_branch(section)
            || self.floating_branch.is_some()
            || renderer.face.is_ls()
        {
            return;
        }
        let Some(state) = listing::sole_repository([section]) else {
            return;
        };
        let previous = previous.filter(|previous| renderer.shows_branch(previous));
        let is_repeated =
            listing::sole_repository(previous).is_some_and(|earlier| ptr::eq(earlier, state));
        if !is_repeated {
            let line = repository::branch_line(&state.branch, state.branch.operation);
            renderer.write_line(&renderer.palette.bold, &line, out);
        }
    }

    /// Returns the line that counts the section's entries, if its layout calls for one.
    fn write_rows(
        &self,
        section: &'a Section,
        layout: Layout,
        sink: &mut Sink,
    ) -> io::Result<Option<String>> {
        let renderer = self.renderer;
        let footer = self.footer(slice::from_ref(section));
        match layout {
            Layout::Rows => formats::write(renderer, section, &section.rows, sink)?,
            Layout::Fitting { table, count_line } => {
                sink.buffer.extend(table);
                return Ok(count_line);
            }
            Layout::ChangedPaths { screen, room } if section.rows.len() < room => {
                changed_paths::write(renderer, section, screen, room, &mut sink.buffer);
            }
            Layout::ChangedPaths { .. } => table::write(renderer, section, sink)?,
            Layout::Overview => {
                overview::write(renderer, section, sink)?;
                let has_grid = section.folded() < section.rows.len();
                self.write_focus(section, has_grid, sink);
                return Ok(footer.below_overview());
            }
        }
        Ok(None)
    }

    /// The focus gets the lines that the grids have left, and at least half the screen.
    fn write_focus(&self, section: &'a Section, has_grid: bool, sink: &mut Sink) {
        let screen = self.screen.unwrap_or(Screen::USUAL);
        let count_line = 1;
        let blank_line = usize::from(has_grid);
        let around = blank_line
            + count_line
            + self.lines_below
            + usize::from(self.floating_branch.is_some());
        let half = (screen.height / 2).min(self.room(section).saturating_sub(1));
        let spare = sink.spare_lines().unwrap_or(0).saturating_sub(around);
        let room = spare.max(half);
        let focus = focus::render(self.renderer, section, screen, room);
        let footer = self.footer(slice::from_ref(section));
        let series = footer.some_closing_lines(&self.above(&[section]), Line::is_about_series);
        if has_grid && !(focus.is_empty() && series.is_empty()) {
            sink.buffer.push(b'\n');
        }
        sink.buffer.extend(focus);
    }

    /// The lines that a section's rows may take: the screen less the prompt, headings and closing lines.
    fn room(&self, section: &Section) -> usize {
        let has_branch = self.renderer.shows_branch(section) && section.states().next().is_some();
        let height = self.screen.unwrap_or(Screen::USUAL).height;
        let prompt_line = 1;
        let room = height.saturating_sub(prompt_line + usize::from(has_branch) + self.lines_below);
        if matches!(self.renderer.view.when_tall, WhenTall::ChangedPaths) {
            section.rows.len() + self.share_of_spare_lines(room)
        } else if self.sections.len() > 1 {
            // Each section also needs a line for its heading, one for its count, and those of its series.
            room.saturating_sub(2 + section.digest.series.len())
        } else {
            room
        }
    }

    /// The lines that each section gets for changed paths: an equal share of the `room` that the
    /// rows and headings of all sections leave over.
    fn share_of_spare_lines(&self, room: usize) -> usize {
        let rows: usize = self.sections.iter().map(|section| section.rows.len()).sum();
        let shown = self
            .sections
            .iter()
            .filter(|section| !section.is_only_counted);
        let headings = shown.clone().filter_map(Section::heading).count();
        // A heading comes with a blank line.
        let spare = room.saturating_sub(rows + 2 * headings);
        spare / shown.count().max(1)
    }

    /// The closing lines but for the count and the branch, and the messages after them.
    fn count_lines_below(&self, grids: &[&'a Section<'a>]) -> usize {
        let lines = self.footer(self.sections).closing_lines(&self.above(grids));
        lines.iter().filter(|&&byte| byte == b'\n').count() + self.lines_after
    }

    /// As far as that is known before the rows are written.
    fn above(&self, grids: &[&'a Section<'a>]) -> Above<'a> {
        // On a low screen, a series without a fault would take the place of a change in the focus.
        let height = self.screen.unwrap_or(Screen::USUAL).height;
        let has_room = |grid: &&Section| grid.digest.series.len() <= height / 5;
        Above {
            grids: grids.to_vec(),
            sums_up_series: !grids.is_empty() && grids.iter().all(has_room),
            ..Above::default()
        }
    }

    fn footer(&self, sections: &'a [Section<'a>]) -> Footer<'a> {
        Footer {
            renderer: self.renderer,
            sections,
        }
    }
}
