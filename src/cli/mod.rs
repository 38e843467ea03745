//! The front-end: arguments, the config file and variables go in, [`Options`] come out.

mod config;
mod definition;
mod generate;
mod help;
mod line;
mod parse;
mod resolve;
mod usage;
mod values;

use std::ffi::OsString;

use config::Config;
use parse::Parsed;

use crate::options::Options;
use crate::system::environment::Environment;
use crate::system::report::Report;

pub enum Task {
    List(Box<Options>),
    Print(Vec<u8>),
}

/// Fails with a usage message.
pub fn interpret(
    args: Vec<OsString>,
    env: &Environment,
    report: &mut Report,
) -> Result<Task, String> {
    Ok(match parse::parse(args)? {
        Parsed::Print(text) => Task::Print(text),
        Parsed::List(line) => {
            let config = Config::load(&line, env, report);
            Task::List(Options::resolve(line, config, env)?.into())
        }
    })
}
