//! Gives a command a real pseudo-terminal. The benchmark uses this too.

use std::fs::File;
use std::io::Read;
use std::process::{Command, Stdio};

use rustix::fs::{Mode, OFlags};
use rustix::io::{Errno, FdFlags, fcntl_setfd};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{Winsize, tcsetwinsize};

/// Puts all three streams on a new terminal, and returns its other end.
pub fn attach(command: &mut Command, width: u16, height: u16) -> File {
    let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    fcntl_setfd(&master, FdFlags::CLOEXEC).unwrap();
    grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    let slave = rustix::fs::open(ptsname(&master, []).unwrap(), flags, Mode::empty()).unwrap();
    tcsetwinsize(
        &slave,
        Winsize {
            ws_col: width,
            ws_row: height,
            ws_xpixel: 0,
            ws_ypixel: 0,
        },
    )
    .unwrap();

    let stream = || slave.try_clone().unwrap();
    command.stdin(stream()).stdout(stream()).stderr(stream());
    master.into()
}

/// The command holds its streams open until they are replaced.
pub fn detach(command: &mut Command) {
    command
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null());
}

/// All that is written to the terminal from now on, until its other end is closed.
pub fn read_until_closed(mut terminal: File) -> Vec<u8> {
    let mut bytes = Vec::new();
    // Linux looks for input first and for the close second, so it can report the close while the
    // last bytes are on their way. A read that starts after the close gets them all.
    for _ in 0..2 {
        if let Err(error) = terminal.read_to_end(&mut bytes) {
            // Linux ends a closed terminal with this error.
            assert_eq!(Errno::from_io_error(&error), Some(Errno::IO));
        }
    }
    bytes
}
