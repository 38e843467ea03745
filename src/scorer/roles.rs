//! The names that make an entry noise or an entry point.

use super::entry_points::is_entry_point;
use crate::text::pattern::Pattern;

/// The user's additions to the built-in names.
#[derive(Debug, Default)]
pub struct Roles {
    pub noise: Vec<Rule>,
    pub entry: Vec<Rule>,
}

#[derive(Debug)]
pub struct Rule {
    pattern: Pattern,
    /// Whether a name that matches gets the role, or loses it.
    adds: bool,
}

impl Rule {
    /// A glob; a leading `!` takes the names out instead.
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let (glob, adds) = match text.strip_prefix('!') {
            Some(glob) => (glob, false),
            None => (text, true),
        };
        if glob.is_empty() {
            return Err("the pattern is empty");
        }
        let pattern = Pattern::glob(glob.as_bytes())?;
        Ok(Self { pattern, adds })
    }
}

impl Roles {
    /// `is_tracked` tells whether git tracks files in the directory.
    pub fn is_noise(&self, name: &[u8], is_dir: bool, is_tracked: impl FnOnce() -> bool) -> bool {
        if let Some(is_noise) = verdict(&self.noise, name) {
            return is_noise;
        }
        is_dir && (is_noise_directory(name) || (may_hold_source(name) && !is_tracked()))
    }

    pub fn is_entry_point(&self, name: &[u8]) -> bool {
        verdict(&self.entry, name).unwrap_or_else(|| is_entry_point(name))
    }
}

/// The last rule that matches decides.
fn verdict(rules: &[Rule], name: &[u8]) -> Option<bool> {
    rules
        .iter()
        .rfind(|rule| rule.pattern.matches(name))
        .map(|rule| rule.adds)
}

/// Most projects have their output in these, but some have their own code there.
fn may_hold_source(name: &[u8]) -> bool {
    matches!(name, b"build" | b"dist" | b"target")
}

#[rustfmt::skip]
fn is_noise_directory(name: &[u8]) -> bool {
    name.ends_with(b".egg-info") || name.starts_with(b"cmake-build-") || matches!(name,
        b".git" | b".hg" | b".svn" | b".jj" | b".idea" | b".vscode" | b".cache"
        | b".gradle" | b".terraform" | b".dart_tool" | b"__MACOSX" | b".Rproj.user"
        | b"_build" | b"zig-out" | b"zig-cache" | b".zig-cache" | b"dist-newstyle" | b".stack-work"
        | b"CMakeFiles" | b"autom4te.cache" | b".bloop" | b".metals"
        | b"node_modules" | b".next" | b".nuxt" | b".yarn" | b".pnpm-store" | b".svelte-kit"
        | b".venv" | b"venv" | b".env" | b"__pycache__" | b".tox" | b".eggs"
        | b".mypy_cache" | b".pytest_cache" | b".ruff_cache"
    )
}
