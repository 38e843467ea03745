//! The dim lines below a listing on a terminal, about what cannot be seen.

use std::cmp::Reverse;

use unicode_width::UnicodeWidthStr;

use super::Page;
use crate::environment::Screen;
use crate::escape::clip;
use crate::git::Mark;
use crate::listing::{Row, Section, Source};
use crate::options::{Format, Options};
use crate::path;

/// Beyond this, the most relevant names are only the start of the listing again.
const MOST_RELEVANT: usize = 5;

/// More names than fit on any line.
const MOST_CHANGED: usize = 100;

pub fn write(
    page: &Page,
    sections: &[Section],
    options: &Options,
    lines_above: usize,
    screen: Option<Screen>,
    out: &mut Vec<u8>,
) {
    let footer = Footer {
        page,
        sections,
        is_qualified: options.operands.len() > 1,
    };
    let mut lines = Vec::from_iter(left_out(sections));
    if page.format == Format::Table && !page.style.no_footer {
        lines.extend(footer.hidden_changes());
        // The prompt takes the last line, so a listing as tall as the screen has lost its top.
        if screen.is_some_and(|screen| lines_above + lines.len() >= screen.height) {
            lines.push(footer.summary());
        }
    }
    for line in lines {
        page.palette
            .dim
            .paint(clip(&line, footer.edge()).as_bytes(), out);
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
    /// Whether names need their directory to be told apart.
    is_qualified: bool,
}

impl Footer<'_> {
    fn hidden_changes(&self) -> Option<String> {
        let labels: Vec<_> = (self.sections.iter())
            .flat_map(|section| {
                section
                    .hidden_changes
                    .iter()
                    .map(move |change| (section, change))
            })
            .map(|(section, &(name, mark))| self.label(section, name, Some(mark), false))
            .collect();
        (!labels.is_empty()).then(|| self.list("hidden (-a): ", &labels, labels.len()))
    }

    fn summary(&self) -> String {
        let rows = self
            .sections
            .iter()
            .flat_map(|it| it.rows.iter().map(move |row| (it, row)));
        let count = rows.clone().count();
        let changed = rows.clone().filter(|(_, row)| row.mark.is_some()).count();
        let (named, lead) = match changed {
            0 => (MOST_RELEVANT, format!("{count} entries, top: ")),
            _ => (MOST_CHANGED, format!("{count} entries: ")),
        };

        let mut best: Vec<(&Section, &Row)> = Vec::new();
        let rank = |row: &Row| {
            Reverse((
                row.score.total(),
                row.entry.modified().map(|it| it.seconds / 60),
            ))
        };
        for (section, row) in rows.filter(|(_, row)| changed == 0 || row.mark.is_some()) {
            let place = best.partition_point(|(_, better)| rank(better) <= rank(row));
            best.insert(place, (section, row));
            best.truncate(named);
        }
        let label = |&(section, row): &(_, &Row)| {
            self.label(section, row.name, row.mark, row.entry.is_dir())
        };
        self.list(&lead, &best.iter().map(label).collect::<Vec<_>>(), changed)
    }

    fn label(&self, section: &Section, name: &[u8], mark: Option<Mark>, is_dir: bool) -> String {
        let prefix = match section.source {
            Source::Directory(dir) if self.is_qualified => path::as_prefix(dir),
            _ => Vec::new(),
        };
        let name =
            String::from_utf8_lossy(&self.page.quote(&[&prefix, name].concat())).into_owned();
        let mark = mark.map_or(String::new(), |mark| format!("{} ", mark.letter()));
        format!("{mark}{name}{}", if is_dir { "/" } else { "" })
    }

    /// As many labels as fit after `lead`, and how many of `total` that leaves out.
    fn list(&self, lead: &str, labels: &[String], total: usize) -> String {
        let rest = |shown: usize| match total.saturating_sub(shown) {
            0 => String::new(),
            more => format!(" +{more}"),
        };
        let line = |shown: usize| format!("{lead}{}{}", labels[..shown].join(", "), rest(shown));
        let longest = (1..=labels.len().min(MOST_CHANGED))
            .rev()
            .map(line)
            .find(|it| it.width() <= self.edge());
        longest.unwrap_or_else(|| {
            let first = format!("{lead}{}", labels.first().map_or("", String::as_str));
            format!(
                "{}{}",
                clip(&first, self.edge().saturating_sub(rest(1).len())),
                rest(1)
            )
        })
    }

    fn edge(&self) -> usize {
        self.page.style.width.unwrap_or(usize::MAX)
    }
}
