//! Colour, width and quoting, by the format and by where the output goes.

use super::inputs::Inputs;
use crate::cli::command_line::When;
use crate::options::{Column, Edge, Face, Format, Indicator, Style};
use crate::system::platform;
use crate::text::escape::Charset;
use crate::text::quoting::{Controls, Quoter, Quotes, Quoting};

const USUAL_WIDTH: usize = 80;

const QUOTING_OF_LS_ON_A_TERMINAL: Quoting = Quoting::Shell(Quotes::IfNeeded, Controls::Escaped);

pub fn style(inputs: &Inputs, face: Face, format: Format) -> Style {
    let chosen = &inputs.chosen;
    let is_for_people = !format.is_for_machines();
    let color = is_for_people && has_color(inputs);
    let width = width(inputs, format.edge(), color);
    let can_have_closing_lines = format.has_closing_lines() || face == Face::LsWithNews;

    let mut leading_columns = Vec::new();
    if is_for_people && chosen.inode {
        leading_columns.push(Column::Inode);
    }
    if is_for_people && chosen.blocks {
        leading_columns.push(Column::Blocks);
    }
    Style {
        color,
        hyperlinks: is_for_people && chosen.hyperlinks,
        quoter: quoter(inputs, face, format, width),
        indicator: chosen.indicator,
        size_units: chosen.size_units.clone(),
        block_units: chosen.block_units.clone(),
        time_style: chosen.time_style.clone(),
        width,
        line_end: if chosen.zero && format.is_of_ls() {
            0
        } else {
            b'\n'
        },
        leading_columns,
        why: chosen.why,
        count: chosen.count,
        has_closing_lines: can_have_closing_lines && inputs.on_terminal() && !chosen.no_footer,
    }
}

/// For a format that people read.
pub fn has_color(inputs: &Inputs) -> bool {
    let when = inputs.chosen.color.unwrap_or(When::Auto);
    let is_wanted = match when {
        When::Always => true,
        When::Auto => inputs.env.wants_color(),
        When::Never => false,
    };
    let has_escapes = is_wanted || inputs.chosen.hyperlinks;
    if has_escapes && inputs.on_terminal() && !terminal_takes_escapes(inputs) {
        return when == When::Always;
    }
    is_wanted
}

/// A Windows console has to be switched to them. mintty is no console, but it sets `TERM`.
fn terminal_takes_escapes(inputs: &Inputs) -> bool {
    platform::enable_escape_sequences() || inputs.env.var("TERM").is_some()
}

pub fn width(inputs: &Inputs, edge: Edge, has_color: bool) -> Option<usize> {
    let has_edge_in_a_pipe = match edge {
        Edge::Always => true,
        Edge::OnTerminalOrWithColor => has_color,
        Edge::OnTerminal => false,
    };
    let natural = if has_edge_in_a_pipe {
        inputs.env.width().or(Some(USUAL_WIDTH))
    } else if inputs.on_terminal() {
        inputs.env.width()
    } else {
        None
    };
    // `-w0` asks for no edge.
    inputs.chosen.width.or(natural).filter(|&width| width > 0)
}

/// Where the locale is not installed `ls` works in the C locale, and so do we in its place.
pub fn falls_back_to_c_locale(inputs: &Inputs, face: Face) -> bool {
    (face.is_ls() || inputs.is_in_place_of_ls) && platform::has_locale() == Some(false)
}

fn quoter(inputs: &Inputs, face: Face, format: Format, width: Option<usize>) -> Quoter {
    let quoting = quoting(inputs, face, format);
    let charset = if falls_back_to_c_locale(inputs, face) {
        Charset::Ascii
    } else if matches!(quoting, Quoting::Visible | Quoting::Pasteable) {
        // Our own styles assume UTF-8, as terminals do even where no locale is set.
        Charset::Utf8
    } else {
        inputs.env.charset()
    };
    Quoter {
        quoting,
        charset,
        signs: match inputs.chosen.indicator {
            Indicator::Classify => "=>@|",
            Indicator::FileType => "*=>@|",
            Indicator::None | Indicator::Slash => "",
        },
        lines_up: format.lines_up_quotes(width.is_some()),
    }
}

/// No choice of flags puts a name's raw bytes on a terminal or into the table.
fn quoting(inputs: &Inputs, face: Face, format: Format) -> Quoting {
    let chosen = &inputs.chosen;
    if face.is_ls() {
        return chosen
            .quoting
            .unwrap_or(QUOTING_OF_LS_ON_A_TERMINAL)
            .masked();
    }
    if chosen.quoting.is_none() && inputs.on_terminal() {
        return Quoting::Pasteable;
    }
    let quoting = chosen.quoting.unwrap_or_default();
    let must_be_safe = inputs.on_terminal() || format.is_table();
    if chosen.hide_control {
        quoting.masked()
    } else if !must_be_safe {
        quoting
    } else if quoting == Quoting::Literal {
        Quoting::Visible
    } else {
        quoting.masked()
    }
}
