//! The dim lines below a listing on a terminal, about what cannot be seen.

use unicode_width::UnicodeWidthStr;

use super::page::Page;
use crate::git::Mark;
use crate::listing::{Row, Section};
use crate::system::environment::Screen;
use crate::text::escape::clip;

/// Beyond this, the most relevant names are only the start of the listing again.
const MOST_RELEVANT: usize = 5;

/// More names than fit on any line.
const MOST_CHANGED: usize = 100;

pub fn write(
    page: &Page,
    sections: &[Section],
    lines_above: usize,
    screen: Option<Screen>,
    out: &mut Vec<u8>,
) {
    let edge = page.style.width.unwrap_or(usize::MAX);
    let footer = Footer {
        page,
        sections,
        edge,
    };
    let mut lines = Vec::from_iter(left_out(sections));
    if !page.style.no_footer {
        lines.extend(footer.hidden_changes());
        // The prompt takes the last line, so a listing as tall as the screen has lost its top.
        if screen.is_some_and(|screen| lines_above + lines.len() >= screen.height) {
            lines.push(footer.summary());
        }
    }
    for line in lines {
        page.palette.dim.paint(clip(&line, edge).as_bytes(), out);
        out.push(b'\n');
    }
}

pub fn left_out(sections: &[Section]) -> Option<String> {
    let count: usize = sections.iter().map(|section| section.left_out).sum();
    (count > 0).then(|| format!("{count} more left out by --top"))
}

struct Footer<'a> {
    page: &'a Page<'a>,
    sections: &'a [Section<'a>],
    edge: usize,
}

impl Footer<'_> {
    fn hidden_changes(&self) -> Option<String> {
        let mut labels = Vec::new();
        for section in self.sections {
            for &(name, mark) in &section.hidden_changes {
                labels.push(self.label(section, name, Some(mark)));
            }
        }
        (!labels.is_empty()).then(|| self.list("hidden (-a): ", &labels, labels.len()))
    }

    fn summary(&self) -> String {
        let mut rows: Vec<(&Section, &Row)> = Vec::new();
        for section in self.sections {
            rows.extend(section.rows.iter().map(|row| (section, row)));
        }
        let count = rows.len();
        let changed = rows.iter().filter(|(_, row)| row.mark.is_some()).count();
        rows.retain(|(_, row)| changed == 0 || row.mark.is_some());
        rows.sort_by_cached_key(|(_, row)| row.standing());

        let (named, lead) = match changed {
            0 => (MOST_RELEVANT, format!("{count} entries, top: ")),
            _ => (MOST_CHANGED, format!("{count} entries: ")),
        };
        let label = |(section, row): (&Section, &Row)| {
            self.label(section, row.name, row.mark) + if row.entry.is_dir() { "/" } else { "" }
        };
        let labels: Vec<_> = rows.into_iter().take(named).map(label).collect();
        self.list(&lead, &labels, changed)
    }

    fn label(&self, section: &Section, name: &[u8], mark: Option<Mark>) -> String {
        let name = self
            .page
            .quoted_text(&[&section.qualifier(), name].concat());
        match mark {
            Some(mark) => format!("{} {name}", mark.letter()),
            None => name,
        }
    }

    /// As many labels as fit after `lead`, and how many of `total` that leaves out.
    fn list(&self, lead: &str, labels: &[String], total: usize) -> String {
        let parts = |shown: usize| {
            let rest = match total.saturating_sub(shown) {
                0 => String::new(),
                more => format!(" +{more} more"),
            };
            (format!("{lead}{}", labels[..shown].join(", ")), rest)
        };
        let fits = |(names, rest): &(String, String)| names.width() + rest.len() <= self.edge;
        let longest = (1..=labels.len().min(MOST_CHANGED)).map(parts).rfind(fits);
        let (names, rest) = longest.unwrap_or_else(|| parts(labels.len().min(1)));
        format!(
            "{}{rest}",
            clip(&names, self.edge.saturating_sub(rest.len()))
        )
    }
}
