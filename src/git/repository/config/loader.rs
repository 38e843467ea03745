//! Loads a config file together with what it includes.

use std::path::{Path, PathBuf};

use super::parse::{Setting, parse};
use crate::git::repository::control_file;
use crate::git::repository::discover::Repository;
use crate::git::repository::encoding::split_once;
use crate::git::repository::head::{Head, read_head};
use crate::system::environment::Environment;
use crate::system::{bounded_read, path, platform};
use crate::text::escape::{quoted, quoted_path};

/// Bounds the work that a repository can cause.
const MOST_INCLUDES: usize = 32;
/// Git's own limit, which ends a cycle in the user's files.
const DEEPEST_INCLUDE: usize = 10;

pub struct Loaded {
    pub setting: Setting,
    pub applies: Applies,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Applies {
    Always,
    /// Behind a condition that holds for this repository.
    Here,
    /// Behind a condition that does not hold.
    Never,
}

impl Applies {
    /// How a setting applies if it lies behind one more condition.
    pub fn and(self, condition_holds: bool) -> Self {
        if condition_holds && self != Self::Never {
            Self::Here
        } else {
            Self::Never
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Author {
    User,
    Repository,
}

pub struct Loader<'a> {
    root: &'a Path,
    git_dir: &'a Path,
    /// The same directory, by way of a symbolic link.
    linked_git_dir: Option<PathBuf>,
    env: &'a Environment,
    author: Author,
    includes: usize,
    remote_urls: Vec<Vec<u8>>,
}

impl<'a> Loader<'a> {
    pub fn new(repository: &'a Repository, env: &'a Environment) -> Self {
        Self {
            root: &repository.root,
            git_dir: &repository.git_dir,
            linked_git_dir: repository.linked_root(env).map(|root| root.join(".git")),
            env,
            author: Author::Repository,
            includes: 0,
            remote_urls: Vec::new(),
        }
    }

    /// Fails unless the file and all that it includes can be read.
    pub fn repository_file(
        &mut self,
        file: &Path,
        applies: Applies,
    ) -> Result<Vec<Loaded>, String> {
        let mut loaded = Vec::new();
        self.author = Author::Repository;
        self.load(file, applies, 0, &mut loaded)?;
        Ok(loaded)
    }

    /// Skips an include that we cannot follow. Any other fault ends the loading, and is left for
    /// git to report.
    pub fn user_file(&mut self, file: &Path) -> Vec<Loaded> {
        let mut loaded = Vec::new();
        self.author = Author::User;
        let _ = self.load(file, Applies::Always, 0, &mut loaded);
        loaded
    }

    fn load(
        &mut self,
        file: &Path,
        applies: Applies,
        depth: usize,
        into: &mut Vec<Loaded>,
    ) -> Result<(), String> {
        let text = match self.author {
            Author::Repository => control_file::read(file)?,
            Author::User if applies == Applies::Never => None,
            Author::User if depth > DEEPEST_INCLUDE && file.exists() => {
                return Err(format!("{}: included too deeply", quoted_path(file)));
            }
            Author::User => bounded_read::read(file).ok().flatten(),
        };
        let settings = parse(&text.unwrap_or_default())
            .map_err(|line| format!("{}: bad syntax on line {line}", quoted_path(file)))?;

        for setting in settings {
            let included_applies = if let Some(condition) = setting.subsection("includeif", "path")
            {
                applies.and(self.holds(condition, file))
            } else if setting.key == b"include.path" {
                applies
            } else {
                if setting.subsection("remote", "url").is_some() {
                    self.remote_urls.push(setting.text().to_vec());
                }
                into.push(Loaded { setting, applies });
                continue;
            };
            match self.included_file(&setting, file) {
                Ok(included) => self.load(&included, included_applies, depth + 1, into)?,
                Err(reason) if self.author == Author::Repository => return Err(reason),
                Err(_) => {}
            }
        }
        Ok(())
    }

    fn included_file(&mut self, setting: &Setting, from: &Path) -> Result<PathBuf, String> {
        self.includes += 1;
        let fault = |cause: String| Err(format!("{}: {cause}", quoted_path(from)));
        if self.author == Author::Repository && self.includes > MOST_INCLUDES {
            return fault(format!("more than {MOST_INCLUDES} includes"));
        }
        let named = setting.value.as_deref().unwrap_or_default();
        // Where `%(prefix)/x` or `~user/x` leads depends on git's version or build, so we cannot know.
        let is_uncertain = matches!(named, [] | [b'%' | b':', b'(', ..])
            || (named.starts_with(b"~") && !named.starts_with(b"~/"))
            || named.iter().any(u8::is_ascii_control);
        match self.env.expand_home(&path::from_bytes(named)) {
            Some(file) if !is_uncertain => Ok(from.with_file_name("").join(file)),
            _ => fault(format!("cannot resolve the include {}", quoted(named))),
        }
    }

    /// Whether the condition of an `includeIf` in `file` holds, such as `gitdir:~/work/`.
    fn holds(&self, condition: &[u8], file: &Path) -> bool {
        let Some((keyword, pattern)) = split_once(condition, b":") else {
            return false;
        };
        let matches_dir = |dir: &Path| {
            let mut pattern = self.rooted(pattern, file);
            let mut dir = path::with_slashes(dir);
            if keyword.ends_with(b"/i") {
                pattern.make_ascii_lowercase();
                dir.make_ascii_lowercase();
            }
            matches(&pattern, &dir)
        };
        match keyword {
            b"gitdir" | b"gitdir/i" => {
                matches_dir(self.git_dir) || self.linked_git_dir.as_deref().is_some_and(matches_dir)
            }
            b"worktree" | b"worktree/i" => matches_dir(self.root),
            b"onbranch" => match read_head(self.git_dir) {
                Some(Head::Branch(name)) => matches(pattern, &name),
                Some(Head::Detached(_)) | None => false,
            },
            b"hasconfig" => pattern
                .strip_prefix(b"remote.*.url:")
                .is_some_and(|pattern| self.remote_urls.iter().any(|url| matches(pattern, url))),
            _ => false,
        }
    }

    /// Expands the pattern of a condition so that it can match a whole absolute path. For
    /// example, `work/` becomes `**/work/`.
    fn rooted(&self, pattern: &[u8], file: &Path) -> Vec<u8> {
        let resolved = |path: &Path| platform::canonicalize(path).unwrap_or_default();
        let under = |dir: PathBuf, rest| [&*path::with_slashes(&dir.join("")), rest].concat();
        match pattern {
            [b'~', b'/', rest @ ..] => {
                under(self.env.home().map(resolved).unwrap_or_default(), rest)
            }
            // If the file is a link, git starts beside its target.
            [b'.', b'/', rest @ ..] => under(resolved(file).with_file_name(""), rest),
            _ if path::from_bytes(pattern).is_absolute() => pattern.to_vec(),
            _ => [b"**/", pattern].concat(),
        }
    }
}

/// A pattern that ends in a slash matches everything beneath that directory.
fn matches(pattern: &[u8], text: &[u8]) -> bool {
    let beneath: &[u8] = if pattern.ends_with(b"/") { b"**" } else { b"" };
    fast_glob::glob_match([pattern, beneath].concat(), text)
}
