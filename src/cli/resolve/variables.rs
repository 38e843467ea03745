//! The variables of `ls`. Each stands in for a flag that was not given.

use super::choices::Choices;
use crate::cli::command_line::{Flag, FormatChoice, Meaning};
use crate::cli::values::{self, Parser};
use crate::options::TimeStyle;
use crate::system::environment::Environment;
use crate::system::report::Report;

/// The first of these that is set counts.
const BLOCK_SIZE_NAMES: [&str; 3] = ["LS_BLOCK_SIZE", "BLOCK_SIZE", "BLOCKSIZE"];

/// As in `ls`, only a bad `TIME_STYLE` is an error. Any other bad value is reported and ignored.
pub fn fill_in(
    choices: &mut Choices,
    env: &Environment,
    report: &mut Report,
) -> Result<(), String> {
    let format = choices.format.unwrap_or(FormatChoice::Table);
    // A script gets the same from `--raw`, `--json` and a piped table everywhere.
    let (reads_variables, may_have_tabs) = match format {
        FormatChoice::Table => (env.stdout_is_terminal, true),
        FormatChoice::Grid(_) => (true, true),
        FormatChoice::Long | FormatChoice::Names | FormatChoice::Commas => (true, false),
        FormatChoice::Raw | FormatChoice::Json => (false, false),
    };
    if !reads_variables {
        return Ok(());
    }

    if format == FormatChoice::Long && choices.time_style.is_none() {
        let flag = read("TIME_STYLE", &values::TIME_STYLE, env)?;
        choices.apply(flag.unwrap_or(Flag::TimeStyle(TimeStyle::Locale)), env);
    }
    let mut apply = |choices: &mut Choices, name, parser| match read(name, parser, env) {
        Ok(Some(flag)) => choices.apply(flag, env),
        Ok(None) => {}
        Err(problem) => report.notice(format!("ignoring {problem}")),
    };
    if choices.quoting.is_none() {
        apply(choices, "QUOTING_STYLE", &values::QUOTING);
    }
    if may_have_tabs && choices.tab_size.is_none() {
        apply(choices, "TABSIZE", &values::TAB_SIZE);
    }
    if choices.size_units.is_none()
        && let Some(name) = BLOCK_SIZE_NAMES
            .into_iter()
            .find(|name| env.var(name).is_some())
    {
        apply(choices, name, &values::BLOCK_SIZE);
        // That one is only for the disk space of `-s`, and `-k` overrules any of them there.
        if name == "BLOCKSIZE" {
            choices.size_units = None;
        }
        if choices.kibibytes {
            choices.block_units = None;
        }
    }
    Ok(())
}

fn read(name: &str, parser: &Parser, env: &Environment) -> Result<Option<Flag>, String> {
    let Some(value) = env.var(name) else {
        return Ok(None);
    };
    match parser.read(value, name)? {
        Meaning::Flag(flag) => Ok(Some(flag)),
        _ => Ok(None),
    }
}
