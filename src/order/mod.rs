//! The orders of a listing. Every one is total, so equal input gives equal output.

mod name;
mod version;

use std::cmp::Ordering;

pub use name::Collation;

use crate::listing::Row;
use crate::parallel;
use crate::timestamp::MINUTE;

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

/// Settles nearly every comparison without a look at the row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    /// Lower comes first. What the two halves hold depends on the sort.
    rank: (u64, u32),
    name_prefix: u64,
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

    /// As in `ls`, directory order is neither reversed nor grouped.
    pub fn apply(self, rows: &mut Vec<Row>) {
        if self.sort == Sort::None {
            return;
        }
        let mut keys: Vec<_> = rows.iter().map(|row| (self.key(row), row)).collect();
        sort(&mut keys, &|(a_key, a), (b_key, b)| {
            a_key
                .cmp(b_key)
                .then_with(|| self.compare_names(a.name, b.name))
        });
        *rows = keys.into_iter().map(|(_, row)| *row).collect();
        if self.reverse {
            rows.reverse();
        }
        if self.directories_first {
            rows.sort_by_key(|row| !row.entry.leads_to_dir());
        }
    }

    fn key(self, row: &Row) -> Key {
        let entry = row.entry;
        let rank = match self.sort {
            Sort::Kind | Sort::Relevance => {
                let group = if self.sort == Sort::Kind {
                    entry.kind() as u64
                } else {
                    0
                };
                let score = u64::from(!row.score.total().cast_unsigned() ^ (1 << 15));
                // Whole minutes, so that a fresh clone stays alphabetical.
                let minute = entry
                    .modified()
                    .map_or(i64::MIN, |time| time.seconds.div_euclid(MINUTE));
                let minute = descending(minute);
                (group << 48 | score << 32 | minute >> 32, minute as u32)
            }
            Sort::Time => {
                // Like `ls`, take an unknown time for 1970.
                let time = entry.time().unwrap_or_default();
                (descending(time.seconds), !time.nanos)
            }
            Sort::Size => (!entry.stat.map_or(0, |stat| stat.size), 0),
            Sort::Name | Sort::Extension | Sort::Version | Sort::None => (0, 0),
        };
        let name_prefix = match self.sort {
            Sort::Extension => self.collation.prefix(extension(row.name)),
            Sort::Version => 0,
            _ => self.collation.prefix(row.name),
        };
        Key { rank, name_prefix }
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

/// Maps larger numbers to smaller keys.
fn descending(number: i64) -> u64 {
    i64::MAX.abs_diff(number)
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
    use crate::entry::{Entry, FileType};
    use crate::scorer::{Roles, Scorer, Tracking};
    use crate::testing::{awkward_bytes, entry, seeded};
    use crate::timestamp::Timestamp;

    fn entries() -> impl Strategy<Value = Vec<(Vec<u8>, Entry)>> {
        let file_type = prop::sample::select(&[FileType::Regular, FileType::Directory][..]);
        let time = prop_oneof![-200..200i64, any::<i64>()];
        let entry = (file_type, 0..3u64, time).prop_map(|(it, size, time)| entry(it, size, time));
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

    fn sorted<'a>(order: Order, mut rows: Vec<Row<'a>>) -> Vec<&'a [u8]> {
        order.apply(&mut rows);
        rows.iter().map(|row| row.name).collect()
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
