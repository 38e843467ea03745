//! The line that sums up a listing whose top has scrolled away.

use super::footer::{self, Footer, MOST_LABELS};
use crate::git::{Mark, Record, ShownMark};
use crate::listing::order::{Lead, Sort};
use crate::listing::{Row, Section};
use crate::system::path;
use crate::view::WhenTall;

/// Naming more of the best rows than this would only repeat the top of the listing.
const MOST_BEST: usize = 5;

/// The size of the listing, and what has changed or else stands out: `43 entries: M src/, ? new`,
/// or `42 entries, largest: big`.
pub fn line(footer: &Footer) -> String {
    let mut size = footer::entries(footer.sections.iter().map(Section::entry_count).sum());
    let unfinished: usize = footer
        .sections
        .iter()
        .map(Section::unfinished_repositories)
        .sum();
    if unfinished > 0 {
        size += &format!(", {unfinished} unfinished");
    }

    // `recent` and `large` are asked for their order, so they name the best rows, not the changes.
    let is_about_order = matches!(footer.renderer.view.when_tall, WhenTall::FirstRows { .. });
    if !is_about_order && all_rows(footer).any(|row| row.shown_mark().is_some()) {
        let (labels, total) = changes(footer);
        return footer.list(&format!("{size}: "), &labels, total, "");
    }

    // In a reversed order the best rows are at the bottom, and so in sight.
    let order = footer.renderer.order;
    if !order.reverse
        && let Some(lead) = order.sort.lead()
    {
        let labels = best(footer, lead);
        if !labels.is_empty() {
            return footer.list(&format!("{size}, {}: ", word_for(lead)), &labels, 0, "");
        }
    }
    size
}

fn all_rows<'a>(footer: &Footer<'a>) -> impl Iterator<Item = &'a Row<'a>> {
    footer
        .sections
        .iter()
        .flat_map(|section| section.rows.unordered())
}

/// The labels of the first changed rows, and how many there are in all. Conflicts come first, each
/// named by its whole path.
fn changes(footer: &Footer) -> (Vec<String>, usize) {
    let mut rows = in_order(footer, |row| row.shown_mark().is_some());
    rows.sort_by_key(|(_, row)| match row.mark {
        Some(Mark::Conflict) => 0,
        Some(_) => 1,
        // Its changes are all committed.
        None => 2,
    });
    let mut labels = Vec::new();
    let mut total = 0;
    for (section, row) in rows {
        let conflicts: Vec<&Record> = row
            .change
            .iter()
            .flat_map(|change| &change.records)
            .filter(|record| record.mark == Some(Mark::Conflict))
            .collect();
        total += conflicts.len().max(1);
        let room = MOST_LABELS.saturating_sub(labels.len());
        if conflicts.is_empty() && room > 0 {
            labels.push(row_label(footer, section, row));
        }
        for record in conflicts.iter().take(room) {
            let dir = row.name.strip_suffix(b"/").unwrap_or(row.name);
            let path = [dir, b"/", &record.path].concat();
            labels.push(footer.label(section, &path, Some(ShownMark::Uncommitted(Mark::Conflict))));
        }
    }
    (labels, total)
}

/// The labels of the few rows that are newer, larger or more relevant than the median one. Rows
/// that tie are named together or not at all.
fn best(footer: &Footer, lead: Lead) -> Vec<String> {
    let time = footer.renderer.order.time;
    // Lowest is best.
    let rank = |row: &Row| match lead {
        Lead::Recency => -row.time(time).unwrap_or_default().as_nanos(),
        Lead::Size => -i128::from(row.entry.stat.map_or(0, |stat| stat.size)),
        Lead::Relevance => -i128::from(row.score.total()),
    };
    let mut ranks: Vec<i128> = all_rows(footer)
        .filter(|row| !row.is_noise())
        .map(rank)
        .collect();
    if ranks.is_empty() {
        return Vec::new();
    }
    let most = MOST_BEST.min(ranks.len() / 2);
    let (_, &mut first_left_out, _) = ranks.select_nth_unstable(most);
    let mut best = in_order(footer, |row| {
        rank(row) < first_left_out && !row.is_noise() && !path::is_dot_entry(row.name)
    });
    best.sort_by_key(|(_, row)| rank(row));
    best.into_iter()
        .map(|(section, row)| row_label(footer, section, row))
        .collect()
}

fn word_for(lead: Lead) -> &'static str {
    match lead {
        Lead::Relevance => "top",
        Lead::Recency => "newest",
        Lead::Size => "largest",
    }
}

/// The wanted rows in the order shown, except that the default order is not grouped by kind.
fn in_order<'a>(
    footer: &Footer<'a>,
    is_wanted: impl Fn(&Row) -> bool,
) -> Vec<(&'a Section<'a>, &'a Row<'a>)> {
    let mut order = footer.renderer.order;
    if order.sort.groups_by_kind() {
        order.sort = Sort::Relevance;
    }
    let mut wanted = Vec::new();
    for section in footer.sections {
        let rows: Vec<&Row> = section
            .rows
            .unordered()
            .iter()
            .filter(|row| is_wanted(row))
            .collect();
        let copies: Vec<Row> = rows.iter().map(|&&row| row).collect();
        for index in order.first(&copies, usize::MAX) {
            wanted.push((section, rows[index as usize]));
        }
    }
    wanted
}

fn row_label(footer: &Footer, section: &Section, row: &Row) -> String {
    let mut label = footer.label(section, row.name, row.shown_mark());
    if row.entry.is_dir() && !row.name.ends_with(b"/") {
        label.push('/');
    }
    label
}
