//! Finds access control lists and security contexts, which `ls -l` marks with `+` and `.`.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rustix::fs;
use rustix::io::Errno;

use crate::entry::{Access, Entry, FileType};

// The device that last said that it does not support each kind of attribute. Like `ls`, we do not
// ask it again, since on FUSE every try costs a round trip.
static DEVICE_WITHOUT_LISTS: AtomicU64 = AtomicU64::new(u64::MAX);
static DEVICE_WITHOUT_CONTEXTS: AtomicU64 = AtomicU64::new(u64::MAX);

/// Whether an access control list or a security context applies to a file, beside its mode.
///
/// On a disk, one call lists all of the file's extended attributes. On a network that call would
/// go to the server, so we ask for each attribute by name, which the clients of NFS 4 and SMB
/// refuse without a round trip.
pub fn extra_access(
    path: &Path,
    entry: &Entry,
    follow: bool,
    is_on_network: bool,
) -> Option<Access> {
    let device = entry.details.as_ref()?.filesystem;
    let mut buffer = [0; 256];
    let names = if is_on_network {
        None
    } else {
        list_attributes(path, follow, &mut buffer)
    };
    let has = |name: &str, unsupported_on: &AtomicU64| {
        if let Some(names) = names {
            return names
                .split(|&byte| byte == 0)
                .any(|listed| listed == name.as_bytes());
        }
        if unsupported_on.load(Relaxed) == device {
            return false;
        }
        let answer = has_attribute(path, follow, name);
        // rclone reports a lack of support as an I/O error. A link never has an ACL, so its
        // refusal says nothing about the device.
        let is_unsupported = matches!(answer, Err(Errno::NOTSUP | Errno::IO));
        if is_unsupported && entry.file_type != FileType::Symlink {
            unsupported_on.store(device, Relaxed);
        }
        answer == Ok(true)
    };

    let has_list = has("system.posix_acl_access", &DEVICE_WITHOUT_LISTS)
        || (entry.is_dir() && has("system.posix_acl_default", &DEVICE_WITHOUT_LISTS));
    if has_list {
        Some(Access::List)
    } else if has("security.selinux", &DEVICE_WITHOUT_CONTEXTS) {
        Some(Access::Context)
    } else {
        None
    }
}

/// The names of a file's extended attributes, each ended by a NUL. `None` if the call fails, as it
/// does when they do not fit into `buffer`.
fn list_attributes<'a>(path: &Path, follow: bool, buffer: &'a mut [u8]) -> Option<&'a [u8]> {
    let length = if follow {
        fs::listxattr(path, &mut *buffer)
    } else {
        fs::llistxattr(path, &mut *buffer)
    };
    Some(&buffer[..length.ok()?])
}

/// Whether the attribute exists and is not empty.
fn has_attribute(path: &Path, follow: bool, name: &str) -> Result<bool, Errno> {
    let mut first_byte = [0];
    let length = if follow {
        fs::getxattr(path, name, &mut first_byte)
    } else {
        fs::lgetxattr(path, name, &mut first_byte)
    };
    match length {
        Ok(length) => Ok(length > 0),
        // The value is longer than our one byte.
        Err(Errno::RANGE) => Ok(true),
        Err(error) => Err(error),
    }
}
