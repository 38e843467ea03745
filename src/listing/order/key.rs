//! Sorts numbers in place of rows, which are large and lie scattered in memory. Comparing whole
//! names, and grouping with an ordinary sort, makes 100,000 entries 12% slower in a pipe.

use crate::entry::timestamp::Timestamp;
use crate::listing::row::Row;
use crate::system::parallel::{self, ROWS_PER_RUN};

/// A row's place as one number, so that sorting seldom has to look at the row. The upper 96 bits
/// hold what is sorted by, such as the size or the start of the name; the rest is the row's index.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    bits: u128,
}

/// How many bytes of a name fit into a key.
const TEXT_BYTES: usize = 12;

impl Key {
    pub fn new(upper: u64, lower: u32, index: u32) -> Self {
        Self {
            bits: u128::from(upper) << 64 | u128::from(lower) << 32 | u128::from(index),
        }
    }

    /// Sorts by the start of `text`.
    fn of_text(text: &[u8], index: u32) -> Self {
        let length = text.len().min(TEXT_BYTES);
        let mut bytes = [0; 16];
        bytes[..length].copy_from_slice(&text[..length]);
        Self {
            bits: u128::from_be_bytes(bytes) | u128::from(index),
        }
    }

    pub fn newest_first(time: Timestamp, index: u32) -> Self {
        Self::new(i64::MAX.abs_diff(time.seconds), !time.nanos, index)
    }

    /// The time of a key that [`Self::newest_first`] made.
    pub fn time(self) -> Timestamp {
        Timestamp {
            seconds: i64::MAX.wrapping_sub_unsigned((self.bits >> 64) as u64),
            nanos: !((self.bits >> 32) as u32),
        }
    }

    pub fn index(self) -> u32 {
        self.bits as u32
    }
}

pub fn sorted_keys(rows: &[Row], key: impl Fn(&Row, u32) -> Key + Sync) -> Vec<Key> {
    let mut keys = parallel::map_rows(rows.len(), |index| key(&rows[index], index as u32));
    parallel::sort(&mut keys, &Key::cmp);
    keys
}

/// The runs of keys that are equal but for the index. The caller has to sort these by whole names.
pub fn ties(keys: &mut [Key]) -> impl Iterator<Item = &mut [Key]> {
    keys.chunk_by_mut(|a, b| a.bits >> 32 == b.bits >> 32)
        .filter(|tied| tied.len() > 1)
}

/// The sort texts of a run of rows, in one buffer.
struct Texts {
    bytes: Vec<u8>,
    /// Text `n` lies between bounds `n` and `n + 1`.
    bounds: Vec<usize>,
}

impl Texts {
    fn get(&self, position: usize) -> &[u8] {
        &self.bytes[self.bounds[position]..self.bounds[position + 1]]
    }
}

/// Sorts by the bytes that `write_key` makes of each name, and then by the names' own bytes.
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
        let mut bytes = Vec::new();
        let mut bounds = vec![0];
        for key in run {
            write_key(name(key.index()), &mut bytes);
            bounds.push(bytes.len());
        }
        Texts { bytes, bounds }
    });
    // A place is a position in `keys`.
    let text = |place: u32| {
        let place = place as usize;
        runs[place / ROWS_PER_RUN].get(place % ROWS_PER_RUN)
    };
    // A key holds only a few bytes, so skip the prefix that all texts share.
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
    let group_count = groups.iter().max().map_or(0, |&last| last as usize + 1);
    let mut places = vec![0u32; group_count];
    for &index in order {
        places[group(index)] += 1;
    }
    // Turn the size of each group into the place where it starts.
    let mut start = 0;
    for place in &mut places {
        let size = *place;
        *place = start;
        start += size;
    }
    let mut sorted = vec![0; order.len()];
    for &index in order {
        let place = &mut places[group(index)];
        sorted[*place as usize] = index;
        *place += 1;
    }
    sorted
}
