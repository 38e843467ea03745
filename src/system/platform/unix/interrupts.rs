//! Holds back the signals that end this process until its children have been stopped.
//!
//! Written against libc because a signal that the caller ignores (`nohup`) must stay ignored,
//! and the default action must come back afterwards; signal-hook does neither.
#![allow(unsafe_code)]

use std::io::{self, PipeReader, PipeWriter};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicI32, Ordering};

use libc::{SIG_ERR, SIG_IGN, c_int, sighandler_t};

const SIGNALS: [c_int; 4] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT];

/// Never closed, so the handler cannot write to a descriptor that has been reused.
static WAKE_PIPE: OnceLock<(PipeReader, PipeWriter)> = OnceLock::new();
static CAUGHT: AtomicI32 = AtomicI32::new(0);

/// While this lives, a fatal signal only makes its descriptor readable. Dropping it delivers
/// the signal.
pub struct HeldInterrupts {
    wake: &'static PipeReader,
    previous: [sighandler_t; SIGNALS.len()],
}

impl HeldInterrupts {
    pub fn new() -> io::Result<Self> {
        let pipe = io::pipe()?;
        let (wake, _) = WAKE_PIPE.get_or_init(|| pipe);
        let previous = SIGNALS.map(|signal| {
            let previous = set_handler(signal, on_signal as *const () as sighandler_t);
            if previous == SIG_IGN {
                set_handler(signal, SIG_IGN);
            }
            previous
        });
        Ok(Self { wake, previous })
    }
}

impl AsFd for HeldInterrupts {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.wake.as_fd()
    }
}

impl Drop for HeldInterrupts {
    fn drop(&mut self) {
        for (signal, previous) in SIGNALS.into_iter().zip(self.previous) {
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
    // SAFETY: `handler` is a disposition that `signal` returned, or `on_signal`, which is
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
