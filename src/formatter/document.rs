//! Writes the sections for people, with what stands above, between and below them.

use std::{io, ptr};

use super::formats::{self, table};
use super::note::{Phrase, repository};
use super::renderer::Renderer;
use super::screen::footer::{self, Footer};
use super::screen::layout::Layout;
use super::screen::{changed_paths, focus, git_footer, news, overview, summary};
use super::sink::Sink;
use crate::git::RepositoryState;
use crate::listing::{self, Section};
use crate::options::Asked;
use crate::system::environment::Screen;
use crate::system::path;
use crate::view::WhenTall;

pub struct Document<'a> {
    renderer: &'a Renderer<'a>,
    sections: &'a [Section<'a>],
    screen: Option<Screen>,
    /// The lines of stderr that will follow on the same screen.
    lines_after: usize,
    /// Lines about what `--top` cut, the changes that `-a` would add, and marks that were not waited for.
    not_shown: Vec<String>,
    /// These follow the line that counts the entries.
    git_footer: Vec<Phrase>,
    /// `merge in progress`.
    operations: Option<String>,
    /// The repository whose `--branch` line goes above the rows, or below them if they scroll.
    floating_branch: Option<&'a RepositoryState>,
}

impl<'a> Document<'a> {
    pub fn new(
        renderer: &'a Renderer,
        sections: &'a [Section],
        screen: Option<Screen>,
        lines_after: usize,
    ) -> Self {
        let footer = Footer::of(renderer, sections);
        let mut not_shown = Vec::new();
        if renderer.on_terminal {
            not_shown.extend(footer::left_out(sections));
        }
        if let Some(footer) = &footer {
            not_shown.extend(footer.hidden_changes());
            not_shown.extend(footer.missing_marks());
        }
        let may_float = renderer.face.is_ls() || (footer.is_some() && screen.is_some());
        let floating_branch = if may_float {
            let with_branch = sections
                .iter()
                .filter(|section| shows_branch(renderer, section));
            listing::sole_repository(with_branch)
        } else {
            None
        };
        Self {
            renderer,
            sections,
            screen,
            lines_after,
            not_shown,
            git_footer: footer.as_ref().map(git_footer::lines).unwrap_or_default(),
            operations: footer.as_ref().and_then(Footer::operations),
            floating_branch,
        }
    }

    /// `for_news` makes the renderer for rows that follow the lines of `ls`. It is a function
    /// because few listings have such rows.
    pub fn write(
        mut self,
        for_news: impl FnOnce() -> Renderer<'a>,
        sink: &mut Sink<'a>,
    ) -> io::Result<()> {
        let renderer = self.renderer;
        let sections = self.sections;
        let layouts: Vec<Layout> = sections
            .iter()
            .map(|section| Layout::of(renderer, section, self.screen, self.room(section)))
            .collect();
        if let Some(footer) = Footer::of(renderer, sections) {
            // Only grids need this line. A table marks a broken link in its row.
            let grids = sections
                .iter()
                .zip(&layouts)
                .filter(|(_, layout)| layout.is_grid())
                .map(|(section, _)| section);
            self.not_shown.extend(footer.broken_links(grids));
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
            let section_count = self.write_rows(section, layout, sink)?;
            if sections.len() == 1 {
                count_line = section_count;
            } else if let Some(line) = section_count {
                renderer.write_dim_line(&line, &mut sink.buffer);
            }
            // `ls` ends the file operands with this line even if no directory can then be read.
            if !section.rows.is_empty() && section.directory_operands().next().is_some() {
                sink.buffer.push(b'\n');
            }
        }

        renderer.finish_names(&mut sink.buffer);
        if let [section] = sections
            && renderer.face.is_ls()
            && !section.digest.series.is_empty()
        {
            sink.buffer
                .extend(news::faulty_series(&for_news(), section));
        }

        let lines_to_come = self.lines_below()
            + usize::from(count_line.is_some())
            + usize::from(self.floating_branch.is_some());
        let scrolls =
            self.screen.is_some() && sink.spare_lines().is_none_or(|spare| spare < lines_to_come);
        if scrolls && count_line.is_none() {
            count_line = self.summary_line();
        }
        // Behind the alias, nothing may stand above the lines of `ls`.
        let branch_position = if scrolls || renderer.face.is_ls() {
            None
        } else {
            Some(repository_start.unwrap_or(0))
        };
        self.close(count_line, branch_position, &mut sink.buffer);
        Ok(())
    }

    /// The line that sums up a listing which scrolls. The alias adds it only if there are changes.
    fn summary_line(&self) -> Option<String> {
        let has_changes = |section: &Section| section.count(|row| row.shown_mark().is_some()) > 0;
        if self.renderer.face.is_ls() && !self.sections.iter().any(has_changes) {
            return None;
        }
        Footer::of(self.renderer, self.sections).map(|footer| summary::line(&footer))
    }

    /// Writes the `--branch` line, unless the section before had the same one.
    fn write_branch(&self, section: &Section, previous: Option<&Section>, out: &mut Vec<u8>) {
        let renderer = self.renderer;
        if !shows_branch(renderer, section)
            || self.floating_branch.is_some()
            || renderer.face.is_ls()
        {
            return;
        }
        let Some(state) = listing::sole_repository([section]) else {
            return;
        };
        let previous = previous.filter(|previous| shows_branch(renderer, previous));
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
        let sections = std::slice::from_ref(section);
        let footer = Footer { renderer, sections };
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
    fn write_focus(&self, section: &Section, has_grid: bool, sink: &mut Sink) {
        let screen = self.screen.unwrap_or(Screen::USUAL);
        let count_line = 1;
        let blank_line = usize::from(has_grid);
        let around = blank_line
            + count_line
            + self.lines_below()
            + usize::from(self.floating_branch.is_some());
        let half = (screen.height / 2).min(self.room(section).saturating_sub(1));
        let spare = sink.spare_lines().unwrap_or(0).saturating_sub(around);
        let room = spare.max(half);
        let focus = focus::render(self.renderer, section, screen, room);
        if has_grid && !focus.is_empty() {
            sink.buffer.push(b'\n');
        }
        sink.buffer.extend(focus);
    }

    /// The lines that a section's rows may take: the screen less the prompt, headings and closing lines.
    fn room(&self, section: &Section) -> usize {
        let has_branch = shows_branch(self.renderer, section) && section.states().next().is_some();
        let height = self.screen.unwrap_or(Screen::USUAL).height;
        let prompt_line = 1;
        let room =
            height.saturating_sub(prompt_line + usize::from(has_branch) + self.lines_below());
        if matches!(self.renderer.view.when_tall, WhenTall::ChangedPaths) {
            section.rows.len() + self.share_of_spare_lines(room)
        } else if self.sections.len() > 1 {
            // Each section also needs a line for its heading and one for its count.
            room.saturating_sub(2)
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

    fn lines_below(&self) -> usize {
        self.not_shown.len()
            + self.git_footer.len()
            + usize::from(self.operations.is_some())
            + self.lines_after
    }

    /// Writes the closing lines. The `--branch` line is inserted at `branch_position` in `out`, or
    /// comes last if that is `None`.
    fn close(&self, count_line: Option<String>, branch_position: Option<usize>, out: &mut Vec<u8>) {
        let renderer = self.renderer;
        for line in self.not_shown.iter().chain(&count_line) {
            renderer.write_dim_line(line, out);
        }
        for line in &self.git_footer {
            renderer.write_phrase_line(line.clone(), out);
        }
        match (self.floating_branch, branch_position) {
            (Some(state), None) => renderer.write_last_branch_line(&state.branch, out),
            (Some(state), Some(position)) => {
                let mut line = Vec::new();
                renderer.write_branch_line(&state.branch, &mut line);
                out.splice(position..position, line);
                renderer.write_operations(self.operations.as_deref(), out);
            }
            (None, _) => renderer.write_operations(self.operations.as_deref(), out),
        }
    }
}

/// A `--branch` that is only a default applies just to directories whose rows can have marks.
fn shows_branch(renderer: &Renderer, section: &Section) -> bool {
    match renderer.branch {
        Asked::No => false,
        Asked::ByDefault => section.is_directory() && section.has_marks(),
        Asked::Typed => true,
    }
}
