//! Linux, macOS and the BSDs.

mod calendar;
mod interrupts;
mod kernel;
mod locale;
mod supervisor;

use std::borrow::Cow;
use std::ffi::OsStr;
use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

use tempfile::TempDir;

pub use calendar::DateFormat;
pub use kernel::*;
pub use locale::{collate, date_format_of_ls, has_locale, numerals};
pub use supervisor::Supervisor;

use super::dataless::is_dataless;
use crate::entry::timestamp::Timestamp;
use crate::entry::{Details, FileType, Permissions, Stat, TimeField};

pub const NULL_DEVICE: &str = "/dev/null";
/// A variable, and the directory beneath it that holds config files.
pub const CONFIG_HOME: (&str, &str) = ("HOME", ".config");
pub const DEFAULT_LOCALE: &str = "C";
/// Whether one file can be spelled in several letter cases and Unicode forms.
pub const LOOSE_NAMES: bool = cfg!(target_os = "macos");
/// Whether an entry can be hidden by something other than its name.
pub const HAS_HIDDEN_ATTRIBUTE: bool = false;

pub fn os_str(bytes: &[u8]) -> Cow<'_, OsStr> {
    OsStr::from_bytes(bytes).into()
}

pub fn is_variable(key: &OsStr, name: &str) -> bool {
    key == name
}

/// On Unix the shell has already expanded them.
pub fn expand_operands<'a>(
    operands: Vec<PathBuf>,
    _home: impl Fn() -> Option<&'a Path>,
) -> Vec<PathBuf> {
    operands
}

pub fn canonicalize(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path)
}

pub fn open_without_blocking(path: &Path) -> io::Result<File> {
    File::options()
        .read(true)
        .custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY)
        .open(path)
}

/// A command that calls itself `name` in its messages.
pub fn command_named(program: &Path, name: &str) -> Command {
    let mut command = Command::new(program);
    command.arg0(name);
    command
}

/// Adds an argument for `ls`.
pub fn add_ls_argument(command: &mut Command, argument: &OsStr) {
    command.arg(argument);
}

/// Replaces this process, so it returns only a failure.
pub fn run_instead(command: &mut Command) -> io::Result<ExitStatus> {
    Err(command.exec())
}

pub fn is_runnable(path: &Path) -> bool {
    rustix::fs::access(path, rustix::fs::Access::EXEC_OK).is_ok() && path.is_file()
}

/// Whether permission to read `path` is denied. A path that does not exist is not forbidden.
pub fn is_forbidden(path: &Path) -> bool {
    rustix::fs::access(path, rustix::fs::Access::READ_OK) == Err(rustix::io::Errno::ACCESS)
}

/// A new directory that only this user can enter, and that is removed when dropped.
pub fn private_directory(prefix: &str) -> io::Result<TempDir> {
    let mode = fs::Permissions::from_mode(0o700);
    tempfile::Builder::new()
        .prefix(prefix)
        .permissions(mode)
        .tempdir()
}

/// As in git, root under `sudo` also owns what belongs to the user who called it.
pub fn belongs_to_user(path: &Path, sudo_uid: Option<&str>) -> bool {
    let user = rustix::process::geteuid();
    let Ok(metadata) = fs::symlink_metadata(path) else {
        return false;
    };
    let owner = metadata.uid();
    if owner == user.as_raw() {
        return true;
    }
    let sudo_caller = sudo_uid.and_then(|uid| uid.parse().ok());
    user.is_root() && sudo_caller == Some(owner)
}

/// Whether a process answers at `socket`. A link does not count: it could lead to any service.
pub fn is_listening(socket: &Path) -> bool {
    let Ok(metadata) = fs::symlink_metadata(socket) else {
        return false;
    };
    metadata.file_type().is_socket() && UnixStream::connect(socket).is_ok()
}

/// Whether another filesystem starts at `dir`, or its contents are still in the cloud.
pub fn is_mount_point(dir: &Path) -> bool {
    let parent = Path::new(".").join(dir.parent().unwrap_or(dir));
    let own_device = fs::symlink_metadata(dir)
        .ok()
        .map(|metadata| metadata.dev());
    own_device != device(&parent) || is_dataless(dir)
}

pub fn file_type(file_type: fs::FileType) -> FileType {
    if file_type.is_file() {
        FileType::Regular
    } else if file_type.is_dir() {
        FileType::Directory
    } else if file_type.is_symlink() {
        FileType::Symlink
    } else if file_type.is_fifo() {
        FileType::Fifo
    } else if file_type.is_socket() {
        FileType::Socket
    } else if file_type.is_block_device() {
        FileType::BlockDevice
    } else if file_type.is_char_device() {
        FileType::CharDevice
    } else {
        FileType::Unknown
    }
}

pub fn stat(metadata: &Metadata, _name: &[u8]) -> Stat {
    Stat {
        size: metadata.len(),
        modified: Some(Timestamp::new(metadata.mtime(), metadata.mtime_nsec())),
        permissions: Permissions((metadata.mode() & 0o7777) as u16),
        is_hard_linked: metadata.nlink() > 1,
        is_mount_point: None,
        hidden: false,
    }
}

pub fn details(metadata: &Metadata, field: TimeField) -> Details {
    let device = metadata.rdev() as rustix::fs::Dev;
    Details {
        filesystem: metadata.dev(),
        inode: metadata.ino(),
        links: metadata.nlink(),
        blocks: metadata.blocks(),
        owner: metadata.uid(),
        group: metadata.gid(),
        major: rustix::fs::major(device),
        minor: rustix::fs::minor(device),
        access: None,
        time: match field {
            TimeField::Modified => Some(Timestamp::new(metadata.mtime(), metadata.mtime_nsec())),
            TimeField::Accessed => Some(Timestamp::new(metadata.atime(), metadata.atime_nsec())),
            TimeField::Changed => Some(Timestamp::new(metadata.ctime(), metadata.ctime_nsec())),
            TimeField::Born => metadata.created().ok().map(Timestamp::from),
        },
    }
}

pub fn user_name(id: u32) -> Option<Vec<u8>> {
    uzers::get_user_by_uid(id).map(|user| user.name().to_owned().into_vec())
}

pub fn group_name(id: u32) -> Option<Vec<u8>> {
    uzers::get_group_by_gid(id).map(|group| group.name().to_owned().into_vec())
}

/// The part of a `file:` URL between `file://` and an absolute path.
pub fn url_host() -> Vec<u8> {
    rustix::system::uname().nodename().to_bytes().to_vec()
}

/// The columns and rows of the terminal at stdout. Each is 0 if the terminal does not tell it.
pub fn terminal_size() -> Option<(u16, u16)> {
    let size = rustix::termios::tcgetwinsize(io::stdout()).ok()?;
    Some((size.ws_col, size.ws_row))
}

/// Makes the terminal act on escape sequences; returns whether it will.
pub fn enable_escape_sequences() -> bool {
    true
}

/// Unbuffered stdout. `std::io::stdout` would search every chunk for line ends, and would report
/// success when the descriptor is not open for writing.
pub fn stdout() -> impl Write + Send {
    struct Stdout;

    impl Write for Stdout {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            use rustix::event::{PollFd, PollFlags, poll};
            let stdout = rustix::stdio::stdout();
            loop {
                match rustix::io::write(stdout, bytes) {
                    // Another program left the shared descriptor non-blocking.
                    Err(rustix::io::Errno::AGAIN) => {
                        poll(&mut [PollFd::new(&stdout, PollFlags::OUT)], None)?;
                    }
                    result => return Ok(result?),
                }
            }
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    Stdout
}
