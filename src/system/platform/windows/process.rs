//! Runs a program against a deadline.

use std::io::{self, Read};
use std::process::{Command, Output, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Instant;

/// Ctrl-C reaches every process on the console, so only the deadline needs watching.
pub struct Supervisor;

impl Supervisor {
    pub fn new() -> io::Result<Self> {
        Ok(Self)
    }

    pub fn run(&self, command: &mut Command, deadline: Instant) -> io::Result<Option<Output>> {
        command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn()?;
        let pipes = [
            read_aside(child.stdout.take()),
            read_aside(child.stderr.take()),
        ];
        let captured = pipes.map(|pipe| {
            let patience = deadline.saturating_duration_since(Instant::now());
            pipe.and_then(|pipe| pipe.recv_timeout(patience).ok().transpose())
        });
        if let [Ok(Some(stdout)), Ok(Some(stderr))] = captured {
            return Ok(Some(Output {
                status: child.wait()?,
                stdout,
                stderr,
            }));
        }
        let _ = child.kill();
        let _ = child.wait();
        captured
            .into_iter()
            .find_map(Result::err)
            .map_or(Ok(None), Err)
    }
}

fn read_aside(
    pipe: Option<impl Read + Send + 'static>,
) -> io::Result<Receiver<io::Result<Vec<u8>>>> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        let mut bytes = Vec::new();
        let read = pipe.map_or(Ok(0), |mut pipe| pipe.read_to_end(&mut bytes));
        let _ = sender.send(read.map(|_| bytes));
    })?;
    Ok(receiver)
}
