//! Runs a program against a deadline, and leaves none of its processes behind.

use std::io::{self, Read};
use std::process::{Command, Output, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use process_wrap::std::{CommandWrap, JobObject};

/// How long to wait for a killed child.
const TIME_TO_DIE: Duration = Duration::from_millis(100);

/// Ctrl-C reaches every process on the console, so only the deadline needs watching.
pub struct Supervisor;

impl Supervisor {
    pub fn new() -> io::Result<Self> {
        Ok(Self)
    }

    /// The program's output, or `None` if it had to be stopped.
    pub fn run(&self, mut command: Command, deadline: Instant) -> io::Result<Option<Output>> {
        command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        // `cmd\git.exe` is only a wrapper, so the whole job has to be stopped.
        let mut child = CommandWrap::from(command).wrap(JobObject).spawn()?;
        let pipes = [
            read_aside(child.stdout().take()),
            read_aside(child.stderr().take()),
        ];
        let captured = pipes.map(|pipe| {
            let patience = deadline.saturating_duration_since(Instant::now());
            pipe.and_then(|pipe| pipe.recv_timeout(patience).ok().transpose())
        });
        if let [Ok(Some(stdout)), Ok(Some(stderr))] = captured {
            return Ok(Some(Output {
                status: child.inner_mut().wait()?,
                stdout,
                stderr,
            }));
        }
        let _ = child.start_kill();
        // Its files cannot be removed before it has ended, but it may be stuck for good.
        let killed = Instant::now();
        while matches!(child.try_wait(), Ok(None)) && killed.elapsed() < TIME_TO_DIE {
            thread::yield_now();
        }
        match captured.into_iter().find_map(Result::err) {
            Some(error) => Err(error),
            None => Ok(None),
        }
    }
}

/// Reads the pipe to its end on a new thread, which then sends all that it has read.
fn read_aside(
    pipe: Option<impl Read + Send + 'static>,
) -> io::Result<Receiver<io::Result<Vec<u8>>>> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        let mut bytes = Vec::new();
        let read = match pipe {
            Some(mut pipe) => pipe.read_to_end(&mut bytes),
            None => Ok(0),
        };
        let _ = sender.send(read.map(|_| bytes));
    })?;
    Ok(receiver)
}
