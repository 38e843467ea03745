//! Directories of iCloud, OneDrive and the like whose contents are still on the server. macOS and
//! Windows download them when a name is looked up inside. Apple's technical note TN3150 describes them.

use std::path::Path;

/// From Apple's `sys/stat.h`.
const SF_DATALESS: u32 = 0x4000_0000;
/// From Microsoft's `winnt.h`.
const FILE_ATTRIBUTE_RECALL_ON_DATA_ACCESS: u32 = 0x0040_0000;

const DATALESS: u32 = if cfg!(windows) {
    FILE_ATTRIBUTE_RECALL_ON_DATA_ACCESS
} else {
    SF_DATALESS
};

/// Whether the contents of `dir` are still on the server. Asking does not start a download.
pub fn is_dataless(dir: &Path) -> bool {
    is_dataless_by(dir, file_flags)
}

fn is_dataless_by(dir: &Path, flags_of: impl Fn(&Path) -> Option<u32>) -> bool {
    // This turns `dir/.` into `dir`, since the dot is a name that would be looked up inside.
    let dir = dir.components().as_path();
    flags_of(dir).is_some_and(|flags| flags & DATALESS != 0)
}

#[cfg(target_os = "macos")]
fn file_flags(path: &Path) -> Option<u32> {
    use std::os::macos::fs::MetadataExt;
    Some(path.metadata().ok()?.st_flags())
}

#[cfg(windows)]
fn file_flags(path: &Path) -> Option<u32> {
    use std::os::windows::fs::MetadataExt;
    Some(path.metadata().ok()?.file_attributes())
}

#[cfg(not(any(target_os = "macos", windows)))]
fn file_flags(_: &Path) -> Option<u32> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_flag_is_read_without_a_look_inside() {
        const UF_HIDDEN: u32 = 0x8000;
        let flags_of = |path: &Path| match path.to_str().unwrap() {
            "cloud" | "." => Some(DATALESS | UF_HIDDEN),
            "local" => Some(UF_HIDDEN),
            "gone" => None,
            inside => panic!("{inside} would start a download"),
        };
        for dir in ["cloud", "cloud/", "cloud/.", "./."] {
            assert!(is_dataless_by(Path::new(dir), flags_of), "{dir}");
        }
        for dir in ["local", "local/.", "gone"] {
            assert!(!is_dataless_by(Path::new(dir), flags_of), "{dir}");
        }
    }
}
