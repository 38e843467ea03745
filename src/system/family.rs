//! The kind of system that we run on. It is a value, so that each system's rules are compiled and
//! tested on every other.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    MacOs,
    /// FreeBSD, DragonFly, NetBSD and OpenBSD.
    Bsd,
    /// Linux with musl as its C library.
    Musl,
    Other,
}

impl Family {
    pub const CURRENT: Self = if cfg!(target_os = "macos") {
        Self::MacOs
    } else if cfg!(any(
        target_os = "freebsd",
        target_os = "dragonfly",
        target_os = "netbsd",
        target_os = "openbsd"
    )) {
        Self::Bsd
    } else if cfg!(target_env = "musl") {
        Self::Musl
    } else {
        Self::Other
    };

    /// Whether the `ls` that comes with the system is that of BSD.
    pub fn has_bsd_ls(self) -> bool {
        match self {
            Self::MacOs | Self::Bsd => true,
            Self::Musl | Self::Other => false,
        }
    }
}

impl Default for Family {
    fn default() -> Self {
        Self::CURRENT
    }
}
