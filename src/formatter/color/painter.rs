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
    /// `ls` resets the terminal once, before its first colour.
    pub owes_reset: AtomicBool,
}

impl<'a> Painter<'a> {
    pub fn new(variable: Option<&'a [u8]>, format: Format, options: &Options) -> Self {
        // Without the variable, `ls` has colours of its own.
        let variable = variable.or(options.face.is_ls().then_some(b""));
        let colors = LsColors::parse(variable);
        let imitates_ls = variable.is_some() && format.is_of_ls();
        let is_long = format.is_long();
        Self {
            sees_referents: !imitates_ls
                || options.order.directories_first
                || colors.is_colored(Key::Orphan)
                || (colors.links_as_targets && colors.is_colored(Key::Executable))
                || (is_long
                    && (colors.is_colored(Key::Missing)
                        || options.style.indicator >= Indicator::FileType)),
            owes_reset: imitates_ls.into(),
            imitates_ls,
            colors,
        }
    }

    pub fn for_entry(&self, name: &[u8], entry: &Entry) -> Option<&[u8]> {
        let as_target = self.colors.links_as_targets;
        let is_lost = match entry.referent() {
            Referent::Found(file_type, permissions) if as_target => {
                return self.for_file(name, file_type, permissions, false);
            }
            Referent::Found(..) => false,
            Referent::Broken => true,
            Referent::Unknown => self.imitates_ls && entry.file_type == FileType::Symlink,
        };
        if is_lost && (as_target || self.colors.is_colored(Key::Orphan)) {
            return self.colors.get(Key::Orphan);
        }
        let is_hard_linked = entry.stat.is_some_and(|stat| stat.is_hard_linked);
        self.for_file(name, entry.file_type, entry.permissions(), is_hard_linked)
    }

    pub fn for_target(&self, target: &[u8], referent: Referent) -> Option<&[u8]> {
        match referent {
            Referent::Found(file_type, permissions) => {
                self.for_file(target, file_type, permissions, false)
            }
            _ if self.colors.is_colored(Key::Missing) => self.colors.get(Key::Missing),
            _ => self.colors.get(Key::Orphan),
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
        let when = |holds: bool, key| (holds && self.colors.is_colored(key)).then_some(key);
        let with = |bits, key| when(permissions.any(bits), key);
        let key = match file_type {
            FileType::Regular => with(Permissions::SETUID, Key::Setuid)
                .or_else(|| with(Permissions::SETGID, Key::Setgid))
                .or_else(|| with(Permissions::EXECUTE, Key::Executable))
                .or_else(|| when(is_hard_linked, Key::HardLinked))
                .unwrap_or(Key::File),
            FileType::Directory => with(Permissions::STICKY, Key::StickyOtherWritable)
                .filter(|_| permissions.any(Permissions::OTHER_WRITE))
                .or_else(|| with(Permissions::OTHER_WRITE, Key::OtherWritable))
                .or_else(|| with(Permissions::STICKY, Key::Sticky))
                .unwrap_or(Key::Directory),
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

    /// Turns on the `no` colour of `LS_COLORS`, which `ls` gives to the text before each name.
    pub fn begin_item(&self, out: &mut Vec<u8>) {
        if let Some(normal) = self.colors.get(Key::Normal).filter(|_| self.has_normal()) {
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
        let codes = [Key::Left, Key::Right].map(|key| self.colors.get(key));
        let has_painted = self.imitates_ls && !self.owes_reset.load(Ordering::Relaxed);
        if has_painted && codes != [Some(&b"\x1b["[..]), Some(b"m")] {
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
        let keys: &[_] = match self.colors.get(Key::End) {
            Some(_) => &[Key::End],
            None => &[Key::Left, Key::Reset, Key::Right],
        };
        keys.iter().for_each(|&key| self.write(key, out));
    }

    fn write(&self, key: Key, out: &mut Vec<u8>) {
        out.extend_from_slice(self.colors.get(key).unwrap_or_default());
    }
}
