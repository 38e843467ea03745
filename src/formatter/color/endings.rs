//! The colours that go by the end of a name, such as `*.tar`.

use std::borrow::Cow;

pub type Text<'a> = Cow<'a, [u8]>;

const BUCKETS: usize = 32;

/// By [`bucket`], and as given inside each.
#[derive(Default)]
pub struct Endings<'a>([Vec<Ending<'a>>; BUCKETS]);

struct Ending<'a> {
    text: Text<'a>,
    color: Text<'a>,
    /// With `mask`, rules out most names in one comparison.
    tail: u32,
    mask: u32,
}

impl<'a> Endings<'a> {
    pub fn add(&mut self, text: Text<'a>, color: Text<'a>) {
        let mask = text.iter().fold(0, |mask, _| mask << 8 | 0xff);
        self.0[bucket(&text)].push(Ending {
            tail: tail(&text),
            mask,
            text,
            color,
        });
    }

    /// The last ending given wins, in any case unless one matches exactly.
    pub fn color(&self, name: &[u8]) -> Option<&[u8]> {
        let tail = tail(name);
        let likely = (self.0[bucket(name)].iter()).filter(|it| it.tail == tail & it.mask);
        let matching = likely.filter(|it| {
            let start = name.len().checked_sub(it.text.len());
            start.is_some_and(|start| name[start..].eq_ignore_ascii_case(&it.text))
        });
        Some(&matching.max_by_key(|it| name.ends_with(&it.text))?.color)
    }
}

/// A name can only match the endings that share its last letter, in either case.
fn bucket(text: &[u8]) -> usize {
    text.last().map_or(0, |&byte| usize::from(byte) % BUCKETS)
}

/// The last four bytes, the same in either case.
fn tail(text: &[u8]) -> u32 {
    let last = text[text.len().saturating_sub(4)..].iter();
    last.fold(0, |tail, &byte| tail << 8 | u32::from(byte | 0x20))
}
