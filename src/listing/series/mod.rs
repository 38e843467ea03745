//! Numbered series: many entries whose names differ only in one number, the counter.

mod numbers;

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use numbers::Numbers;
pub use numbers::Runs;

use super::row::Row;
use crate::entry::timestamp::Timestamp;
use crate::entry::{Entry, FileType, Stat};
use crate::git::{Mark, ShownMark};
use crate::system::{parallel, path};

/// Names that differ only in their digits are a family. It takes this many, and a quarter of the
/// directory, to hold a series.
const FEWEST_IN_FAMILY: usize = 10;

/// As with `v001` and `v002`. With more, the numbers are a sweep, a date or a hash.
const MOST_SERIES_IN_FAMILY: usize = 3;

/// A series of this many leaves the grid.
const LONG: usize = 1000;

pub struct Series {
    /// The name, with `*` for the counter.
    pub label: Vec<u8>,
    /// With the total size and the newest time.
    pub entry: Entry,
    /// Indices of rows, by their counters.
    pub members: Vec<u32>,
    pub newest: u32,
    /// The mark that every member has. A conflict is never shared.
    pub mark: Option<ShownMark>,
    pub numbers: Numbers,
}

/// The names that have the same text around their counter.
struct Group<'a> {
    before: &'a [u8],
    after: &'a [u8],
    /// The counter of each, and its row.
    members: Vec<(u64, u32)>,
}

impl Series {
    /// In the order of their labels. What a filter left `unlisted` is not missing.
    pub fn find(rows: &[Row], unlisted: &[&[u8]], now: Timestamp) -> Vec<Self> {
        let mut groups = Vec::new();
        for family in families(rows) {
            // At most one number can be the counter: two would allow only nine names.
            let mut counters = 0..digit_runs(rows[family[0] as usize].name).count();
            let found = counters.find_map(|counter| split(&family, counter, rows));
            groups.extend(found.into_iter().flatten());
        }
        groups.retain(|group| group.members.len() > 1);
        if groups.is_empty() {
            return Vec::new();
        }

        let mut is_outside = Vec::from_iter(rows.iter().map(|row| !row.is_gone));
        for &(_, index) in groups.iter().flat_map(|it| &it.members) {
            is_outside[index as usize] = false;
        }
        let outside = rows.iter().zip(is_outside).filter(|it| it.1);
        let others = outside.map(|it| it.0.name).chain(unlisted.iter().copied());
        let taken = Vec::from_iter(others.flat_map(numbers_in));

        let mut all = Vec::from_iter(groups.into_iter().map(|it| Self::of(it, rows, &taken, now)));
        all.sort_by(|a, b| a.label.cmp(&b.label));
        all
    }

    fn of(mut group: Group, rows: &[Row], taken: &[&[u8]], now: Timestamp) -> Self {
        group.members.sort_unstable();
        let row = |index: u32| &rows[index as usize];
        let time = |row: &Row| row.activity().filter(|it| it.age(now) >= 0);
        let (first, last) = (group.members[0].1, group.members[group.members.len() - 1].1);
        let (mut newest, mut size, mut empty) = (first, 0u64, Vec::new());
        let mut mark = row(first).shown_mark();
        for &(number, index) in &group.members {
            let member = row(index);
            if time(member) >= time(row(newest)) {
                newest = index;
            }
            if member.shown_mark() != mark || member.mark == Some(Mark::Conflict) {
                mark = None;
            }
            let own_size = member.entry.content_size();
            size = size.saturating_add(own_size.unwrap_or(0));
            if own_size == Some(0) && member.entry.file_type == FileType::Regular {
                empty.push(number);
            }
        }

        let stat = row(newest).entry.stat.map(|stat| Stat {
            size,
            modified: row(newest).activity(),
            ..stat
        });
        let ends = [first, last].map(|index| {
            let name = row(index).name;
            &name[group.before.len()..name.len() - group.after.len()]
        });
        let (present, members): (Vec<_>, _) = group.members.into_iter().unzip();
        Self {
            label: [group.before, b"*", group.after].concat(),
            entry: Entry {
                stat,
                ..Entry::of_type(row(newest).entry.file_type)
            },
            numbers: Numbers::new(&present, &empty, ends, group.after, taken),
            members,
            newest,
            mark,
        }
    }

    pub fn is_long(&self) -> bool {
        self.members.len() >= LONG
    }

    /// The row that stands for it, among these `rows`.
    pub fn row<'a>(&'a self, rows: &[Row<'a>]) -> Row<'a> {
        let newest = rows[self.newest as usize];
        let mut row = Row::unranked((&self.label, &self.entry));
        row.score = newest.score;
        if self.mark.is_some() {
            (row.mark, row.committed) = (newest.mark, newest.committed);
        }
        row
    }
}

/// The families that are large enough. Directories have their own.
fn families(rows: &[Row]) -> Vec<Vec<u32>> {
    let fewest = FEWEST_IN_FAMILY.max(rows.len().div_ceil(4));
    // Counting by a small hash first spares most directories all the rest.
    let hashes = parallel::map_rows(rows.len(), |index| {
        let letters = rows[index].name.iter().filter(|it| !it.is_ascii_digit());
        letters.fold(0u8, |hash, &byte| hash.wrapping_mul(31).wrapping_add(byte))
    });
    let mut counts = [0; 256];
    for &hash in &hashes {
        counts[usize::from(hash)] += 1;
    }

    let (mut by_shape, mut shape) = (HashMap::<Vec<u8>, Vec<u32>>::new(), Vec::new());
    for ((row, hash), index) in rows.iter().zip(hashes).zip(0..) {
        if counts[usize::from(hash)] < fewest || row.is_gone {
            continue;
        }
        shape.clear();
        shape.push(row.entry.is_dir().into());
        for run in runs(row.name) {
            shape.extend_from_slice(if run[0].is_ascii_digit() { b"0" } else { run });
        }
        match by_shape.get_mut(&shape) {
            Some(family) => family.push(index),
            None => _ = by_shape.insert(shape.clone(), vec![index]),
        }
    }
    let families = by_shape.into_values();
    families.filter(|it| it.len() >= fewest).collect()
}

/// The family's series, if the number at this place in its names is the counter.
fn split<'a>(family: &[u32], counter: usize, rows: &[Row<'a>]) -> Option<Vec<Group<'a>>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for &index in family {
        let name = rows[index as usize].name;
        let digits = digit_runs(name).nth(counter)?;
        let around = (&name[..digits.start], &name[digits.end..]);
        let number = numbers::value(&name[digits])?;
        groups.entry(around).or_default().push((number, index));
        if groups.len() > MOST_SERIES_IN_FAMILY {
            return None;
        }
    }
    let group = |((before, after), members)| Group {
        before,
        after,
        members,
    };
    Some(groups.into_iter().map(group).collect())
}

/// A name as its numbers and the text between them.
fn runs(name: &[u8]) -> impl Iterator<Item = &[u8]> {
    name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
}

/// Where the numbers in a name are.
fn digit_runs(name: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    runs(name).filter_map(move |run| {
        end += run.len();
        run[0].is_ascii_digit().then_some(end - run.len()..end)
    })
}

/// The `4` of `.mp4` is none of them.
fn numbers_in(name: &[u8]) -> impl Iterator<Item = &[u8]> {
    runs(&name[..name.len() - path::extension(name).len()]).filter(|run| run[0].is_ascii_digit())
}
