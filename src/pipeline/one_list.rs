//! `--paths`: the rows of all sections as one, each named by its path from the working directory.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::listing::{Row, Rows, Section};
use crate::options::Options;
use crate::system::{path, platform};

/// For each section, the path of each of its rows. `None` for an entry that has a row already.
pub struct Paths(Vec<Vec<Option<Vec<u8>>>>);

impl Paths {
    pub fn of(sections: &[Section], options: &Options) -> Self {
        let may_overlap = options.operands.len() > 1;
        let mut seen = HashSet::new();
        let mut all = Vec::new();
        for section in sections {
            let mut prefix = Vec::new();
            let mut place = None;
            if let Some(dir) = section.directory
                && !options.operands.is_empty()
            {
                prefix = path::as_prefix(dir);
                place = Some(resolved(dir));
            }
            let mut path_of = |row: &Row| {
                if may_overlap && !seen.insert(identity(place.as_deref(), row.name)) {
                    return None;
                }
                Some(unlike_a_flag([&prefix, row.name].concat()))
            };
            all.push(section.rows.unordered().iter().map(&mut path_of).collect());
        }
        Self(all)
    }

    /// `None` if no operand could be listed.
    pub fn join<'a>(
        &'a self,
        sections: Vec<Section<'a>>,
        options: &Options,
    ) -> Option<Section<'a>> {
        if sections.is_empty() {
            return None;
        }
        let mut joined = Section::default();
        let mut rows = Vec::new();
        for (section, paths) in sections.into_iter().zip(&self.0) {
            for (row, path) in section.rows.unordered().iter().zip(paths) {
                let Some(name) = path else { continue };
                if let Some(checked) = section.repository(row) {
                    joined.repos.entries.insert(name, checked.clone());
                }
                rows.push(Row { name, ..*row });
            }
            joined.git.extend(section.git);
            joined.repos.enclosing.extend(section.repos.enclosing);
        }
        joined.rows = Rows::top(rows, options.order, options.filter.top);
        Some(joined)
    }
}

fn unlike_a_flag(path: Vec<u8>) -> Vec<u8> {
    if path.starts_with(b"-") {
        [b"./", &*path].concat()
    } else {
        path
    }
}

/// A path that is the same by whichever operand the entry was reached. A link is not its target.
/// `dir` is the resolved directory of the entry, or `None` for an operand.
fn identity(dir: Option<&Path>, name: &[u8]) -> PathBuf {
    let entry = path::from_bytes(name);
    if let Some(dir) = dir {
        return dir.join(entry);
    }
    match entry.parent().zip(entry.file_name()) {
        Some((parent, name)) if path::ends_in_name(&entry) => {
            resolved(&Path::new(".").join(parent)).join(name)
        }
        _ => resolved(&entry),
    }
}

/// For a deleted file, the directories that are gone with it stay as they are spelled.
fn resolved(dir: &Path) -> PathBuf {
    let found = dir.ancestors().find_map(|above| {
        let canonical = platform::canonicalize(above).ok()?;
        Some(canonical.join(dir.strip_prefix(above).ok()?))
    });
    found.unwrap_or_else(|| dir.to_owned())
}
