//! `--time=commit`: when each path was last changed by a commit.

use std::collections::HashMap;
use std::path::Path;

use super::process::Git;
use super::repository::control_file;
use super::scope::{self, Scope};
use super::unavailable::Unavailable;
use crate::entry::timestamp::Timestamp;
use crate::system::{path, platform};

/// With these, git names the paths that each of the last 2,000 commits changed against its first
/// parent, whatever the config says. `--sparse` counts the commits outside the pathspecs too, so
/// that a quiet directory does not send git through the whole history.
const LOG: [&str; 19] = [
    "-c",
    "log.diffMerges=separate",
    "log",
    "--max-count=2000",
    "--first-parent",
    "--sparse",
    "-m",
    "--root",
    "-z",
    "--format=%x00%H %ct",
    "--name-only",
    "--no-renames",
    "--no-follow",
    "--no-show-signature",
    "--no-color",
    "--encoding=UTF-8",
    "--ignore-submodules=none",
    "HEAD",
    "--",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CommitTime {
    At(Timestamp),
    /// None of the commits that were read changed the path. This is the time of the oldest.
    Before(Timestamp),
}

impl CommitTime {
    pub fn exact(self) -> Option<Timestamp> {
        match self {
            Self::At(time) => Some(time),
            Self::Before(_) => None,
        }
    }
}

#[derive(Debug, Default)]
pub struct CommitTimes {
    /// For files and the directories above them, by their paths from the root.
    by_path: HashMap<Vec<u8>, CommitTime>,
    /// What holds for any other path. `None` if there is no commit.
    otherwise: Option<CommitTime>,
    has_loose_names: bool,
}

impl CommitTimes {
    pub fn of(git: &Git, scopes: &[Scope]) -> Result<Self, Unavailable> {
        let root = Path::new("");
        let pathspecs = scope::pathspecs(scopes, root, git.config.ignores_case());
        let args = LOG.map(str::as_bytes).into_iter();
        let args = args.chain(pathspecs.iter().map(Vec::as_slice));
        let output = git.run(root, args.map(platform::os_str))?;
        if !output.exit.success() && git.config.is_partial_clone() {
            let reason = "this partial clone has not fetched the trees of its commits";
            return Err(Unavailable::Error(reason.into()));
        }
        let shallow = control_file::read(&git.config.common_dir.join("shallow"));
        let shallow = shallow.map_err(Unavailable::Error)?.unwrap_or_default();
        let shallow = String::from_utf8_lossy(&shallow);
        Self::parse(&output.checked()?.stdout, &shallow, git.has_loose_names())
            .ok_or_else(|| Unavailable::unexpected_output("a list of commits"))
    }

    /// Every field ends in a NUL. A commit is an empty field, `ID TIME`, and then its paths, of
    /// which the first follows a line feed. `shallow` has the ids at which the history is cut off.
    fn parse(output: &[u8], shallow: &str, has_loose_names: bool) -> Option<Self> {
        let mut times = Self {
            has_loose_names,
            ..Self::default()
        };
        let fields: Vec<&[u8]> = output
            .strip_suffix(b"\0")?
            .split(|&byte| byte == 0)
            .collect();
        for commit in fields.split(|field| field.is_empty()).skip(1) {
            let (header, paths) = commit.split_first()?;
            let (id, seconds) = str::from_utf8(header).ok()?.split_once(' ')?;
            let time = Timestamp::at(seconds.parse().ok()?);
            times.otherwise = Some(CommitTime::Before(time));
            // The first commit of a shallow clone seems to add every file.
            if let Some((first, others)) = paths.split_first()
                && !shallow.contains(id)
            {
                times.add(first.strip_prefix(b"\n")?, time);
                for path in others {
                    times.add(path, time);
                }
            }
        }
        Some(times)
    }

    /// The newest commit comes first, so a path keeps the first time that it gets.
    fn add(&mut self, file: &[u8], time: Timestamp) {
        for path in path::up_to_root(&path::key(file, self.has_loose_names)) {
            if self.by_path.contains_key(path) {
                return;
            }
            self.by_path.insert(path.to_vec(), CommitTime::At(time));
        }
    }

    /// For a `path` that git tracks.
    pub fn get(&self, path: &[u8]) -> Option<&CommitTime> {
        let time = self.by_path.get(&*path::key(path, self.has_loose_names));
        time.or(self.otherwise.as_ref())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn output_that_is_cut_short_or_foreign_is_refused() {
        let parse = |output: &str| CommitTimes::parse(output.as_bytes(), "", false);
        let times = parse("\0b 2\0\0a 1\0\n\nd/f\0g\0").unwrap();
        assert_eq!(times.get(b"\nd"), Some(&CommitTime::At(Timestamp::at(1))));
        for output in ["", "\0a 1\0\nf", "\0a\0", "\0a now\0", "\0a 1\0f\0"] {
            assert!(parse(output).is_none(), "{output:?}");
        }
    }
}
