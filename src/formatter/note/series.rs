//! What a series holds, in words. A fault comes first, so that a narrow screen does not cut it off.

use crate::listing::{Runs, Series};
use crate::text::numerals::with_commas;
use crate::text::width::Ellipsis;

/// `1 missing: 45 (0 to 299)`, or `300 files, 0 to 299, no gaps`.
pub fn contents(series: &Series, ellipsis: Ellipsis) -> String {
    let numbers = &series.numbers;
    let mut faults = Vec::new();
    if series.falls_short() {
        faults.push(count(series));
    }
    if let Some(missing) = numbers.gaps() {
        faults.push(listed(missing, "missing", ellipsis));
    }
    if numbers.empty.count > 0 {
        faults.push(listed(&numbers.empty, "empty", ellipsis));
    }

    if !faults.is_empty() {
        format!("{} ({})", faults.join(", "), range(series))
    } else if numbers.spacing.is_some() {
        format!("{}, {}, no gaps", count(series), range(series))
    } else {
        format!("{}, {}", count(series), range(series))
    }
}

/// `118 of 120 files`.
fn count(series: &Series) -> String {
    let found = with_commas(series.members.len());
    let noun = if series.entry.is_dir() {
        "directories"
    } else {
        "files"
    };
    match series.expected {
        Some(expected) => format!("{found} of {} {noun}", with_commas(expected)),
        None => format!("{found} {noun}"),
    }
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

/// `6 missing: 7, 100-104`.
fn listed(runs: &Runs, adjective: &str, ellipsis: Ellipsis) -> String {
    let mut items: Vec<&str> = runs.spelled.iter().map(String::as_str).collect();
    if runs.has_more {
        items.push(ellipsis.as_str());
    }
    format!(
        "{} {adjective}: {}",
        with_commas(runs.count),
        items.join(", ")
    )
}
