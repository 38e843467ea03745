//! Numbered series: many entries whose names differ only in one number, the counter.

mod counter;
mod groups;
mod numbers;

use groups::{Group, Others};
use numbers::Numbers;
pub use numbers::{MOST_RUNS, Runs};

use super::row::Row;
use crate::entry::FileType;
use crate::git::{Mark, ShownMark};

/// The members of a series this long are left out of the grid.
const LONG: usize = 1000;

pub struct Series {
    /// The name, with `*` for the counter.
    pub label: Vec<u8>,
    pub is_of_directories: bool,
    /// Of all `members` together.
    pub size: u64,
    /// Indices of rows, in the order of their counters.
    pub members: Vec<u32>,
    /// How many members there are, with those that a filter hides.
    pub found: usize,
    /// The mark that every member has. A conflict is never shared.
    pub mark: Option<ShownMark>,
    pub numbers: Numbers,
    /// How many members there should be, for names with `-of-120`.
    expected: Option<usize>,
}

impl Series {
    /// The series among `rows`, in the order of their labels. The `unlisted` names are those that
    /// a filter left out; they do not count as missing.
    pub fn find(rows: &[Row], unlisted: &[&[u8]]) -> Vec<Self> {
        let groups = groups::find(rows);
        if groups.is_empty() {
            return Vec::new();
        }

        let mut is_member = vec![false; rows.len()];
        for member in groups.iter().flat_map(|group| &group.members) {
            is_member[member.index as usize] = true;
        }
        let mut others = unlisted.to_vec();
        for (row, is_member) in rows.iter().zip(is_member) {
            if !is_member && !row.is_gone {
                others.push(row.name);
            }
        }

        let mut all: Vec<Self> = groups
            .iter()
            .map(|group| Self::of(group, rows, &others))
            .collect();
        all.sort_by(|left, right| left.label.cmp(&right.label));
        all
    }

    fn of(group: &Group, rows: &[Row], others: &[&[u8]]) -> Self {
        let first = &rows[group.members[0].index as usize];
        let mut size = 0u64;
        let mut empty = Vec::new();
        let mut mark = first.shown_mark();
        for member in &group.members {
            let row = &rows[member.index as usize];
            if row.shown_mark() != mark || row.mark == Some(Mark::Conflict) {
                mark = None;
            }
            let own_size = row.entry.content_size();
            size = size.saturating_add(own_size.unwrap_or(0));
            if own_size == Some(0) && row.entry.file_type == FileType::Regular {
                empty.push(member.number);
            }
        }

        let Others { members, taken } = group.numbers_of(others);
        let mut present: Vec<u64> = group.members.iter().map(|member| member.number).collect();
        present.extend(members);
        present.sort_unstable();
        Self {
            label: [group.before, b"*", group.after].concat(),
            is_of_directories: first.entry.is_dir(),
            size,
            members: group.members.iter().map(|member| member.index).collect(),
            found: present.len(),
            mark,
            numbers: Numbers::new(&present, &empty, &taken, group.notation),
            expected: stated_total(group.after),
        }
    }

    pub fn is_long(&self) -> bool {
        self.members.len() >= LONG
    }

    /// The total that the names promise, if there are fewer members than that.
    pub fn unmet_total(&self) -> Option<usize> {
        self.expected.filter(|&total| self.found < total)
    }

    pub fn has_fault(&self) -> bool {
        let numbers = &self.numbers;
        self.unmet_total().is_some() || numbers.gaps().is_some() || numbers.empty.is_some()
    }
}

/// The 120 of `part-007-of-120`, from the text after the counter.
fn stated_total(after_counter: &[u8]) -> Option<usize> {
    let rest = after_counter.strip_prefix(b"-of-")?;
    let digits = rest.split(|byte| !byte.is_ascii_digit()).next()?;
    counter::value_of_digits(digits)?.try_into().ok()
}
