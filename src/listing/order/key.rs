//! Sorts numbers in place of rows, which are large and lie scattered in memory. Comparing whole
//! names, and grouping with an ordinary sort, makes 100,000 entries 12% slower in a pipe.

use crate::entry::timestamp::Timestamp;
use crate::listing::row::Row;
use crate::system::parallel::{self, ROWS_PER_RUN};

/// A row's place as one number, so that sorting seldom has to look at the row. The upper 96 bits
/// hold what is sorted by, such as the size or the start of the name; the rest is the row's index.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(u128);

impl Key {
    pub fn new(upper: u64, lower: u32, index: u32) -> Self {
        Self(u128::from(upper) << 64 | u128::from(lower) << 32 | u128::from(index))
    }

    /// The first twelve bytes.
    fn of_text(text: &[u8], index: u32) -> Self {
        let (mut bytes, length) = ([0; 16], text.len().min(12));
        bytes[..length].copy_from_slice(&text[..length]);
        Self(u128::from_be_bytes(bytes) | u128::from(index))
    }

    pub fn newest_first(time: Timestamp, index: u32) -> Self {
        Self::new(i64::MAX.abs_diff(time.seconds), !time.nanos, index)
    }

    pub fn time(self) -> Timestamp {
        Timestamp {
            seconds: i64::MAX.wrapping_sub_unsigned((self.0 >> 64) as u64),
            nanos: !((self.0 >> 32) as u32),
        }
    }

    pub fn index(self) -> u32 {
        self.0 as u32
    }
}

pub fn sorted_keys(rows: &[Row], key: impl Fn(&Row, u32) -> Key + Sync) -> Vec<Key> {
    let mut keys = parallel::map_rows(rows.len(), |index| key(&rows[index], index as u32));
    parallel::sort(&mut keys, &Key::cmp);
    keys
}

/// The runs of keys that are equal but for the index. The caller has to sort these by whole names.
pub fn ties(keys: &mut [Key]) -> impl Iterator<Item = &mut [Key]> {
    keys.chunk_by_mut(|a, b| a.0 >> 32 == b.0 >> 32)
        .filter(|tied| tied.len() > 1)
}

/// Sorts by the bytes that `write_key` makes of each name, and then by the names' own.
pub fn sort_by_text(
    keys: &mut [Key],
    rows: &[Row],
    write_key: impl Fn(&[u8], &mut Vec<u8>) + Sync,
) {
    if keys.is_empty() {
        return;
    }
    let name = |index: u32| rows[index as usize].name;
    let runs = parallel::map_runs(keys, |run| {
        let (mut texts, mut ends) = (Vec::new(), vec![0]);
        for key in run {
            write_key(name(key.index()), &mut texts);
            ends.push(texts.len());
        }
        (texts, ends)
    });
    let text = |place: u32| {
        let (texts, ends) = &runs[place as usize / ROWS_PER_RUN];
        let within = place as usize % ROWS_PER_RUN;
        &texts[ends[within]..ends[within + 1]]
    };
    // A start that all of them share would tell nothing.
    let mut shared = text(0).len();
    for place in 1..keys.len() as u32 {
        let pairs = text(0)[..shared].iter().zip(text(place));
        shared = pairs.take_while(|(a, b)| a == b).count();
    }
    let mut places = parallel::map_rows(keys.len(), |place| {
        Key::of_text(&text(place as u32)[shared..], place as u32)
    });
    parallel::sort(&mut places, &Key::cmp);
    let whole = |place: &Key| {
        (
            text(place.index()),
            name(keys[place.index() as usize].index()),
        )
    };
    for tied in ties(&mut places) {
        parallel::sort(tied, &|a, b| whole(a).cmp(&whole(b)));
    }
    for place in &mut places {
        *place = keys[place.index() as usize];
    }
    keys.copy_from_slice(&places);
}

/// Sorts the indices in `order` by `groups[index]`, and keeps their order within a group. It is a
/// counting sort, for groups that are small numbers.
pub fn grouped(order: &[u32], groups: &[u32]) -> Vec<u32> {
    let group = |index: u32| groups[index as usize] as usize;
    let mut places = vec![0; groups.iter().max().map_or(0, |&last| last as usize + 1)];
    order.iter().for_each(|&index| places[group(index)] += 1);
    let mut start = 0u32;
    for place in &mut places {
        start += std::mem::replace(place, start);
    }
    let mut sorted = vec![0; order.len()];
    for &index in order {
        let place = &mut places[group(index)];
        sorted[*place as usize] = index;
        *place += 1;
    }
    sorted
}
