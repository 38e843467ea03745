//! Starts threads, and carries on without when none can start.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;

use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};

use crate::system::platform;

/// More threads than this would only wait for their turn to read the directory or write to stdout.
const MOST_THREADS: usize = 8;

/// How many threads share work that keeps a core busy.
pub fn cores() -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    *CORES.get_or_init(|| match thread::available_parallelism() {
        Ok(cores) => cores.get().min(MOST_THREADS),
        Err(_) => 1,
    })
}

/// The pool that all stages share, or `None` if the caller should work alone.
///
/// The first thread that asks starts the pool and becomes a member of it. Threads outside the pool
/// get `None`, so that two callers never wait for each other.
pub fn pool(is_worth_it: bool) -> Option<&'static ThreadPool> {
    static POOL: OnceLock<Option<ThreadPool>> = OnceLock::new();
    let start = || {
        ThreadPoolBuilder::new()
            .num_threads(cores())
            .use_current_thread()
            .spawn_handler(|helper: ThreadBuilder| spawn(|| helper.run()))
            .build()
            .ok()
    };
    if !is_worth_it || cores() == 1 {
        return None;
    }
    let pool = POOL.get_or_init(start).as_ref()?;
    let is_member = pool.current_thread_index().is_some();
    is_member.then_some(pool)
}

/// Runs `waiting` on a new thread while this one runs `work`. It is meant for a job that mostly
/// waits, for git or for a server. If no thread can start, `waiting` runs here after `work`.
pub fn beside<A: Send, B>(waiting: impl Fn() -> A + Sync, work: impl FnOnce() -> B) -> (A, B) {
    thread::scope(|threads| {
        let helper = thread::Builder::new().spawn_scoped(threads, &waiting);
        let result = work();
        let answer = match helper.map(|helper| helper.join()) {
            Ok(Ok(answer)) => answer,
            Ok(Err(_)) | Err(_) => waiting(),
        };
        (answer, result)
    })
}

/// Runs `work` on a thread that is never joined, since on a stalled mount it may never end.
/// Where no thread can start, the work is done here.
pub fn detach(work: impl FnOnce() + Send + 'static) {
    // A failed spawn drops its closure, so the job is kept where both threads can reach it.
    let job = Arc::new(Mutex::new(Some(work)));
    let shared = Arc::clone(&job);
    if spawn(move || run_once(&shared)).is_err() {
        run_once(&job);
    }
}

fn run_once(job: &Mutex<Option<impl FnOnce()>>) {
    if let Some(job) = lock(job).take() {
        job();
    }
}

/// The scheduler may queue a new thread behind its parent for milliseconds, which is longer than
/// most of our work takes. So the parent yields, and the thread moves away. Without that, 10,000
/// entries take 3 ms longer, which is 15 to 20%.
fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    let parents_core = platform::current_core();
    thread::Builder::new().spawn(move || {
        platform::leave_core(parents_core);
        work();
    })?;
    thread::yield_now();
    Ok(())
}

/// Locks the mutex, even if a thread has panicked while holding it.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
