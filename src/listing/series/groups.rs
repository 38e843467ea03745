//! Finds the names that differ only in one number.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::counter::{self, Notation};
use crate::listing::row::Row;
use crate::system::{parallel, path};

/// Names that differ only in their numbers are a family. A family is searched for series only if
/// it has this many names, and makes up a quarter of the directory.
const FEWEST_IN_FAMILY: usize = 10;

/// A family can hold a few series: `s1_R1.fq` to `s9_R2.fq` are two, `R1` and `R2`. With more,
/// the numbers are a parameter sweep or a hash.
const MOST_SERIES_IN_FAMILY: usize = 3;

/// The names that have the same text around their counter.
pub struct Group<'a> {
    pub before: &'a [u8],
    pub after: &'a [u8],
    pub notation: Notation,
    /// In the order of their counters.
    pub members: Vec<Member>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Member {
    pub number: u64,
    /// Its place among the rows.
    pub index: u32,
}

/// The numbers that are not missing from a series, because names outside it have them.
#[derive(Default)]
pub struct Others {
    /// Those of the members that a filter left out.
    pub members: Vec<u64>,
    /// That of `MVI_05.MOV` among `IMG_*.JPG`, since a camera has one counter for both.
    /// `IMG_05.JPG.part` does not fill the gap, and in a series of dates neither does another file
    /// of the same date.
    pub taken: HashSet<u64>,
}

/// A member whose counter has not been read yet.
struct Counter<'a> {
    text: &'a [u8],
    index: u32,
}

pub fn find<'a>(rows: &[Row<'a>]) -> Vec<Group<'a>> {
    let mut groups = Vec::new();
    for family in families(rows) {
        // The first number that works is the only one. If two did, each would have at most three
        // values, which makes nine names, and a family has at least ten.
        let numbers_in_name = counter::places(rows[family[0] as usize].name).count();
        let found = (0..numbers_in_name).find_map(|nth| split(&family, nth, rows));
        groups.extend(found.unwrap_or_default());
    }
    groups.retain(|group| group.members.len() > 1);
    groups
}

impl<'a> Group<'a> {
    /// `None` if a counter has too many digits.
    fn new(before: &'a [u8], after: &'a [u8], counters: &[Counter]) -> Option<Self> {
        let read_all = |notation: Notation| {
            let mut members = Vec::with_capacity(counters.len());
            for counter in counters {
                members.push(Member {
                    number: notation.read(counter.text)?,
                    index: counter.index,
                });
            }
            members.sort_unstable();
            Some(Self {
                before,
                after,
                notation,
                members,
            })
        };
        // Among ids of eight digits, a few are valid dates by chance. So the counters are read as
        // dates only if all of them are.
        if let Some(dates) = Notation::of_date(counters[0].text).and_then(read_all) {
            return Some(dates);
        }
        let width = counters.iter().map(|counter| counter.text.len()).min()?;
        read_all(Notation::Digits { width })
    }

    pub fn numbers_of(&self, others: &[&[u8]]) -> Others {
        let mut found = Others::default();
        for name in others {
            // A digit in the extension, like the 4 of `.mp4`, is not a counter.
            let stem_length = name.len() - path::extension(name).len();
            for place in counter::places(name) {
                let before = &name[..place.start];
                let after = &name[place.end..];
                let is_member = before == self.before && after == self.after;
                let contains_member =
                    before.ends_with(self.before) && after.starts_with(self.after);
                let shares_counter =
                    !contains_member && !self.notation.is_date() && place.end <= stem_length;
                if (is_member || shares_counter)
                    && let Some(number) = self.notation.read(&name[place.clone()])
                    && self.notation.spell(number).as_bytes() == &name[place]
                {
                    if is_member {
                        found.members.push(number);
                    } else {
                        found.taken.insert(number);
                    }
                }
            }
        }
        found
    }
}

/// The families that are large enough. Files and directories are never in the same one.
fn families(rows: &[Row]) -> Vec<Vec<u32>> {
    let fewest = FEWEST_IN_FAMILY.max(rows.len().div_ceil(4));
    // Most directories have no family. Counting the names by a one-byte hash shows that without
    // building a map of them.
    let hashes = parallel::map_rows(rows.len(), |index| hash_without_digits(rows[index].name));
    let mut counts = [0; 256];
    for &hash in &hashes {
        counts[usize::from(hash)] += 1;
    }

    let mut by_shape: HashMap<Vec<u8>, Vec<u32>> = HashMap::new();
    let mut shape = Vec::new();
    for ((row, hash), index) in rows.iter().zip(hashes).zip(0..) {
        if counts[usize::from(hash)] < fewest || row.is_gone {
            continue;
        }
        write_shape(row, &mut shape);
        if let Some(family) = by_shape.get_mut(&shape) {
            family.push(index);
        } else {
            by_shape.insert(shape.clone(), vec![index]);
        }
    }
    let families = by_shape.into_values();
    families.filter(|family| family.len() >= fewest).collect()
}

fn hash_without_digits(name: &[u8]) -> u8 {
    name.iter()
        .filter(|byte| !byte.is_ascii_digit())
        .fold(0, |hash, &byte| hash.wrapping_mul(31).wrapping_add(byte))
}

/// What the names of a family share: `db-0-0-0.gz` for `db-2026-03-01.gz`, and a slash for a directory.
fn write_shape(row: &Row, shape: &mut Vec<u8>) {
    shape.clear();
    for &byte in row.name {
        if !byte.is_ascii_digit() {
            shape.push(byte);
        } else if shape.last() != Some(&b'0') {
            shape.push(b'0');
        }
    }
    if row.entry.is_dir() {
        shape.push(b'/');
    }
}

/// The family's series, if the `nth` number in its names is the counter.
fn split<'a>(family: &[u32], nth: usize, rows: &[Row<'a>]) -> Option<Vec<Group<'a>>> {
    let mut by_surroundings: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for &index in family {
        let name = rows[index as usize].name;
        let place = counter::places(name).nth(nth)?;
        let surroundings = (&name[..place.start], &name[place.end..]);
        let counters = by_surroundings.entry(surroundings).or_default();
        counters.push(Counter {
            text: &name[place],
            index,
        });
        if by_surroundings.len() > MOST_SERIES_IN_FAMILY {
            return None;
        }
    }
    by_surroundings
        .into_iter()
        .map(|((before, after), counters)| Group::new(before, after, &counters))
        .collect()
}
