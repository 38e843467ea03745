//! The one pass over the index, which runs beside `git status`.

use std::borrow::Cow;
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
use crate::system::{bounded_read, parallel};

/// The default is what is known of an index that could not be read.
#[derive(Debug, Default)]
pub struct IndexScan {
    pub activities: Activities,
    pub submodules: Vec<Vec<u8>>,
    /// The paths of the files that `Settings::searched_files` asks for.
    pub found_files: Vec<Vec<u8>>,
    /// The directories whose `.gitignore` a sparse checkout leaves out.
    pub without_ignore_file: Vec<Vec<u8>>,
    /// The directories that hold a file of the index, as far as it was read.
    tracked_dirs: Option<HashSet<Vec<u8>>>,
    /// The files that can get a row. Empty without `--time=commit`.
    tracked_files: HashSet<Vec<u8>>,
    /// The paths in these two sets are folded.
    has_loose_names: bool,
    /// For each listed directory, the files beneath it that have no time in the index.
    undated: BTreeMap<Vec<u8>, Vec<Vec<u8>>>,
}

impl IndexScan {
    /// Starts the scan on another thread. The function returned waits for it, until the deadline.
    pub fn start(git: &Git, scopes: &[Scope]) -> impl FnOnce() -> Self + use<> {
        let index = git.index();
        let rows = ListedDirs::of(scopes);
        let settings = &git.context.settings;
        let wanted = WantedFiles {
            with_rows: settings.needs_commit_times,
            at_any_depth: settings.lists_files,
            by_name: settings.searched_files,
        };
        // The scan stops after the last scope, with two exceptions. A partial clone may lack a
        // `.gitignore` anywhere. And where names match loosely, the index may spell a scope
        // differently, and so sort it anywhere.
        let has_loose_names = git.has_loose_names();
        let reads_whole_index = git.config.is_partial_clone() || has_loose_names;
        let end = if reads_whole_index {
            None
        } else {
            end_of(scopes)
        };
        let now = git.context.env.now;
        let deadline = git.context.deadline;
        let (sender, receiver) = mpsc::sync_channel(1);
        parallel::detach(move || {
            let scan = Self {
                has_loose_names,
                ..Self::default()
            };
            let _ = sender.send(scan.read(&index, &rows, wanted, end, now, deadline));
        });
        move || {
            let patience = deadline.saturating_duration_since(Instant::now());
            match receiver.recv_timeout(patience) {
                Ok(Some(scan)) => scan,
                Ok(None) | Err(_) => Self::default(),
            }
        }
    }

    fn read(
        mut self,
        index: &Index,
        rows: &ListedDirs,
        wanted: WantedFiles,
        end: Option<Vec<u8>>,
        now: Timestamp,
        deadline: Instant,
    ) -> Option<Self> {
        let mut tracked_dirs = HashSet::new();
        // Files come grouped by directory, so which rows they lie beneath seldom changes.
        let mut current_dir: Option<Vec<u8>> = None;
        // For each of those rows, its slot in `activities` and the length of its path.
        let mut rows_above = Vec::new();
        index.read(deadline, |file: &IndexEntry| {
            let (dir, name) = path::split(file.path);
            if current_dir.as_deref() != Some(dir) {
                if end.as_ref().is_some_and(|end| **end <= *file.path) {
                    return ControlFlow::Break(());
                }
                dir.clone_into(current_dir.get_or_insert_default());
                for above in path::up_to_root(dir) {
                    let is_new = tracked_dirs.insert(self.key_of(above).into_owned());
                    if !is_new {
                        break;
                    }
                }
                let place = |row: &[u8]| (self.activities.slot_of(row), row.len());
                rows_above = rows.at_or_above(dir).map(place).collect();
            }
            if !file.is_skipped {
                for &(slot, row_length) in &rows_above {
                    self.add_file(file, slot, row_length, now);
                }
            }
            if wanted.with_rows && (wanted.at_any_depth || rows.has_row(file.path)) {
                let key = self.key_of(file.path).into_owned();
                self.tracked_files.insert(key);
            }
            if wanted.by_name.is_some_and(|is_searched| is_searched(name)) {
                self.found_files.push(file.path.to_vec());
            }
            if file.is_submodule() {
                self.submodules.push(file.path.to_vec());
            } else if file.is_skipped && name == b".gitignore" {
                self.without_ignore_file.push(dir.to_vec());
            }
            ControlFlow::Continue(())
        })?;
        self.tracked_dirs = Some(tracked_dirs);
        Some(self)
    }

    /// Counts `file` for the row whose path is the first `row_length` bytes of the file's.
    fn add_file(&mut self, file: &IndexEntry, slot: usize, row_length: usize, now: Timestamp) {
        let (row, rest) = file.path.split_at(row_length);
        // A slash follows the path of every row but the root.
        let beneath = if row.is_empty() { rest } else { &rest[1..] };
        if file.modified() != Timestamp::default() {
            self.activities.at(slot).add(file.modified(), beneath, now);
        } else if !file.is_submodule() {
            let undated = self.undated.entry(row.to_vec()).or_default();
            undated.push(beneath.to_vec());
        }
    }

    /// For a directory in some scope. `None` if the index could not be read.
    pub fn tracks_files_in(&self, dir: &[u8]) -> Option<bool> {
        Some(self.tracked_dirs.as_ref()?.contains(&*self.key_of(dir)))
    }

    /// For a path in some scope, with `--time=commit`.
    pub fn tracks(&self, path: &[u8]) -> bool {
        self.tracks_files_in(path) == Some(true) || self.tracked_files.contains(&*self.key_of(path))
    }

    fn key_of<'p>(&self, path: &'p [u8]) -> Cow<'p, [u8]> {
        path::key(path, self.has_loose_names)
    }

    /// Looks on disk for the times that the index lacks: those of the `changed` paths beneath
    /// each listed directory, and then those of its undated files.
    pub fn add_times_on_disk<'r>(
        &mut self,
        changed: impl Iterator<Item = (Vec<u8>, &'r [Record])>,
        root: &Path,
        context: &Context,
    ) {
        let changed: BTreeMap<_, _> = changed.collect();
        let dirs: BTreeSet<_> = changed.keys().chain(self.undated.keys()).collect();
        let mut wanted = Vec::new();
        for dir in dirs {
            let records = changed.get(dir).copied().unwrap_or_default();
            let changed_paths = records.iter().map(|record| {
                let is_deleted = record.mark == Some(Mark::Deleted);
                (record.shown_path(), is_deleted)
            });
            let is_unchanged = |path: &&Vec<u8>| {
                records
                    .binary_search_by(|record| record.path.cmp(path))
                    .is_err()
            };
            let undated_paths = self
                .undated
                .get(dir)
                .into_iter()
                .flatten()
                .filter(is_unchanged)
                .map(|path| (path.clone(), false));
            let paths = changed_paths.chain(undated_paths).take(context.look_ups);
            for (turn, (path, is_deleted)) in paths.enumerate() {
                wanted.push((turn, dir, path, is_deleted));
            }
        }
        // The directories take turns, so that one with many changes cannot use up the look-ups.
        wanted.sort_unstable();
        wanted.truncate(context.look_ups);

        let found = parallel::overlap(&wanted, |(_, dir, path, is_deleted)| {
            let base = root.join(path::from_bytes(dir));
            // A deletion shows in the time of the nearest directory that is left.
            path::ancestors(path)
                .skip(usize::from(*is_deleted))
                .find_map(|place| bounded_read::modified(&base.join(path::from_bytes(place))))
        });
        for ((_, dir, path, _), time) in wanted.iter().zip(found) {
            if let Some(time) = time {
                let slot = self.activities.slot_of(dir);
                self.activities
                    .at(slot)
                    .add_from_disk(time, path, context.env.now);
            }
        }
    }
}

/// Which files of the index are remembered.
#[derive(Clone, Copy)]
struct WantedFiles {
    with_rows: bool,
    /// Any file can get a row.
    at_any_depth: bool,
    by_name: Option<fn(&[u8]) -> bool>,
}

/// Which directories get a row.
#[derive(Default)]
struct ListedDirs {
    /// Each subdirectory of these gets a row.
    parents: HashSet<Vec<u8>>,
    /// Each of these gets a row itself.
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

    /// The directories with a row among `dir` and its ancestors.
    fn at_or_above<'a>(&self, dir: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
        path::up_to_root(dir).filter(move |dir| self.has_row(dir))
    }

    fn has_row(&self, path: &[u8]) -> bool {
        let holds =
            |set: &HashSet<Vec<u8>>, path: &[u8]| !set.is_empty() && set.contains(&*name_key(path));
        let (parent, _) = path::split(path);
        holds(&self.operands, path) || (!path.is_empty() && holds(&self.parents, parent))
    }
}

/// The first path that sorts after everything in the scopes; `None` if the root is one.
fn end_of(scopes: &[Scope]) -> Option<Vec<u8>> {
    let paths: Vec<_> = scopes.iter().map(Scope::path).collect();
    if paths.iter().any(Vec::is_empty) {
        return None;
    }
    // `0` is the byte after `/`, so `src0` sorts after everything in `src/`.
    paths.iter().map(|path| [path, &b"0"[..]].concat()).max()
}
