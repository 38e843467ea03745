//! The rows of one directory: those on disk, those that only git knows, and those that `-a` would add.

use std::collections::BTreeSet;
use std::path::Path;

use super::findings::Directory;
use super::selection::Selection;
use crate::entry::Entries;
use crate::git::ShownMark;
use crate::listing::{Row, RowBuilder};
use crate::options::Options;
use crate::scanner;
use crate::scorer::Signal;
use crate::system::{parallel, path};

pub struct DirectoryRows<'a> {
    pub rows: Vec<Row<'a>>,
    /// The marked entries that `-a` would add, the most pressing first.
    pub hidden_changes: Vec<(&'a [u8], ShownMark)>,
    /// The rows that `-a` would add, as far as the scan has found them.
    pub hidden: Vec<Row<'a>>,
    /// The names that a filter left out.
    pub unlisted: Vec<&'a [u8]>,
}

impl<'a> DirectoryRows<'a> {
    pub fn of(
        directory: &'a Directory,
        entries: &'a Entries,
        builder: RowBuilder<'a, '_>,
        options: &Options,
    ) -> Self {
        let selection = Selection::new(options.scan_filter(), options, builder.scorer.now);
        let mut found = Self::on_disk(entries, builder, selection);
        found
            .unlisted
            .extend(directory.excluded.iter().map(Vec::as_slice));
        if let Some(files) = &directory.changed_files {
            files.replace(
                &mut found.rows,
                builder.repositories,
                builder.scorer,
                options,
            );
        } else if options.shows_deleted() {
            found
                .rows
                .extend(gone_rows(entries, builder, selection, options));
        }
        if options.style.has_closing_lines {
            let dotfiles = changed_dotfiles(&directory.path, builder, selection, options);
            found.hidden_changes.extend(dotfiles);
        }
        found
            .hidden_changes
            .sort_unstable_by_key(|&(name, mark)| (mark, name));
        found.hidden_changes.dedup();
        found
    }

    /// Except for `large`, the scan has left out dotfiles already. What is still hidden has the
    /// attribute of Windows.
    fn on_disk(entries: &'a Entries, builder: RowBuilder<'a, '_>, selection: Selection) -> Self {
        let mut rows = parallel::map_rows(entries.len(), |index| {
            let (name, entry) = entries.get(index);
            builder.child(name, Some(entry))
        });
        let mut hidden = Vec::new();
        let mut unlisted = Vec::new();
        rows.retain(|row| {
            let is_hidden = row.score.has(Signal::Hidden) && !selection.shows_hidden();
            let is_kept = selection.keeps(row);
            if is_kept && !is_hidden {
                return true;
            }
            if is_kept {
                hidden.push(*row);
            }
            unlisted.push(row.name);
            false
        });
        let marked = |row: &Row<'a>| Some((row.name, row.shown_mark()?));
        Self {
            rows,
            hidden_changes: hidden.iter().filter_map(marked).collect(),
            hidden,
            unlisted,
        }
    }
}

/// Tracked names that the scan would have found if they were still there.
fn gone_rows<'a>(
    entries: &Entries,
    builder: RowBuilder<'a, '_>,
    selection: Selection,
    options: &Options,
) -> Vec<Row<'a>> {
    let uncommitted = &builder.answer.uncommitted;
    let committed = &builder.answer.committed;
    let mut missing = BTreeSet::new();
    for (name, change) in uncommitted.children() {
        if change.mark(None).is_some() {
            missing.insert(name);
        }
    }
    // In any other view, a committed deletion would be listed for as long as the branch lives.
    if options.view.lists_changes() {
        missing.extend(committed.children().map(|(name, _)| name));
    }
    missing.retain(|name| selection.admits(name));
    if missing.is_empty() {
        return Vec::new();
    }

    for (name, _) in entries.iter() {
        missing.remove(uncommitted.spelling_of(name));
        missing.remove(committed.spelling_of(name));
    }
    let rows = missing.into_iter().map(|name| builder.child(name, None));
    rows.filter(|row| selection.keeps(row)).collect()
}

/// The rows with a mark that `-a` would add.
fn changed_dotfiles<'a>(
    dir: &Path,
    builder: RowBuilder<'a, '_>,
    selection: Selection,
    options: &Options,
) -> Vec<(&'a [u8], ShownMark)> {
    if selection.shows_hidden() {
        return Vec::new();
    }
    let is_wanted = |name: &[u8]| path::is_dotfile(name) && selection.passes_patterns(name);
    let names = builder.answer.changed_names(is_wanted);

    let request = options.scan_request();
    let marked = parallel::overlap(&names, |&name| {
        let on_disk = scanner::inspect_if_present(&path::child(dir, name), &request);
        let row = builder.child(name, on_disk.as_ref());
        let has_row = !row.is_gone || (row.mark.is_some() && options.shows_deleted());
        if !has_row || !selection.keeps(&row) {
            return None;
        }
        Some((name, row.shown_mark()?))
    });
    marked.into_iter().flatten().collect()
}
