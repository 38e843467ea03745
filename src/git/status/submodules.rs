//! Applies `submodule.NAME.ignore` and `diff.ignoreSubmodules`. Git would, but the guard passes
//! `--ignore-submodules`, which overrides them.

use std::collections::BTreeMap;
use std::path::Path;

use crate::git::record::Records;
use crate::git::repository::config::{self, Config, Setting};
use crate::git::repository::control_file;
use crate::system::path;

/// How much of a submodule git is told to overlook.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Overlooked {
    Nothing,
    Edits,
    Everything,
}

/// A repository's submodules, by their paths from the root.
pub struct Submodules<'a> {
    root: &'a Path,
    by_path: BTreeMap<Vec<u8>, Overlooked>,
}

impl<'a> Submodules<'a> {
    /// The submodules at the `known` paths, and those that `.gitmodules` names.
    pub fn new(root: &'a Path, known: impl Iterator<Item = Vec<u8>>, config: &Config) -> Self {
        let text = control_file::read(&root.join(".gitmodules")).ok().flatten();
        let named = config::parse(&text.unwrap_or_default()).unwrap_or_default();
        let general = config.get("diff.ignoresubmodules");
        let overlooked = |own: Option<&Setting>| match own.or(general).map(Setting::text) {
            Some(b"all") => Overlooked::Everything,
            Some(b"dirty") => Overlooked::Edits,
            _ => Overlooked::Nothing,
        };
        let by_default = overlooked(None);
        let mut by_path: BTreeMap<_, _> = known.map(|path| (path, by_default)).collect();

        // The config outranks `.gitmodules`.
        let rules: BTreeMap<_, _> = named
            .iter()
            .chain(config.in_effect())
            .filter_map(|setting| Some((setting.subsection("submodule", "ignore")?, setting)))
            .collect();
        for setting in &named {
            if let Some(name) = setting.subsection("submodule", "path") {
                let rule = rules.get(name).copied();
                by_path.insert(setting.text().to_vec(), overlooked(rule));
            }
        }
        Self { root, by_path }
    }

    pub fn is_ignored(&self, path: &[u8]) -> bool {
        self.by_path.get(path) == Some(&Overlooked::Everything)
    }

    /// As in git, a staged change still shows, and so does a file in the submodule's place.
    pub fn forget_ignored(&self, records: &mut Records) {
        records.forget_unstaged(|record| {
            let has_changed_type = matches!(record.code, [_, b'T']);
            self.is_ignored(&record.path)
                && !has_changed_type
                && !self.root.join(path::from_bytes(&record.path)).is_file()
        });
    }

    /// Whether `git status` would show the edits in it.
    pub fn is_watched(&self, path: &[u8]) -> bool {
        self.by_path.get(path) == Some(&Overlooked::Nothing)
    }

    pub fn paths(&self) -> impl Iterator<Item = &[u8]> {
        self.by_path.keys().map(Vec::as_slice)
    }
}
