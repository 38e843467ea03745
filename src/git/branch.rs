//! Where a repository stands: its branch, its upstream and any operation in progress.

use std::path::Path;

use super::head::{Head, read_head};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Branch {
    pub head: Head,
    pub has_no_commits: bool,
    pub upstream: Option<Upstream>,
    pub operation: Option<Operation>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Upstream {
    pub name: Vec<u8>,
    pub divergence: Divergence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Divergence {
    Counted {
        ahead: u64,
        behind: u64,
    },
    /// The two differ, and git was asked not to count.
    Uncounted,
    Gone,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Am,
    Rebase,
    Merge,
    CherryPick,
    Revert,
    Bisect,
}

impl Operation {
    /// What each leaves in the git directory. A rebase can stop in a merge, so it comes first.
    const TRACES: [(&str, Self); 7] = [
        ("rebase-apply/applying", Self::Am),
        ("rebase-apply", Self::Rebase),
        ("rebase-merge", Self::Rebase),
        ("MERGE_HEAD", Self::Merge),
        ("CHERRY_PICK_HEAD", Self::CherryPick),
        ("REVERT_HEAD", Self::Revert),
        ("BISECT_LOG", Self::Bisect),
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Am => "am",
            Self::Rebase => "rebase",
            Self::Merge => "merge",
            Self::CherryPick => "cherry-pick",
            Self::Revert => "revert",
            Self::Bisect => "bisect",
        }
    }
}

impl Branch {
    /// Adds what the porcelain header leaves out.
    pub(super) fn complete_from(&mut self, git_dir: &Path) {
        if matches!(self.head, Head::Detached(_))
            && let Some(detached @ Head::Detached(_)) = read_head(git_dir)
        {
            self.head = detached;
        }
        let mut traces = Operation::TRACES.into_iter();
        self.operation = traces
            .find(|(file, _)| git_dir.join(file).exists())
            .map(|(_, it)| it);
    }
}
