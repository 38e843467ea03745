//! The lines below a listing on a terminal, about what cannot be seen.

use crate::formatter::cells::note;
use crate::formatter::page::Page;
use crate::git::{Mark, Record, Summary};
use crate::listing::order::Sort;
use crate::listing::{Row, Section};
use crate::options::View;
use crate::scorer::Signal;
use crate::system::path;
use crate::text::width::{self, clip};

/// Beyond this, the best names are only the start of the listing again.
const MOST_BEST: usize = 5;

/// More names than fit on any line.
const MOST_CHANGED: usize = 100;

pub fn left_out(sections: &[Section]) -> Option<String> {
    let count: usize = sections.iter().map(|section| section.left_out).sum();
    (count > 0).then(|| format!("{count} more left out by --top"))
}

pub fn entries(count: usize) -> String {
    format!("{count} {}", if count == 1 { "entry" } else { "entries" })
}

pub struct Footer<'a> {
    pub page: &'a Page<'a>,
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
        (!labels.is_empty()).then(|| self.list("hidden (-a): ", &labels, labels.len()))
    }

    /// `merge in progress`, with the repository's name where there are several.
    pub fn operations(&self) -> Option<String> {
        let answers = self.sections.iter().flat_map(|section| &section.git);
        let mut repositories: Vec<&Summary> = answers.flatten().copied().collect();
        repositories.sort_by_key(|it| &it.root);
        repositories.dedup_by_key(|it| &it.root);
        let describe = |summary: &&Summary| {
            let operation = note::in_progress(summary.branch.operation?);
            let name = self
                .page
                .quoted_text(path::base_name(path::bytes(&summary.root)));
            Some(if repositories.len() == 1 {
                operation
            } else {
                format!("{operation} in {name}")
            })
        };
        let operations: Vec<_> = repositories.iter().filter_map(describe).collect();
        (!operations.is_empty()).then(|| self.list("", &operations, operations.len()))
    }

    /// For a listing whose top has scrolled away: its size, and what changed or else stands out.
    pub fn summary(&self) -> String {
        let all = || self.sections.iter().flat_map(|it| it.rows.unordered());
        let mut entries = entries(all().count());
        if let unfinished @ 1.. = all()
            .filter(|row| row.score.has(Signal::Unfinished))
            .count()
        {
            entries += &format!(", {unfinished} unfinished");
        }
        // These views ask about something other than changes.
        let is_about_changes = !matches!(self.page.view, View::Recent | View::Large);
        let (lead, labels, total) = if is_about_changes && all().any(|row| row.mark.is_some()) {
            let (labels, total) = self.changes();
            (": ", labels, total)
        } else {
            let (lead, rows) = self.best();
            (
                lead,
                rows.into_iter().map(|it| self.row_label(it)).collect(),
                0,
            )
        };
        if labels.is_empty() {
            entries
        } else {
            self.list(&(entries + lead), &labels, total)
        }
    }

    /// The first labels, and how many there would be. Conflicts lead, each by its own path.
    fn changes(&self) -> (Vec<String>, usize) {
        let mut rows = self.in_order(|row| row.mark.is_some());
        rows.sort_by_key(|(_, row)| row.mark != Some(Mark::Conflict));
        let (mut labels, mut total) = (Vec::new(), 0);
        for (section, row) in rows {
            let records = row.change.iter().flat_map(|change| &change.records);
            let conflicts = Vec::from_iter(records.filter(|it| it.mark == Some(Mark::Conflict)));
            total += conflicts.len().max(1);
            let path_label = |record: &&Record| {
                self.label(
                    section,
                    &[
                        row.name.strip_suffix(b"/").unwrap_or(row.name),
                        b"/",
                        &record.path,
                    ]
                    .concat(),
                    record.mark,
                )
            };
            match MOST_CHANGED.saturating_sub(labels.len()) {
                0 => {}
                _ if conflicts.is_empty() => labels.push(self.row_label((section, row))),
                room => labels.extend(conflicts.iter().take(room).map(path_label)),
            }
        }
        (labels, total)
    }

    fn row_label(&self, (section, row): Placed) -> String {
        let lacks_slash = row.entry.is_dir() && !row.name.ends_with(b"/");
        self.label(section, row.name, row.mark) + if lacks_slash { "/" } else { "" }
    }

    /// As shown, except that the grouping by kind gives way to relevance.
    fn in_order(&self, is_wanted: impl Fn(&Row) -> bool) -> Vec<Placed<'a>> {
        let rows = self
            .sections
            .iter()
            .flat_map(|it| it.rows.iter().map(move |row| (it, row)));
        let mut rows: Vec<_> = rows.filter(|(_, row)| is_wanted(row)).collect();
        if self.page.order.sort == Sort::Kind && !self.page.order.reverse {
            rows.sort_by_key(|(_, row)| row.standing());
        }
        rows
    }

    /// The first rows by the order's own measure, where they beat most others and split no tie.
    fn best(&self) -> (&'static str, Vec<Placed<'a>>) {
        let order = self.page.order;
        let lead = match order.sort {
            // The best are at the bottom, in sight.
            _ if order.reverse => return ("", Vec::new()),
            Sort::Kind | Sort::Relevance => ", top: ",
            Sort::Time => ", newest: ",
            Sort::Size => ", largest: ",
            _ => return ("", Vec::new()),
        };
        // Lowest is best.
        let rank = |row: &Row| match order.sort {
            Sort::Time => (-row.time(order.time).unwrap_or_default().as_nanos(), 0),
            Sort::Size => (-i128::from(row.entry.stat.map_or(0, |stat| stat.size)), 0),
            _ => (-i128::from(row.score.total()), row.burst),
        };
        let rows = self
            .sections
            .iter()
            .flat_map(|section| section.rows.unordered());
        let mut ranks: Vec<_> = rows.filter(|row| !row.is_noise()).map(rank).collect();
        let middle = ranks.len() / 2;
        if middle == 0 {
            return ("", Vec::new());
        }
        let (better, &mut (usual, _), _) = ranks.select_nth_unstable(middle);
        let mut limit = (usual, 0);
        if better.len() > MOST_BEST {
            limit = limit.min(*better.select_nth_unstable(MOST_BEST).1);
        }
        let mut best = self
            .in_order(|row| rank(row) < limit && !row.is_noise() && !path::is_dot_entry(row.name));
        best.sort_by_key(|(_, row)| rank(row));
        (lead, best)
    }

    fn label(&self, section: &Section, name: &[u8], mark: Option<Mark>) -> String {
        let name = self
            .page
            .quoted_text(&[&section.qualifier(), name].concat());
        match mark {
            Some(mark) => format!("{} {name}", mark.letter()),
            None => name,
        }
    }

    /// As many labels as fit after `lead`, and how many of `total` that leaves out.
    fn list(&self, lead: &str, labels: &[String], total: usize) -> String {
        let parts = |shown: usize| {
            let rest = match total.saturating_sub(shown) {
                0 => String::new(),
                more => format!(" +{more} more"),
            };
            (format!("{lead}{}", labels[..shown].join(", ")), rest)
        };
        let edge = self.page.edge();
        let fits = |(names, rest): &(String, String)| width::of(names) + rest.len() <= edge;
        let longest = (1..=labels.len().min(MOST_CHANGED)).map(parts).rfind(fits);
        let (names, rest) = longest.unwrap_or_else(|| parts(labels.len().min(1)));
        format!("{}{rest}", clip(&names, edge.saturating_sub(rest.len())))
    }
}
