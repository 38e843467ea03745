//! Runs a program against a deadline, and leaves none of its processes behind.

use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Output, Stdio};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use rustix::process::{Pid, Signal, kill_process_group};

use super::interrupts::HeldInterrupts;
use super::kernel::exit_descriptor;

/// How often to look for the exit of a child that has closed its output, where the system
/// offers no descriptor to wait on.
const EXIT_CHECK: Duration = Duration::from_micros(200);

/// After Ctrl-Z, the deadline may have passed while git's answer sat in the pipe. So output that
/// has begun is still read: with pauses of at most `LATE_PAUSE`, for at most `OVERTIME` in all.
const LATE_PAUSE: Duration = Duration::from_millis(50);
const OVERTIME: Duration = Duration::from_millis(250);

/// How long to wait for a killed child. One that is stuck on a stalled mount outlives even SIGKILL.
const TIME_TO_DIE: Duration = Duration::from_millis(100);

/// On macOS, `poll` refuses a wait that does not fit 31 bits of milliseconds.
const LONGEST_POLL: Duration = Duration::from_secs(3600);

/// Each child gets its own process group, so that whatever it started can be stopped with it.
/// That puts it out of Ctrl-C's reach, so the supervisor passes such signals on.
pub struct Supervisor {
    interrupts: HeldInterrupts,
}

impl Supervisor {
    pub fn new() -> io::Result<Self> {
        Ok(Self {
            interrupts: HeldInterrupts::new()?,
        })
    }

    /// The program's output, or `None` if it had to be stopped.
    pub fn run(&self, mut command: Command, deadline: Instant) -> io::Result<Option<Output>> {
        command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.process_group(0).spawn()?;
        let output = self.collect(&mut child, deadline);
        if !matches!(output, Ok(Some(_))) {
            stop(&mut child);
        }
        output
    }

    /// Reads the child's output until it exits. `None` after the deadline or a fatal signal.
    fn collect(&self, child: &mut Child, deadline: Instant) -> io::Result<Option<Output>> {
        let mut stdout = Capture::of(child.stdout.take())?;
        let mut stderr = Capture::of(child.stderr.take())?;
        let exit = exit_descriptor(child);
        let mut overtime_end = None;
        loop {
            // Stderr need not end: a daemon that the program started may hold it open.
            let status = if stdout.pipe.is_none() {
                child.try_wait()?
            } else {
                None
            };
            stderr.read_available()?;
            if let Some(status) = status {
                return Ok(Some(Output {
                    status,
                    stdout: stdout.bytes,
                    stderr: stderr.bytes,
                }));
            }

            let now = Instant::now();
            let is_late = now >= deadline;
            if is_late {
                let overtime_end = *overtime_end.get_or_insert(now + OVERTIME);
                if now > overtime_end {
                    return Ok(None);
                }
            }

            // Wait for more output, or for the exit once the output has ended.
            let progress = stdout.pipe.as_ref().or(exit.as_ref());
            let patience = match progress {
                None => EXIT_CHECK,
                Some(_) if !is_late => LONGEST_POLL.min(deadline - now),
                Some(_) if stdout.bytes.is_empty() => Duration::ZERO,
                Some(_) => LATE_PAUSE,
            };
            let mut watched = vec![PollFd::new(&self.interrupts, PollFlags::IN)];
            for descriptor in [progress, stderr.pipe.as_ref()].into_iter().flatten() {
                watched.push(PollFd::new(descriptor, PollFlags::IN));
            }
            let timeout = Timespec::try_from(patience).ok();
            let ready = poll(&mut watched, timeout.as_ref());
            let is_interrupted = !watched[0].revents().is_empty();
            match ready {
                Ok(_) if is_interrupted => return Ok(None),
                Ok(0) if is_late && progress.is_some() => return Ok(None),
                Ok(_) | Err(Errno::INTR) => stdout.read_available()?,
                Err(error) => return Err(error.into()),
            }
        }
    }
}

fn stop(child: &mut Child) {
    let _ = kill_process_group(Pid::from_child(child), Signal::KILL);
    // Under an emulator, `spawn` can return before the child has its own group.
    let _ = child.kill();
    let killed = Instant::now();
    while matches!(child.try_wait(), Ok(None)) && killed.elapsed() < TIME_TO_DIE {
        std::thread::sleep(EXIT_CHECK);
    }
}

/// What has been read from one of the child's pipes.
struct Capture {
    /// `None` once the pipe has ended.
    pipe: Option<OwnedFd>,
    bytes: Vec<u8>,
}

impl Capture {
    fn of(pipe: Option<impl Into<OwnedFd>>) -> io::Result<Self> {
        let pipe = pipe.map(Into::into);
        if let Some(pipe) = &pipe {
            rustix::io::ioctl_fionbio(pipe, true)?;
        }
        Ok(Self {
            pipe,
            bytes: Vec::new(),
        })
    }

    /// Reads once, so that endless output cannot keep the caller from its deadline.
    fn read_available(&mut self) -> io::Result<()> {
        const PIPE_CAPACITY: usize = 64 << 10;
        let Some(pipe) = &self.pipe else {
            return Ok(());
        };
        self.bytes.reserve(PIPE_CAPACITY);
        match rustix::io::read(pipe, rustix::buffer::spare_capacity(&mut self.bytes)) {
            Ok(0) => self.pipe = None,
            Ok(_) | Err(Errno::AGAIN | Errno::INTR) => {}
            Err(error) => return Err(error.into()),
        }
        Ok(())
    }
}
