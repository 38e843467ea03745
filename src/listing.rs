//! What the formatter is handed: rows that are scored, chosen and in order.

use std::collections::HashMap;
use std::hint::black_box;
use std::ops::Range;
use std::path::Path;

use crate::entry::{Entries, Entry};
use crate::git::{Change, Head, Mark, Summary, Unavailable};
use crate::path;
use crate::scorer::{Score, Signal};

#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    /// For an operand, the path as it was typed.
    pub name: &'a [u8],
    pub entry: &'a Entry,
    pub change: Option<&'a Change>,
    pub mark: Option<Mark>,
    pub score: Score,
    /// Tracked by git, but no longer on disk.
    pub is_gone: bool,
}

impl<'a> Row<'a> {
    pub fn unranked((name, entry): (&'a [u8], &'a Entry)) -> Self {
        Self {
            name,
            entry,
            change: None,
            mark: None,
            score: Score::default(),
            is_gone: false,
        }
    }

    pub fn is_noise(&self) -> bool {
        self.score.has(Signal::Noise)
    }
}

/// Rows stay where the scan put them, next to their entries, and only their indices are sorted.
pub struct Rows<'a> {
    unordered: Vec<Row<'a>>,
    order: Vec<u32>,
}

impl<'a> Rows<'a> {
    /// The rows at the indices in `order`, which need not name them all.
    pub fn new(rows: Vec<Row<'a>>, order: Vec<u32>) -> Self {
        if order.len() == rows.len() {
            return Self {
                unordered: rows,
                order,
            };
        }
        let unordered = order.iter().map(|&index| rows[index as usize]).collect();
        Self {
            unordered,
            order: (0..).take(order.len()).collect(),
        }
    }

    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn is_empty(&self) -> bool {
        self.order.is_empty()
    }

    pub fn get(&self, position: usize) -> &Row<'a> {
        &self.unordered[self.order[position] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &Row<'a>> + Clone {
        (0..self.len()).map(|position| self.get(position))
    }

    /// Several times faster to walk than [`Self::iter`].
    pub fn unordered(&self) -> &[Row<'a>] {
        &self.unordered
    }

    /// Pulls rows into the cache. In a bare loop the misses overlap; met one by one while
    /// formatting, they would cost more than the formatting.
    pub fn prefetch(&self, positions: Range<usize>) {
        for row in positions.map(|position| self.get(position)) {
            let (entry, name) = (row.entry, row.name);
            black_box((
                entry.file_type,
                entry.modified(),
                entry.link.is_some(),
                name.first().copied(),
            ));
        }
    }
}

/// One directory's entries, or all the operands that are listed as themselves.
pub struct Section<'a> {
    pub source: Source<'a>,
    pub rows: Rows<'a>,
    /// What git said about each repository that the rows come from.
    pub git: Vec<Result<&'a Summary, &'a Unavailable>>,
    /// How many rows `--top` cut.
    pub left_out: usize,
    pub hidden_changes: Vec<(&'a [u8], Mark)>,
    pub extras: HashMap<&'a [u8], Extra>,
    /// The directory's absolute path, ready for a name; only where it is shown.
    pub absolute_prefix: Vec<u8>,
}

#[derive(Clone, Copy)]
pub enum Source<'a> {
    Directory {
        path: &'a Path,
        is_one_of_several: bool,
    },
    Operands {
        directories: &'a Entries,
    },
}

/// Facts about one row that cost extra system calls, so only some flags fetch them.
#[derive(Default)]
pub struct Extra {
    pub children: Option<usize>,
    /// Where the row is itself a repository.
    pub head: Option<Head>,
    /// Where the row is an operand.
    pub absolute_path: Option<Vec<u8>>,
}

impl<'a> Section<'a> {
    pub fn new(source: Source<'a>, rows: Rows<'a>) -> Self {
        Self {
            source,
            rows,
            git: Vec::new(),
            left_out: 0,
            hidden_changes: Vec::new(),
            extras: HashMap::new(),
            absolute_prefix: Vec::new(),
        }
    }

    /// The directory, where other operands make it necessary to name it.
    pub fn heading(&self) -> Option<&'a Path> {
        match self.source {
            Source::Directory {
                path,
                is_one_of_several: true,
            } => Some(path),
            _ => None,
        }
    }

    /// What goes before a name that stands away from its heading.
    pub fn qualifier(&self) -> Vec<u8> {
        self.heading().map(path::as_prefix).unwrap_or_default()
    }

    pub fn has_marks(&self) -> bool {
        self.git.iter().any(Result::is_ok)
    }

    /// The directory operands, for which `ls` makes room in the columns of the other operands.
    pub fn bystanders(&self) -> impl Iterator<Item = Row<'a>> + use<'a> {
        let directories = match self.source {
            Source::Operands { directories } => Some(directories),
            Source::Directory { .. } => None,
        };
        directories
            .into_iter()
            .flat_map(Entries::iter)
            .map(Row::unranked)
    }

    pub fn extra(&self, row: &Row) -> Option<&Extra> {
        self.extras.get(row.name)
    }

    pub fn children(&self, row: &Row) -> Option<usize> {
        self.extra(row)?.children
    }

    /// In two parts, to spare joining them for every row.
    pub fn absolute_path<'r>(&'r self, row: &Row<'r>) -> [&'r [u8]; 2] {
        match self
            .extra(row)
            .and_then(|extra| extra.absolute_path.as_ref())
        {
            Some(path) => [path, b""],
            None => [&self.absolute_prefix, row.name],
        }
    }
}

/// The one repository behind all of `sections`, if there is just one.
pub fn sole_repository<'s, 'a: 's>(
    sections: impl IntoIterator<Item = &'s Section<'a>>,
) -> Option<&'a Summary> {
    let answers = sections.into_iter().flat_map(|section| &section.git);
    let mut summaries = answers.flatten().copied();
    let first = summaries.next()?;
    summaries
        .all(|other| std::ptr::eq(first, other))
        .then_some(first)
}
