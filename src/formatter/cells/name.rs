//! A name as people see it: quoted, coloured, linked and followed by its indicator.

use std::borrow::Cow;
use std::ops::Range;
use std::path::is_separator;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};

use crate::entry::{FileType, Permissions, Referent};
use crate::formatter::color::{Ink, PLAIN};
use crate::formatter::renderer::Renderer;
use crate::listing::{Row, Rows, Section};
use crate::options::Indicator;
use crate::system::path;
use crate::text::quoting::Quoting;
use crate::text::width;

/// The bytes that are percent-encoded between the slashes of a hyperlink.
const ENCODED_IN_URL: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~')
    .remove(b':');

/// Text for a name, and the indicator after it.
pub struct Name<'a> {
    text: Cow<'a, [u8]>,
    indicator: Option<u8>,
    pub width: usize,
    is_indented: bool,
    /// The column at which the name starts, by the count of `ls`. It decides whether the name wraps.
    column: usize,
}

impl Name<'_> {
    pub fn at(self, column: usize) -> Self {
        Self { column, ..self }
    }

    /// The column after the name. Like `ls`, this counts bytes and not cells.
    pub fn end(&self) -> usize {
        self.column + usize::from(self.is_indented) + self.text.len()
    }
}

/// Percent-encodes `part`, and turns each of the platform's path separators into a slash.
fn write_url_part(part: &[u8], out: &mut Vec<u8>) {
    let segments = part.split(|&byte| is_separator(byte.into()));
    for (index, segment) in segments.enumerate() {
        if index > 0 {
            out.push(b'/');
        }
        for piece in percent_encode(segment, ENCODED_IN_URL) {
            out.extend_from_slice(piece.as_bytes());
        }
    }
}

impl Renderer<'_> {
    pub fn name<'a>(&self, row: &Row<'a>) -> Name<'a> {
        let entry = row.entry;
        let indicator = if self.format.is_table() && entry.is_dir() {
            (!row.name.ends_with(b"/")).then_some(b'/')
        } else if self.format.is_long() && entry.file_type == FileType::Symlink {
            // In `link -> dir/` the sign follows the target.
            None
        } else {
            self.indicator(entry.file_type, entry.permissions())
        };
        let quoter = self.style.quoter;
        let text = quoter.name(row.name);
        // Quoting that had nothing to change leaves plain ASCII, which is one cell per byte.
        let is_plain = quoter.quoting != Quoting::Literal && matches!(text, Cow::Borrowed(_));
        let width = if is_plain {
            text.len()
        } else {
            width::in_charset(&text, quoter.charset)
        };
        Name {
            text,
            indicator,
            width: width + usize::from(indicator.is_some()),
            is_indented: false,
            column: 0,
        }
    }

    /// If some names start with a quote, `ls` indents the others by a space so that they line up.
    pub fn indents(&self, section: &Section, rows: &Rows) -> bool {
        let quoter = self.style.quoter;
        if !quoter.lines_up {
            return false;
        }
        rows.unordered()
            .iter()
            .copied()
            .chain(section.directory_operands())
            .any(|row| quoter.sticks_out(row.name))
    }

    pub fn lined_up_name<'a>(&self, row: &Row<'a>, indents: bool) -> Name<'a> {
        let mut name = self.name(row);
        name.is_indented = indents && !self.style.quoter.sticks_out(row.name);
        name.width += usize::from(name.is_indented);
        name
    }

    pub fn begin_item(&self, out: &mut Vec<u8>) {
        if let Some(painter) = &self.palette.names {
            painter.begin_item(out);
        }
    }

    pub fn write_name(&self, name: &Name, row: &Row, section: &Section, out: &mut Vec<u8>) {
        if name.is_indented {
            out.push(b' ');
        }
        let is_linked = self.style.hyperlinks && !row.is_gone;
        let path = is_linked.then(|| section.absolute_path(row));
        self.hyperlink(path, out, |out| self.paint_name(name, row, out));
        if let Some(indicator) = name.indicator {
            self.row_ink(row).paint(&[indicator], out);
        }
    }

    fn paint_name(&self, name: &Name, row: &Row, out: &mut Vec<u8>) {
        let Some(painter) = &self.palette.names else {
            out.extend_from_slice(&name.text);
            return;
        };
        if row.is_gone
            && let Some(mark) = row.shown_mark()
        {
            self.palette.mark(mark).paint(&name.text, out);
        } else if self.dims(row) {
            self.palette.dim.paint(&name.text, out);
        } else {
            let color = painter.for_entry(row.name, row.entry);
            painter.paint(color, &name.text, self.wraps(name.column..name.end()), out);
        }
    }

    /// ` -> target` for a link whose name ends at `column`.
    pub fn write_target(
        &self,
        row: &Row,
        section: &Section,
        column: usize,
        indents: bool,
        out: &mut Vec<u8>,
    ) {
        const ARROW: &[u8] = b" -> ";
        let Some(link) = &row.entry.link else { return };
        let text = self.style.quoter.name(&link.target);
        let start = column + ARROW.len();
        // `ls` adds the indent to a target's length too, although it prints none there.
        let is_indented = indents && !self.style.quoter.sticks_out(&link.target);
        let end = start + text.len() + usize::from(is_indented);
        let referent = match &self.palette.names {
            Some(painter) if !painter.sees_referents => Referent::Unknown,
            _ => link.referent,
        };
        let paint = |out: &mut Vec<u8>| match &self.palette.names {
            None => out.extend_from_slice(&text),
            Some(painter) => {
                let color = painter.for_target(&link.target, referent);
                painter.paint(color, &text, self.wraps(start..end), out);
            }
        };
        out.extend_from_slice(ARROW);
        let destination = section
            .extra(row)
            .and_then(|extra| extra.destination.as_deref());
        let path = destination.map(|destination| [path::bytes(destination), b""]);
        self.hyperlink(path, out, paint);
        if let Referent::Found(file_type, permissions) = referent {
            out.extend(self.indicator(file_type, permissions));
        }
    }

    pub fn heading(&self, dir: &[u8], section: &Section, out: &mut Vec<u8>) {
        let path = self
            .style
            .hyperlinks
            .then_some([&section.absolute_prefix[..], b""]);
        self.hyperlink(path, out, |out| out.extend(self.style.quoter.heading(dir)));
        out.extend_from_slice(b":\n");
    }

    /// For the table and the terminal, whose quoting always yields UTF-8.
    pub fn quoted_text(&self, name: &[u8]) -> String {
        String::from_utf8_lossy(&self.style.quoter.name(name)).into_owned()
    }

    /// For everything in a row that has no colour of its own.
    pub fn row_ink(&self, row: &Row) -> &Ink {
        if self.dims(row) {
            &self.palette.dim
        } else {
            &PLAIN
        }
    }

    fn dims(&self, row: &Row) -> bool {
        let is_line_of_ls = self.face.is_ls() && self.format.is_of_ls();
        row.is_noise() && !is_line_of_ls
    }

    fn wraps(&self, columns: Range<usize>) -> bool {
        let edge = self.edge();
        columns.end > edge && columns.start / edge != (columns.end - 1) / edge
    }

    fn indicator(&self, file_type: FileType, permissions: Permissions) -> Option<u8> {
        match (self.style.indicator, file_type) {
            (Indicator::None, _) => None,
            (_, FileType::Directory) => Some(b'/'),
            (Indicator::Slash, _) => None,
            (Indicator::Classify, FileType::Regular) => {
                permissions.any(Permissions::EXECUTE).then_some(b'*')
            }
            (_, FileType::Symlink) => Some(b'@'),
            (_, FileType::Fifo) => Some(b'|'),
            (_, FileType::Socket) => Some(b'='),
            _ => None,
        }
    }

    /// Makes what `text` writes a link to `path`, if there is one. The path comes in two parts.
    fn hyperlink(
        &self,
        path: Option<[&[u8]; 2]>,
        out: &mut Vec<u8>,
        text: impl FnOnce(&mut Vec<u8>),
    ) {
        let Some([dir, name]) = path else {
            text(out);
            return;
        };
        out.extend_from_slice(b"\x1b]8;;file://");
        write_url_part(&self.system_names.host, out);
        write_url_part(dir, out);
        write_url_part(name, out);
        out.extend_from_slice(b"\x1b\\");
        text(out);
        out.extend_from_slice(b"\x1b]8;;\x1b\\");
    }
}
