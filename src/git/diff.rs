//! The files that differ between commits, from git's `--raw` format. That needs no file's contents.

use std::collections::BTreeMap;

use super::process::Output;
use super::repository::encoding::commit_id;
use super::unavailable::Unavailable;

/// What `diff-tree` and `log` need to print what [`Diff::parse`] reads.
pub const RAW_FORMAT: [&str; 5] = ["--raw", "-r", "-z", "--no-abbrev", "--no-renames"];

const SUBMODULE_MODE: &str = "160000";
const ABSENT_MODE: &str = "000000";

#[derive(Default)]
pub struct Diff {
    /// Empty where two commits were compared.
    pub commit: String,
    /// By their paths from the root.
    pub files: BTreeMap<Vec<u8>, FileChange>,
}

pub struct FileChange {
    /// `A`, `D`, `M` or `T`.
    pub letter: u8,
    /// False where a submodule replaces a file, or a file replaces a submodule.
    pub is_submodule: bool,
}

impl Diff {
    /// The output of `diff-tree` for two commits.
    pub fn parse(output: &Output) -> Result<Self, Unavailable> {
        Ok(Self::parse_log(output)?.pop().unwrap_or_default())
    }

    /// The output of `log --format=%H`, in which each commit's files follow its id.
    pub fn parse_log(output: &Output) -> Result<Vec<Self>, Unavailable> {
        parse(&output.stdout)
            .ok_or_else(|| Unavailable::unexpected_output("a list of changed paths"))
    }
}

/// Every field ends in a NUL. It is a commit id, or a change that starts with `:` and whose path
/// is the next field.
fn parse(output: &[u8]) -> Option<Vec<Diff>> {
    let mut diffs = Vec::new();
    let mut fields = output.split_inclusive(|&byte| byte == 0);
    while let Some(field) = fields.next() {
        let field = field.strip_suffix(b"\0")?.trim_ascii_start();
        let Some(change) = field.strip_prefix(b":") else {
            diffs.push(Diff {
                commit: commit_id(field)?,
                files: BTreeMap::new(),
            });
            continue;
        };
        // `diff-tree` prints no commit id before the changes.
        if diffs.is_empty() {
            diffs.push(Diff::default());
        }
        let path = fields.next()?.strip_suffix(b"\0")?.to_vec();
        let change = FileChange::parse(change)?;
        diffs.last_mut()?.files.insert(path, change);
    }
    Some(diffs)
}

impl FileChange {
    /// `MODE MODE OBJECT OBJECT LETTER`.
    fn parse(text: &[u8]) -> Option<Self> {
        let words: Vec<_> = str::from_utf8(text).ok()?.split(' ').collect();
        let [old_mode, new_mode, _, _, letter] = words[..] else {
            return None;
        };
        let &[letter @ (b'A' | b'D' | b'M' | b'T')] = letter.as_bytes() else {
            return None;
        };
        let is_submodule = |mode| matches!(mode, SUBMODULE_MODE | ABSENT_MODE);
        Some(Self {
            letter,
            is_submodule: is_submodule(old_mode) && is_submodule(new_mode),
        })
    }
}
