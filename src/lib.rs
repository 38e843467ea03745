//! An `ls` that ranks a directory by git state, recency and role.
//!
//! The interface of wodilist is its command line. This library is only what the binary and the
//! benchmarks need; `docs/architecture.md` has the map.

mod cli;
mod config;
mod entry;
mod environment;
mod escape;
mod formatter;
mod git;
mod listing;
mod operands;
mod options;
mod order;
mod parallel;
mod path;
mod pattern;
mod pipeline;
mod platform;
mod report;
mod scanner;
mod scorer;
mod select;
mod small_file;
#[cfg(test)]
mod testing;
mod timestamp;

use std::ffi::OsString;
use std::io::{self, ErrorKind, Write};

pub use environment::Environment;
pub use platform::stdout;
pub use report::Exit;

use cli::Invocation;
use config::Config;
use options::Options;
use report::Report;

/// Does what the command line `args`, without the program's name, asks for.
pub fn run(
    args: Vec<OsString>,
    env: &Environment,
    stdout: &mut (dyn Write + Send),
    stderr: &mut dyn Write,
) -> Exit {
    let mut report = Report::default();
    match respond(args, env, stdout, &mut report).and_then(|()| stdout.flush()) {
        // A reader that closes the pipe has all it wanted.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            report.add(
                Exit::Failure,
                format!("write error: {}", report::cause(&error)),
            );
        }
        _ => {}
    }
    report.finish(stderr)
}

/// Only a failed write is an error; everything else goes into the report.
fn respond(
    args: Vec<OsString>,
    env: &Environment,
    stdout: &mut (dyn Write + Send),
    report: &mut Report,
) -> io::Result<()> {
    let options = match cli::parse(args) {
        Ok(Invocation::Print(text)) => return stdout.write_all(&text),
        Ok(Invocation::List(command_line)) => {
            let config = Config::load(&command_line, env, report);
            Options::resolve(command_line, config, env)
        }
        Err(usage) => Err(usage),
    };
    match options {
        Ok(options) => return pipeline::list(&options, env, stdout, report),
        Err(usage) => report.add(Exit::Failure, usage),
    }
    Ok(())
}
