//! A name as people see it: quoted, coloured, linked and followed by its indicator.

use std::borrow::Cow;
use std::io::Write;
use std::ops::Range;
use std::path::is_separator;

use crate::entry::{FileType, Link, Permissions, Referent};
use crate::formatter::color::{Ink, PLAIN};
use crate::formatter::page::Page;
use crate::listing::{Row, Section};
use crate::options::{Format, Indicator};
use crate::system::parallel;
use crate::text::escape::{Place, Quoting};
use crate::text::width;

/// Text for a name, and the indicator after it.
pub struct Name<'a> {
    text: Cow<'a, [u8]>,
    indicator: Option<u8>,
    pub width: usize,
}

impl Page<'_> {
    pub fn name<'a>(&self, row: &Row<'a>) -> Name<'a> {
        let entry = row.entry;
        let indicator = match (self.format, entry.file_type) {
            (Format::Table, FileType::Directory) => (!row.name.ends_with(b"/")).then_some(b'/'),
            // Its target gets the indicator instead.
            (Format::Long, FileType::Symlink) => None,
            (_, file_type) => self.indicator(file_type, entry.permissions()),
        };
        let text = self.quote(row.name);
        // Quoting lets nothing but plain ASCII through untouched.
        let is_plain = self.style.quoting != Quoting::Literal && matches!(text, Cow::Borrowed(_));
        let width = if is_plain {
            text.len()
        } else {
            width::in_charset(&text, self.charset)
        };
        Name {
            text,
            indicator,
            width: width + usize::from(indicator.is_some()),
        }
    }

    pub fn name_widths(&self, rows: &[Row]) -> Vec<usize> {
        let mut widths = Vec::with_capacity(rows.len());
        let measure = |run: Range<usize>| {
            rows[run]
                .iter()
                .map(|row| self.name(row).width)
                .collect::<Vec<_>>()
        };
        parallel::over_rows(rows.len(), measure, |run| widths.extend(run));
        widths
    }

    pub fn write_name(&self, name: &Name, row: &Row, section: &Section, out: &mut Vec<u8>) {
        let ink = self.ink(row);
        let paint = |out: &mut Vec<u8>| ink.paint(&name.text, out);
        if self.style.hyperlinks && !row.is_gone {
            self.hyperlink(section.absolute_path(row), out, paint);
        } else {
            paint(out);
        }
        if let Some(indicator) = name.indicator {
            self.row_ink(row).paint(&[indicator], out);
        }
    }

    pub fn write_target(&self, link: &Link, out: &mut Vec<u8>) {
        let colors = self.palette.names.as_ref();
        let ink = colors.map_or(&PLAIN, |colors| {
            colors.for_target(&link.target, link.referent)
        });
        ink.paint(&self.quote(&link.target), out);
        if let Referent::Found(file_type, permissions) = link.referent {
            out.extend(self.indicator(file_type, permissions));
        }
    }

    pub fn heading(&self, dir: &[u8], section: &Section, out: &mut Vec<u8>) {
        let text = self.style.quoting.apply(dir, self.charset, Place::Heading);
        let write = |out: &mut Vec<u8>| out.extend_from_slice(&text);
        if self.style.hyperlinks {
            self.hyperlink([&section.absolute_prefix, b""], out, write);
        } else {
            write(out);
        }
        out.extend_from_slice(b":\n");
    }

    pub fn quote<'a>(&self, name: &'a [u8]) -> Cow<'a, [u8]> {
        let place = match self.style.indicator {
            Indicator::Classify => Place::BeforeIndicator,
            _ => Place::Row,
        };
        self.style.quoting.apply(name, self.charset, place)
    }

    /// For the table, whose quoting always yields UTF-8.
    pub fn quoted_text(&self, name: &[u8]) -> String {
        String::from_utf8_lossy(&self.quote(name)).into_owned()
    }

    /// For everything in a row that has no colour of its own.
    pub fn row_ink(&self, row: &Row) -> &Ink {
        if row.is_noise() {
            &self.palette.dim
        } else {
            &PLAIN
        }
    }

    fn ink(&self, row: &Row) -> &Ink {
        match (&self.palette.names, row.mark) {
            (None, _) => &PLAIN,
            (_, Some(mark)) if row.is_gone => self.palette.mark(mark),
            _ if row.is_noise() => &self.palette.dim,
            (Some(colors), _) => colors.for_entry(row.name, row.entry),
        }
    }

    fn indicator(&self, file_type: FileType, permissions: Permissions) -> Option<u8> {
        match (self.style.indicator, file_type) {
            (Indicator::None, _) => None,
            (_, FileType::Directory) => Some(b'/'),
            (Indicator::Slash, _) => None,
            (_, FileType::Regular) => permissions.any(Permissions::EXECUTE).then_some(b'*'),
            (_, FileType::Symlink) => Some(b'@'),
            (_, FileType::Fifo) => Some(b'|'),
            (_, FileType::Socket) => Some(b'='),
            _ => None,
        }
    }

    fn hyperlink(&self, path: [&[u8]; 2], out: &mut Vec<u8>, text: impl FnOnce(&mut Vec<u8>)) {
        out.extend_from_slice(b"\x1b]8;;file://");
        for &byte in self.locale.host.iter().chain(path.into_iter().flatten()) {
            if is_separator(byte.into()) {
                out.push(b'/');
            } else if byte.is_ascii_alphanumeric() || b"-._~:".contains(&byte) {
                out.push(byte);
            } else {
                let _ = write!(out, "%{byte:02X}");
            }
        }
        out.extend_from_slice(b"\x1b\\");
        text(out);
        out.extend_from_slice(b"\x1b]8;;\x1b\\");
    }
}
