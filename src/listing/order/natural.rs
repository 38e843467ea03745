//! The order in which people expect names: `IMG_2` before `IMG_10`, case and accents aside.

use unicode_normalization::UnicodeNormalization;

use crate::system::parallel;

/// Sorts by keys that are made once, and keeps its memory for the next list.
#[derive(Default)]
pub struct NaturalOrder {
    /// Every key, each ended by a NUL.
    keys: Vec<u8>,
    items: Vec<Item>,
}

struct Item {
    /// The first bytes in which the keys differ, which decide most comparisons.
    head: u64,
    start: u32,
    index: u32,
}

impl NaturalOrder {
    pub fn sort<'a>(&mut self, indices: &mut [u32], name: impl Fn(u32) -> &'a [u8] + Sync) {
        let Self { keys, items } = self;
        keys.clear();
        items.clear();
        let mut shared = usize::MAX;
        for &index in &*indices {
            let start = keys.len();
            write_key(name(index), keys);
            let pairs = keys.iter().zip(&keys[start..]).take(shared);
            shared = pairs.take_while(|(first, this)| first == this).count();
            keys.push(0);
            items.push(Item {
                head: 0,
                start: start as u32,
                index,
            });
        }
        let key = |item: &Item| {
            keys[item.start as usize + shared..]
                .iter()
                .take_while(|&&it| it != 0)
        };
        for item in &mut *items {
            item.head = (key(item).zip((0..8).rev())).fold(0, |head, (&byte, place)| {
                head | u64::from(byte) << (8 * place)
            });
        }
        parallel::sort(items, &|a, b| {
            (a.head.cmp(&b.head))
                .then_with(|| key(a).cmp(key(b)))
                .then_with(|| name(a.index).cmp(name(b.index)))
        });
        indices
            .iter_mut()
            .zip(items)
            .for_each(|(index, item)| *index = item.index);
    }
}

fn write_key(name: &[u8], key: &mut Vec<u8>) {
    if name.is_ascii() {
        return write_numbered(name, key);
    }
    let is_accent = |character: &char| matches!(character, '\u{300}'..='\u{36f}');
    for chunk in name.utf8_chunks() {
        let letters = chunk.valid().nfd().filter(|it| !is_accent(it));
        write_numbered(
            letters
                .flat_map(char::to_lowercase)
                .collect::<String>()
                .as_bytes(),
            key,
        );
        key.extend_from_slice(chunk.invalid());
    }
}

/// A number is written with its length in front, so that the longer one sorts later.
fn write_numbered(mut text: &[u8], key: &mut Vec<u8>) {
    while let Some(byte) = text.first() {
        if !byte.is_ascii_digit() {
            key.push(byte.to_ascii_lowercase());
            text = &text[1..];
            continue;
        }
        let length = text.iter().take_while(|it| it.is_ascii_digit()).count();
        let zeros = text.iter().take_while(|&&it| it == b'0').count();
        key.extend([b'0', u8::try_from(1 + length - zeros).unwrap_or(u8::MAX)]);
        key.extend_from_slice(&text[zeros..length]);
        text = &text[length..];
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::text::arbitrary::{awkward_bytes, seeded};

    fn sorted<'a>(names: &[&'a [u8]]) -> Vec<&'a [u8]> {
        let mut indices: Vec<_> = (0..).take(names.len()).collect();
        NaturalOrder::default().sort(&mut indices, |index| names[index as usize]);
        indices.iter().map(|&index| names[index as usize]).collect()
    }

    #[test]
    fn numbers_count_and_case_and_accents_do_not() {
        let expected = [
            "Äpfel", "apple", "éclair", "ezra", "IMG", "IMG_02", "img_2", "IMG_10", "IMG_a",
        ];
        let expected = expected.map(str::as_bytes);
        assert_eq!(
            sorted(&Vec::from_iter(expected.into_iter().rev())),
            expected
        );
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn the_shortcuts_agree_with_whole_keys(start in awkward_bytes(), ends in prop::collection::vec(awkward_bytes(), 0..9)) {
            let names: Vec<_> = ends.iter().map(|end| [&start[..], end].concat()).filter(|it| !it.contains(&0)).collect();
            let mut expected: Vec<_> = names.iter().map(Vec::as_slice).collect();
            let found = sorted(&expected);
            expected.sort_by_key(|&name| {
                let mut key = Vec::new();
                write_key(name, &mut key);
                (key, name)
            });
            prop_assert_eq!(found, expected);
        }
    }
}
