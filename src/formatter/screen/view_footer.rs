//! The closing lines of `large`, `entry` and `recent`.

use super::footer::Footer;
use crate::entry::timestamp::MINUTE;
use crate::listing::order::Sort;
use crate::listing::{Row, Time, Totals};
use crate::text::numerals::counted;
use crate::view::Keeps;

/// `hidden (-a): .xsession-errors 20G`.
pub fn hidden_large_files(footer: &Footer) -> Option<String> {
    let mut labels = Vec::new();
    for section in footer.sections {
        for &(name, size) in &section.hidden_large_files {
            let size = footer.renderer.sizes.text(size);
            labels.push(format!("{} {size}", footer.label(section, name, None)));
        }
    }
    footer.list_any("hidden (-a): ", &labels)
}

/// `58 files, 21G; 2 directories not counted`.
pub fn total_size(footer: &Footer) -> Option<String> {
    let of_each = footer.sections.iter().filter_map(|section| section.totals);
    let totals = of_each.reduce(Totals::plus)?;
    let mut line = match totals.files {
        0 => "no files".to_owned(),
        files => {
            let size = footer.renderer.sizes.text(totals.bytes);
            format!("{}, {size}", counted(files, "file", "files"))
        }
    };
    let mut not_counted = Vec::new();
    let mut hint = "";
    if totals.directories > 0 {
        not_counted.push(counted(totals.directories, "directory", "directories"));
    }
    if totals.links > 0 && is_empty(footer) {
        not_counted.push(counted(totals.links, "link", "links"));
        hint = " (try -L)";
    }
    if !not_counted.is_empty() {
        line += &format!("; {} not counted{hint}", not_counted.join(" and "));
    }
    Some(line)
}

pub fn no_entry_points(footer: &Footer) -> Option<String> {
    let is_entry_view = footer.renderer.view.keeps == Keeps::EntryPoints;
    (is_entry_view && is_empty(footer)).then(|| "no entry points here".to_owned())
}

/// `deeper: src/main.rs`.
pub fn deeper_starts(footer: &Footer) -> Option<String> {
    let mut labels = Vec::new();
    for section in footer.sections {
        let starts = section.deeper_starts.iter();
        labels.extend(starts.map(|path| footer.label(section, path, None)));
    }
    footer.list_any("deeper: ", &labels)
}

/// For a `recent` whose order tells nothing, as in a fresh clone.
pub fn one_checkout(footer: &Footer) -> Option<String> {
    let renderer = footer.renderer;
    let ([section], Sort::Time) = (footer.sections, renderer.view.sort) else {
        return None;
    };
    let [answer] = section.git[..] else {
        return None;
    };
    let is_unchanged = answer.saw_no_change() && !answer.is_untracked_as_a_whole;
    let has_all_rows = section.rows.len() > 1 && section.left_out == 0;
    if renderer.order.time == Time::Commit || !is_unchanged || !has_all_rows {
        return None;
    }
    // A large checkout pauses for many seconds between two of its directories.
    let times = || section.rows.unordered().iter().filter_map(Row::activity);
    let is_one_checkout = !times().max()?.is_later_by(MINUTE, times().min()?);
    is_one_checkout.then(|| "one checkout wrote all these (try --time=commit)".to_owned())
}

/// Whether the view found nothing to list.
fn is_empty(footer: &Footer) -> bool {
    let mut sections = footer.sections.iter();
    sections.all(|section| section.rows.is_empty() && section.left_out == 0)
}
