//! The orders of a listing. Every one is total, so equal input gives equal output.

mod name;
mod version;

use std::cmp::Ordering;

pub use name::Collation;

use super::row::{Row, Rows};
use crate::entry::timestamp::MINUTE;
use crate::system::parallel;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sort {
    /// Directories, executables, files, links; by relevance inside each.
    #[default]
    Kind,
    Relevance,
    Name,
    Time,
    Size,
    Extension,
    Version,
    None,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Order {
    pub sort: Sort,
    pub reverse: bool,
    pub directories_first: bool,
    pub collation: Collation,
}

/// A row's place as one number, so that sorting seldom has to look at the row: 96 bits that
/// rank it, topped up with the start of its name, and then its index.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Key(u128);

impl Key {
    fn new(upper: u64, lower: u32, index: u32) -> Self {
        Self(u128::from(upper) << 64 | u128::from(lower) << 32 | u128::from(index))
    }

    fn index(self) -> u32 {
        self.0 as u32
    }

    fn ties_with(&self, other: &Self) -> bool {
        self.0 >> 32 == other.0 >> 32
    }
}

impl Order {
    /// One flat ranking, with this order's idea of names.
    pub fn by_relevance(self) -> Self {
        Self {
            sort: Sort::Relevance,
            collation: self.collation,
            ..Self::default()
        }
    }

    /// The first `limit` rows. As in `ls`, directory order is neither reversed nor grouped.
    pub fn apply(self, rows: Vec<Row>, limit: usize) -> Rows {
        let mut order = match self.sort {
            Sort::None => (0..).take(rows.len()).collect(),
            _ => self.sorted(&rows),
        };
        order.truncate(limit);
        Rows::new(rows, order)
    }

    fn sorted(self, rows: &[Row]) -> Vec<u32> {
        let mut keys: Vec<_> = rows
            .iter()
            .zip(0..)
            .map(|(row, index)| self.key(row, index))
            .collect();
        sort(&mut keys, &Key::cmp);
        let name = |key: &Key| rows[key.index() as usize].name;
        for tied in keys
            .chunk_by_mut(Key::ties_with)
            .filter(|tied| tied.len() > 1)
        {
            sort(tied, &|a, b| self.compare_names(name(a), name(b)));
        }

        let mut order: Vec<_> = keys.iter().map(|key| key.index()).collect();
        if self.reverse {
            order.reverse();
        }
        if self.directories_first {
            order.sort_by_key(|&index| !rows[index as usize].entry.leads_to_dir());
        }
        order
    }

    fn key(self, row: &Row, index: u32) -> Key {
        let (entry, prefix) = (row.entry, |text| self.collation.prefix(text));
        let then_by_name = |rank| Key::new(rank, (prefix(row.name) >> 32) as u32, index);
        match self.sort {
            Sort::Kind => then_by_name((entry.kind() as u64) << 62 | relevance(row)),
            Sort::Relevance => then_by_name(relevance(row)),
            Sort::Size => then_by_name(!entry.stat.map_or(0, |stat| stat.size)),
            Sort::Time => {
                // Like `ls`, take an unknown time for 1970.
                let time = entry.time().unwrap_or_default();
                Key::new(i64::MAX.abs_diff(time.seconds), !time.nanos, index)
            }
            Sort::Name => Key::new(prefix(row.name), 0, index),
            Sort::Extension => Key::new(prefix(extension(row.name)), 0, index),
            Sort::Version | Sort::None => Key::new(0, 0, index),
        }
    }

    fn compare_names(self, a: &[u8], b: &[u8]) -> Ordering {
        match self.sort {
            Sort::Version => version::compare(a, b).then_with(|| a.cmp(b)),
            Sort::Extension => (self.collation.compare(extension(a), extension(b)))
                .then_with(|| self.collation.compare(a, b)),
            _ => self.collation.compare(a, b),
        }
    }
}

/// 62 bits that are lowest for the highest score and, among equals, the latest minute.
/// Whole minutes keep a fresh clone alphabetical.
pub fn relevance(row: &Row) -> u64 {
    let descending = |number: i64, bits: u32| {
        let limit = 1 << (bits - 1);
        (limit - 1 - number.clamp(-limit, limit - 1)).cast_unsigned()
    };
    let minute = row
        .entry
        .modified()
        .map_or(i64::MIN, |time| time.seconds.div_euclid(MINUTE));
    descending(row.score.total().into(), 12) << 50 | descending(minute, 50)
}

/// From the last dot on, which is all of `.bashrc`, as `ls -X` has it.
fn extension(name: &[u8]) -> &[u8] {
    &name[name
        .iter()
        .rposition(|&byte| byte == b'.')
        .unwrap_or(name.len())..]
}

/// Splits a long list at its median, so that two threads can sort a half each.
fn sort<T: Send>(items: &mut [T], compare: &(impl Fn(&T, &T) -> Ordering + Sync)) {
    if parallel::threads_for_rows(items.len()) == 1 {
        return items.sort_unstable_by(compare);
    }
    let (lower, _, upper) = items.select_nth_unstable_by(items.len() / 2, compare);
    parallel::join(
        || lower.sort_unstable_by(compare),
        || upper.sort_unstable_by(compare),
    );
}

#[cfg(test)]
mod tests {
    use std::cmp::Reverse;

    use proptest::prelude::*;

    use super::*;
    use crate::entry::timestamp::Timestamp;
    use crate::entry::{Entry, FileType, sample};
    use crate::scorer::{Roles, Scorer, Tracking};
    use crate::text::arbitrary::{awkward_bytes, seeded};

    fn entries() -> impl Strategy<Value = Vec<(Vec<u8>, Entry)>> {
        let file_type = prop::sample::select(&[FileType::Regular, FileType::Directory][..]);
        let time = prop_oneof![-200..200i64, -(1i64 << 54)..1 << 54];
        let entry = (file_type, 0..3u64, time).prop_map(|(it, size, time)| sample(it, size, time));
        prop::collection::btree_map(awkward_bytes(), entry, 0..20).prop_map(Vec::from_iter)
    }

    fn rows(entries: &[(Vec<u8>, Entry)]) -> Vec<Row<'_>> {
        let scorer = Scorer {
            roles: &Roles::default(),
            now: Timestamp::at(0),
        };
        let score = |name, entry| scorer.score(name, entry, Tracking::default());
        let row = |(name, entry)| Row {
            score: score(name, entry),
            ..Row::unranked((name, entry))
        };
        entries
            .iter()
            .map(|(name, entry)| row((&**name, entry)))
            .collect()
    }

    fn sorted(order: Order, rows: Vec<Row<'_>>) -> Vec<&[u8]> {
        order
            .apply(rows, usize::MAX)
            .iter()
            .map(|row| row.name)
            .collect()
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn no_order_depends_on_the_order_of_the_directory(entries in entries()) {
            use Sort::*;
            for sort in [Kind, Relevance, Name, Time, Size, Extension, Version] {
                for collation in [Collation::Bytes, Collation::IgnoreCase] {
                    let order = Order { sort, collation, ..Order::default() };
                    let backwards = rows(&entries).into_iter().rev().collect();
                    prop_assert_eq!(sorted(order, rows(&entries)), sorted(order, backwards));
                }
            }
        }

        #[test]
        fn the_packed_key_sorts_by_kind_score_minute_and_name(entries in entries()) {
            let mut expected = rows(&entries);
            expected.sort_by_key(|row| {
                let minute = row.entry.modified().unwrap().seconds.div_euclid(60);
                (row.entry.kind() as u8, Reverse(row.score.total()), Reverse(minute), row.name)
            });
            let expected: Vec<_> = expected.iter().map(|row| row.name).collect();
            prop_assert_eq!(sorted(Order::default(), rows(&entries)), expected);
        }
    }
}
