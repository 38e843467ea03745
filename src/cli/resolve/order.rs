//! The order of the rows, where the flags leave it open.

use super::inputs::Inputs;
use super::style;
use crate::entry::TimeField;
use crate::listing::Time;
use crate::listing::order::{Collation, Order, Sort};
use crate::options::{Face, Format};
use crate::text::quoting::Quoter;

pub fn order(inputs: &Inputs, face: Face, format: Format, quoter: Quoter) -> Order {
    let chosen = &inputs.chosen;
    // Under `--paths`, every format has the order that a script gets.
    let format = if chosen.paths { Format::Raw } else { format };
    // A default order by relevance, or a default time of commits, is not meant for the lines of `ls`.
    let chosen_sort = chosen.sort.filter(|sort| sort.is_of_ls() || !face.is_ls());
    let chosen_time = chosen.time.filter(|time| time.is_of_ls() || !face.is_ls());
    let time = chosen_time.unwrap_or(format.natural_time());
    let sort = chosen_sort.unwrap_or_else(|| natural_sort(inputs, format, time));
    let is_sort_of_ls = sort.is_of_ls() && (chosen_sort.is_some() || inputs.view.is_plain());
    Order {
        sort,
        reverse: chosen.reverse,
        directories_first: chosen.directories_first,
        collation: collation(inputs, face, is_sort_of_ls && !format.is_for_machines()),
        time,
        quoter,
        ties_by_name: inputs.on_terminal() && !format.is_for_machines(),
    }
}

/// The time that `--since` goes by. For `dirty`, an edit inside a directory is a change, though it
/// leaves the directory's own time alone.
pub fn since_time(inputs: &Inputs, order: Order) -> Time {
    if inputs.view.lists_changes() && inputs.chosen.time.is_none() {
        Time::Activity
    } else {
        order.time
    }
}

fn natural_sort(inputs: &Inputs, format: Format, time: Time) -> Sort {
    // As in `ls`, `-u` and `-c` without `-l` also sort by that time.
    let implies_time = match time {
        // In the table, `--time=mtime` only chooses between that time and the activity.
        Time::Own(TimeField::Modified) => inputs.typed.time.is_some() && format.is_names_only(),
        Time::Own(_) => !format.is_long(),
        Time::Activity | Time::Commit => false,
    };
    // The formats of `ls` show no reason for a ranking, so whoever typed `ls -l` would find them shuffled.
    let expects_name_order = inputs.chosen.as_ls
        && (inputs.on_terminal() || inputs.is_in_place_of_ls)
        && format.is_of_ls()
        && inputs.view.is_plain()
        && inputs.chosen.filter.top.is_none();
    if implies_time && inputs.view.sort.goes_by_relevance() {
        Sort::Time
    } else if expects_name_order {
        Sort::Name
    } else {
        inputs.view.sort
    }
}

fn collation(inputs: &Inputs, face: Face, sorts_like_ls: bool) -> Collation {
    let language = inputs.env.locale("LC_COLLATE").split('.').next();
    if matches!(language, Some("C" | "POSIX")) || style::falls_back_to_c_locale(inputs, face) {
        Collation::Bytes
    } else if sorts_like_ls {
        Collation::Locale
    } else {
        Collation::IgnoreCase
    }
}
