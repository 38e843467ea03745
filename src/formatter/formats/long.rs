//! The long format of `ls`, with the mark in front inside a repository.

use std::io;

use crate::formatter::cells::Columns;
use crate::formatter::cells::column::{self, Column};
use crate::formatter::cells::note;
use crate::formatter::page::Page;
use crate::formatter::sink::Sink;
use crate::formatter::units::time::Clock;
use crate::listing::Section;

pub fn write(page: &Page, section: &Section, sink: &mut Sink) -> io::Result<()> {
    let style = page.style;
    let devices = section
        .rows
        .iter()
        .filter_map(|row| column::device(row.entry));
    let minor_width = devices
        .map(|device| column::digits(device.minor))
        .max()
        .unwrap_or(0);
    // `ls` does not line up dates, which are as a rule equally wide.
    let has_dates = matches!(page.clock, Clock::Dates { .. });
    let after_mode = [
        Some(Column::Links),
        (!style.hide_owner).then_some(Column::Owner),
        (!style.hide_group).then_some(Column::Group),
        Some(Column::LongSize { minor_width }),
        (!has_dates).then_some(Column::Time),
    ];
    let leading = Columns::measure(
        page,
        section,
        section.rows.unordered(),
        page.leading_columns(),
    );
    let after_mode = Columns::measure(
        page,
        section,
        section.rows.unordered(),
        after_mode.into_iter().flatten(),
    );
    let has_marks = section.has_marks();

    sink.rows(&section.rows, |row, out| {
        if has_marks {
            page.write_mark(row.mark, out);
        }
        page.row_ink(row).around(out, |out| {
            leading.write_before_name(row, out);
            out.extend(column::mode(row.entry));
            out.push(b' ');
            after_mode.write_before_name(row, out);
            if has_dates {
                match row.time(page.order.time) {
                    Some(time) => page.clock.write(time, out),
                    None => page.clock.stand_in("?", out),
                }
                out.push(b' ');
            }
        });
        page.write_name(&page.name(row), row, section, out);
        if let Some(link) = &row.entry.link {
            out.extend_from_slice(b" -> ");
            page.write_target(link, out);
        }
        if style.why {
            out.extend_from_slice(b"  ");
            page.palette.dim.paint(note::why(row.score).as_bytes(), out);
        }
        page.end_line(out);
    })
}
