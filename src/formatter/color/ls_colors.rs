//! Colours for names, from `LS_COLORS` on top of our defaults.
//!
//! The `lscolors` crate builds two automata on every run; see `docs/performance.md`.

use owo_colors::Style;

use super::ink::{Ink, PLAIN};
use crate::entry::{Entry, FileType, Permissions, Referent};

#[derive(Clone, Copy)]
enum Class {
    File,
    Directory,
    Link,
    Orphan,
    Missing,
    Fifo,
    Socket,
    BlockDevice,
    CharDevice,
    Executable,
    Setuid,
    Setgid,
    Sticky,
    OtherWritable,
    StickyOtherWritable,
}

/// In the order of [`Class`].
const KEYS: [&[u8]; 15] = [
    b"fi", b"di", b"ln", b"or", b"mi", b"pi", b"so", b"bd", b"cd", b"ex", b"su", b"sg", b"st",
    b"ow", b"tw",
];

pub struct LsColors {
    classes: [Ink; KEYS.len()],
    /// `ln=target`: a link takes the colour of what it leads to.
    links_as_targets: bool,
    /// Sorted by [`bucket`], and as given inside each.
    endings: Vec<(Vec<u8>, Ink)>,
}

impl LsColors {
    /// Entries that are malformed or unknown are skipped.
    pub fn parse(variable: &[u8]) -> Self {
        let mut colors = Self::defaults();
        for entry in variable.split(|&byte| byte == b':') {
            let Some(equals) = entry.iter().rposition(|&byte| byte == b'=') else {
                continue;
            };
            let (key, value) = (&entry[..equals], &entry[equals + 1..]);
            let ink = Ink::from_parameters(value);
            if key == b"ln" && (ink.is_some() || value == b"target") {
                colors.links_as_targets = ink.is_none();
            }
            match (key, ink) {
                ([b'*', ending @ ..], Some(ink)) if !ending.is_empty() => {
                    colors.endings.push((ending.to_vec(), ink));
                }
                (_, Some(ink)) => {
                    if let Some(class) = KEYS.iter().position(|known| *known == key) {
                        colors.classes[class] = ink;
                    }
                }
                (_, None) => {}
            }
        }
        colors.endings.sort_by_key(|(ending, _)| bucket(ending));
        colors
    }

    fn defaults() -> Self {
        let plain = Style::new();
        let mut classes = <[Ink; KEYS.len()]>::default();
        for (class, style) in [
            (Class::Directory, plain.blue().bold()),
            (Class::Link, plain.cyan()),
            (Class::Executable, plain.green()),
            (Class::Fifo, plain.magenta()),
            (Class::Socket, plain.magenta()),
            (Class::BlockDevice, plain.magenta().bold()),
            (Class::CharDevice, plain.magenta().bold()),
        ] {
            classes[class as usize] = Ink::of(style);
        }
        Self {
            classes,
            links_as_targets: false,
            endings: Vec::new(),
        }
    }

    pub fn for_entry(&self, name: &[u8], entry: &Entry) -> &Ink {
        match entry.referent() {
            Referent::Broken => self.first_set(&[Class::Orphan, Class::Link]),
            Referent::Found(file_type, permissions) if self.links_as_targets => {
                let target = entry
                    .link
                    .as_ref()
                    .map(|link| &*link.target)
                    .filter(|it| !it.is_empty());
                self.for_file(target.unwrap_or(name), file_type, permissions)
            }
            _ => self.for_file(name, entry.file_type, entry.permissions()),
        }
    }

    pub fn for_target(&self, target: &[u8], referent: Referent) -> &Ink {
        match referent {
            Referent::Found(file_type, permissions) => {
                self.for_file(target, file_type, permissions)
            }
            Referent::Broken => self.first_set(&[Class::Missing, Class::Orphan]),
            Referent::Unknown => &PLAIN,
        }
    }

    /// The most specific class that has a colour wins; only a plain file goes by its name.
    fn for_file(&self, name: &[u8], file_type: FileType, permissions: Permissions) -> &Ink {
        let with = |bits: u16, class| {
            let ink = &self.classes[class as usize];
            (permissions.any(bits) && !ink.is_plain()).then_some(ink)
        };
        let of = |class| &self.classes[class as usize];
        match file_type {
            FileType::Regular => with(Permissions::SETUID, Class::Setuid)
                .or_else(|| with(Permissions::SETGID, Class::Setgid))
                .or_else(|| with(Permissions::EXECUTE, Class::Executable))
                .or_else(|| self.for_ending(name))
                .unwrap_or(of(Class::File)),
            FileType::Directory => with(Permissions::STICKY, Class::StickyOtherWritable)
                .filter(|_| permissions.any(Permissions::OTHER_WRITE))
                .or_else(|| with(Permissions::OTHER_WRITE, Class::OtherWritable))
                .or_else(|| with(Permissions::STICKY, Class::Sticky))
                .unwrap_or(of(Class::Directory)),
            FileType::Symlink => of(Class::Link),
            FileType::Fifo => of(Class::Fifo),
            FileType::Socket => of(Class::Socket),
            FileType::BlockDevice => of(Class::BlockDevice),
            FileType::CharDevice => of(Class::CharDevice),
            FileType::Unknown => &PLAIN,
        }
    }

    /// The last ending given wins, in any case unless one matches exactly.
    fn for_ending(&self, name: &[u8]) -> Option<&Ink> {
        let wanted = bucket(name);
        let start = self
            .endings
            .partition_point(|(ending, _)| bucket(ending) < wanted);
        let candidates = self.endings[start..]
            .iter()
            .take_while(|(ending, _)| bucket(ending) == wanted);
        let matching = candidates.filter(|(ending, _)| {
            let tail = name
                .len()
                .checked_sub(ending.len())
                .map(|start| &name[start..]);
            tail.is_some_and(|tail| tail.eq_ignore_ascii_case(ending))
        });
        matching
            .max_by_key(|(ending, _)| name.ends_with(ending))
            .map(|(_, ink)| ink)
    }

    fn first_set(&self, classes: &[Class]) -> &Ink {
        let mut inks = classes.iter().map(|&class| &self.classes[class as usize]);
        inks.find(|ink| !ink.is_plain()).unwrap_or(&PLAIN)
    }
}

/// A name can only match the endings that share its last letter.
fn bucket(text: &[u8]) -> Option<u8> {
    text.last().map(u8::to_ascii_lowercase)
}
