//! The one pass over the index, which runs beside `git status`.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::mpsc;
use std::time::Instant;

use super::activities::Activities;
use crate::entry::timestamp::Timestamp;
use crate::git::context::Context;
use crate::git::process::Git;
use crate::git::record::{Mark, Record};
use crate::git::repository::index::{Index, IndexEntry};
use crate::git::scope::Scope;
use crate::system::path::{self, name_key};
use crate::system::platform::LOOSE_NAMES;
use crate::system::{bounded_read, parallel};

/// The default is what is known of an index that could not be read.
#[derive(Default)]
pub struct IndexScan {
    pub activities: Activities,
    pub submodules: Vec<Vec<u8>>,
    /// The directories whose `.gitignore` a sparse checkout leaves out.
    pub without_ignore_file: Vec<Vec<u8>>,
    /// The directories whose contents are listed, and in which the index has no file.
    without_files: HashSet<Vec<u8>>,
    /// For each listed directory, the files beneath it that have no time in the index.
    undated: BTreeMap<Vec<u8>, Vec<Vec<u8>>>,
}

impl IndexScan {
    /// Starts the scan on another thread. The function returned waits for it, until the deadline.
    pub fn start(git: &Git, scopes: &[Scope]) -> impl FnOnce() -> Self + use<> {
        let (index, rows) = (git.index(), ListedDirs::of(scopes));
        // A partial clone may lack a `.gitignore` anywhere, and loose names sort anywhere.
        let end = end_of(scopes).filter(|_| !git.config.is_partial_clone() && !LOOSE_NAMES);
        let (now, deadline) = (git.context.env.now, git.context.deadline);
        let (sender, receiver) = mpsc::sync_channel(1);
        parallel::detach(move || _ = sender.send(Self::read(&index, &rows, end, now, deadline)));
        move || {
            let patience = deadline.saturating_duration_since(Instant::now());
            let scan = receiver.recv_timeout(patience);
            scan.unwrap_or_default().unwrap_or_default()
        }
    }

    fn read(
        index: &Index,
        rows: &ListedDirs,
        end: Option<Vec<u8>>,
        now: Timestamp,
        deadline: Instant,
    ) -> Option<Self> {
        let mut scan = Self {
            without_files: rows.parents.clone(),
            ..Self::default()
        };
        // Files come grouped by directory, so which rows they lie beneath seldom changes.
        let (mut current_dir, mut rows_above) = (None::<Vec<u8>>, Vec::new());
        index.read(deadline, |file: &IndexEntry| {
            let (dir, name) = path::split(file.path);
            if current_dir.as_deref() != Some(dir) {
                if end.as_ref().is_some_and(|end| **end <= *file.path) {
                    return ControlFlow::Break(());
                }
                dir.clone_into(current_dir.get_or_insert_default());
                for above in path::up_to_root(dir) {
                    scan.without_files.remove(&*name_key(above));
                }
                let place = |row: &[u8]| (scan.activities.slot_of(row), row.len());
                rows_above = rows.at_or_above(dir).map(place).collect();
            }
            for &(slot, length) in rows_above.iter().filter(|_| !file.is_skipped) {
                let beneath = &file.path[length + usize::from(length > 0)..];
                if file.modified() != Timestamp::default() {
                    scan.activities.at(slot).add(file.modified(), beneath, now);
                } else if !file.is_submodule() {
                    let undated = scan.undated.entry(file.path[..length].to_vec());
                    undated.or_default().push(beneath.to_vec());
                }
            }
            if file.is_submodule() {
                scan.submodules.push(file.path.to_vec());
            } else if file.is_skipped && name == b".gitignore" {
                scan.without_ignore_file.push(dir.to_vec());
            }
            ControlFlow::Continue(())
        })?;
        Some(scan)
    }

    pub fn tracks_nothing_in(&self, dir: &[u8]) -> bool {
        self.without_files.contains(&*name_key(dir))
    }

    /// Looks on disk for the times that the index lacks: those of the `changed` paths beneath
    /// each listed directory, and then those of its undated files.
    pub fn add_times_on_disk<'r>(
        &mut self,
        changed: impl Iterator<Item = (Vec<u8>, &'r [Record])>,
        root: &Path,
        context: &Context,
    ) {
        let changed = BTreeMap::from_iter(changed);
        let mut wanted = Vec::new();
        for dir in BTreeSet::from_iter(changed.keys().chain(self.undated.keys())) {
            let records = changed.get(dir).copied().unwrap_or_default();
            let is_unchanged =
                |path: &&Vec<u8>| records.binary_search_by(|it| it.path.cmp(path)).is_err();
            let undated = self.undated.get(dir).into_iter().flatten();
            let undated = undated.filter(is_unchanged).map(|it| (it.clone(), false));
            let changed = |it: &Record| (it.shown_path(), it.mark == Some(Mark::Deleted));
            let paths = records.iter().map(changed).chain(undated);
            let numbered = paths.take(context.look_ups).enumerate();
            wanted.extend(numbered.map(|(turn, (path, is_deleted))| (turn, dir, path, is_deleted)));
        }
        // The directories take turns, so that one with many changes cannot use up the look-ups.
        wanted.sort_unstable();
        wanted.truncate(context.look_ups);

        let found = parallel::overlap(&wanted, |(_, dir, path, is_deleted)| {
            let base = root.join(path::from_bytes(dir));
            // A deletion shows in the time of the nearest directory that is left.
            let mut left = path::ancestors(path).skip(usize::from(*is_deleted));
            left.find_map(|it| bounded_read::modified(&base.join(path::from_bytes(it))))
        });
        for ((_, dir, path, _), time) in wanted.iter().zip(found) {
            if let Some(time) = time {
                let slot = self.activities.slot_of(dir);
                self.activities.at(slot).add(time, path, context.env.now);
            }
        }
    }
}

/// Which directories get a row.
#[derive(Default)]
struct ListedDirs {
    /// Each of their subdirectories does.
    parents: HashSet<Vec<u8>>,
    /// They do themselves.
    operands: HashSet<Vec<u8>>,
}

impl ListedDirs {
    fn of(scopes: &[Scope]) -> Self {
        let mut rows = Self::default();
        for scope in scopes {
            let key = name_key(&scope.path()).into_owned();
            match scope {
                Scope::Contents(_) => rows.parents.insert(key),
                Scope::Entry(_) | Scope::Repository => rows.operands.insert(key),
            };
        }
        rows
    }

    fn at_or_above<'a>(&self, dir: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
        let holds =
            |set: &HashSet<Vec<u8>>, dir: &[u8]| !set.is_empty() && set.contains(&*name_key(dir));
        path::up_to_root(dir).filter(move |dir| {
            holds(&self.operands, dir)
                || (!dir.is_empty() && holds(&self.parents, path::split(dir).0))
        })
    }
}

/// The first path that sorts after everything in the scopes; `None` if the root is one.
fn end_of(scopes: &[Scope]) -> Option<Vec<u8>> {
    let paths = Vec::from_iter(scopes.iter().map(Scope::path));
    let ends = paths.iter().map(|it| [it, &[b'/' + 1][..]].concat());
    ends.max().filter(|_| !paths.contains(&Vec::new()))
}
