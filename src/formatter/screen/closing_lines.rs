//! The one list of the lines below a listing, for the table, for `-l` and for the alias.

use super::footer::{self, Above, Footer};
use super::{git_footer, repos_footer, series_lines, view_footer};
use crate::formatter::note::Phrase;

#[derive(Clone, Copy)]
pub enum Line {
    /// A series whose members have left the grid.
    LongSeries,
    OtherSeries,
    LeftOutByTop,
    HiddenChanges,
    HiddenLargeFiles,
    MissingMarks,
    BrokenLinks,
    TotalSize,
    Count,
    NoEntryPoints,
    DeeperStarts,
    OneCheckout,
    UntrackedAsAWhole,
    Committed,
    EnclosingRepositories,
    FilteredRepositories,
    NothingChanged,
    Verdict,
    UnaskedRepositories,
    Branch,
    Operations,
}

/// Where a line shows. None shows in a pipe.
#[derive(Clone, Copy)]
enum Place {
    /// Even with `--no-footer`, since it owns up to missing rows or was asked for.
    AnyTerminal,
    /// In our own face and behind the alias.
    AnyFooter,
    OwnFooter,
}

impl Line {
    /// From the first to the last.
    #[rustfmt::skip]
    const ALL: [(Self, Place); 21] = [
        (Self::LongSeries,            Place::AnyTerminal),
        (Self::OtherSeries,           Place::AnyFooter),
        (Self::LeftOutByTop,          Place::AnyTerminal),
        (Self::HiddenChanges,         Place::AnyFooter),
        (Self::HiddenLargeFiles,      Place::OwnFooter),
        (Self::MissingMarks,          Place::AnyFooter),
        (Self::BrokenLinks,           Place::OwnFooter),
        (Self::TotalSize,             Place::OwnFooter),
        (Self::Count,                 Place::AnyTerminal),
        (Self::NoEntryPoints,         Place::OwnFooter),
        (Self::DeeperStarts,          Place::OwnFooter),
        (Self::OneCheckout,           Place::OwnFooter),
        (Self::UntrackedAsAWhole,     Place::AnyFooter),
        (Self::Committed,             Place::AnyFooter),
        (Self::EnclosingRepositories, Place::OwnFooter),
        (Self::FilteredRepositories,  Place::OwnFooter),
        (Self::NothingChanged,        Place::OwnFooter),
        (Self::Verdict,               Place::OwnFooter),
        (Self::UnaskedRepositories,   Place::OwnFooter),
        (Self::Branch,                Place::AnyTerminal),
        (Self::Operations,            Place::AnyFooter),
    ];

    pub fn is_about_series(self) -> bool {
        matches!(self, Self::LongSeries | Self::OtherSeries)
    }

    /// Among several sections, such a line follows its own and not the last.
    pub fn is_about_one_section(self) -> bool {
        self.is_about_series() || matches!(self, Self::Count)
    }
}

impl<'a> Footer<'a> {
    pub fn closing_lines(&self, above: &Above<'a>) -> Vec<u8> {
        self.some_closing_lines(above, |_| true)
    }

    pub fn some_closing_lines(&self, above: &Above<'a>, is_wanted: fn(Line) -> bool) -> Vec<u8> {
        let mut out = Vec::new();
        for (line, place) in Line::ALL {
            if is_wanted(line) && self.is_at(place) {
                self.write(line, above, &mut out);
            }
        }
        out
    }

    fn is_at(&self, place: Place) -> bool {
        let renderer = self.renderer;
        match place {
            Place::AnyTerminal => renderer.on_terminal,
            Place::AnyFooter => renderer.style.has_closing_lines,
            Place::OwnFooter => renderer.style.has_closing_lines && !renderer.face.is_ls(),
        }
    }

    fn write(&self, line: Line, above: &Above<'a>, out: &mut Vec<u8>) {
        let renderer = self.renderer;
        let quiet = |text: Option<String>| Vec::from_iter(text.map(Phrase::quiet));
        let phrases = match line {
            Line::LongSeries => return series_lines::write_long(self, above, out),
            Line::OtherSeries => return series_lines::write_others(self, above, out),
            Line::LeftOutByTop => quiet(footer::left_out(self.sections)),
            Line::HiddenChanges => quiet(self.hidden_changes()),
            Line::HiddenLargeFiles => quiet(view_footer::hidden_large_files(self)),
            Line::MissingMarks => quiet(self.missing_marks()),
            // Only grids need this line. A table marks a broken link in its row.
            Line::BrokenLinks => quiet(self.broken_links(above.grids.iter().copied())),
            Line::Count => quiet(above.count_line.clone()),
            Line::TotalSize => quiet(view_footer::total_size(self)),
            Line::NoEntryPoints => quiet(view_footer::no_entry_points(self)),
            Line::DeeperStarts => quiet(view_footer::deeper_starts(self)),
            Line::OneCheckout => quiet(view_footer::one_checkout(self)),
            Line::UntrackedAsAWhole => git_footer::untracked(self),
            Line::Committed => git_footer::committed(self),
            Line::EnclosingRepositories => repos_footer::enclosing(self),
            Line::FilteredRepositories => Vec::from_iter(repos_footer::left_out(self)),
            Line::NothingChanged => Vec::from_iter(git_footer::nothing_changed(self)),
            Line::Verdict => repos_footer::verdict_lines(self),
            Line::UnaskedRepositories => Vec::from_iter(git_footer::unasked_repositories(self)),
            Line::Branch => {
                if let Some(branch) = above.owed_branch {
                    renderer.write_last_branch_line(branch, out);
                }
                return;
            }
            Line::Operations => {
                // The line of the branch tells of its operation.
                if above.owed_branch.is_none() {
                    renderer.write_operations(self.operations().as_deref(), out);
                }
                return;
            }
        };
        for phrase in phrases {
            renderer.write_phrase_line(phrase, out);
        }
    }
}
