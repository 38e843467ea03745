//! Text whose parts differ in how much attention they ask for.

use std::ops::Range;

use crate::formatter::color::{Palette, Tone};
use crate::text::escape::visible;
use crate::text::width::{self, Ellipsis, clip};

#[derive(Clone, Default)]
pub struct Phrase(Vec<Span>);

#[derive(Clone)]
struct Span {
    text: String,
    tone: Tone,
    is_branch: bool,
}

impl Phrase {
    /// `text` must be safe to print.
    pub fn new(tone: Tone, text: impl Into<String>) -> Self {
        let text = text.into();
        if text.is_empty() {
            return Self::default();
        }
        Self(vec![Span {
            text,
            tone,
            is_branch: false,
        }])
    }

    pub fn normal(text: impl Into<String>) -> Self {
        Self::new(Tone::Normal, text)
    }

    pub fn quiet(text: impl Into<String>) -> Self {
        Self::new(Tone::Quiet, text)
    }

    /// `words`, and then the name of a branch or tag, which may be shortened.
    pub fn with_branch(tone: Tone, words: &str, name: &[u8]) -> Self {
        let mut phrase = Self::new(tone, words);
        phrase.0.push(Span {
            text: visible(name),
            tone,
            is_branch: true,
        });
        phrase
    }

    /// Empty parts get no separator.
    pub fn join(separator: &str, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut joined = Self::default();
        for part in parts.into_iter().filter(|it| !it.is_empty()) {
            if !joined.is_empty() {
                joined.0.extend(Self::quiet(separator).0);
            }
            joined.0.extend(part.0);
        }
        joined
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn width(&self) -> usize {
        self.0.iter().map(|it| width::of(&it.text)).sum()
    }

    pub fn text(&self) -> String {
        self.0.iter().map(|it| &*it.text).collect()
    }

    /// The room in which clipping spares every word that asks for action.
    pub fn width_to_last_urgent(&self, ellipsis: Ellipsis) -> usize {
        let end = self.urgent_spans().end;
        let is_cut = 0 < end && end < self.0.len();
        Self(self.0[..end].to_vec()).width() + usize::from(is_cut) * ellipsis.width()
    }

    pub fn urgent_part(&self) -> Self {
        Self(self.0[self.urgent_spans()].to_vec())
    }

    /// From the first word that asks for action to the last.
    fn urgent_spans(&self) -> Range<usize> {
        let is_urgent = |it: &Span| it.tone >= Tone::Urgent;
        let first = self.0.iter().position(is_urgent).unwrap_or(0);
        first..self.0.iter().rposition(is_urgent).map_or(0, |it| it + 1)
    }

    /// Takes up to `cells` off the branch names, and leaves each at least `least`.
    pub fn shorten_branches(&mut self, mut cells: usize, least: usize, ellipsis: Ellipsis) {
        for span in self.0.iter_mut().filter(|it| it.is_branch) {
            let before = width::of(&span.text);
            let room = before.saturating_sub(cells).max(least);
            span.text = clip(&span.text, room, ellipsis).into_owned();
            cells = cells.saturating_sub(before - width::of(&span.text));
        }
    }

    /// At most `room` cells, ending in an ellipsis if anything was cut.
    pub fn clipped(mut self, room: usize, ellipsis: Ellipsis) -> Self {
        if self.width() <= room {
            return self;
        }
        let whole = self.text();
        let clipped = clip(&whole, room, ellipsis);
        let mut kept = clipped.strip_suffix(ellipsis.as_str()).unwrap_or_default();
        for span in &mut self.0 {
            let length = span.text.len().min(kept.len());
            span.text.truncate(length);
            kept = &kept[length..];
        }
        self.0.retain(|it| !it.text.is_empty());
        if let Some(last) = self.0.last_mut() {
            last.text.push_str(ellipsis.as_str());
        }
        self
    }

    pub fn write(&self, palette: &Palette, out: &mut Vec<u8>) {
        let ink = |span: &Span| palette.tone(span.tone);
        for run in self.0.chunk_by(|a, b| ink(a) == ink(b)) {
            let text = String::from_iter(run.iter().map(|it| &*it.text));
            ink(&run[0]).paint(text.as_bytes(), out);
        }
    }
}
