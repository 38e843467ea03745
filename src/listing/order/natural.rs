//! The order in which people expect names: `IMG_2` before `IMG_10`, case and accents aside.

use unicode_normalization::UnicodeNormalization;

use super::key::{Key, sort_by_text};
use crate::listing::row::Row;

/// The indices of `rows`, in the natural order of their names.
pub fn order(rows: &[Row]) -> Vec<u32> {
    let mut keys: Vec<Key> = (0..rows.len() as u32)
        .map(|index| Key::new(0, 0, index))
        .collect();
    sort_by_text(&mut keys, rows, write_key);
    keys.iter().map(|key| key.index()).collect()
}

fn write_key(name: &[u8], key: &mut Vec<u8>) {
    if name.is_ascii() {
        write_numbered(name, key);
        return;
    }
    let is_accent = |character: &char| matches!(character, '\u{300}'..='\u{36f}');
    for chunk in name.utf8_chunks() {
        let letters: String = chunk
            .valid()
            .nfd()
            .filter(|character| !is_accent(character))
            .flat_map(char::to_lowercase)
            .collect();
        write_numbered(letters.as_bytes(), key);
        key.extend_from_slice(chunk.invalid());
    }
}

/// Writes `text` in lower case. Each number loses its leading zeros and gets its length in front,
/// so that `10` sorts after `9`.
fn write_numbered(mut text: &[u8], key: &mut Vec<u8>) {
    while let Some(byte) = text.first() {
        if !byte.is_ascii_digit() {
            key.push(byte.to_ascii_lowercase());
            text = &text[1..];
            continue;
        }
        let length = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let zeros = text.iter().take_while(|&&byte| byte == b'0').count();
        key.extend([b'0', u8::try_from(1 + length - zeros).unwrap_or(u8::MAX)]);
        key.extend_from_slice(&text[zeros..length]);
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
        let reversed: Vec<_> = expected.into_iter().rev().collect();
        assert_eq!(sorted(&reversed), expected);
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn the_shortcuts_agree_with_whole_keys(start in awkward_bytes(), ends in prop::collection::vec(awkward_bytes(), 0..9)) {
            let names: Vec<_> = ends
                .iter()
                .map(|end| [&start[..], end].concat())
                .filter(|name| !name.contains(&0))
                .collect();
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
