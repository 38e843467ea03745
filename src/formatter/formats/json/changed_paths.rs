//! `changed_paths`: the changes at and beneath an entry of `dirty`.

use serde::{Serialize, Serializer};

use super::exact_path::ExactPath;
use crate::git::{self, ChangedPath, ShownMark};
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
        let paths = git::paths_of(row.change, row.committed);
        serializer.collect_seq(paths.map(|(mark, changed)| {
            let is_uncommitted = matches!(mark, ShownMark::Uncommitted(_));
            Item {
                path: path_of(row, changed),
                status: mark.letter(),
                staged: is_uncommitted && changed.is_staged,
                unstaged: is_uncommitted && changed.is_unstaged,
            }
        }))
    }
}

fn path_of(row: &Row, changed: ChangedPath) -> ExactPath {
    let mut path = path::below(row.name, changed.beneath);
    if changed.is_dir && !path.ends_with(b"/") {
        path.push(b'/');
    }
    ExactPath::new(path)
}
