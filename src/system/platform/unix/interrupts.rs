//! Holds back a signal that would end this process until its children have been stopped.
//!
//! Written against libc because a signal that the caller ignores (`nohup`) must stay ignored,
//! and the signal-hook crate would handle it anyway.
#![allow(unsafe_code)]

use std::io::{self, PipeReader, PipeWriter};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd};
use std::sync::atomic::{AtomicI32, AtomicUsize, Ordering::SeqCst};
use std::sync::{Once, OnceLock};
use std::{mem, ptr};

use libc::{SIG_DFL, c_int, sighandler_t};

/// Signals that a faulting instruction raises. It raises them again as soon as the handler returns,
/// so the handler has to restore the default action, or it would loop.
const FAULTS: [c_int; 4] = [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE];

/// Never closed, so the handler cannot write to a descriptor that has been reused.
static WAKE_PIPE: OnceLock<(PipeReader, PipeWriter)> = OnceLock::new();
/// The signal that is being held back, or 0.
static CAUGHT: AtomicI32 = AtomicI32::new(0);
/// How many [`HeldInterrupts`] are alive.
static HOLDS: AtomicUsize = AtomicUsize::new(0);

/// While any of these lives, a fatal signal only makes their descriptor readable. Dropping the
/// last one delivers the signal.
pub struct HeldInterrupts {
    wake: &'static PipeReader,
}

impl HeldInterrupts {
    /// Fails once a signal is waiting, so that new holds cannot keep it back for ever.
    pub fn new() -> io::Result<Self> {
        static INSTALL: Once = Once::new();
        let (wake, _) = match WAKE_PIPE.get() {
            Some(pipe) => pipe,
            None => io::pipe().map(|pipe| WAKE_PIPE.get_or_init(|| pipe))?,
        };
        INSTALL.call_once(install_handlers);
        HOLDS.fetch_add(1, SeqCst);
        let held = Self { wake };
        if CAUGHT.load(SeqCst) != 0 {
            // This drops `held`, which delivers the signal if there is no other hold.
            return Err(io::ErrorKind::Interrupted.into());
        }
        Ok(held)
    }
}

impl AsFd for HeldInterrupts {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.wake.as_fd()
    }
}

impl Drop for HeldInterrupts {
    fn drop(&mut self) {
        let was_last = HOLDS.fetch_sub(1, SeqCst) == 1;
        let signal = CAUGHT.load(SeqCst);
        if was_last && signal != 0 {
            die_of(signal);
        }
    }
}

/// Every signal that can be caught and by default ends a process.
#[rustfmt::skip]
fn fatal_signals() -> impl Iterator<Item = c_int> {
    use libc::*;
    let everywhere = [
        SIGHUP, SIGINT, SIGQUIT, SIGTRAP, SIGABRT, SIGUSR1, SIGUSR2, SIGPIPE, SIGALRM, SIGTERM,
        SIGXCPU, SIGXFSZ, SIGVTALRM, SIGPROF, SIGSYS,
    ];
    #[cfg(any(target_os = "linux", target_os = "android"))]
    let here = [SIGIO, SIGPWR, SIGSTKFLT].into_iter().chain(SIGRTMIN()..=SIGRTMAX());
    #[cfg(not(any(target_os = "linux", target_os = "android")))]
    let here = [SIGEMT];
    everywhere.into_iter().chain(FAULTS).chain(here)
}

fn install_handlers() {
    // If this is inherited as ignored, the system discards the exit status of every child.
    set_handler(libc::SIGCHLD, SIG_DFL);
    for signal in fatal_signals().filter(|&signal| has_default_action(signal)) {
        set_handler(signal, on_signal as *const () as sighandler_t);
    }
}

fn has_default_action(signal: c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and with no new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0 && action.sa_sigaction == SIG_DFL
    }
}

fn set_handler(signal: c_int, handler: sighandler_t) {
    // SAFETY: `handler` is the default or `on_signal`, which is async-signal-safe.
    unsafe { libc::signal(signal, handler) };
}

/// Ends the process by `signal`, so that its parent sees the true cause.
fn die_of(signal: c_int) {
    set_handler(signal, SIG_DFL);
    // SAFETY: `raise` takes no pointers.
    unsafe { libc::raise(signal) };
}

extern "C" fn on_signal(signal: c_int) {
    if FAULTS.contains(&signal) {
        set_handler(signal, SIG_DFL);
    }
    let is_first = CAUGHT.swap(signal, SeqCst) == 0;
    if HOLDS.load(SeqCst) == 0 {
        die_of(signal);
    } else if is_first && let Some((_, writer)) = WAKE_PIPE.get() {
        // SAFETY: the descriptor is open for ever and the buffer holds one byte. The pipe is
        // empty, so the call neither blocks nor changes `errno`.
        unsafe { libc::write(writer.as_raw_fd(), b"!".as_ptr().cast(), 1) };
    }
}
