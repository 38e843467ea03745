//! The lines below a listing on a terminal, about what cannot be seen.

use crate::entry::Referent;
use crate::formatter::note::repository;
use crate::formatter::renderer::Renderer;
use crate::git::{Mark, Record, RepositoryState, ShownMark, Unavailable};
use crate::listing::order::{Lead, Sort};
use crate::listing::{Row, Section};
use crate::system::path;
use crate::text::numerals::{counted, with_commas};
use crate::text::width::{self, clip};
use crate::view::WhenTall;

/// Naming more of the best rows than this would only repeat the top of the listing.
const MOST_BEST: usize = 5;

/// More names than fit on any line.
const MOST_CHANGED: usize = 100;

pub fn left_out(sections: &[Section]) -> Option<String> {
    let count: usize = sections.iter().map(|section| section.left_out).sum();
    (count > 0).then(|| format!("{count} more left out by --top"))
}

pub fn entries(count: usize) -> String {
    counted(count, "entry", "entries")
}

/// The `count` of entries, and how many names a long series took out of the grid.
pub fn with_folded(count: &str, folded: usize) -> String {
    let folded = with_commas(folded);
    format!("{count}; {folded} not named (--table shows every name)")
}

pub struct Footer<'a> {
    pub renderer: &'a Renderer<'a>,
    pub sections: &'a [Section<'a>],
}

type Placed<'a> = (&'a Section<'a>, &'a Row<'a>);

impl<'a> Footer<'a> {
    /// `None` where there are no closing lines.
    pub fn of(renderer: &'a Renderer, sections: &'a [Section]) -> Option<Self> {
        (renderer.style.has_closing_lines).then_some(Self { renderer, sections })
    }

    pub fn hidden_changes(&self) -> Option<String> {
        let mut labels = Vec::new();
        for section in self.sections {
            for &(name, mark) in &section.hidden_changes {
                labels.push(self.label(section, name, Some(mark)));
            }
        }
        self.list_any("hidden (-a): ", &labels)
    }

    pub fn broken_links(&self, sections: impl Iterator<Item = &'a Section<'a>>) -> Option<String> {
        let mut labels = Vec::new();
        for section in sections {
            let rows = section.rows.unordered().iter();
            let broken = rows.filter(|row| row.entry.referent() == Referent::Broken);
            labels.extend(broken.map(|row| self.label(section, row.name, None)));
        }
        labels.sort_unstable();
        let plural = if labels.len() == 1 { "" } else { "s" };
        self.list_any(&format!("broken link{plural}: "), &labels)
    }

    pub fn missing_marks(&self) -> Option<String> {
        const LINE: &str = "network mount, no git marks (try wodilist dirty, or set git.timeout)";
        let in_repository = Unavailable::OnNetwork {
            is_in_repository: true,
        };
        let mut answers = self.sections.iter().flat_map(|it| &it.git);
        let lacks_marks = answers.any(|it| it.repository().err() == Some(&in_repository));
        lacks_marks.then(|| LINE.to_owned())
    }

    /// `merge in progress`, with the repository's name where there are several.
    pub fn operations(&self) -> Option<String> {
        let mut repositories = Vec::from_iter(self.sections.iter().flat_map(Section::states));
        repositories.sort_by_key(|it| &it.root);
        repositories.dedup_by_key(|it| &it.root);
        let describe = |summary: &&RepositoryState| {
            let operation = repository::in_progress(summary.branch.operation?);
            if repositories.len() == 1 {
                return Some(operation);
            }
            let name = path::base_name(path::bytes(&summary.root));
            Some(format!(
                "{operation} in {}",
                self.renderer.quoted_text(name)
            ))
        };
        let operations: Vec<_> = repositories.iter().filter_map(describe).collect();
        self.list_any("", &operations)
    }

    /// `3 of 793 entries have changes, 244 ignored`, for the one section.
    pub fn below_overview(&self) -> Option<String> {
        let section = &self.sections[0];
        let entries = entries(section.rows.len());
        let mut line = match section.count(|row| row.mark.is_some()) {
            0 => entries,
            1 => format!("1 of {entries} has changes"),
            changed => format!("{} of {entries} have changes", with_commas(changed)),
        };
        let answers = section.repositories.values();
        let unknown = answers.filter(|it| it.failure().is_some()).count();
        for (count, what) in [
            (section.unfinished_repositories(), "unfinished"),
            (unknown, "unknown"),
            (section.count(|row| row.is_ignored), "ignored"),
        ] {
            if count > 0 {
                line += &format!(", {} {what}", with_commas(count));
            }
        }
        let with_hint = format!("{line} (--table shows all)");
        match section.folded() {
            folded @ 1.. => Some(with_folded(&line, folded)),
            0 if !self.renderer.style.has_closing_lines => None,
            0 if width::of(&with_hint) <= self.renderer.edge() => Some(with_hint),
            0 => Some(line),
        }
    }

    /// For a listing whose top has scrolled away: its size, and what changed or else stands out.
    pub fn summary(&self) -> String {
        let all = || self.sections.iter().flat_map(|it| it.rows.unordered());
        let mut entries = entries(all().count());
        let unfinished = self.sections.iter().map(Section::unfinished_repositories);
        if let unfinished @ 1.. = unfinished.sum() {
            entries += &format!(", {unfinished} unfinished");
        }
        // Such a view is about its order, whatever has changed.
        let is_about_order = matches!(self.renderer.view.when_tall, WhenTall::FirstRows { .. });
        if !is_about_order && all().any(|row| row.shown_mark().is_some()) {
            let (labels, total) = self.changes();
            return self.list(&(entries + ": "), &labels, total, "");
        }
        match self.best() {
            Some((lead, labels)) => self.list(&(entries + lead), &labels, 0, ""),
            None => entries,
        }
    }

    /// The labels of the first changed rows, and how many there are in all. Conflicts come first,
    /// each named by its whole path.
    fn changes(&self) -> (Vec<String>, usize) {
        let mut rows = self.in_order(|(_, row)| row.shown_mark().is_some());
        rows.sort_by_key(|(_, row)| (row.mark != Some(Mark::Conflict), row.mark.is_none()));
        let (mut labels, mut total) = (Vec::new(), 0);
        for placed @ (section, row) in rows {
            let records = row.change.iter().flat_map(|change| &change.records);
            let conflicts = Vec::from_iter(records.filter(|it| it.mark == Some(Mark::Conflict)));
            total += conflicts.len().max(1);
            let path_label = |record: &&Record| {
                let dir = row.name.strip_suffix(b"/").unwrap_or(row.name);
                let mark = record.mark.map(ShownMark::Uncommitted);
                self.label(section, &[dir, b"/", &record.path].concat(), mark)
            };
            match MOST_CHANGED.saturating_sub(labels.len()) {
                0 => {}
                _ if conflicts.is_empty() => labels.push(self.row_label(placed)),
                room => labels.extend(conflicts.iter().take(room).map(path_label)),
            }
        }
        (labels, total)
    }

    fn row_label(&self, (section, row): Placed) -> String {
        let lacks_slash = row.entry.is_dir() && !row.name.ends_with(b"/");
        self.label(section, row.name, row.shown_mark()) + if lacks_slash { "/" } else { "" }
    }

    /// In the order shown, except that the default order is not grouped by kind.
    fn in_order(&self, is_wanted: impl Fn(&Placed) -> bool) -> Vec<Placed<'a>> {
        let (mut order, mut wanted) = (self.renderer.order, Vec::new());
        if order.sort == Sort::Kind {
            order.sort = Sort::Relevance;
        }
        for section in self.sections {
            let mut rows = Vec::from_iter(section.rows.unordered());
            rows.retain(|&row| is_wanted(&(section, row)));
            let indices = order.first(&Vec::from_iter(rows.iter().map(|it| **it)), usize::MAX);
            wanted.extend(indices.iter().map(|&it| (section, rows[it as usize])));
        }
        wanted
    }

    /// The few rows that are newer, larger or more relevant than the typical one, as the order
    /// has it. Rows that tie are named together or not at all.
    fn best(&self) -> Option<(&'static str, Vec<String>)> {
        let order = self.renderer.order;
        // The best are at the bottom then, in sight.
        if order.reverse {
            return None;
        }
        let lead = order.sort.lead()?;
        let words = match lead {
            Lead::Relevance => ", top: ",
            Lead::Recency => ", newest: ",
            Lead::Size => ", largest: ",
        };
        // Lowest is best.
        let rank = |row: &Row| match lead {
            Lead::Recency => -row.time(order.time).unwrap_or_default().as_nanos(),
            Lead::Size => -i128::from(row.entry.stat.map_or(0, |stat| stat.size)),
            Lead::Relevance => -i128::from(row.score.total()),
        };
        let all = self.sections.iter().flat_map(|it| it.rows.unordered());
        let mut ranks = Vec::from_iter(all.filter(|it| !it.is_noise()).map(rank));
        let most = Some(MOST_BEST.min(ranks.len() / 2)).filter(|_| !ranks.is_empty())?;
        let limit = *ranks.select_nth_unstable(most).1;
        let mut best = self.in_order(|it| {
            rank(it.1) < limit && !it.1.is_noise() && !path::is_dot_entry(it.1.name)
        });
        best.sort_by_key(|it| rank(it.1));
        let labels = Vec::from_iter(best.into_iter().map(|it| self.row_label(it)));
        (!labels.is_empty()).then_some((words, labels))
    }

    pub(super) fn directory_label(&self, section: &Section, name: &[u8]) -> String {
        self.label(section, name.strip_suffix(b"/").unwrap_or(name), None) + "/"
    }

    fn label(&self, section: &Section, name: &[u8], mark: Option<ShownMark>) -> String {
        let path = [&section.qualifier(), name].concat();
        let name = self.renderer.quoted_text(&path);
        match mark {
            Some(mark) => format!("{} {name}", mark.letter()),
            None => name,
        }
    }

    fn list_any(&self, lead: &str, labels: &[String]) -> Option<String> {
        (!labels.is_empty()).then(|| self.list(lead, labels, labels.len(), ""))
    }

    /// As many labels as fit after `lead`, and how many of `total` that leaves out. Then comes
    /// the `ending`, unless that leaves no room for the first label.
    pub fn list(&self, lead: &str, labels: &[String], total: usize, ending: &str) -> String {
        let parts = |shown: usize| {
            let rest = match total.saturating_sub(shown) {
                0 => ending.to_owned(),
                more => format!(" +{more} more{ending}"),
            };
            (format!("{lead}{}", labels[..shown].join(", ")), rest)
        };
        let edge = self.renderer.edge();
        let fits = |(names, rest): &(String, String)| width::of(names) + width::of(rest) <= edge;
        let longest = (1..=labels.len().min(MOST_CHANGED)).map(parts).rfind(fits);
        if longest.is_none() && !ending.is_empty() {
            return self.list(lead, labels, total, "");
        }
        let (names, rest) = longest.unwrap_or_else(|| parts(labels.len().min(1)));
        let room = edge.saturating_sub(width::of(&rest));
        clip(&names, room, self.renderer.ellipsis).into_owned() + &rest
    }
}
