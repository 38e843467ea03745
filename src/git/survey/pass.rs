//! The one pass over the index, which runs beside git.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::time::Instant;

use super::activity::{Activities, folded_key};
use crate::entry::timestamp::Timestamp;
use crate::git::repository::index::{Index, IndexEntry};
use crate::git::scope::Target;
use crate::system::path;
use crate::system::platform::LOOSE_NAMES;

/// The default is what is known of an index that could not be read.
#[derive(Default)]
pub struct Survey {
    pub activities: Activities,
    pub submodules: Vec<Vec<u8>>,
    /// The directories whose `.gitignore` a sparse checkout leaves out.
    pub without_ignore_file: Vec<Vec<u8>>,
}

impl Survey {
    /// Stops once it is past the targets, unless `reads_all`.
    pub fn of(
        index: &Index,
        targets: &[Target],
        reads_all: bool,
        now: Timestamp,
        deadline: Instant,
    ) -> Self {
        let rows = ListedDirs::of(targets);
        let end = end_of(targets).filter(|_| !reads_all && !LOOSE_NAMES);
        let mut survey = Self::default();
        // Files come grouped by directory, so which rows they lie beneath seldom changes.
        let (mut current_dir, mut rows_above) = (None::<Vec<u8>>, Vec::new());

        let visit = |file: &IndexEntry| {
            let (dir, name) = path::split(file.path);
            if current_dir.as_deref() != Some(dir) {
                if end.as_ref().is_some_and(|end| **end <= *file.path) {
                    return ControlFlow::Break(());
                }
                dir.clone_into(current_dir.get_or_insert_default());
                rows_above.clear();
                let slot = |row: &[u8]| {
                    (
                        survey.activities.slot_of(row),
                        row.len() + usize::from(!row.is_empty()),
                    )
                };
                rows_above.extend(rows.at_or_above(dir).map(slot));
            }
            if file.modified() != Timestamp::default() && !file.is_skipped {
                for &(slot, start) in &rows_above {
                    survey
                        .activities
                        .at(slot)
                        .add(file.modified(), &file.path[start..], now);
                }
            }
            if file.is_submodule() {
                survey.submodules.push(file.path.to_vec());
            } else if file.is_skipped && name == b".gitignore" {
                survey.without_ignore_file.push(dir.to_vec());
            }
            ControlFlow::Continue(())
        };
        match index.read(deadline, visit) {
            Some(()) => survey,
            None => Self::default(),
        }
    }
}

/// Which directories get a row.
#[derive(Default)]
struct ListedDirs {
    parents: HashSet<Vec<u8>>,
    operands: HashSet<Vec<u8>>,
}

impl ListedDirs {
    fn of(targets: &[Target]) -> Self {
        let mut rows = Self::default();
        for target in targets {
            let key = folded_key(&target.path()).into_owned();
            match target {
                Target::Contents(_) => rows.parents.insert(key),
                Target::Itself(_) => rows.operands.insert(key),
            };
        }
        rows
    }

    fn at_or_above<'a>(&self, dir: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
        let holds =
            |set: &HashSet<Vec<u8>>, dir: &[u8]| !set.is_empty() && set.contains(&*folded_key(dir));
        path::up_to_root(dir).filter(move |dir| {
            holds(&self.operands, dir)
                || (!dir.is_empty() && holds(&self.parents, path::split(dir).0))
        })
    }
}

/// The first path that sorts after everything in the targets; `None` if the root is one.
fn end_of(targets: &[Target]) -> Option<Vec<u8>> {
    let after = |target: &Target| {
        let path = Some(target.path()).filter(|it| !it.is_empty())?;
        Some([path, vec![b'/' + 1]].concat())
    };
    targets
        .iter()
        .map(after)
        .collect::<Option<Vec<_>>>()?
        .into_iter()
        .max()
}
