//! `changed_paths`: the changes at and beneath an entry of `dirty`.

use serde::{Serialize, Serializer};

use super::exact_path::ExactPath;
use crate::git::{Change, ChangedPath, ShownMark};
use crate::listing::Row;
use crate::system::path;

/// Serializes one path at a time, since a row can have any number of them.
pub struct ChangedPaths<'a>(pub &'a Row<'a>);

#[derive(Serialize)]
struct Item {
    #[serde(flatten)]
    path: ExactPath,
    status: char,
    staged: bool,
    unstaged: bool,
}

impl Serialize for ChangedPaths<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(row) = self;
        let uncommitted = || row.change.into_iter().flat_map(Change::paths);
        let uncommitted_items = uncommitted().map(|changed| Item {
            path: path_of(row, changed),
            status: ShownMark::Uncommitted(changed.mark).letter(),
            staged: changed.is_staged,
            unstaged: changed.is_unstaged,
        });

        // As on the screen, a path that has been edited since its commit is listed only as
        // uncommitted.
        let mut edited = Vec::new();
        if row.committed.is_some() {
            edited.extend(uncommitted().map(|changed| changed.beneath));
        }
        let committed_items = row
            .committed
            .into_iter()
            .flat_map(Change::paths)
            .filter(|changed| edited.binary_search(&changed.beneath).is_err())
            .map(|changed| Item {
                path: path_of(row, changed),
                status: ShownMark::Committed(changed.mark).letter(),
                staged: false,
                unstaged: false,
            });
        serializer.collect_seq(uncommitted_items.chain(committed_items))
    }
}

fn path_of(row: &Row, changed: ChangedPath) -> ExactPath {
    let mut path = path::below(row.name, changed.beneath);
    if changed.is_dir && !path.ends_with(b"/") {
        path.push(b'/');
    }
    ExactPath::new(path)
}
