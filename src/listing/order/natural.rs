//! The order in which people expect names: `IMG_2` before `IMG_10`, case and accents aside.

use unicode_normalization::UnicodeNormalization;

use super::key::{Key, sorted_keys, ties};
use crate::listing::row::Row;
use crate::system::parallel;

/// How much of a name's key is compared as one number.
const HEAD: usize = 8;

/// The indices of `rows`.
pub fn order(rows: &[Row]) -> Vec<u32> {
    let mut keys = sorted_keys(rows, |row, index| Key::new(head(row.name), 0, index));
    ties(&mut keys).for_each(|tied| by_whole_names(tied, rows));
    keys.iter().map(|key| key.index()).collect()
}

/// The first bytes of a name's sort key. For an ASCII name this allocates nothing.
fn head(name: &[u8]) -> u64 {
    let mut head = Head::default();
    if name.is_ascii() {
        write_numbered(name, HEAD, &mut head);
    } else {
        let mut key = Vec::new();
        write_key(name, &mut key);
        head.extend(key);
    }
    head.bytes
}

#[derive(Default)]
struct Head {
    bytes: u64,
    length: usize,
}

impl Extend<u8> for Head {
    fn extend<T: IntoIterator<Item = u8>>(&mut self, bytes: T) {
        for byte in bytes.into_iter().take(HEAD - self.length) {
            self.length += 1;
            self.bytes |= u64::from(byte) << (8 * (HEAD - self.length));
        }
    }
}

fn by_whole_names(tied: &mut [Key], rows: &[Row]) {
    let name = |key: &Key| rows[key.index() as usize].name;
    let mut all = Vec::new();
    let mut items: Vec<_> = (tied.iter())
        .map(|key| {
            let start = all.len();
            write_key(name(key), &mut all);
            (start..all.len(), *key)
        })
        .collect();
    parallel::sort(&mut items, &|(a, first), (b, second)| {
        all[a.clone()]
            .cmp(&all[b.clone()])
            .then_with(|| name(first).cmp(name(second)))
    });
    tied.iter_mut()
        .zip(items)
        .for_each(|(place, (_, key))| *place = key);
}

fn write_key(name: &[u8], key: &mut Vec<u8>) {
    if name.is_ascii() {
        return write_numbered(name, usize::MAX, key);
    }
    let is_accent = |character: &char| matches!(character, '\u{300}'..='\u{36f}');
    for chunk in name.utf8_chunks() {
        let letters = chunk.valid().nfd().filter(|it| !is_accent(it));
        write_numbered(
            letters
                .flat_map(char::to_lowercase)
                .collect::<String>()
                .as_bytes(),
            usize::MAX,
            key,
        );
        key.extend_from_slice(chunk.invalid());
    }
}

/// Writes the first few `parts` of `text`, each a byte or a number. A number has its length in
/// front, so that the longer one sorts later.
fn write_numbered(mut text: &[u8], parts: usize, key: &mut impl Extend<u8>) {
    for _ in 0..parts {
        let Some(byte) = text.first() else { return };
        if !byte.is_ascii_digit() {
            key.extend([byte.to_ascii_lowercase()]);
            text = &text[1..];
            continue;
        }
        let length = text.iter().take_while(|it| it.is_ascii_digit()).count();
        let zeros = text.iter().take_while(|&&it| it == b'0').count();
        key.extend([b'0', u8::try_from(1 + length - zeros).unwrap_or(u8::MAX)]);
        key.extend(text[zeros..length].iter().copied());
        text = &text[length..];
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::entry::{Entry, FileType};
    use crate::text::arbitrary::{awkward_bytes, seeded};

    fn sorted<'a>(names: &[&'a [u8]]) -> Vec<&'a [u8]> {
        let entry = Entry::of_type(FileType::Regular);
        let rows: Vec<_> = names
            .iter()
            .map(|&name| Row::unranked((name, &entry)))
            .collect();
        let indices = order(&rows);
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
