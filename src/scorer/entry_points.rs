//! The names at which a reader of a project would start.

use crate::system::path;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// Where a program starts. Such a name means that at any depth.
    Start,
    /// A manifest, a build file, or a name like `index.js` that any subdirectory may have.
    Other,
}

pub fn is_entry_point(name: &[u8]) -> bool {
    role(name).is_some() || is_readme(name)
}

pub fn starts_a_program(name: &[u8]) -> bool {
    role(name) == Some(Role::Start)
}

/// Whether a program in a directory of this name is other than the project's own.
pub fn is_beside_the_program(dir: &[u8]) -> bool {
    const WORDS: &str = "test tests testing testdata testsuite spec specs e2e fixture fixtures \
        example examples sample samples demo demos template templates \
        bench benches benchmark benchmarks fuzz doc docs documentation \
        vendor vendored third external extern deps";
    // `Serilog.Tests`, `test-data` and `third_party` count too.
    let mut words = dir.split(|byte| !byte.is_ascii_alphanumeric());
    let is_listed = |word: &[u8]| {
        WORDS
            .split_whitespace()
            .any(|listed| word.eq_ignore_ascii_case(listed.as_bytes()))
    };
    path::is_dotfile(dir) || words.any(is_listed)
}

fn is_readme(name: &[u8]) -> bool {
    const ENDINGS: [&[u8]; 7] = [
        b"",
        b".md",
        b".markdown",
        b".rst",
        b".txt",
        b".adoc",
        b".org",
    ];
    name.split_at_checked("readme".len())
        .is_some_and(|(stem, ending)| {
            stem.eq_ignore_ascii_case(b"readme")
                && ENDINGS
                    .iter()
                    .any(|known| ending.eq_ignore_ascii_case(known))
        })
}

/// A match, and no list to search, since it runs for every entry.
#[rustfmt::skip]
fn role(name: &[u8]) -> Option<Role> {
    use Role::{Other, Start};
    Some(match (name, path::extension(name)) {
        // Any language
        (b"Makefile" | b"makefile" | b"GNUmakefile" | b"justfile" | b"Justfile" | b"flake.nix", _) => Other,
        // Containers
        (b"Dockerfile" | b"Containerfile" | b"compose.yml" | b"compose.yaml", _) => Other,
        (b"docker-compose.yml" | b"docker-compose.yaml", _) => Other,
        // C and C++
        (b"main.c" | b"main.cc" | b"main.cpp", _) => Start,
        (b"CMakeLists.txt" | b"meson.build" | b"configure.ac" | b"Makefile.am", _) => Other,
        // Dart
        (b"main.dart", _) => Start,
        (b"pubspec.yaml", _) => Other,
        // Elixir
        (b"mix.exs", _) => Other,
        // Go
        (b"main.go", _) => Start,
        (b"go.mod", _) => Other,
        // Haskell
        (b"Main.hs", _) => Start,
        (b"stack.yaml" | b"package.yaml" | b"cabal.project", _) | (_, b".cabal") => Other,
        // Java and Kotlin
        (b"Main.java" | b"main.java" | b"Main.kt", _) => Start,
        (b"App.java" | b"pom.xml" | b"build.gradle" | b"build.gradle.kts", _) => Other,
        // JavaScript, TypeScript and Deno
        (b"main.ts", _) => Start,
        (b"main.js" | b"app.js" | b"app.ts" | b"server.js" | b"mod.ts", _) => Other,
        (b"index.js" | b"index.ts" | b"index.tsx" | b"index.html", _) => Other,
        (b"package.json" | b"deno.json" | b"deno.jsonc", _) => Other,
        // LaTeX
        (b"main.tex", _) => Other,
        // .NET
        (b"Program.cs" | b"Program.fs", _) => Start,
        (_, b".sln" | b".slnx" | b".csproj" | b".fsproj") => Other,
        // PHP
        (b"composer.json" | b"index.php" | b"artisan", _) => Other,
        // Python
        (b"__main__.py" | b"main.py" | b"manage.py", _) => Start,
        (b"app.py" | b"server.py" | b"index.py" | b"pyproject.toml" | b"setup.py", _) => Other,
        // R
        (b"DESCRIPTION" | b"app.R", _) | (_, b".Rproj") => Other,
        // Ruby
        (b"Gemfile" | b"Rakefile" | b"config.ru" | b"main.rb" | b"app.rb", _) | (_, b".gemspec") => Other,
        // Rust
        (b"main.rs", _) => Start,
        (b"lib.rs" | b"Cargo.toml", _) => Other,
        // Scala
        (b"Main.scala", _) => Start,
        (b"build.sbt" | b"build.mill" | b"build.sc", _) => Other,
        // Swift
        (b"main.swift", _) => Start,
        (b"Package.swift", _) => Other,
        // Terraform
        (b"main.tf", _) => Other,
        // Zig
        (b"main.zig", _) => Start,
        (b"build.zig" | b"build.zig.zon", _) => Other,
        _ => return None,
    })
}
