//! Writes the sections for people, with what stands above, between and below them.

use std::{io, ptr};

use super::formats::{self, table};
use super::note::{Phrase, repository};
use super::renderer::Renderer;
use super::screen::footer::{self, Footer};
use super::screen::layout::Layout;
use super::screen::{changed_paths, focus, git_footer, news, overview};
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
    /// What `--top` cut, the changes that `-a` would add, and marks that were not waited for.
    not_shown: Vec<String>,
    /// These follow the line that counts the entries.
    git_footer: Vec<Phrase>,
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
        let left_out = footer::left_out(sections).filter(|_| renderer.on_terminal);
        let hidden = footer.as_ref().and_then(Footer::hidden_changes);
        let marks = footer.as_ref().and_then(Footer::missing_marks);
        let may_float = renderer.face.is_ls() || (footer.is_some() && screen.is_some());
        let floats = |it: &&Section| may_float && shows_branch(renderer, it);
        Self {
            renderer,
            sections,
            screen,
            lines_after,
            not_shown: [left_out, hidden, marks].into_iter().flatten().collect(),
            git_footer: footer.as_ref().map(git_footer::lines).unwrap_or_default(),
            operations: footer.as_ref().and_then(Footer::operations),
            floating_branch: listing::sole_repository(sections.iter().filter(floats)),
        }
    }

    /// `for_news` gives the renderer for rows that follow the lines of `ls`, which few listings need.
    pub fn write(
        mut self,
        for_news: impl FnOnce() -> Renderer<'a>,
        sink: &mut Sink<'a>,
    ) -> io::Result<()> {
        let renderer = self.renderer;
        let sections = self.sections;
        let layout = |section| Layout::of(self.renderer, section, self.screen, self.room(section));
        let layouts = Vec::from_iter(sections.iter().map(layout));
        if let Some(footer) = Footer::of(self.renderer, sections) {
            // A table says it in their rows.
            let grids = sections.iter().zip(&layouts).filter(|it| it.1.is_grid());
            let line = footer.broken_links(grids.map(|it| it.0));
            self.not_shown.extend(line);
        }

        let mut count = None;
        let mut top = None;
        sink.follow_first_reset(&renderer.palette);
        for (index, (section, layout)) in sections.iter().zip(layouts).enumerate() {
            if section.is_only_counted {
                continue;
            }
            let previous = sections[..index]
                .iter()
                .rfind(|earlier| !earlier.is_only_counted);
            if let Some(dir) = section.heading() {
                let gap = previous.and_then(Section::heading).map(|_| b'\n');
                sink.buffer.extend(gap);
                renderer.heading(path::bytes(dir), section, &mut sink.buffer);
            }
            top = top.or(listing::sole_repository([section]).map(|_| sink.buffer.len()));
            self.write_branch(section, previous, &mut sink.buffer);
            count = self.write_rows(section, layout, sink)?;
            if let Some(line) = count.take_if(|_| sections.len() > 1) {
                self.renderer.write_dim_line(&line, &mut sink.buffer);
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

        let more = self.lines_below() + count.iter().len() + self.floating_branch.iter().len();
        let scrolls = self.screen.is_some() && sink.spare_lines() < Some(more);
        let has_changes = |section: &Section| section.count(|row| row.shown_mark().is_some()) > 0;
        if count.is_none()
            && scrolls
            && (!renderer.face.is_ls() || sections.iter().any(has_changes))
        {
            count = Footer::of(renderer, sections).map(|it| it.summary());
        }
        // Nothing may stand above the lines of `ls`.
        let branch_goes_last = scrolls || renderer.face.is_ls();
        let top = (!branch_goes_last).then_some(top.unwrap_or(0));
        self.close(count, top, &mut sink.buffer);
        Ok(())
    }

    /// Writes the `--branch` line, unless the section before had the same one.
    fn write_branch(&self, section: &Section, previous: Option<&Section>, out: &mut Vec<u8>) {
        let previous = previous.filter(|it| shows_branch(self.renderer, it));
        let announced = listing::sole_repository(previous);
        if shows_branch(self.renderer, section)
            && self.floating_branch.is_none()
            && !self.renderer.face.is_ls()
            && let Some(summary) = listing::sole_repository([section])
            && announced.is_none_or(|announced| !ptr::eq(announced, summary))
        {
            let line = repository::branch_line(&summary.branch, summary.branch.operation);
            self.renderer
                .write_line(&self.renderer.palette.bold, &line, out);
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
            Layout::Fitting(table, count) => {
                sink.buffer.extend(table);
                return Ok(count);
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
        let around = usize::from(has_grid)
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
        let room = height.saturating_sub(1 + usize::from(has_branch) + self.lines_below());
        if !matches!(self.renderer.view.when_tall, WhenTall::ChangedPaths) {
            // With several sections, each also needs a line for its heading and one for its count.
            return room.saturating_sub(2 * usize::from(self.sections.len() > 1));
        }
        // Changed paths only use spare lines, so the sections share what all their rows leave over.
        let rows: usize = self.sections.iter().map(|it| it.rows.len()).sum();
        let shown = || self.sections.iter().filter(|other| !other.is_only_counted);
        let headings = shown().filter_map(Section::heading).count();
        section.rows.len() + room.saturating_sub(rows + 2 * headings) / shown().count().max(1)
    }

    fn lines_below(&self) -> usize {
        self.not_shown.len()
            + self.git_footer.len()
            + self.operations.iter().len()
            + self.lines_after
    }

    /// The `--branch` line goes to the place `top` in the output, or without one to the end.
    fn close(&self, count: Option<String>, top: Option<usize>, out: &mut Vec<u8>) {
        let renderer = self.renderer;
        for line in self.not_shown.iter().chain(&count) {
            renderer.write_dim_line(line, out);
        }
        for line in &self.git_footer {
            renderer.write_phrase_line(line.clone(), out);
        }
        match (self.floating_branch, top) {
            (Some(state), None) => renderer.write_last_branch_line(&state.branch, out),
            (Some(state), Some(top)) => {
                let mut line = Vec::new();
                renderer.write_branch_line(&state.branch, &mut line);
                out.splice(top..top, line);
                renderer.write_operations(self.operations.as_deref(), out);
            }
            (None, _) => renderer.write_operations(self.operations.as_deref(), out),
        }
    }
}

/// As a default, `--branch` is for the listing of a directory that has marks.
fn shows_branch(renderer: &Renderer, section: &Section) -> bool {
    match renderer.branch {
        Asked::No => false,
        Asked::ByDefault => section.is_directory() && section.has_marks(),
        Asked::Typed => true,
    }
}
