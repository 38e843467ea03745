//! `--raw` and `--json`, which scripts depend on.

use serde_json::{Value, json};

use crate::support::{Run, Sandbox, code_blocks, requires};

fn project() -> Sandbox {
    let sandbox = Sandbox::repository("mkdir src; touch src/a legacy.py auth.py");
    sandbox.sh("rm legacy.py");
    sandbox.sized("auth.py", 6243);
    sandbox.dated("auth.py", 1_714_000_123, 456_000_000);
    sandbox.dated("src", 1_713_900_000, 0);
    sandbox
}

#[test]
fn raw_has_five_fields_and_no_header() {
    assert_eq!(
        project().list("--raw --branch --count --why"),
        "-\tsrc\tdir\t0\t1713900000.000\nM\tauth.py\tfile\t6243\t1714000123.456\nD\tlegacy.py\tfile\t-\t-\n"
    );
}

#[test]
fn raw_names_start_with_the_operand_when_there_are_several() {
    let sandbox = project();
    assert_eq!(sandbox.names("src"), "a");
    assert_eq!(sandbox.names("./auth.py"), "./auth.py");
    assert_eq!(sandbox.names("src/ auth.py ./src"), "auth.py ./src/a src/a");
}

#[test]
fn json_has_every_field() {
    let sandbox = project();
    let document = sandbox.json("");
    assert_eq!(document["branch"], "main");
    assert_eq!(document["git"], json!({"state": "ok", "restricted": false}));
    assert_eq!(
        document["entries"][1],
        json!({
            "name": "auth.py", "path": sandbox.path("auth.py"), "kind": "file", "size": 6243,
            "mtime": 1_714_000_123.456, "ext": ".py", "git_status": "M", "relevance": 100.0,
            "is_hidden": false, "is_entry": false, "is_noise": false, "is_ignored": false,
            "activity": 1_714_000_123.456, "latest_path": null,
        })
    );
    assert_eq!(document["entries"][0]["size"], 0);
    assert_eq!(
        [
            &document["entries"][2]["size"],
            &document["entries"][2]["mtime"]
        ],
        [&Value::Null; 2]
    );
}

#[test]
fn ext_is_the_last_extension_in_lower_case() {
    let sandbox = Sandbox::with("touch a.tar.GZ .bashrc name. plain x.É; mkdir dir.d");
    for (name, ext) in [
        ("a.tar.GZ", ".gz"),
        (".bashrc", ""),
        ("name.", ""),
        ("plain", ""),
        ("x.É", ".é"),
        ("dir.d", ""),
    ] {
        assert_eq!(sandbox.json_entry("-a", name)["ext"], ext, "{name}");
    }
}

#[test]
fn paths_are_absolute_with_links_unresolved() {
    let sandbox = Sandbox::with("mkdir real; touch real/f; ln -s real link");
    for operand in ["link", "./link/", "link/f"] {
        assert_eq!(
            sandbox.json_entry(operand, "f")["path"],
            json!(sandbox.path("link/f"))
        );
    }
}

#[test]
fn git_state_tells_clean_from_unknown() {
    assert_eq!(
        Sandbox::new().json(""),
        json!({"entries": [], "branch": null, "git": {"state": "no_repo", "restricted": false}})
    );
    assert_eq!(project().json("--no-git")["git"]["state"], "off");
}

#[test]
fn json_is_held_to_the_schema_in_the_docs() {
    let mut schemas = boon::Schemas::new();
    let mut compiler = boon::Compiler::new();
    let mut schema: Value = serde_json::from_str(include_str!("../../docs/schema.json")).unwrap();
    // Readers must allow new fields, but every field that we write must be described.
    for object in [
        "",
        "/$defs/entry",
        "/$defs/repository",
        "/$defs/base",
        "/$defs/changed_path",
        "/$defs/enclosing_repository",
        "/properties/git",
    ] {
        schema.pointer_mut(object).unwrap()["additionalProperties"] = false.into();
    }
    compiler.add_resource("urn:wodilist", schema).unwrap();
    let schema = compiler.compile("urn:wodilist", &mut schemas).unwrap();

    let sandbox = project();
    sandbox.sh(
        "echo 1 > src/a; git init -q inner; ln -s nowhere link; git branch b; git branch -qu b",
    );
    sandbox.write(
        if cfg!(target_os = "macos") {
            &b"\n"[..]
        } else {
            b"\xff"
        },
        "",
    );
    for args in [
        "",
        "-a --why --count --branch",
        "dirty",
        "dirty --repos --base",
        "--no-git",
        "src auth.py",
        "--branch inner",
        "--repos",
        "--base",
        "--base=nope",
        "--time=commit --paths",
        "--repos --git-timeout 0s",
        "/",
    ] {
        let document =
            serde_json::from_slice(&sandbox.wodilist(args).arg("--json").run().stdout).unwrap();
        schemas
            .validate(&document, schema)
            .unwrap_or_else(|error| panic!("{args}: {error:#}"));
    }
    assert!(schemas.validate(&json!({"entries": [{}]}), schema).is_err());
}

#[test]
fn the_recipes_in_the_docs_print_what_the_docs_show() {
    if !requires("jq") || !requires("awk") {
        return;
    }
    let sandbox = project();
    let recipes = code_blocks(include_str!("../../docs/scripting.md"), "console").concat();
    let recipes: Vec<_> = recipes.strip_prefix("$ ").unwrap().split("\n$ ").collect();
    assert!(recipes.len() >= 5);
    for recipe in recipes {
        let (command, shown) = recipe.split_once('\n').unwrap_or((recipe, ""));
        assert_eq!(
            sandbox.sh(command).trim_end(),
            shown.trim_end(),
            "{command}"
        );
    }
}
