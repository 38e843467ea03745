//! An `ls` that ranks a directory by git state, recency and role.
//!
//! The interface of wodilist is its command line. This library is only what the binary and the
//! benchmarks need; `docs/architecture.md` has the map.

mod cli;
mod entry;
mod formatter;
mod git;
mod listing;
mod options;
mod pipeline;
mod repos;
mod scanner;
mod scorer;
mod system;
#[cfg(all(test, unix))]
mod tests;
mod text;
mod view;

use std::ffi::OsString;
use std::io::{self, ErrorKind, Write};

pub use system::environment::Environment;
pub use system::platform::stdout;
pub use system::report::Exit;

use cli::Task;
use system::report::{self, Report};

/// Does what the command line `args`, without the program's name, asks for.
pub fn run(
    args: Vec<OsString>,
    env: &Environment,
    stdout: &mut (dyn Write + Send),
    stderr: &mut dyn Write,
) -> Exit {
    let mut report = Report::new(stderr);
    match respond(args, env, stdout, &mut report).and_then(|()| stdout.flush()) {
        // A reader that closes the pipe has all it wanted.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            report.add_like_ls(
                Exit::Failure,
                format!("write error: {}", report::cause(&error)),
            );
        }
        _ => {}
    }
    report.finish()
}

/// Only a failed write is an error; everything else goes into the report.
fn respond(
    args: Vec<OsString>,
    env: &Environment,
    stdout: &mut (dyn Write + Send),
    report: &mut Report,
) -> io::Result<()> {
    match cli::interpret(&args, env, report) {
        Ok(Task::List(options)) => return pipeline::list(&options, env, stdout, report),
        Ok(Task::Print(text)) => return stdout.write_all(&text),
        Ok(Task::HandOver(ls, args)) => ls.take_over(args, env, report),
        Err(usage) => report.add(Exit::Failure, usage),
    }
    Ok(())
}
