//! A line for a numbered series: `db-*.gz: 1 empty: 20 (01 to 30), 30 files, 1.2G in all`.

use super::footer::{Above, Footer};
use crate::formatter::cells::column::MARK_WIDTH;
use crate::formatter::note::Phrase;
use crate::formatter::renderer::Renderer;
use crate::listing::{MOST_RUNS, Runs, Section, Series};
use crate::text::escape::visible;
use crate::text::numerals::{counted, with_commas};
use crate::text::width::{self, Ellipsis};

/// A label is not cut shorter than this to make room for the numbers of a fault.
const SHORTEST_LABEL: usize = 12;

/// The series that have left a grid.
pub fn write_long(footer: &Footer, above: &Above, out: &mut Vec<u8>) {
    let [section] = footer.sections else { return };
    for series in &section.digest.series {
        if has_left_grid(series, above) {
            write(footer.renderer, section, series, true, out);
        }
    }
}

/// Those with a fault get their line whatever stands above.
pub fn write_others(footer: &Footer, above: &Above, out: &mut Vec<u8>) {
    let [section] = footer.sections else { return };
    for series in &section.digest.series {
        if !has_left_grid(series, above) && (series.has_fault() || above.sums_up_series) {
            write(footer.renderer, section, series, above.scrolls, out);
        }
    }
}

fn has_left_grid(series: &Series, above: &Above) -> bool {
    series.is_long() && !above.grids.is_empty()
}

/// The count and the total size are for members that are out of sight.
fn write(
    renderer: &Renderer,
    section: &Section,
    series: &Series,
    is_out_of_sight: bool,
    out: &mut Vec<u8>,
) {
    let mut room = renderer.edge();
    if series.mark.is_some() && room > MARK_WIDTH {
        renderer.write_mark(series.mark, out);
        room -= MARK_WIDTH;
    }
    // The label is no file name, so its `*` needs no quotes.
    let slash = if series.is_of_directories { "/" } else { "" };
    let label = visible(&[&section.qualifier()[..], &series.label].concat()) + slash;
    let line = fitted(renderer, series, &label, is_out_of_sight, room);
    line.clipped(room, renderer.ellipsis)
        .write(&renderer.palette, out);
    out.push(b'\n');
}

/// On a narrow screen the totals go first, then the range, and then the numbers of the faults
/// beyond the first.
fn fitted(
    renderer: &Renderer,
    series: &Series,
    label: &str,
    is_out_of_sight: bool,
    room: usize,
) -> Phrase {
    let ellipsis = renderer.ellipsis;
    let line = |label: &str, runs: usize, ending: &str| {
        let faults = faults(series, runs, ellipsis);
        let start = if faults.is_empty() {
            Phrase::quiet(format!("{label}: {}", range_without_fault(series)))
        } else {
            Phrase::normal(format!("{label}: {faults}"))
        };
        Phrase::join("", [start, Phrase::quiet(ending)])
    };
    let mut range = String::new();
    if series.has_fault() {
        range = format!(" ({})", self::range(series));
    }

    let mut choices = Vec::new();
    if is_out_of_sight {
        let ending = format!("{range}, {}", totals(renderer, series));
        choices.push(line(label, MOST_RUNS, &ending));
    }
    choices.push(line(label, MOST_RUNS, &range));
    choices.extend((1..=MOST_RUNS).rev().map(|runs| line(label, runs, "")));
    for runs in [1, 0] {
        let for_label = room.saturating_sub(line("", runs, "").width());
        let label = width::clip(label, for_label.max(SHORTEST_LABEL), ellipsis);
        choices.push(line(&label, runs, ""));
    }
    let fitting = choices.iter().position(|choice| choice.width() <= room);
    choices.swap_remove(fitting.unwrap_or(choices.len() - 1))
}

/// `118 of 120 files, 2 missing: 007-008`, with at most so many `runs` of numbers for each fault.
fn faults(series: &Series, runs: usize, ellipsis: Ellipsis) -> String {
    let numbers = &series.numbers;
    let mut faults = Vec::new();
    if let Some(total) = series.unmet_total() {
        let found = with_commas(series.found);
        faults.push(format!("{found} of {}", members(series, total)));
    }
    if let Some(missing) = numbers.gaps() {
        faults.push(listed(missing, "missing", runs, ellipsis));
    }
    if let Some(empty) = &numbers.empty {
        faults.push(listed(empty, "empty", runs, ellipsis));
    }
    faults.join(", ")
}

/// `6 missing: 7, 100-104`, with at most so many runs spelled out.
fn listed(runs: &Runs, adjective: &str, most: usize, ellipsis: Ellipsis) -> String {
    let count = format!("{} {adjective}", with_commas(runs.count));
    if most == 0 {
        return count;
    }
    let mut items: Vec<&str> = runs.spelled.iter().take(most).map(String::as_str).collect();
    if runs.has_more || items.len() < runs.spelled.len() {
        items.push(ellipsis.as_str());
    }
    format!("{count}: {}", items.join(", "))
}

/// `0100 to 0877, every 37`.
fn range(series: &Series) -> String {
    let numbers = &series.numbers;
    let mut text = format!("{} to {}", numbers.first, numbers.last);
    if let Some(spacing) = &numbers.spacing
        && spacing.step != 1
    {
        let unit = if numbers.counts_days { " days" } else { "" };
        text += &format!(", every {}{unit}", spacing.step);
    }
    text
}

fn range_without_fault(series: &Series) -> String {
    match &series.numbers.spacing {
        Some(spacing) if spacing.is_unbroken => range(series) + ", no gaps",
        _ => range(series),
    }
}

/// `4,997 files, 1.2G in all`.
fn totals(renderer: &Renderer, series: &Series) -> String {
    let count = members(series, series.members.len());
    if series.is_of_directories {
        return count;
    }
    format!("{count}, {} in all", renderer.sizes.text(series.size))
}

fn members(series: &Series, count: usize) -> String {
    if series.is_of_directories {
        counted(count, "directory", "directories")
    } else {
        counted(count, "file", "files")
    }
}
