#![cfg_attr(all(target_os = "linux", target_env = "gnu", not(test)), no_main)]

use std::path::PathBuf;

use wodilist::{Environment, Exit};

#[cfg(not(all(target_os = "linux", target_env = "gnu", not(test))))]
fn main() -> std::process::ExitCode {
    (run() as u8).into()
}

fn run() -> Exit {
    let mut args = std::env::args_os();
    let program = PathBuf::from(args.next().unwrap_or_default());
    let is_named_ls = program.file_stem().is_some_and(|name| name == "ls");
    let mut args: Vec<_> = args.collect();
    if is_named_ls {
        args.insert(0, "--as-ls".into());
    }
    let mut stdout = wodilist::stdout();
    let mut stderr = std::io::stderr();
    wodilist::run(args, &Environment::capture(), &mut stdout, &mut stderr)
}

/// The binary's entry point under glibc, which hands `std` the arguments without Rust's own.
///
/// If stdout is closed, Rust's entry point opens `/dev/null` in its place. `wodilist >&-` would
/// then lose its listing and report success, where `ls` reports a write error.
#[cfg(all(target_os = "linux", target_env = "gnu", not(test)))]
#[allow(unsafe_code)]
mod start {
    use std::ffi::c_int;
    use std::fs::File;
    use std::os::fd::{AsRawFd, IntoRawFd};

    // SAFETY: under `no_main`, nothing else defines this symbol.
    #[unsafe(no_mangle)]
    extern "C" fn main() -> c_int {
        // SAFETY: ignoring a signal installs no code. A closed pipe becomes a write error instead.
        unsafe { libc::signal(libc::SIGPIPE, libc::SIG_IGN) };
        plug_closed_streams();
        super::run() as c_int
    }

    /// With stdout closed, the first file that we open would become stdout. So `/dev/null` fills
    /// each such gap, read-only, and writing still fails as it should.
    fn plug_closed_streams() {
        while let Ok(plug) = File::open("/dev/null")
            && plug.as_raw_fd() <= libc::STDERR_FILENO
        {
            let _open_for_ever = plug.into_raw_fd();
        }
    }
}
