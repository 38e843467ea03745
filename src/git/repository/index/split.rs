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
        let mut entries = Vec::new();
        for _ in 0..count {
            // The path may borrow from the decoder, so it is copied and kept beside the entry.
            let entry = decoder.take(&mut index)?;
            entries.push((entry.path.to_vec(), entry.at(b"")));
        }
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

    /// Wraps `visit` so that it skips deleted entries and sees replacements. The result must be
    /// called with each shared entry in turn.
    pub fn patching(
        &self,
        mut visit: impl FnMut(&IndexEntry) -> ControlFlow<()>,
    ) -> impl FnMut(&IndexEntry) -> ControlFlow<()> {
        let mut fates = bits(self.deleted).zip(bits(self.replaced));
        let mut replacements = self.entries.iter();
        move |shared| {
            let (is_deleted, is_replaced) = fates.next().unwrap_or_default();
            // A replacement is used up even if its entry is also deleted.
            let replacement = if is_replaced {
                replacements.next()
            } else {
                None
            };
            if is_deleted {
                return ControlFlow::Continue(());
            }
            match replacement {
                Some((_, replacement)) => visit(&replacement.at(shared.path)),
                None => visit(shared),
            }
        }
    }

    pub fn additions(&self) -> impl Iterator<Item = IndexEntry<'_>> {
        self.entries
            .iter()
            .filter(|(path, _)| !path.is_empty())
            .map(|(path, entry)| entry.at(path))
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
    let (words, _) = words.as_chunks();
    Some(words)
}

/// Each bit, and then zeros for ever. A marker word stands for a run of words whose bits are
/// all the same, and says how many literal words follow it.
fn bits(mut words: &[[u8; 8]]) -> impl Iterator<Item = bool> {
    let runs = iter::from_fn(move || {
        let marker = u64::from_be_bytes(*words.split_off_first()?);
        // Bit 0 is the repeated bit, the next 32 count the run, and the rest count the literals.
        let fill = if marker & 1 == 1 { u64::MAX } else { 0 };
        let run_length = (marker >> 1) as u32 as usize;
        let literal_count = (marker >> 33) as usize;
        let run = iter::repeat_n(fill, run_length);
        let literals = words.split_off(..literal_count)?;
        Some(run.chain(literals.iter().copied().map(u64::from_be_bytes)))
    });
    let bits_of = |word: u64| (0..64).map(move |bit| (word >> bit) & 1 == 1);
    runs.flatten().flat_map(bits_of).chain(iter::repeat(false))
}
