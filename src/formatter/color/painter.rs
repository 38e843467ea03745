//! Chooses the colour of a name, and writes it with the bytes that `ls` would.

use std::sync::atomic::{AtomicBool, Ordering};

use super::ls_colors::{Key, LsColors};
use crate::entry::{Entry, FileType, Permissions, Referent};
use crate::options::{Format, Indicator, Options};

pub struct Painter<'a> {
    colors: LsColors<'a>,
    /// The format is one of `ls`, and so are the colours.
    imitates_ls: bool,
    /// Whether a link's target gets the colour of the file that it leads to. `ls` looks that
    /// file up only under some flags and colours, and otherwise leaves the target plain.
    pub sees_referents: bool,
    /// `ls` resets the terminal once, before its first colour. True until that has been written.
    pub owes_reset: AtomicBool,
}

/// Whether `ls` would look up the file that a link leads to.
fn ls_looks_up_referents(colors: &LsColors, format: Format, options: &Options) -> bool {
    let long_format_needs_them =
        colors.is_colored(Key::Missing) || options.style.indicator >= Indicator::FileType;
    options.order.directories_first
        || colors.is_colored(Key::Orphan)
        || (colors.links_as_targets && colors.is_colored(Key::Executable))
        || (format.is_long() && long_format_needs_them)
}

impl<'a> Painter<'a> {
    pub fn new(mut variable: Option<&'a [u8]>, format: Format, options: &Options) -> Self {
        // Without the variable, the alias gets the default colours of `ls` instead of ours.
        if variable.is_none() && options.face.is_ls() {
            variable = Some(b"");
        }
        let colors = LsColors::parse(variable);
        let imitates_ls = variable.is_some() && format.is_of_ls();
        Self {
            sees_referents: !imitates_ls || ls_looks_up_referents(&colors, format, options),
            owes_reset: AtomicBool::new(imitates_ls),
            imitates_ls,
            colors,
        }
    }

    pub fn for_entry(&self, name: &[u8], entry: &Entry) -> Option<&[u8]> {
        let as_target = self.colors.links_as_targets;
        let is_orphan = match entry.referent() {
            Referent::Found(file_type, permissions) if as_target => {
                return self.for_file(name, file_type, permissions, false);
            }
            Referent::Found(..) => false,
            Referent::Broken => true,
            Referent::Unknown => self.imitates_ls && entry.file_type == FileType::Symlink,
        };
        if is_orphan && (as_target || self.colors.is_colored(Key::Orphan)) {
            return self.colors.get(Key::Orphan);
        }
        let is_hard_linked = entry.stat.is_some_and(|stat| stat.is_hard_linked);
        self.for_file(name, entry.file_type, entry.permissions(), is_hard_linked)
    }

    pub fn for_target(&self, target: &[u8], referent: Referent) -> Option<&[u8]> {
        if let Referent::Found(file_type, permissions) = referent {
            self.for_file(target, file_type, permissions, false)
        } else if self.colors.is_colored(Key::Missing) {
            self.colors.get(Key::Missing)
        } else {
            self.colors.get(Key::Orphan)
        }
    }

    /// The most specific class that has a colour wins; only a plain file goes by its name.
    fn for_file(
        &self,
        name: &[u8],
        file_type: FileType,
        permissions: Permissions,
        is_hard_linked: bool,
    ) -> Option<&[u8]> {
        let key = match file_type {
            FileType::Regular => self.key_of_regular_file(permissions, is_hard_linked),
            FileType::Directory => self.key_of_directory(permissions),
            FileType::Symlink => Key::Link,
            FileType::Fifo => Key::Fifo,
            FileType::Socket => Key::Socket,
            FileType::BlockDevice => Key::BlockDevice,
            FileType::CharDevice => Key::CharDevice,
            FileType::Unknown => Key::Orphan,
        };
        if key == Key::File
            && let Some(color) = self.colors.endings.color(name)
        {
            return Some(color);
        }
        self.colors.get(key)
    }

    fn key_of_regular_file(&self, permissions: Permissions, is_hard_linked: bool) -> Key {
        let colors = &self.colors;
        if permissions.any(Permissions::SETUID) && colors.is_colored(Key::Setuid) {
            Key::Setuid
        } else if permissions.any(Permissions::SETGID) && colors.is_colored(Key::Setgid) {
            Key::Setgid
        } else if permissions.any(Permissions::EXECUTE) && colors.is_colored(Key::Executable) {
            Key::Executable
        } else if is_hard_linked && colors.is_colored(Key::HardLinked) {
            Key::HardLinked
        } else {
            Key::File
        }
    }

    fn key_of_directory(&self, permissions: Permissions) -> Key {
        let colors = &self.colors;
        let is_sticky = permissions.any(Permissions::STICKY);
        let is_other_writable = permissions.any(Permissions::OTHER_WRITE);
        if is_sticky && is_other_writable && colors.is_colored(Key::StickyOtherWritable) {
            Key::StickyOtherWritable
        } else if is_other_writable && colors.is_colored(Key::OtherWritable) {
            Key::OtherWritable
        } else if is_sticky && colors.is_colored(Key::Sticky) {
            Key::Sticky
        } else {
            Key::Directory
        }
    }

    /// Turns on the `no` colour of `LS_COLORS`, which `ls` gives to the text before each name.
    pub fn begin_item(&self, out: &mut Vec<u8>) {
        if self.has_normal()
            && let Some(normal) = self.colors.get(Key::Normal)
        {
            self.switch_to(normal, out);
        }
    }

    /// After a name that `wraps`, `ls` erases the rest of the line, or the terminal would fill it
    /// with the name's background colour.
    pub fn paint(&self, color: Option<&[u8]>, text: &[u8], wraps: bool, out: &mut Vec<u8>) {
        if let Some(color) = color {
            if self.has_normal() {
                self.switch_to(b"", out);
            }
            self.switch_to(color, out);
        }
        out.extend_from_slice(text);
        if color.is_some() || self.has_normal() {
            self.end(out);
            if wraps && self.imitates_ls {
                self.write(Key::Erase, out);
            }
        }
    }

    /// With unusual `lc` or `rc` codes, `ls` ends its output with one more empty colour.
    pub fn finish(&self, out: &mut Vec<u8>) {
        let has_usual_codes = self.colors.get(Key::Left) == Some(b"\x1b[")
            && self.colors.get(Key::Right) == Some(b"m");
        let has_painted = self.imitates_ls && !self.owes_reset.load(Ordering::Relaxed);
        if has_painted && !has_usual_codes {
            self.switch_to(b"", out);
        }
    }

    fn has_normal(&self) -> bool {
        self.imitates_ls && self.colors.is_colored(Key::Normal)
    }

    fn switch_to(&self, color: &[u8], out: &mut Vec<u8>) {
        if self.owes_reset.load(Ordering::Relaxed) {
            self.owes_reset.store(false, Ordering::Relaxed);
            self.end(out);
        }
        self.write(Key::Left, out);
        out.extend_from_slice(color);
        self.write(Key::Right, out);
    }

    fn end(&self, out: &mut Vec<u8>) {
        if self.colors.get(Key::End).is_some() {
            self.write(Key::End, out);
        } else {
            self.write(Key::Left, out);
            self.write(Key::Reset, out);
            self.write(Key::Right, out);
        }
    }

    fn write(&self, key: Key, out: &mut Vec<u8>) {
        out.extend_from_slice(self.colors.get(key).unwrap_or_default());
    }
}
