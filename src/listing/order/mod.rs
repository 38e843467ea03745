//! The orders of a listing. No two rows tie in any of them, so equal input gives equal output.

mod collation;
mod key;
mod natural;
mod sort;
mod version;

use std::cmp::Ordering;

pub use collation::Collation;
use key::{Key, grouped, sort_by_text, sorted_keys, ties};
pub use natural::order as by_natural_name;
use sort::NameOrder;
pub use sort::{Basis, Lead, Sort};

use super::row::{Row, Time};
use crate::entry::timestamp::Timestamp;
use crate::system::path::extension;
use crate::system::{parallel, platform};
use crate::text::quoting::Quoter;

#[derive(Clone, Copy, Debug, Default)]
pub struct Order {
    pub sort: Sort,
    pub reverse: bool,
    pub directories_first: bool,
    pub collation: Collation,
    pub time: Time,
    /// For `--sort=width`, where quotes count towards the width.
    pub quoter: Quoter,
    /// Rows of equal relevance go by name and not by time. Two rows can both show `3mo ago`, and
    /// an order by their exact times would look arbitrary.
    pub ties_by_name: bool,
}

/// `.` and `..` come first, and then each kind of entry.
fn kind_group(row: &Row) -> u32 {
    match row.name {
        b"." => 0,
        b".." => 1,
        _ => 2 + row.entry.kind() as u32,
    }
}

impl Order {
    /// The indices of the first `limit` rows. As in `ls`, directory order is neither reversed nor grouped.
    pub fn first(self, rows: &[Row], limit: usize) -> Vec<u32> {
        let mut order = match self.sort {
            Sort::None => return (0..).take(rows.len().min(limit)).collect(),
            Sort::Kind | Sort::Relevance => self.by_relevance(rows),
            Sort::Name
            | Sort::Time
            | Sort::Size
            | Sort::Extension
            | Sort::Version
            | Sort::Width => self.by_key(rows),
        };
        if self.sort.groups_by_kind() {
            // Cut before grouping, or `--top 3` would keep three directories instead of the best three.
            order.truncate(limit);
            let kinds: Vec<u32> = rows.iter().map(kind_group).collect();
            order = grouped(&order, &kinds);
        }
        if self.reverse {
            order.reverse();
        }
        if self.directories_first {
            let groups: Vec<u32> = rows
                .iter()
                .map(|row| if row.entry.leads_to_dir() { 0 } else { 1 })
                .collect();
            order = grouped(&order, &groups);
        }
        order.truncate(limit);
        order
    }

    /// Highest score, then newest burst, then natural name order.
    fn by_relevance(self, rows: &[Row]) -> Vec<u32> {
        let among_equals = if self.ties_by_name {
            natural::order(rows)
        } else {
            let is_many = parallel::is_worth_sharing(rows.len());
            let (by_name, bursts) =
                parallel::join(is_many, || natural::order(rows), || self.bursts(rows));
            grouped(&by_name, &bursts)
        };
        let scores = rows.iter().map(|row| row.score.total());
        let best = scores.clone().max().unwrap_or(0);
        let behind_the_best: Vec<u32> = scores.map(|score| best.abs_diff(score).into()).collect();
        grouped(&among_equals, &behind_the_best)
    }

    /// For each row, the number of its burst: the rows that were written together, as by a clone
    /// or an unpacked archive. The newest is 0.
    fn bursts(self, rows: &[Row]) -> Vec<u32> {
        let keys = sorted_keys(rows, |row, index| {
            let time = match self.time {
                Time::Activity | Time::Commit => row.time(self.time),
                Time::Own(_) => row.entry.modified(),
            };
            Key::newest_first(time.unwrap_or(Timestamp::at(i64::MIN)), index)
        });
        let bursts = keys.chunk_by(|newer, older| !older.time().is_long_before(newer.time()));
        let mut numbers = vec![0; keys.len()];
        for (burst, number) in bursts.zip(0..) {
            for key in burst {
                numbers[key.index() as usize] = number;
            }
        }
        numbers
    }

    fn by_key(mut self, rows: &[Row]) -> Vec<u32> {
        if self.collation == Collation::Locale && platform::has_locale() != Some(true) {
            self.collation = Collation::IgnoreCase;
        }
        let indents =
            self.sort == Sort::Width && rows.iter().any(|row| self.quoter.sticks_out(row.name));
        let mut keys = sorted_keys(rows, |row, index| self.key(row, index, indents));
        for tied in ties(&mut keys) {
            self.break_tie(tied, rows);
        }
        keys.iter().map(|key| key.index()).collect()
    }

    /// What the row is sorted by before its name is looked at.
    fn key(self, row: &Row, index: u32, indents: bool) -> Key {
        let rank = match self.sort {
            // Like `ls`, take an unknown time for 1970.
            Sort::Time => return Key::newest_first(row.time(self.time).unwrap_or_default(), index),
            // Inverted, so that the largest comes first.
            Sort::Size => !row.entry.stat.map_or(0, |stat| stat.size),
            Sort::Width => {
                let indent = indents && !self.quoter.sticks_out(row.name);
                self.quoter.width(row.name) as u64 + u64::from(indent)
            }
            // The names alone decide, or no key is made at all.
            Sort::Name
            | Sort::Extension
            | Sort::Version
            | Sort::Kind
            | Sort::Relevance
            | Sort::None => 0,
        };
        Key::new(rank, 0, index)
    }

    /// Sorts rows with equal keys by their names.
    fn break_tie(self, tied: &mut [Key], rows: &[Row]) {
        let name = |key: &Key| rows[key.index() as usize].name;
        let by_extension = match self.sort.name_order() {
            NameOrder::Collated => false,
            NameOrder::ExtensionFirst => true,
            NameOrder::Version => {
                return parallel::sort(tied, &|a, b| {
                    version::compare(name(a), name(b)).then_with(|| name(a).cmp(name(b)))
                });
            }
        };
        sort_by_text(tied, rows, |name, key| {
            if by_extension {
                self.collation.write_key(extension(name), key);
                key.push(0);
            }
            self.collation.write_key(name, key);
        });
        if self.collation == Collation::Locale {
            sort_by_locale(tied, rows, by_extension);
        }
    }
}

/// Corrects the order that [`Collation::write_key`] guessed, by asking the C library.
fn sort_by_locale(keys: &mut [Key], rows: &[Row], by_extension: bool) {
    // Fetching the names in a loop of their own lets the cache misses overlap.
    let mut named = parallel::map_rows(keys.len(), |position| {
        let key = keys[position];
        (rows[key.index() as usize].name, key)
    });
    parallel::sort_nearly_sorted(&mut named, &|&(first, _), &(second, _)| {
        let extensions = if by_extension {
            platform::collate(extension(first), extension(second))
        } else {
            Ordering::Equal
        };
        extensions
            .then_with(|| platform::collate(first, second))
            .then_with(|| first.cmp(second))
    });
    for (key, (_, sorted)) in keys.iter_mut().zip(named) {
        *key = sorted;
    }
}

#[cfg(test)]
mod tests {
    use std::cmp::Reverse;

    use proptest::prelude::*;

    use super::*;
    use crate::entry::{Entry, FileType, sample};
    use crate::scorer::{GitFacts, Roles, Scorer};
    use crate::system::path::is_dot_entry;
    use crate::text::arbitrary::{awkward_bytes, seeded};

    fn entries() -> impl Strategy<Value = Vec<(Vec<u8>, Entry)>> {
        let file_type = prop::sample::select(&[FileType::Regular, FileType::Directory][..]);
        let time = prop_oneof![-20..20i64, -(1i64 << 54)..1 << 54];
        let entry = (file_type, 0..3u64, time)
            .prop_map(|(file_type, size, time)| sample(file_type, size, time));
        let name =
            awkward_bytes().prop_filter("a name", |name| !name.contains(&0) && !is_dot_entry(name));
        prop::collection::btree_map(name, entry, 0..20)
            .prop_map(|by_name| by_name.into_iter().collect())
    }

    fn rows(entries: &[(Vec<u8>, Entry)]) -> Vec<Row<'_>> {
        let scorer = Scorer {
            roles: &Roles::default(),
            now: Timestamp::at(0),
        };
        entries
            .iter()
            .map(|(name, entry)| Row {
                score: scorer.score(name, entry, GitFacts::default()),
                ..Row::unranked((name, entry))
            })
            .collect()
    }

    fn sorted(order: Order, rows: Vec<Row<'_>>) -> Vec<&[u8]> {
        let indices = order.first(&rows, usize::MAX);
        indices
            .iter()
            .map(|&index| rows[index as usize].name)
            .collect()
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn no_order_depends_on_the_order_of_the_directory(entries in entries()) {
            use Sort::*;
            for sort in [Kind, Relevance, Name, Time, Size, Extension, Version, Width] {
                for collation in [Collation::Bytes, Collation::IgnoreCase] {
                    let order = Order { sort, collation, ..Order::default() };
                    let backwards = rows(&entries).into_iter().rev().collect();
                    prop_assert_eq!(sorted(order, rows(&entries)), sorted(order, backwards));
                }
            }
        }

        #[test]
        fn the_default_goes_by_kind_score_burst_and_name(entries in entries()) {
            let seconds = |entry: &Entry| entry.modified().unwrap().seconds;
            let mut times: Vec<_> = entries.iter().map(|(_, entry)| seconds(entry)).collect();
            times.sort_unstable();
            let rows = rows(&entries);
            let by_name = natural::order(&rows);
            let place = |row: &Row| {
                let burst = times
                    .chunk_by(|earlier, later| later - earlier <= 2)
                    .position(|burst| burst.contains(&seconds(row.entry)));
                let name = by_name.iter().position(|&index| rows[index as usize].name == row.name);
                (row.entry.kind() as u8, Reverse(row.score.total()), Reverse(burst), name)
            };
            let order = Order::default().first(&rows, usize::MAX);
            prop_assert_eq!(order.len(), rows.len());
            prop_assert!(order.iter().map(|&index| place(&rows[index as usize])).is_sorted());
        }
    }
}
