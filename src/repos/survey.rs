//! What `--repos` found for the rows under one heading.

use std::collections::{HashMap, HashSet};

use super::enclosing::EnclosingRepository;
use super::verdict::Checked;

/// Empty without `--repos`.
#[derive(Default)]
pub struct Survey<'a> {
    /// The entries that are repositories, by name, whether or not a filter has left them a row.
    pub entries: HashMap<&'a [u8], Checked<'a>>,
    /// The repositories that a listed directory lies in, unless they are counted elsewhere.
    pub enclosing: Vec<EnclosingRepository<'a>>,
    /// The directories that could hold repositories further down, by name.
    pub not_looked_into: Vec<&'a [u8]>,
    /// One of those has a repository among its entries.
    pub has_repositories_deeper: bool,
}

impl<'a> Survey<'a> {
    /// Every repository that was checked, with a row or without.
    pub fn checked(&self) -> impl Iterator<Item = &Checked<'a>> {
        let enclosing = self.enclosing.iter().map(|enclosing| &enclosing.checked);
        self.entries.values().chain(enclosing)
    }

    pub fn entries_by_name(&self) -> Vec<(&'a [u8], &Checked<'a>)> {
        let all = self.entries.iter();
        let mut entries: Vec<_> = all.map(|(&name, checked)| (name, checked)).collect();
        entries.sort_unstable_by_key(|&(name, _)| name);
        entries
    }

    /// The unfinished entries that a filter has left out of the rows with these `names`.
    pub fn unfinished_without_row<'n>(
        &self,
        names: impl IntoIterator<Item = &'n [u8]>,
    ) -> Vec<(&'a [u8], &Checked<'a>)> {
        let mut unfinished = self.entries_by_name();
        unfinished.retain(|(_, checked)| checked.is_unfinished());
        if !unfinished.is_empty() {
            let names: HashSet<&[u8]> = names.into_iter().collect();
            unfinished.retain(|(name, _)| !names.contains(name));
        }
        unfinished
    }
}
