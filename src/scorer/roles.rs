//! The names that make an entry noise or an entry point.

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
    name.ends_with(b".egg-info") || matches!(name,
        b".git" | b".hg" | b".svn" | b".jj" | b".idea" | b".vscode" | b".cache"
        | b".gradle"
        | b"node_modules" | b".next" | b".nuxt" | b".yarn" | b".pnpm-store"
        | b".venv" | b"venv" | b".env" | b"__pycache__" | b".tox" | b".eggs"
        | b".mypy_cache" | b".pytest_cache" | b".ruff_cache"
    )
}

#[rustfmt::skip]
fn is_entry_point(name: &[u8]) -> bool {
    matches!(name,
        b"main.py" | b"main.go" | b"main.rs" | b"main.c" | b"main.cpp" | b"main.java"
        | b"main.js" | b"main.ts" | b"app.py" | b"app.js" | b"app.ts" | b"server.py" | b"server.js"
        | b"index.py" | b"index.js" | b"index.ts" | b"index.tsx" | b"index.html"
        | b"App.java" | b"Main.java" | b"Program.cs" | b"lib.rs" | b"__main__.py" | b"manage.py"
        | b"Makefile" | b"makefile" | b"GNUmakefile" | b"justfile" | b"CMakeLists.txt"
        | b"meson.build" | b"Cargo.toml" | b"go.mod" | b"package.json" | b"pyproject.toml"
        | b"setup.py" | b"pom.xml" | b"build.gradle" | b"build.gradle.kts" | b"Gemfile"
        | b"flake.nix" | b"Dockerfile" | b"docker-compose.yml" | b"docker-compose.yaml"
        | b"compose.yml" | b"compose.yaml"
        | b"README" | b"README.md" | b"README.rst" | b"README.txt"
    )
}
