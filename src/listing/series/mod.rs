//! Numbered series: many entries whose names differ only in one number, the counter.

mod counter;
mod groups;
mod numbers;

use groups::Group;
use numbers::Numbers;
pub use numbers::Runs;

use super::row::Row;
use crate::entry::timestamp::Timestamp;
use crate::entry::{Entry, FileType, Stat};
use crate::git::{Mark, ShownMark};

/// The members of a series this long are left out of the grid.
const LONG: usize = 1000;

pub struct Series {
    /// The name, with `*` for the counter.
    pub label: Vec<u8>,
    /// With the total size and the newest time.
    pub entry: Entry,
    /// Indices of rows, in the order of their counters.
    pub members: Vec<u32>,
    pub newest: u32,
    /// The mark that every member has. A conflict is never shared.
    pub mark: Option<ShownMark>,
    pub numbers: Numbers,
    /// How many members there should be, for names with `-of-120`.
    pub expected: Option<usize>,
}

impl Series {
    /// The series among `rows`, in the order of their labels. The `unlisted` names are those that
    /// a filter left out; they do not count as missing.
    pub fn find(rows: &[Row], unlisted: &[&[u8]], now: Timestamp) -> Vec<Self> {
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
            .map(|group| Self::of(group, rows, &others, now))
            .collect();
        all.sort_by(|left, right| left.label.cmp(&right.label));
        all
    }

    fn of(group: &Group, rows: &[Row], others: &[&[u8]], now: Timestamp) -> Self {
        let row = |index: u32| &rows[index as usize];
        let past_time = |row: &Row| row.activity().filter(|time| time.age(now) >= 0);
        let first = group.members[0].index;
        let last = group.members[group.members.len() - 1].index;

        let mut newest = first;
        let mut size = 0u64;
        let mut empty = Vec::new();
        let mut mark = row(first).shown_mark();
        for member in &group.members {
            let own_row = row(member.index);
            if past_time(own_row) >= past_time(row(newest)) {
                newest = member.index;
            }
            if own_row.shown_mark() != mark || own_row.mark == Some(Mark::Conflict) {
                mark = None;
            }
            let own_size = own_row.entry.content_size();
            size = size.saturating_add(own_size.unwrap_or(0));
            if own_size == Some(0) && own_row.entry.file_type == FileType::Regular {
                empty.push(member.number);
            }
        }

        let stat = row(newest).entry.stat.map(|stat| Stat {
            size,
            modified: row(newest).activity(),
            ..stat
        });
        let present: Vec<u64> = group.members.iter().map(|member| member.number).collect();
        let taken = group.numbers_taken_by(others);
        let ends = [first, last].map(|index| group.counter_in(row(index).name));
        Self {
            label: [group.before, b"*", group.after].concat(),
            entry: Entry {
                stat,
                ..Entry::of_type(row(newest).entry.file_type)
            },
            members: group.members.iter().map(|member| member.index).collect(),
            newest,
            mark,
            numbers: Numbers::new(&present, &empty, &taken, ends, group.notation),
            expected: stated_total(group.after),
        }
    }

    pub fn is_long(&self) -> bool {
        self.members.len() >= LONG
    }

    /// Whether the names promise more members than there are.
    pub fn falls_short(&self) -> bool {
        self.expected
            .is_some_and(|total| self.members.len() < total)
    }

    pub fn has_fault(&self) -> bool {
        self.falls_short() || self.numbers.gaps().is_some() || self.numbers.empty.count > 0
    }

    /// The row that stands for the series. `rows` are those in which it was found.
    pub fn row_without_mark<'a>(&'a self, rows: &[Row<'a>]) -> Row<'a> {
        Row {
            score: rows[self.newest as usize].score,
            ..Row::unranked((&self.label, &self.entry))
        }
    }

    /// The same, with the mark that all members share.
    pub fn row<'a>(&'a self, rows: &[Row<'a>]) -> Row<'a> {
        let newest = rows[self.newest as usize];
        let mut row = self.row_without_mark(rows);
        if self.mark.is_some() {
            row.mark = newest.mark;
            row.committed = newest.committed;
        }
        row
    }
}

/// The 120 of `part-007-of-120`, from the text after the counter.
fn stated_total(after_counter: &[u8]) -> Option<usize> {
    let rest = after_counter.strip_prefix(b"-of-")?;
    let digits = rest.split(|byte| !byte.is_ascii_digit()).next()?;
    counter::value_of_digits(digits)?.try_into().ok()
}
