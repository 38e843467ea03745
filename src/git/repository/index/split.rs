//! A split index: a small file that adds, replaces and deletes entries of a large shared one.

use std::iter;
use std::ops::ControlFlow;

use super::entry::{Decoder, IndexEntry};
use crate::git::repository::encoding::take;
use crate::text::escape::hex;

pub struct Split<'a> {
    /// The name of the shared file in the git directory.
    pub shared_file: String,
    /// First those that replace a shared entry, which have no path; then the additions.
    entries: Vec<(Vec<u8>, IndexEntry<'static>)>,
    deleted: &'a [[u8; 8]],
    replaced: &'a [[u8; 8]],
}

impl<'a> Split<'a> {
    /// `None` for an index that is whole by itself, or damaged.
    pub fn parse(mut index: &'a [u8], hash_length: usize) -> Option<Self> {
        let (mut decoder, count) = Decoder::from_header(take(&mut index)?, hash_length)?;
        let apart = |it: IndexEntry| (it.path.to_vec(), it.at(b""));
        let entries = (0..count).map(|_| decoder.take(&mut index).map(apart));
        let entries = entries.collect::<Option<_>>()?;
        let mut link = extension(index, b"link")?;
        let shared = link.split_off(..hash_length)?;
        if shared.iter().all(|&byte| byte == 0) {
            return None;
        }
        Some(Self {
            shared_file: format!("sharedindex.{}", hex(shared)),
            entries,
            deleted: take_bitmap(&mut link).unwrap_or_default(),
            replaced: take_bitmap(&mut link).unwrap_or_default(),
        })
    }

    /// Wraps `visit`, to be called with each shared entry in turn.
    pub fn patching(
        &self,
        mut visit: impl FnMut(&IndexEntry) -> ControlFlow<()>,
    ) -> impl FnMut(&IndexEntry) -> ControlFlow<()> {
        let mut fates = bits(self.deleted).zip(bits(self.replaced));
        let mut replacements = self.entries.iter();
        move |shared| {
            let (is_deleted, is_replaced) = fates.next().unwrap_or_default();
            match is_replaced.then(|| replacements.next()).flatten() {
                _ if is_deleted => ControlFlow::Continue(()),
                Some((_, replacement)) => visit(&replacement.at(shared.path)),
                None => visit(shared),
            }
        }
    }

    pub fn additions(&self) -> impl Iterator<Item = IndexEntry<'_>> {
        let named = self.entries.iter().filter(|it| !it.0.is_empty());
        named.map(|(path, entry)| entry.at(path))
    }
}

fn extension<'a>(mut extensions: &'a [u8], wanted: &[u8; 4]) -> Option<&'a [u8]> {
    loop {
        let name = take(&mut extensions)?;
        let length = u32::from_be_bytes(take(&mut extensions)?);
        let contents = extensions.split_off(..length as usize)?;
        if name == *wanted {
            return Some(contents);
        }
    }
}

/// The words of a bitmap in git's EWAH format.
fn take_bitmap<'a>(bytes: &mut &'a [u8]) -> Option<&'a [[u8; 8]]> {
    let _bit_count: [u8; 4] = take(bytes)?;
    let word_count = u32::from_be_bytes(take(bytes)?) as usize;
    let words = bytes.split_off(..word_count.checked_mul(8)?)?;
    let _last_marker: [u8; 4] = take(bytes)?;
    Some(words.as_chunks().0)
}

/// Each bit, and then zeros for ever. A marker word stands for a run of words whose bits are
/// all the same, and says how many literal words follow it.
fn bits(mut words: &[[u8; 8]]) -> impl Iterator<Item = bool> {
    let runs = iter::from_fn(move || {
        let marker = u64::from_be_bytes(*words.split_off_first()?);
        let fill = if marker & 1 == 1 { u64::MAX } else { 0 };
        let run = iter::repeat_n(fill, (marker >> 1) as u32 as usize);
        let literals = words.split_off(..(marker >> 33) as usize)?;
        Some(run.chain(literals.iter().copied().map(u64::from_be_bytes)))
    });
    let bits_of = |word: u64| (0..64).map(move |bit| word >> bit & 1 == 1);
    runs.flatten().flat_map(bits_of).chain(iter::repeat(false))
}
