//! What a scan is asked to find out.

use crate::entry::{FileType, TimeField};

/// Which entries are worth a `stat`. The directory itself tells names and, mostly, types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    Names,
    Types,
    /// Types, and which regular files are executable.
    Kinds,
    Everything,
}

#[derive(Clone, Copy, Debug)]
pub struct Request {
    pub depth: Depth,
    /// Fetch [`crate::entry::Details`], with this time.
    pub details: Option<TimeField>,
    /// Describe what a link leads to in place of the link.
    pub follow_links: bool,
    pub link_targets: bool,
    pub link_referents: bool,
    /// Add [`crate::entry::Access`] to the details.
    pub access: bool,
    /// List `.` and `..` too.
    pub dot_entries: bool,
    /// Ask what is mounted on a child for its attributes, although it may never answer.
    #[cfg_attr(
        not(target_os = "linux"),
        expect(dead_code, reason = "only Linux can do without")
    )]
    pub waits_for_mounts: bool,
}

/// Decides from its name whether an entry is listed at all.
pub type Admits<'a> = &'a (dyn Fn(&[u8]) -> bool + Sync);

impl Request {
    pub(super) fn needs_stat(&self, listed_type: FileType) -> bool {
        match (self.depth, listed_type) {
            (Depth::Names, _) => false,
            (Depth::Everything, _) | (_, FileType::Unknown) => true,
            (_, FileType::Symlink) => self.follow_links || self.link_referents,
            (depth, listed_type) => depth == Depth::Kinds && listed_type == FileType::Regular,
        }
    }
}
