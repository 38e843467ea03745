//! The records of one status, ready to be looked up by their path from the repository's root.

use super::change::{Mark, Record, Stages};

/// One record for each path, sorted by path.
#[derive(Debug, Default)]
pub struct Status(Vec<Record>);

impl Status {
    pub fn new(mut records: Vec<Record>) -> Self {
        // After `git rm --cached` a path comes twice. The sort is stable and git puts the tracked
        // record first, so its mark is the one that stays.
        records.sort_by(|a, b| a.path.cmp(&b.path));
        records.dedup_by(|later, first| {
            let is_same = later.path == first.path;
            if is_same {
                first.stages |= later.stages;
                first.is_ignored |= later.is_ignored;
            }
            is_same
        });
        Self(records)
    }

    pub fn records(&self) -> &[Record] {
        &self.0
    }

    /// Drops the changes that wait elsewhere, so that marks and counts tell only of these.
    pub fn narrow_to(&mut self, stages: Stages) {
        self.0.retain_mut(|record| {
            let shared = record.stages.shared_with(stages);
            record.stages = shared.unwrap_or_default();
            shared.is_some() || record.mark.is_none()
        });
    }

    /// Takes back the work tree's side of each record for which `is_false` holds.
    pub fn forget_unstaged(&mut self, is_false: impl Fn(&Record) -> bool) {
        self.0.retain_mut(|record| {
            if record.stages.unstaged && record.mark != Some(Mark::Conflict) && is_false(record) {
                let Some(staged) = Record::new([record.code[0], b' '], &record.path) else {
                    return false;
                };
                *record = staged;
            }
            true
        });
    }

    pub fn at(&self, path: &[u8]) -> Option<&Record> {
        let index = self
            .0
            .binary_search_by(|record| record.path.as_slice().cmp(path));
        index.ok().map(|index| &self.0[index])
    }

    /// The records below `dir`, each with its path from there.
    pub fn beneath(&self, dir: &[u8]) -> impl Iterator<Item = (&[u8], &Record)> + use<'_> {
        let prefix = if dir.is_empty() {
            Vec::new()
        } else {
            [dir, b"/"].concat()
        };
        let start = self.0.partition_point(|record| record.path < prefix);
        let records = self.0[start..].iter();
        records.map_while(move |record| Some((record.path.strip_prefix(&*prefix)?, record)))
    }
}
