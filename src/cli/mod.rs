//! The front-end: arguments, the config file and variables go in, [`Options`] come out.

mod arg;
mod as_ls;
mod command_line;
mod config;
mod definition;
mod generate;
mod help;
mod parse;
mod resolve;
mod usage;
mod values;

use std::ffi::OsString;

use as_ls::Route;
use command_line::Meaning;
use config::Config;
use definition::{NAME, VERSION};

use crate::options::Options;
use crate::system::environment::Environment;
use crate::system::ls::Ls;
use crate::system::report::Report;

pub enum Task {
    List(Box<Options>),
    Print(Vec<u8>),
    HandOver(Ls, Vec<OsString>),
}

/// Fails with a usage message.
pub fn interpret(
    args: &[OsString],
    env: &Environment,
    report: &mut Report,
) -> Result<Task, String> {
    let parsed = parse::parse(args);
    let mut line = match as_ls::route(args, &parsed, env) {
        Route::Ours => parsed?,
        Route::HandOver(ls, args) => return Ok(Task::HandOver(ls, args)),
        Route::InPlaceOfLs => as_ls::imitate_ls(parsed?),
    };
    Ok(match line.instead.take() {
        Some(Meaning::Refused(message)) => return Err(message),
        Some(Meaning::ShortHelp) => Task::Print(help::short()),
        Some(Meaning::Help) => Task::Print(help::long()),
        Some(Meaning::Version) => Task::Print(format!("{NAME} {VERSION}\n").into()),
        Some(Meaning::Generate(artifact)) => Task::Print(artifact.render()),
        Some(Meaning::Flag(_)) | None => {
            let config = Config::load(&line, env, report);
            Task::List(resolve::resolve(line, config, env, report)?.into())
        }
    })
}
