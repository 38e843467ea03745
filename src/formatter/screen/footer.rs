//! The lines below a listing on a terminal, about what cannot be seen.

use crate::entry::Referent;
use crate::formatter::note::repository;
use crate::formatter::renderer::Renderer;
use crate::git::{Mark, Record, RepositoryState, ShownMark, Unavailable};
use crate::listing::order::Sort;
use crate::listing::{Row, Section};
use crate::system::path;
use crate::text::numerals::{counted, with_commas};
use crate::text::width::{self, clip};

/// Naming more of the best rows than this would only repeat the top of the listing.
const MOST_BEST: usize = 5;

/// More names than fit on any line.
const MOST_CHANGED: usize = 100;

pub fn left_out(sections: &[Section]) -> Option<String> {
    let count: usize = sections.iter().map(|section| section.left_out).sum();
    (count > 0).then(|| format!("{count} more left out by --top"))
}

fn entries(count: usize) -> String {
    counted(count, "entry", "entries")
}

/// The `count`, and how many names a long series took out of the grid. `None` if it took none.
fn with_folded(count: String, section: &Section) -> Option<String> {
    match section.folded() {
        0 => None,
        folded => Some(format!(
            "{count}; {} not named (--table shows every name)",
            with_commas(folded)
        )),
    }
}

pub struct Footer<'a> {
    pub renderer: &'a Renderer<'a>,
    pub sections: &'a [Section<'a>],
}

type Placed<'a> = (&'a Section<'a>, &'a Row<'a>);

impl<'a> Footer<'a> {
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
        for section in sections.filter(|it| !it.adds_nothing) {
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
            let name = self
                .renderer
                .quoted_text(path::base_name(path::bytes(&summary.root)));
            Some(if repositories.len() == 1 {
                operation
            } else {
                format!("{operation} in {name}")
            })
        };
        let operations: Vec<_> = repositories.iter().filter_map(describe).collect();
        self.list_any("", &operations)
    }

    /// What the grid of `ls` leaves unsaid about the one section: a long series, or the marks.
    pub fn below_grid_of_ls(&self) -> Option<String> {
        let section = &self.sections[0];
        let has_changes = section
            .rows
            .unordered()
            .iter()
            .any(|it| it.shown_mark().is_some());
        if has_changes && !self.renderer.style.no_footer {
            return Some(self.summary());
        }
        with_folded(entries(section.rows.len()), section)
    }

    /// `3 of 793 entries have changes, 244 ignored`, for the one section.
    pub fn below_overview(&self) -> Option<String> {
        let section = &self.sections[0];
        let rows = section.rows.unordered();
        let count = |holds: fn(&Row) -> bool| rows.iter().filter(|row| holds(row)).count();
        let entries = entries(rows.len());
        let mut line = match count(|row| row.mark.is_some()) {
            0 => entries,
            1 => format!("1 of {entries} has changes"),
            changed => format!("{} of {entries} have changes", with_commas(changed)),
        };
        let answers = section.repositories.values();
        let unknown = answers.filter(|it| it.failure().is_some()).count();
        for (count, what) in [
            (section.unfinished_repositories(), "unfinished"),
            (unknown, "unknown"),
            (count(|row| row.is_ignored), "ignored"),
        ] {
            if count > 0 {
                line += &format!(", {} {what}", with_commas(count));
            }
        }
        let folded = with_folded(line.clone(), section);
        folded.or(Some(line).filter(|_| !self.renderer.style.no_footer))
    }

    /// For a listing whose top has scrolled away: its size, and what changed or else stands out.
    pub fn summary(&self) -> String {
        let all = || self.sections.iter().flat_map(|it| it.rows.unordered());
        let mut entries = entries(all().count());
        if let unfinished @ 1.. = self
            .sections
            .iter()
            .map(Section::unfinished_repositories)
            .sum()
        {
            entries += &format!(", {unfinished} unfinished");
        }
        let (lead, labels, total) = if self.renderer.view.footer_names_changes
            && all().any(|row| row.shown_mark().is_some())
        {
            let (labels, total) = self.changes();
            (": ", labels, total)
        } else {
            let (lead, rows) = self.best();
            let labels = rows.into_iter().map(|it| self.row_label(it));
            (lead, labels.collect(), 0)
        };
        if labels.is_empty() {
            entries
        } else {
            self.list(&(entries + lead), &labels, total)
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
    fn best(&self) -> (&'static str, Vec<Placed<'a>>) {
        let order = self.renderer.order;
        let lead = match order.sort {
            // The best are at the bottom, in sight.
            _ if order.reverse => return ("", Vec::new()),
            Sort::Kind | Sort::Relevance => ", top: ",
            Sort::Time => ", newest: ",
            Sort::Size => ", largest: ",
            Sort::Name | Sort::Extension | Sort::Version | Sort::Width | Sort::None => {
                return ("", Vec::new());
            }
        };
        // Lowest is best.
        let rank = |row: &Row| match order.sort {
            Sort::Time => -row.time(order.time).unwrap_or_default().as_nanos(),
            Sort::Size => -i128::from(row.entry.stat.map_or(0, |stat| stat.size)),
            _ => -i128::from(row.score.total()),
        };
        let all = self.sections.iter().flat_map(|it| it.rows.unordered());
        let mut ranks = Vec::from_iter(all.filter(|it| !it.is_noise()).map(rank));
        if ranks.is_empty() {
            return ("", Vec::new());
        }
        let most = MOST_BEST.min(ranks.len() / 2);
        let limit = *ranks.select_nth_unstable(most).1;
        let mut best = self.in_order(|it| {
            rank(it.1) < limit && !it.1.is_noise() && !path::is_dot_entry(it.1.name)
        });
        best.sort_by_key(|it| rank(it.1));
        (lead, best)
    }

    pub(super) fn directory_label(&self, section: &Section, name: &[u8]) -> String {
        self.label(section, name.strip_suffix(b"/").unwrap_or(name), None) + "/"
    }

    fn label(&self, section: &Section, name: &[u8], mark: Option<ShownMark>) -> String {
        let name = self
            .renderer
            .quoted_text(&[&section.qualifier(), name].concat());
        match mark {
            Some(mark) => format!("{} {name}", mark.letter()),
            None => name,
        }
    }

    fn list_any(&self, lead: &str, labels: &[String]) -> Option<String> {
        if labels.is_empty() {
            return None;
        }
        Some(self.list(lead, labels, labels.len()))
    }

    /// As many labels as fit after `lead`, and how many of `total` that leaves out.
    fn list(&self, lead: &str, labels: &[String], total: usize) -> String {
        self.list_before(lead, labels, total, "")
    }

    /// The same with an `ending`, unless that leaves no room for the first label.
    pub(super) fn list_before(
        &self,
        lead: &str,
        labels: &[String],
        total: usize,
        ending: &str,
    ) -> String {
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
            return self.list(lead, labels, total);
        }
        let (names, rest) = longest.unwrap_or_else(|| parts(labels.len().min(1)));
        format!(
            "{}{rest}",
            clip(&names, edge.saturating_sub(width::of(&rest)))
        )
    }
}
