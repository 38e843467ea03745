//! The source keeps the shape that `docs/architecture.md` describes.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A module as its path from the crate's root.
type Module = Vec<String>;

fn modules() -> BTreeMap<Module, String> {
    let mut found = BTreeMap::new();
    let mut folders = vec![(Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), vec![])];
    while let Some((folder, parent)) = folders.pop() {
        for path in fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
            let module = match &*name {
                "main" | "tests" => continue,
                "mod" | "lib" => parent.clone(),
                _ => [parent.clone(), vec![name]].concat(),
            };
            if path.is_dir() {
                folders.push((path, module));
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let text = fs::read_to_string(path).unwrap();
                let product = text.split("\nmod tests {").next().unwrap();
                found.insert(module, product.to_owned());
            }
        }
    }
    found
}

/// Each `crate::` and `super::` path in `text`, with one level of braces multiplied out.
fn paths(text: &str) -> Vec<String> {
    let mut paths = Vec::new();
    for (start, _) in text
        .match_indices("crate::")
        .chain(text.match_indices("super::"))
    {
        let rest = &text[start..];
        let end = rest.find(|c: char| !c.is_alphanumeric() && !"_:".contains(c));
        let (stem, after) = rest.split_at(end.unwrap());
        match after
            .strip_prefix('{')
            .and_then(|list| list.split_once('}'))
        {
            Some((names, _)) => {
                let names = names
                    .split(',')
                    .map(str::trim)
                    .filter(|name| !name.is_empty());
                paths.extend(names.map(|name| format!("{stem}{name}")));
            }
            None => paths.push(stem.to_owned()),
        }
    }
    paths
}

/// Who imports whom, among the modules that share a parent.
fn imports() -> BTreeSet<(Module, Module)> {
    let modules = modules();
    let mut imports = BTreeSet::new();
    for (from, text) in &modules {
        for path in paths(text) {
            let mut to = from.clone();
            for step in path.split("::") {
                match step {
                    "crate" => to.clear(),
                    "super" => _ = to.pop(),
                    name => to.push(name.to_owned()),
                }
            }
            while !modules.contains_key(&to) {
                to.pop();
            }
            assert!(
                !from.starts_with(&to),
                "{from:?} imports its parent: {path}"
            );
            let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
            if shared < from.len() {
                imports.insert((from[..=shared].to_vec(), to[..=shared].to_vec()));
            }
        }
    }
    imports
}

#[test]
fn imports_go_one_way() {
    let mut imports = imports();
    assert!(imports.contains(&(vec!["pipeline".into()], vec!["scanner".into()])));
    // What imports nothing, or is imported by nothing, lies on no cycle.
    loop {
        let (importers, imported): (BTreeSet<_>, BTreeSet<_>) = imports.iter().cloned().unzip();
        let before = imports.len();
        imports.retain(|(from, to)| imported.contains(from) && importers.contains(to));
        if imports.len() == before {
            break;
        }
    }
    assert_eq!(imports, BTreeSet::new());
}
