//! `dirty --untracked` in the formats that print only names.
//!
//! There the name `src` cannot show that it stands for `src/new.rs`, and `xargs rm -r` would remove
//! tracked files. So each untracked path gets a row, in place of the directory that holds it.

use std::path::Path;

use super::selection::Selection;
use crate::entry::{Entries, Entry, FileType};
use crate::git::{Answers, Change, Mark};
use crate::listing::Row;
use crate::options::Options;
use crate::repos::ChildRepositories;
use crate::scanner;
use crate::scorer::{GitFacts, Scorer};
use crate::system::{parallel, path};

/// Each is named by its path from the listed directory.
pub struct UntrackedPaths(Entries);

impl UntrackedPaths {
    /// `None` where the rows stay as they are. `changes` has what the repository around them says
    /// of each name in `dir`.
    pub fn inspect<'a>(
        dir: &Path,
        changes: impl Iterator<Item = (&'a [u8], &'a Change)>,
        repositories: &'a ChildRepositories,
        answers: &'a Answers,
        options: &Options,
    ) -> Option<Self> {
        if !options.lists_untracked_paths() {
            return None;
        }
        // A row that is a repository answers for itself.
        let repositories = repositories.checked(answers);
        let around = changes.filter(|(name, _)| !repositories.contains_key(name));
        let inside = repositories.iter();
        let inside = inside.filter_map(|(&name, checked)| Some((name, checked.answer.change()?)));

        let mut paths = Vec::new();
        for (name, change) in around.chain(inside) {
            let untracked = change.paths().filter(|path| path.mark == Mark::Untracked);
            paths.extend(untracked.map(|path| (path.path_from(name), path.is_dir)));
        }
        paths.sort_unstable();

        let request = options.scan_request();
        let on_disk = parallel::overlap(&paths, |(name, _)| {
            scanner::inspect_if_present(&path::child(dir, name), &request)
        });
        let mut entries = Entries::default();
        for ((name, is_dir), entry) in paths.iter().zip(on_disk) {
            // Git has seen it, so it is named even if it cannot be inspected.
            let file_type = if *is_dir {
                FileType::Directory
            } else {
                FileType::Regular
            };
            entries.push(name, entry.unwrap_or(Entry::of_type(file_type)));
        }
        Some(Self(entries))
    }

    /// The rows that the `selection` keeps, whatever their names.
    pub fn rows<'a>(&'a self, scorer: &Scorer, selection: Selection) -> Vec<Row<'a>> {
        let row = |(name, entry): (&'a [u8], &'a Entry)| {
            let facts = GitFacts {
                mark: Some(Mark::Untracked),
                ..GitFacts::default()
            };
            Row {
                mark: facts.mark,
                score: scorer.score(path::base_name(name), entry, facts),
                ..Row::unranked((name, entry))
            }
        };
        let rows = self.0.iter().map(row);
        rows.filter(|row| selection.keeps(row)).collect()
    }
}
