//! `dirty` with a row for each changed file, in place of the directory that holds it.
//!
//! The name `src` cannot show that it stands for `src/new.rs`, and whoever acts on it acts on all
//! of `src`. So `--paths` asks for this, and so does `--untracked` in a format of names.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use super::selection::Selection;
use crate::entry::{Entry, FileType};
use crate::git::{self, Answer, Change, CommitTime, Mark, Part};
use crate::listing::Row;
use crate::options::Options;
use crate::repos::Checked;
use crate::scanner::{self, Request};
use crate::scorer::{GitFacts, Roles, Scorer};
use crate::system::{parallel, path};

static GONE: Entry = Entry::of_type(FileType::Regular);

pub struct ChangedFiles {
    files: Vec<ChangedFile>,
    /// For each of the `files`. `None` if it is gone.
    on_disk: Vec<Option<Entry>>,
}

/// An entry or an operand, whose place the changed files at and beneath it take.
#[derive(Clone, Copy)]
pub struct Holder<'a> {
    pub name: &'a [u8],
    /// Which part of the `answer` is about it.
    pub part: Part<'a>,
    pub answer: &'a Answer,
}

#[derive(Default)]
struct ChangedFile {
    /// It starts with the name of its holder.
    path: Vec<u8>,
    uncommitted: Option<Change>,
    committed: Option<Change>,
    last_commit: Option<CommitTime>,
    lies_in_noise: bool,
}

impl ChangedFiles {
    /// For the entries of `dir`, about which the repository around them gave this `answer`.
    pub fn in_directory(
        dir: &Path,
        answer: &Answer,
        repositories: &HashMap<&[u8], Checked>,
        options: &Options,
    ) -> Self {
        let selection = Selection::of_names(options);
        let names = answer.changed_names(|_| true);
        let holders = names.into_iter().map(|name| Holder {
            name,
            part: Part::Child(name),
            answer,
        });
        let is_wanted = |path: &[u8], _: &[u8]| selection.admits_path(path);
        Self::inspect(dir, holders, repositories, is_wanted, options)
    }

    /// For the operands that are listed as themselves. `-I` never hides one of those.
    pub fn of_operands<'a>(
        operands: impl Iterator<Item = Holder<'a>>,
        repositories: &HashMap<&'a [u8], Checked<'a>>,
        options: &Options,
    ) -> Self {
        let selection = Selection::of_names(options);
        let is_wanted = |path: &[u8], beneath: &[u8]| {
            if options.paths && !beneath.is_empty() {
                selection.admits_path(beneath)
            } else {
                selection.is_matched(path::base_name(path))
            }
        };
        Self::inspect(Path::new("."), operands, repositories, is_wanted, options)
    }

    /// `is_wanted` gets a file's path, and the part of it that lies beneath its holder.
    fn inspect<'a>(
        dir: &Path,
        holders: impl Iterator<Item = Holder<'a>>,
        repositories: &HashMap<&'a [u8], Checked<'a>>,
        is_wanted: impl Fn(&[u8], &[u8]) -> bool,
        options: &Options,
    ) -> Self {
        // A repository answers for itself. Under `--paths` it keeps its row.
        let mut holders: Vec<Holder> = holders.collect();
        holders.retain(|holder| !repositories.contains_key(holder.name));
        if !options.paths {
            holders.extend(repositories.iter().map(|(&name, checked)| Holder {
                name,
                part: Part::Itself,
                answer: checked.answer,
            }));
        }
        holders.sort_by_key(|holder| holder.name);

        let mut files = Vec::new();
        for holder in holders {
            for (beneath, mut file) in holder.files(options.paths) {
                file.path = path::below(holder.name, beneath);
                if is_wanted(&file.path, beneath) {
                    file.lies_in_noise =
                        options.paths && holder.has_noise_above(beneath, &options.roles);
                    file.last_commit = holder.answer.last_commit(holder.part, beneath).copied();
                    files.push(file);
                }
            }
        }
        let request = options.scan_request();
        // Fast calls are shared between the cores, and slow ones overlap too.
        let look_up =
            |run: &[ChangedFile]| parallel::overlap(run, |file| file.look_up(dir, &request));
        let runs = parallel::map_runs(&files, look_up);
        let on_disk = runs.into_iter().flatten().collect();
        Self { files, on_disk }
    }

    /// Puts the files that the filters keep in the place of the `rows`.
    pub fn replace<'a>(
        &'a self,
        rows: &mut Vec<Row<'a>>,
        repositories: &HashMap<&[u8], Checked>,
        scorer: &Scorer,
        options: &Options,
    ) {
        rows.retain(|row| options.paths && repositories.contains_key(row.name));
        let of_files = parallel::map_rows(self.files.len(), |index| {
            self.files[index].row(self.on_disk[index].as_ref(), scorer)
        });
        let selection = Selection::new(options.scan_filter(), options, scorer.now);
        // A name alone cannot say that the file is gone.
        let shows_gone = !options.format.is_names_only();
        let is_kept = |row: &Row| selection.keeps(row) && (shows_gone || !row.is_gone);
        rows.extend(of_files.into_iter().filter(is_kept));
    }
}

impl<'a> Holder<'a> {
    /// Each file that git names here, by its path from here.
    fn files(self, with_committed: bool) -> BTreeMap<&'a [u8], ChangedFile> {
        let mut files = BTreeMap::<_, ChangedFile>::new();
        let uncommitted = self.answer.uncommitted.get(self.part);
        for (beneath, change) in uncommitted.into_iter().flat_map(Change::of_each_file) {
            files.entry(beneath).or_default().uncommitted = Some(change);
        }
        let committed = self
            .answer
            .committed
            .get(self.part)
            .filter(|_| with_committed);
        for (beneath, change) in committed.into_iter().flat_map(Change::of_each_file) {
            files.entry(beneath).or_default().committed = Some(change);
        }
        files
    }

    /// Whether the holder is noise, or a directory between it and the file `beneath` it.
    fn has_noise_above(self, beneath: &[u8], roles: &Roles) -> bool {
        if beneath.is_empty() {
            return false;
        }
        let (parent, _) = path::split(beneath);
        path::up_to_root(parent).any(|dir| {
            let name = path::base_name(if dir.is_empty() { self.name } else { dir });
            roles.is_noise(name, true, || self.answer.tracks_files_in(self.part, dir))
        })
    }
}

impl ChangedFile {
    fn look_up(&self, dir: &Path, request: &Request) -> Option<Entry> {
        let change = self.uncommitted.as_ref().or(self.committed.as_ref())?;
        // Whatever has that path now is not the file that git means.
        if change.own_mark() == Some(Mark::Deleted) {
            return None;
        }
        let path = path::child(dir, &self.path);
        let entry = scanner::inspect_if_present(&path, request)?;
        // `--base --staged` names a committed file even if a directory has replaced it since.
        let is_replaced = self.uncommitted.is_none() && entry.is_dir() && !git::is_root(&path);
        if is_replaced { None } else { Some(entry) }
    }

    fn row<'a>(&'a self, on_disk: Option<&'a Entry>, scorer: &Scorer) -> Row<'a> {
        let entry = on_disk.unwrap_or(&GONE);
        let facts = GitFacts {
            mark: self.uncommitted.as_ref().and_then(Change::own_mark),
            is_unfinished: self.committed.is_some(),
            lies_in_noise: self.lies_in_noise,
            last_commit: self.last_commit,
            ..GitFacts::default()
        };
        Row {
            change: self.uncommitted.as_ref(),
            committed: self.committed.as_ref(),
            last_commit: self.last_commit.as_ref(),
            mark: facts.mark,
            score: scorer.score(path::base_name(&self.path), entry, facts),
            is_gone: on_disk.is_none(),
            ..Row::unranked((&self.path, entry))
        }
    }
}
