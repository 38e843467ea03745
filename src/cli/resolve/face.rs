//! Whether the output is that of `ls`, and in which format.

use super::inputs::Inputs;
use super::style;
use crate::cli::command_line::FormatChoice;
use crate::entry::TimeField;
use crate::listing::Time;
use crate::listing::order::Sort;
use crate::options::{Edge, Face, Flow, Format, Long, TableLayout};

const USUAL_TAB_SIZE: usize = 8;

pub fn face(inputs: &Inputs) -> Face {
    if !inputs.chosen.as_ls || !inputs.on_terminal() || asks_for_more_than_ls_shows(inputs) {
        return Face::Own;
    }
    match inputs.chosen.format {
        None if has_news(inputs) => Face::LsWithNews,
        None | Some(FormatChoice::Names | FormatChoice::Grid(_) | FormatChoice::Commas) => Face::Ls,
        Some(FormatChoice::Long) => Face::LsWithMarks,
        Some(FormatChoice::Table | FormatChoice::Raw | FormatChoice::Json) => Face::Own,
    }
}

fn asks_for_more_than_ls_shows(inputs: &Inputs) -> bool {
    let Inputs { chosen, typed, .. } = inputs;
    !inputs.view.is_plain()
        || typed.branch
        || typed.sort.is_some_and(|sort| !sort.is_of_ls())
        || chosen.time == Some(Time::Activity)
        || typed.time == Some(Time::Commit)
        || chosen.filter.top.is_some()
        || chosen.repos
        || chosen.why
        || chosen.count
}

/// Whoever asks for an order, or names several things, knows what to look for.
fn has_news(inputs: &Inputs) -> bool {
    let is_of_one_directory = inputs.operand_count <= 1 && !inputs.chosen.directories_as_files;
    is_of_one_directory && !has_own_order(inputs) && inputs.typed.time.is_none()
}

/// Whether a flag or a default asks for an order other than the ranking.
fn has_own_order(inputs: &Inputs) -> bool {
    let chosen = &inputs.chosen;
    chosen.reverse
        || chosen.sort.is_some_and(Sort::is_of_ls)
        || chosen
            .time
            .is_some_and(|time| time.field() != TimeField::Modified)
}

pub fn format(inputs: &Inputs, face: Face) -> Format {
    let chosen = &inputs.chosen;
    match chosen.format {
        None if face.is_ls() => grid(inputs, Flow::Down),
        None => Format::Table(table_layout(inputs)),
        Some(FormatChoice::Table) => Format::Table(TableLayout::OnlyRows),
        Some(FormatChoice::Long) => Format::Long(Long {
            has_owner: !chosen.no_owner,
            has_group: !chosen.no_group,
            has_numeric_ids: chosen.numeric_ids,
        }),
        Some(FormatChoice::Names) => Format::Names,
        Some(FormatChoice::Grid(flow)) => grid(inputs, flow),
        Some(FormatChoice::Commas) => Format::Commas,
        Some(FormatChoice::Raw) => Format::Raw,
        Some(FormatChoice::Json) => Format::Json,
    }
}

fn table_layout(inputs: &Inputs) -> TableLayout {
    let asks_for_these_rows =
        inputs.chosen.filter.top.is_some() || inputs.typed.sort.is_some() || has_own_order(inputs);
    if inputs.on_terminal() && !asks_for_these_rows {
        TableLayout::Flexible
    } else {
        TableLayout::EveryRow
    }
}

fn grid(inputs: &Inputs, flow: Flow) -> Format {
    // Some terminals mishandle tabs among escape sequences.
    let has_color = style::has_color(inputs);
    let has_tabs = !has_color && style::width(inputs, Edge::Always, has_color).is_some();
    let tab_size = if has_tabs {
        inputs.chosen.tab_size.unwrap_or(USUAL_TAB_SIZE)
    } else {
        0
    };
    Format::Grid { flow, tab_size }
}
