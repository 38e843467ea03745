//! Writes the sections for people, with what stands above, between and below them.

use std::{io, ptr};

use super::color::{Ink, Tone};
use super::formats::{long, names, table};
use super::note::{Phrase, repository};
use super::renderer::Renderer;
use super::screen::footer::{self, Footer};
use super::screen::layout::Layout;
use super::screen::{changed_paths, focus, git_footer, overview};
use super::sink::Sink;
use crate::git::RepositoryState;
use crate::listing::{self, Rows, Section};
use crate::options::Format;
use crate::system::environment::Screen;
use crate::system::path;
use crate::text::width;
use crate::view::WhenTall;

/// For a terminal that does not tell its size.
const USUAL_SCREEN: Screen = Screen {
    width: 80,
    height: 24,
};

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
        let may_float = footer.is_some() && screen.is_some();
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

    /// `for_grid` gives the renderer for the grid of `ls`, which few listings need.
    pub fn write(
        mut self,
        for_grid: impl Fn() -> &'a Renderer<'a>,
        sink: &mut Sink<'a>,
    ) -> io::Result<()> {
        let sections = self.sections;
        let layout = |section| Layout::of(self.renderer, section, self.screen, self.room(section));
        let layouts = Vec::from_iter(sections.iter().map(layout));
        if let Some(footer) = Footer::of(self.renderer, sections) {
            // A table says it in their rows.
            let grids = sections.iter().zip(&layouts).filter(|it| it.1.is_grid());
            let line = footer.broken_links(grids.map(|it| it.0));
            self.not_shown.extend(line);
        }

        let (mut renderer, mut count, mut top) = (self.renderer, None, None);
        for (index, (section, layout)) in sections.iter().zip(layouts).enumerate() {
            renderer = match layout {
                Layout::Ls => for_grid(),
                _ => self.renderer,
            };
            sink.is_serial = renderer.palette.names.as_ref().map(|it| &it.owes_reset);
            let previous = sections[..index].last();
            if let Some(dir) = section.heading() {
                let gap = previous.and_then(Section::heading).map(|_| b'\n');
                sink.buffer.extend(gap);
                renderer.heading(path::bytes(dir), section, &mut sink.buffer);
            }
            top = top.or(listing::sole_repository([section]).map(|_| sink.buffer.len()));
            self.write_branch(section, previous, &mut sink.buffer);
            count = self.write_rows(renderer, section, layout, sink)?;
            if let Some(line) = count.take_if(|_| sections.len() > 1) {
                self.renderer.write_dim_line(&line, &mut sink.buffer);
            }
            // `ls` ends the file operands with this line even if no directory can then be read.
            if !section.rows.is_empty() && section.directory_operands().next().is_some() {
                sink.buffer.push(b'\n');
            }
        }

        let more = self.lines_below() + count.iter().len() + self.floating_branch.iter().len();
        let scrolls = self.screen.is_some() && sink.spare_lines() < Some(more);
        if count.is_none() && scrolls && !sections.iter().all(|it| it.adds_nothing) {
            count = Footer::of(renderer, sections).map(|it| it.summary());
        }
        self.close(count, scrolls, top.unwrap_or(0), &mut sink.buffer);
        if let Some(painter) = &renderer.palette.names {
            painter.finish(&mut sink.buffer);
        }
        Ok(())
    }

    /// Writes the `--branch` line, unless the section before had the same one.
    fn write_branch(&self, section: &Section, previous: Option<&Section>, out: &mut Vec<u8>) {
        let previous = previous.filter(|it| shows_branch(self.renderer, it));
        let announced = listing::sole_repository(previous);
        if shows_branch(self.renderer, section)
            && self.floating_branch.is_none()
            && let Some(summary) = listing::sole_repository([section])
            && announced.is_none_or(|announced| !ptr::eq(announced, summary))
        {
            let line = repository::branch_line(&summary.branch, summary.branch.operation);
            self.write_line(&self.renderer.palette.bold, &line, out);
        }
    }

    /// Returns the line that counts the section's entries, if its layout calls for one.
    fn write_rows(
        &self,
        renderer: &'a Renderer,
        section: &'a Section,
        layout: Layout,
        sink: &mut Sink,
    ) -> io::Result<Option<String>> {
        let sections = std::slice::from_ref(section);
        let footer = Footer { renderer, sections };
        match layout {
            Layout::Rows => write_in_format(renderer, section, &section.rows, sink)?,
            Layout::Fitting(table, count) => {
                sink.buffer.extend(table);
                return Ok(count);
            }
            Layout::ChangedPaths { screen, room } if section.rows.len() < room => {
                changed_paths::write(renderer, section, screen, room, &mut sink.buffer);
            }
            Layout::ChangedPaths { .. } => table::write(renderer, section, sink)?,
            Layout::Ls => {
                let rows = Rows::new(section.names_of_ls(), renderer.order);
                write_in_format(renderer, section, &rows, sink)?;
                let count = footer.below_grid_of_ls();
                if !section.has_marks() {
                    self.write_focus(section, !rows.is_empty(), count.is_some(), sink);
                }
                return Ok(count);
            }
            Layout::Overview => {
                overview::write(renderer, section, sink)?;
                let has_grid = section.folded() < section.rows.len();
                self.write_focus(section, has_grid, true, sink);
                return Ok(footer.below_overview());
            }
        }
        Ok(None)
    }

    /// The focus gets the lines that the grid has left. Where the top scrolls away in any case, or
    /// the focus `is_needed`, it gets at least half the screen.
    fn write_focus(&self, section: &Section, has_grid: bool, is_needed: bool, sink: &mut Sink) {
        let screen = self.screen.unwrap_or(USUAL_SCREEN);
        let around = usize::from(has_grid) + usize::from(is_needed) + self.lines_below();
        let around = around + self.floating_branch.iter().len();
        let half = (screen.height / 2).min(self.room(section).saturating_sub(1));
        let room = match sink.spare_lines().map(|it| it.saturating_sub(around)) {
            Some(spare) if is_needed => spare.max(half),
            Some(spare) => spare,
            None => half,
        };
        let focus = focus::render(self.renderer, section, screen, room);
        if has_grid && !focus.is_empty() {
            sink.buffer.push(b'\n');
        }
        sink.buffer.extend(focus);
    }

    /// The lines that a section's rows may take: the screen less the prompt, headings and closing lines.
    fn room(&self, section: &Section) -> usize {
        let has_branch = shows_branch(self.renderer, section) && section.states().next().is_some();
        let height = self.screen.unwrap_or(USUAL_SCREEN).height;
        let room = height.saturating_sub(1 + usize::from(has_branch) + self.lines_below());
        if !matches!(self.renderer.view.when_tall, WhenTall::ChangedPaths) {
            // With several sections, each also needs a line for its heading and one for its count.
            return room.saturating_sub(2 * usize::from(self.sections.len() > 1));
        }
        // Changed paths only use spare lines, so the sections share what all their rows leave over.
        let rows: usize = self.sections.iter().map(|it| it.rows.len()).sum();
        let headings = self.sections.iter().filter_map(Section::heading).count();
        section.rows.len() + room.saturating_sub(rows + 2 * headings) / self.sections.len()
    }

    fn lines_below(&self) -> usize {
        self.not_shown.len()
            + self.git_footer.len()
            + self.operations.iter().len()
            + self.lines_after
    }

    /// The `--branch` line goes to `top`, unless that `scrolls` away.
    fn close(&self, count: Option<String>, scrolls: bool, top: usize, out: &mut Vec<u8>) {
        let renderer = self.renderer;
        for line in self.not_shown.iter().chain(&count) {
            renderer.write_dim_line(line, out);
        }
        for line in &self.git_footer {
            let line = line.clone().clipped(renderer.edge());
            line.write(&renderer.palette, out);
            out.push(b'\n');
        }

        let (bold, alarm) = (&renderer.palette.bold, renderer.palette.tone(Tone::Alarm));
        let mut operations = self.operations.as_deref();
        if let Some(RepositoryState { branch, .. }) = self.floating_branch {
            let joined = repository::branch_line(branch, branch.operation);
            let mut line = Vec::new();
            if scrolls && width::of(&joined) <= renderer.edge() {
                operations = None;
                let ink = branch.operation.map_or(bold, |_| alarm);
                self.write_line(ink, &joined, &mut line);
            } else {
                let alone = repository::branch_line(branch, None);
                self.write_line(bold, &width::clip(&alone, renderer.edge()), &mut line);
            }
            let at = if scrolls { out.len() } else { top };
            out.splice(at..at, line);
        }
        if let Some(line) = operations {
            self.write_line(alarm, line, out);
        }
    }

    fn write_line(&self, ink: &Ink, line: &str, out: &mut Vec<u8>) {
        ink.paint(line.as_bytes(), out);
        self.renderer.end_line(out);
    }
}

/// As a default, `--branch` is for the listing of a directory that has marks.
fn shows_branch(renderer: &Renderer, section: &Section) -> bool {
    let is_wanted = section.is_directory() && section.has_marks();
    renderer.shows_branch && (is_wanted || !renderer.style.is_branch_default)
}

/// Only a grid can have other `rows` than the section's.
fn write_in_format(
    renderer: &Renderer,
    section: &Section,
    rows: &Rows,
    sink: &mut Sink,
) -> io::Result<()> {
    let format = renderer.format;
    let has_total = format == Format::Long || (renderer.style.blocks && format.is_ls_format());
    if has_total && section.is_directory() {
        let all = section.rows.unordered().iter();
        let all = all.chain(section.dot_entries.iter().map(|it| &it.1));
        let blocks = all.filter_map(|row| Some(row.entry.details.as_ref()?.blocks));
        let total = blocks.fold(0, u64::saturating_add);
        sink.buffer.extend_from_slice(b"total ");
        renderer.sizes.blocks(total, &mut sink.buffer);
        renderer.end_line(&mut sink.buffer);
    }
    match format {
        Format::Table => table::write(renderer, section, sink),
        Format::Long => long::write(renderer, section, sink),
        Format::Grid(flow) => names::write_grid(renderer, section, rows, flow, sink),
        Format::Commas => names::write_commas(renderer, section, sink),
        _ => names::write_list(renderer, section, sink),
    }
}
