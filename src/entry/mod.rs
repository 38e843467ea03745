//! What the filesystem says about a directory's entries, laid out compactly.

pub mod timestamp;

use timestamp::Timestamp;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(windows, expect(dead_code, reason = "Windows has no special files"))]
pub enum FileType {
    Regular,
    Directory,
    Symlink,
    Fifo,
    Socket,
    BlockDevice,
    CharDevice,
    Unknown,
}

/// The four kinds of the machine formats, in the order of the default listing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Dir,
    Exec,
    File,
    Link,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Dir => "dir",
            Self::Exec => "exec",
            Self::File => "file",
            Self::Link => "link",
        }
    }
}

/// The low twelve bits of a Unix mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Permissions(pub u16);

impl Permissions {
    pub const SETUID: u16 = 0o4000;
    pub const SETGID: u16 = 0o2000;
    pub const STICKY: u16 = 0o1000;
    pub const EXECUTE: u16 = 0o111;
    pub const OTHER_WRITE: u16 = 0o002;

    pub fn any(self, bits: u16) -> bool {
        self.0 & bits != 0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stat {
    pub size: u64,
    /// `None` for a mount point whose server was not asked.
    pub modified: Option<Timestamp>,
    pub permissions: Permissions,
    pub is_hard_linked: bool,
    /// Whether another filesystem is mounted here, or would be if the directory were entered.
    /// `None` where the system does not say.
    pub is_mount_point: Option<bool>,
    /// The hidden attribute of Windows. A leading dot does not set it.
    pub hidden: bool,
}

/// Which of a file's times is shown, sorted by and filtered on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TimeField {
    #[default]
    Modified,
    Accessed,
    Changed,
    Born,
}

/// The facts that only `ls` flags ask for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Details {
    /// The number of the device that holds the entry.
    pub filesystem: u64,
    pub inode: u64,
    pub links: u64,
    /// In units of 512 bytes.
    pub blocks: u64,
    pub owner: u32,
    pub group: u32,
    pub major: u32,
    pub minor: u32,
    /// The requested [`TimeField`], where the filesystem keeps it.
    pub time: Option<Timestamp>,
    pub access: Option<Access>,
}

/// An SELinux context or an ACL, which `-l` shows as `.` or `+`. A file with both shows the ACL.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(
    not(target_os = "linux"),
    expect(dead_code, reason = "read only on Linux")
)]
pub enum Access {
    Context,
    List,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    /// Empty unless it was requested.
    pub target: Vec<u8>,
    pub referent: Referent,
}

/// What a link leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Referent {
    /// Not requested, or behind a directory that cannot be searched.
    Unknown,
    Broken,
    Found(FileType, Permissions),
}

/// An entry without its name. A part is `None` when it was not requested or could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub file_type: FileType,
    pub stat: Option<Stat>,
    pub details: Option<Box<Details>>,
    pub link: Option<Box<Link>>,
}

impl Entry {
    pub const fn of_type(file_type: FileType) -> Self {
        Self {
            file_type,
            stat: None,
            details: None,
            link: None,
        }
    }

    pub fn is_dir(&self) -> bool {
        self.file_type == FileType::Directory
    }

    pub fn is_device(&self) -> bool {
        matches!(self.file_type, FileType::BlockDevice | FileType::CharDevice)
    }

    pub fn permissions(&self) -> Permissions {
        self.stat.map_or(Permissions(0), |stat| stat.permissions)
    }

    pub fn kind(&self) -> Kind {
        match self.file_type {
            FileType::Directory => Kind::Dir,
            FileType::Symlink => Kind::Link,
            FileType::Regular if self.permissions().any(Permissions::EXECUTE) => Kind::Exec,
            _ => Kind::File,
        }
    }

    /// A directory's own size says nothing about what is in it, so it counts as 0.
    pub fn content_size(&self) -> Option<u64> {
        let stat = self.stat?;
        Some(if self.is_dir() { 0 } else { stat.size })
    }

    pub fn modified(&self) -> Option<Timestamp> {
        self.stat?.modified
    }

    /// The time that `-c`, `-u` or `--time` chose; by default the modification time.
    pub fn time(&self) -> Option<Timestamp> {
        match &self.details {
            Some(details) => details.time,
            None => self.modified(),
        }
    }

    pub fn access(&self) -> Option<Access> {
        self.details.as_ref()?.access
    }

    pub fn referent(&self) -> Referent {
        match &self.link {
            Some(link) => link.referent,
            None => Referent::Unknown,
        }
    }

    pub fn leads_to_dir(&self) -> bool {
        self.is_dir() || matches!(self.referent(), Referent::Found(FileType::Directory, _))
    }
}

/// Named entries in directory order. All names share one allocation.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Entries {
    names: Vec<u8>,
    /// Where each name ends in `names`. It starts where the one before it ends.
    name_ends: Vec<usize>,
    entries: Vec<Entry>,
}

impl Entries {
    pub fn with_room_for(count: usize, name_bytes: usize) -> Self {
        Self {
            names: Vec::with_capacity(name_bytes),
            name_ends: Vec::with_capacity(count),
            entries: Vec::with_capacity(count),
        }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn push(&mut self, name: &[u8], entry: Entry) {
        self.names.extend_from_slice(name);
        self.name_ends.push(self.names.len());
        self.entries.push(entry);
    }

    pub fn append(&mut self, mut other: Self) {
        if self.entries.is_empty() {
            *self = other;
            return;
        }
        let offset = self.names.len();
        self.names.append(&mut other.names);
        self.name_ends
            .extend(other.name_ends.iter().map(|end| end + offset));
        self.entries.append(&mut other.entries);
    }

    pub fn get(&self, index: usize) -> (&[u8], &Entry) {
        let start = if index == 0 {
            0
        } else {
            self.name_ends[index - 1]
        };
        let end = self.name_ends[index];
        (&self.names[start..end], &self.entries[index])
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[u8], &Entry)> {
        (0..self.len()).map(|index| self.get(index))
    }
}

#[cfg(test)]
pub fn sample(file_type: FileType, size: u64, modified: i64) -> Entry {
    let modified = Some(Timestamp::at(modified));
    let stat = Stat {
        size,
        modified,
        permissions: Permissions(0o644),
        is_hard_linked: false,
        is_mount_point: None,
        hidden: false,
    };
    Entry {
        stat: Some(stat),
        ..Entry::of_type(file_type)
    }
}
