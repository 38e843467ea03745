//! The text of each column that stands beside a name.

use crate::entry::{Access, Details, Entry, FileType, Permissions};
use crate::formatter::color::{Ink, PLAIN};
use crate::formatter::renderer::{Accounts, Renderer};
use crate::formatter::units::time::Clock;
use crate::git::{CommitTime, ShownMark};
use crate::listing::order::Sort;
use crate::listing::{Row, Section};
use crate::options::{Align, Column};
use crate::text::escape::{is_plain_ascii, visible};
use crate::text::numerals::integer;
use crate::text::width::pad;

/// A letter and a space.
pub const MARK_WIDTH: usize = 2;

impl Renderer<'_> {
    /// Behind the alias the column appears only if some row has a mark, so that a clean listing
    /// looks like that of `ls`.
    pub fn has_mark_column(&self, section: &Section, rows: &[Row]) -> bool {
        let is_marked = |row: &Row| row.shown_mark().is_some();
        section.has_marks() && (!self.face.is_ls() || rows.iter().any(is_marked))
    }

    /// The mark, or a blank, and a space.
    pub fn write_mark(&self, mark: Option<ShownMark>, out: &mut Vec<u8>) {
        match mark {
            Some(mark) => self.palette.mark(mark).paint(&[mark.letter() as u8], out),
            None => out.push(b' '),
        }
        out.push(b' ');
    }

    /// On a terminal, a column that is much the same in every row is dim, unless it was asked for.
    pub fn column_ink(&self, column: Column) -> &Ink {
        let is_size_asked_for = self.order.sort == Sort::Size || self.style.count;
        if column.recedes(is_size_asked_for) && self.fits_a_screen {
            &self.palette.dim
        } else {
            &PLAIN
        }
    }

    /// Writes nothing and returns `None` if the value is not known. `minor_width` is the room for
    /// the second number of a device.
    pub fn cell(
        &self,
        column: Column,
        row: &Row,
        section: &Section,
        minor_width: usize,
        out: &mut Vec<u8>,
    ) -> Option<Align> {
        let entry = row.entry;
        let sizes = self.sizes;
        let details = entry.details.as_deref();
        match column {
            Column::Inode => integer(details?.inode, out),
            Column::Blocks => sizes.blocks(details?.blocks, out),
            Column::Links => integer(details?.links, out),
            Column::Owner => {
                return Some(self.account(details?.owner, &self.system_names.users, out));
            }
            Column::Group => {
                return Some(self.account(details?.group, &self.system_names.groups, out));
            }
            Column::LongSize | Column::TableSize if entry.is_dir() && self.style.count => {
                integer(section.children(row)?, out);
            }
            Column::LongSize => match device(entry) {
                Some(&Details { major, minor, .. }) => {
                    integer(major, out);
                    out.extend_from_slice(b", ");
                    pad(minor_width.saturating_sub(digits(minor)), out);
                    integer(minor, out);
                }
                None => sizes.for_ls(entry.stat?.size, out),
            },
            Column::TableSize => {
                if !matches!(entry.file_type, FileType::Regular | FileType::Symlink) {
                    return None;
                }
                sizes.for_table(entry.stat?.size, out);
            }
            Column::Time => match row.dating_commit() {
                Some(commit) => self.write_commit_time(commit, out),
                None => self.clock.write(row.time(self.order.time)?, out),
            },
            Column::Kind => out.extend_from_slice(kind(entry).as_bytes()),
        }
        Some(column.align())
    }

    fn write_commit_time(&self, commit: CommitTime, out: &mut Vec<u8>) {
        let clock = Clock {
            dates: self.clock.dates.or(self.system_names.days.as_ref()),
            ..self.clock
        };
        match commit {
            CommitTime::At(time) => clock.write(time, out),
            CommitTime::Before(time) => {
                out.extend_from_slice(b"before ");
                clock.write(time, out);
            }
        }
    }

    /// Writes the name of a user or group. An id without a name is written as a number, and so is
    /// aligned to the right.
    fn account(&self, id: u32, names: &Accounts, out: &mut Vec<u8>) -> Align {
        let Some(Some(name)) = names.get(&id) else {
            integer(id, out);
            return Align::Right;
        };
        if is_plain_ascii(name) || self.style.quoter.quoting.lets_controls_through() {
            out.extend_from_slice(name);
        } else {
            out.extend_from_slice(visible(name).as_bytes());
        }
        Align::Left
    }
}

fn device(entry: &Entry) -> Option<&Details> {
    if entry.is_device() {
        entry.details.as_deref()
    } else {
        None
    }
}

/// The room that the widest minor number of a device takes.
pub fn minor_width(rows: &[Row]) -> usize {
    let devices = rows.iter().filter_map(|row| device(row.entry));
    devices
        .map(|device| digits(device.minor))
        .max()
        .unwrap_or(0)
}

fn digits(number: u32) -> usize {
    number.checked_ilog10().map_or(1, |log| log as usize + 1)
}

fn kind(entry: &Entry) -> &'static str {
    match entry.file_type {
        FileType::Fifo => "pipe",
        FileType::Socket => "socket",
        FileType::BlockDevice | FileType::CharDevice => "device",
        FileType::Regular | FileType::Directory | FileType::Symlink | FileType::Unknown => {
            entry.kind().name()
        }
    }
}

/// The sign after the mode: `+` for an access control list, `.` for a security context.
pub fn access_sign(entry: &Entry) -> u8 {
    match entry.access() {
        Some(Access::List) => b'+',
        Some(Access::Context) => b'.',
        None if entry.stat.is_none() => b'?',
        None => b' ',
    }
}

/// `drwxr-xr-x`.
pub fn mode(entry: &Entry) -> [u8; 10] {
    let mut text = *b"??????????";
    text[0] = match entry.file_type {
        FileType::Regular => b'-',
        FileType::Directory => b'd',
        FileType::Symlink => b'l',
        FileType::Fifo => b'p',
        FileType::Socket => b's',
        FileType::BlockDevice => b'b',
        FileType::CharDevice => b'c',
        FileType::Unknown => b'?',
    };
    let Some(stat) = entry.stat else { return text };
    for (index, &letter) in b"rwxrwxrwx".iter().enumerate() {
        let is_set = stat.permissions.any(0o400 >> index);
        text[1 + index] = if is_set { letter } else { b'-' };
    }
    for (bit, index, letter) in [
        (Permissions::SETUID, 3, b's'),
        (Permissions::SETGID, 6, b's'),
        (Permissions::STICKY, 9, b't'),
    ] {
        if stat.permissions.any(bit) {
            let is_executable = text[index] == b'x';
            text[index] = if is_executable {
                letter
            } else {
                letter.to_ascii_uppercase()
            };
        }
    }
    text
}
