//! Windows. Owners, inodes and link counts have no cheap equivalent there and are left neutral.

mod locale;
mod ls_argument;
mod supervisor;

use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::os::windows::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

use tempfile::TempDir;

pub use locale::{DateFormat, collate, date_format_of_ls, has_locale, numerals};
pub use ls_argument::add_ls_argument;
pub use supervisor::Supervisor;

use super::dataless::is_dataless;
use crate::entry::timestamp::Timestamp;
use crate::entry::{Details, FileType, Permissions, Stat, TimeField};
use crate::text::glob::Glob;

pub const NULL_DEVICE: &str = "NUL";
pub const CONFIG_HOME: (&str, &str) = ("APPDATA", "");
pub const DEFAULT_LOCALE: &str = "en_US.UTF-8";
pub const LOOSE_NAMES: bool = true;
pub const HAS_HIDDEN_ATTRIBUTE: bool = true;

const HIDDEN_ATTRIBUTE: u32 = 0x2;
const PROGRAM_EXTENSIONS: [&[u8]; 5] = [b".exe", b".bat", b".cmd", b".com", b".ps1"];

pub fn os_str(bytes: &[u8]) -> Cow<'_, OsStr> {
    OsString::from(&*String::from_utf8_lossy(bytes)).into()
}

pub fn is_variable(key: &OsStr, name: &str) -> bool {
    key.eq_ignore_ascii_case(name)
}

/// Without the `\\?\` prefix, which git does not understand.
pub fn canonicalize(path: &Path) -> io::Result<PathBuf> {
    let path = dunce::canonicalize(path)?;
    // dunce removes it only before a drive letter.
    if let Some(text) = path.to_str()
        && let Some(share) = text.strip_prefix(r"\\?\UNC\")
    {
        return Ok(format!(r"\\{share}").into());
    }
    Ok(path)
}

pub fn open_without_blocking(path: &Path) -> io::Result<File> {
    File::open(path)
}

pub fn command_named(program: &Path, _: &str) -> Command {
    Command::new(program)
}

pub fn run_instead(command: &mut Command) -> io::Result<ExitStatus> {
    command.status()
}

pub fn is_runnable(path: &Path) -> bool {
    path.is_file()
}

pub fn is_forbidden(path: &Path) -> bool {
    fs::metadata(path).is_err_and(|error| error.kind() == io::ErrorKind::PermissionDenied)
}

/// Needs no permissions of its own, since each user has a private directory for temporary files.
pub fn private_directory(prefix: &str) -> io::Result<TempDir> {
    TempDir::with_prefix(prefix)
}

pub fn belongs_to_user(path: &Path, _sudo_uid: Option<&str>) -> bool {
    gix_sec::identity::is_path_owned_by_current_user(path).unwrap_or(false)
}

/// Git's monitor uses a named pipe here, which we do not look for.
pub fn is_listening(_socket: &Path) -> bool {
    false
}

pub fn device(_: &Path) -> Option<u64> {
    None
}

/// Only a directory whose contents are still in the cloud, since a mounted volume is listed as a link.
pub fn is_mount_point(dir: &Path) -> bool {
    is_dataless(dir)
}

/// The canonical path, if it lies on a share. A mapped drive counts, since its canonical path is
/// `\\server\share` too.
pub fn network_path(path: &Path) -> Option<PathBuf> {
    /// What VirtualBox, VMware and Parallels call the host. Its folders are not on a network.
    const HOSTS: [&str; 5] = ["vboxsvr", "vboxsrv", "vmware-host", "mac", "psf"];
    let canonical = canonicalize(path).ok()?;
    let unc = canonical.to_str()?.strip_prefix(r"\\")?.to_lowercase();
    let server = unc.split('\\').next()?;
    // `\\?\C:` starts a local path that is too long for the plain form.
    let is_local = server == "?" || HOSTS.contains(&server);
    if is_local { None } else { Some(canonical) }
}

pub fn file_type(file_type: fs::FileType) -> FileType {
    if file_type.is_symlink() {
        FileType::Symlink
    } else if file_type.is_dir() {
        FileType::Directory
    } else {
        FileType::Regular
    }
}

pub fn stat(metadata: &Metadata, name: &[u8]) -> Stat {
    let is_program = name.last_chunk::<4>().is_some_and(|ending| {
        PROGRAM_EXTENSIONS
            .iter()
            .any(|extension| ending.eq_ignore_ascii_case(extension))
    });
    let access = if metadata.permissions().readonly() {
        0o444
    } else {
        0o644
    };
    let execute = if is_program || metadata.is_dir() {
        Permissions::EXECUTE
    } else {
        0
    };
    Stat {
        size: metadata.len(),
        modified: metadata.modified().ok().map(Timestamp::from),
        permissions: Permissions(access | execute),
        is_hard_linked: false,
        is_mount_point: None,
        hidden: metadata.file_attributes() & HIDDEN_ATTRIBUTE != 0,
    }
}

pub fn details(metadata: &Metadata, field: TimeField) -> Details {
    let time = match field {
        TimeField::Modified | TimeField::Changed => metadata.modified(),
        TimeField::Accessed => metadata.accessed(),
        TimeField::Born => metadata.created(),
    };
    Details {
        links: 1,
        blocks: metadata.len().div_ceil(512),
        time: time.ok().map(Timestamp::from),
        ..Details::default()
    }
}

pub fn user_name(_: u32) -> Option<Vec<u8>> {
    Some(b"-".to_vec())
}

pub fn group_name(id: u32) -> Option<Vec<u8>> {
    user_name(id)
}

/// No host; the slash goes before the drive letter.
pub fn url_host() -> Vec<u8> {
    b"/".to_vec()
}

pub fn terminal_size() -> Option<(u16, u16)> {
    let (width, height) = terminal_size::terminal_size_of(io::stdout())?;
    Some((width.0, height.0))
}

pub fn enable_escape_sequences() -> bool {
    enable_ansi_support::enable_ansi_support().is_ok()
}

/// The standard stdout, which converts to UTF-16 for a console.
pub fn stdout() -> impl Write + Send {
    io::stdout()
}

/// Windows shells leave `~`, `*` and `?` to the program. As elsewhere, a glob without matches stays.
/// `home` is called only for a `~`, since it may have to ask a server.
pub fn expand_operands<'a>(
    operands: Vec<PathBuf>,
    home: impl Fn() -> Option<&'a Path>,
) -> Vec<PathBuf> {
    operands
        .into_iter()
        .map(|operand| in_home(&operand, &home).unwrap_or(operand))
        .flat_map(|operand| matches(&operand).unwrap_or_else(|| vec![operand]))
        .collect()
}

/// `operand` with the home directory for its leading `~`. `None` if an entry is called `~`.
fn in_home<'a>(operand: &Path, home: impl Fn() -> Option<&'a Path>) -> Option<PathBuf> {
    if !operand.starts_with("~") || fs::symlink_metadata("~").is_ok() {
        return None;
    }
    let mut path = home()?.as_os_str().to_owned();
    path.push(operand.to_str()?.strip_prefix('~')?);
    Some(path.into())
}

/// The paths that match a glob in the last part of `operand`. `None` if there is no glob or no match.
fn matches(operand: &Path) -> Option<Vec<PathBuf>> {
    let pattern = operand.file_name()?.to_str()?;
    if !pattern.contains(['*', '?']) {
        return None;
    }
    let dir = operand.parent()?;
    let glob = Glob::new(pattern.to_lowercase().as_bytes());
    let entries = fs::read_dir(Path::new(".").join(dir)).ok()?;
    let mut paths = Vec::new();
    for entry in entries.flatten() {
        let name = entry.file_name();
        let lowercase = name.to_string_lossy().to_lowercase();
        if glob.matches_as_shell(lowercase.as_bytes()) {
            paths.push(dir.join(name));
        }
    }
    if paths.is_empty() { None } else { Some(paths) }
}
