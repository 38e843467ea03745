//! Names that differ only in letter case or in their form of Unicode, where those are the same name.

use std::collections::HashMap;

use crate::git::record::{Record, Records};
use crate::system::path::{self, ancestors, fold};

/// How the records spell `path`. Git prints composed Unicode and the letter case of the index, and
/// where names are loose the disk may have another spelling.
pub fn spelling<'a>(records: &'a Records, path: &'a [u8], has_loose_names: bool) -> &'a [u8] {
    if !has_loose_names || records.at(path).is_some() || records.beneath(path).next().is_some() {
        return path;
    }
    let wanted = fold(path);
    let depth = ancestors(path).count();
    // Cuts the path of a record down to as many components as `path` has.
    let at_depth = |record: &'a Record| {
        let extra_components = ancestors(&record.path).count().checked_sub(depth)?;
        ancestors(&record.path).nth(extra_components)
    };
    records
        .all()
        .iter()
        .filter_map(at_depth)
        .find(|known| fold(known) == wanted)
        .unwrap_or(path)
}

/// Gives each directory one spelling. Git prints a tracked path as the index spells it and an
/// untracked one as the disk does, so `components/old.js` can stand beside `Components/new.js`.
pub fn unify(records: &Records) -> Records {
    let mut spellings = Spellings::default();
    let respell = |record: &Record| {
        let (dir, name) = path::split(&record.path);
        Record {
            path: path::join(&spellings.of(dir), name),
            ..*record
        }
    };
    Records::new(records.all().iter().map(respell).collect())
}

/// The first spelling of each directory, by its folded path.
#[derive(Default)]
struct Spellings(HashMap<Vec<u8>, Vec<u8>>);

impl Spellings {
    fn of(&mut self, dir: &[u8]) -> Vec<u8> {
        if dir.is_empty() {
            return Vec::new();
        }
        let folded = fold(dir);
        if let Some(known) = self.0.get(&folded) {
            return known.clone();
        }
        let (parent, name) = path::split(dir);
        let spelled = path::join(&self.of(parent), name);
        self.0.insert(folded, spelled.clone());
        spelled
    }
}
