//! Holds back the signals that end this process until its children have been stopped.
//!
//! Written against libc because a signal that the caller ignores (`nohup`) must stay ignored,
//! and the default action must come back afterwards; signal-hook does neither.
#![allow(unsafe_code)]

use std::io::{self, PipeReader, PipeWriter};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd};
use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use libc::{SIG_DFL, SIG_ERR, SIG_IGN, c_int, sighandler_t};

const SIGNALS: [c_int; 4] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT];

/// Never closed, so the handler cannot write to a descriptor that has been reused.
static WAKE_PIPE: OnceLock<(PipeReader, PipeWriter)> = OnceLock::new();
static CAUGHT: AtomicI32 = AtomicI32::new(0);

/// For each living [`HeldInterrupts`], the handlers that were there before the first.
static HOLDS: Mutex<Vec<[sighandler_t; SIGNALS.len()]>> = Mutex::new(Vec::new());

/// While any of these lives, a fatal signal only makes their descriptor readable. Dropping the
/// last one delivers the signal.
pub struct HeldInterrupts {
    wake: &'static PipeReader,
}

impl HeldInterrupts {
    /// Fails once a signal is waiting, so that new holds cannot keep it back for ever.
    pub fn new() -> io::Result<Self> {
        let mut holds = HOLDS.lock().unwrap_or_else(PoisonError::into_inner);
        if CAUGHT.load(Ordering::SeqCst) != 0 {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let (wake, _) = match WAKE_PIPE.get() {
            Some(pipe) => pipe,
            None => io::pipe().map(|pipe| WAKE_PIPE.get_or_init(|| pipe))?,
        };
        let previous = holds.first().copied().unwrap_or_else(install_handlers);
        holds.push(previous);
        Ok(Self { wake })
    }
}

fn install_handlers() -> [sighandler_t; SIGNALS.len()] {
    // If this is inherited as ignored, the system discards the exit status of every child.
    set_handler(libc::SIGCHLD, SIG_DFL);
    SIGNALS.map(|signal| {
        let previous = set_handler(signal, on_signal as *const () as sighandler_t);
        if previous == SIG_IGN {
            set_handler(signal, SIG_IGN);
        }
        previous
    })
}

impl AsFd for HeldInterrupts {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.wake.as_fd()
    }
}

impl Drop for HeldInterrupts {
    fn drop(&mut self) {
        let mut holds = HOLDS.lock().unwrap_or_else(PoisonError::into_inner);
        let Some(previous) = holds.pop().filter(|_| holds.is_empty()) else {
            return;
        };
        for (signal, previous) in SIGNALS.into_iter().zip(previous) {
            if previous != SIG_ERR {
                set_handler(signal, previous);
            }
        }
        let caught = CAUGHT.load(Ordering::SeqCst);
        if caught != 0 {
            // SAFETY: `raise` takes no pointers, and `caught` is one of `SIGNALS`.
            unsafe { libc::raise(caught) };
        }
    }
}

fn set_handler(signal: c_int, handler: sighandler_t) -> sighandler_t {
    // SAFETY: `handler` is the default, one that `signal` returned, or `on_signal`, which is
    // async-signal-safe.
    unsafe { libc::signal(signal, handler) }
}

extern "C" fn on_signal(signal: c_int) {
    if CAUGHT.swap(signal, Ordering::SeqCst) == 0
        && let Some((_, writer)) = WAKE_PIPE.get()
    {
        // SAFETY: the descriptor is open for ever and the buffer holds one byte. The pipe is
        // empty, so the call neither blocks nor changes `errno`.
        unsafe { libc::write(writer.as_raw_fd(), b"!".as_ptr().cast(), 1) };
    }
}
