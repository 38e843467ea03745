//! Text whose parts differ in how much attention they ask for.

use std::ops::Range;

use crate::formatter::color::{Palette, Tone};
use crate::text::escape::visible;
use crate::text::width::{self, Ellipsis, clip};

#[derive(Clone, Default)]
pub struct Phrase {
    spans: Vec<Span>,
}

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
        let span = Span {
            text,
            tone,
            is_branch: false,
        };
        Self { spans: vec![span] }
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
        phrase.spans.push(Span {
            text: visible(name),
            tone,
            is_branch: true,
        });
        phrase
    }

    /// Empty parts get no separator.
    pub fn join(separator: &str, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut joined = Self::default();
        for part in parts.into_iter().filter(|part| !part.is_empty()) {
            if !joined.is_empty() {
                joined.spans.extend(Self::quiet(separator).spans);
            }
            joined.spans.extend(part.spans);
        }
        joined
    }

    pub fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    pub fn width(&self) -> usize {
        width_of(&self.spans)
    }

    pub fn text(&self) -> String {
        text_of(&self.spans)
    }

    /// The least room in which [`Self::clipped`] keeps every urgent word.
    pub fn width_to_last_urgent(&self, ellipsis: Ellipsis) -> usize {
        let end = self.urgent_spans().end;
        let width = width_of(&self.spans[..end]);
        let is_cut = 0 < end && end < self.spans.len();
        if is_cut {
            width + ellipsis.width()
        } else {
            width
        }
    }

    pub fn urgent_part(&self) -> Self {
        Self {
            spans: self.spans[self.urgent_spans()].to_vec(),
        }
    }

    /// From the first urgent span to the last. Empty if there is none.
    fn urgent_spans(&self) -> Range<usize> {
        let is_urgent = |span: &Span| span.tone >= Tone::Urgent;
        let first = self.spans.iter().position(is_urgent);
        let last = self.spans.iter().rposition(is_urgent);
        match (first, last) {
            (Some(first), Some(last)) => first..last + 1,
            _ => 0..0,
        }
    }

    /// Takes up to `cells` off the branch names, and leaves each at least `least`.
    pub fn shorten_branches(&mut self, mut cells: usize, least: usize, ellipsis: Ellipsis) {
        for span in self.spans.iter_mut().filter(|span| span.is_branch) {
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
        for span in &mut self.spans {
            let length = span.text.len().min(kept.len());
            span.text.truncate(length);
            kept = &kept[length..];
        }
        self.spans.retain(|span| !span.text.is_empty());
        if let Some(last) = self.spans.last_mut() {
            last.text.push_str(ellipsis.as_str());
        }
        self
    }

    pub fn write(&self, palette: &Palette, out: &mut Vec<u8>) {
        let ink = |span: &Span| palette.tone(span.tone);
        for run in self.spans.chunk_by(|a, b| ink(a) == ink(b)) {
            let text = text_of(run);
            ink(&run[0]).paint(text.as_bytes(), out);
        }
    }
}

fn width_of(spans: &[Span]) -> usize {
    spans.iter().map(|span| width::of(&span.text)).sum()
}

fn text_of(spans: &[Span]) -> String {
    spans.iter().map(|span| span.text.as_str()).collect()
}
