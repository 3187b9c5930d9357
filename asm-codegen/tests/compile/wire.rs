//! What small documents put on the wire. One program holds all the cases, so they cost one build.
//!
//! A case is a file of tests, `cases/NAME.rs`. It gets each client that it names:
//!
//! | Name | Made from |
//! |---|---|
//! | `NAME_1`, `NAME_2` | The OpenAPI document `cases/NAME.yaml`, imported in that edition |
//! | `NAME_spec` | The spec in the folder `cases/NAME/` |
//!
//! Its tests call `crate::server::Server`. Set `WIRE_CASE` to the name of a case to run only that one.

use std::path::{Path, PathBuf};
use std::{env, fs};

use asm_codegen::import::{Options, import_with};
use asm_codegen::spec::Edition;

use crate::scratch::Scratch;

#[test]
fn documents_give_clients_that_do_what_they_say() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/compile/cases");
    let mut scratch = Scratch::new("wire");
    let (mut modules, mut dependencies) = (String::new(), String::new());
    let mut paths = Vec::from_iter(
        fs::read_dir(&folder)
            .unwrap()
            .map(|entry| entry.unwrap().path()),
    );
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "rs"));
    paths.sort();
    for path in paths {
        let case = path.file_stem().unwrap().to_str().unwrap();
        if case != "server" && env::var("WIRE_CASE").is_ok_and(|wanted| wanted != case) {
            continue;
        }
        modules += &format!("#[path = {path:?}]\npub mod {case};\n");
        let source = fs::read_to_string(&path).unwrap();
        for (suffix, edition) in [
            ("1", Some(Edition::One)),
            ("2", Some(Edition::Two)),
            ("spec", None),
        ] {
            let client = format!("{case}_{suffix}");
            if !source.contains(&format!("{client}::")) {
                continue;
            }
            match edition {
                Some(edition) => {
                    scratch.client_of(&client, imported(&path.with_extension("yaml"), edition))
                }
                None => scratch.client(&client, &folder.join(case)),
            }
            dependencies += &scratch.dependency(&client, &client, usize::MAX);
        }
    }
    scratch.binary("wire-cases", &dependencies, &modules);
    let printed = scratch.cargo(&["test", "-p", "wire-cases"]);
    assert!(!printed.contains("running 0 tests"), "{printed}");
}

#[test]
fn a_json_client_of_edition_2_names_neither_our_product_nor_xml() {
    let document = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/compile/cases/fields.yaml");
    let mut scratch = Scratch::new("lean");
    scratch.client_of("lean", imported(&document, Edition::Two));
    let only = ["-p", "lean", "--no-default-features"];
    let tree = scratch.cargo(&[&["tree", "--edges=no-dev"], &only[..]].concat());
    for unwanted in ["xml", "encoding_rs", "hmac", "uuid", "decimal"] {
        assert!(!tree.contains(unwanted), "{tree}");
    }
    scratch.cargo(
        &[
            &["doc", "--no-deps", "--features=all-models,blocking,calls"],
            &only[..],
        ]
        .concat(),
    );
    for (path, text) in files(scratch.root().join("../../doc/lean")) {
        for word in ["ASM", "XML", "_xml", "asm_generated", "ppliance"] {
            assert!(!text.contains(word), "{} has `{word}`", path.display());
        }
    }
    for (path, text) in files(scratch.root().join("crates/lean")) {
        // The description is for our tools, and has the same keys for every API.
        if path.ends_with("api.json") {
            continue;
        }
        let may_name_us = |line: &str| line.contains("@generated") || line.contains("asm-");
        for line in text
            .to_lowercase()
            .lines()
            .filter(|line| !may_name_us(line))
        {
            assert!(
                !line.contains("asm") && !line.contains("xml"),
                "{}: {line}",
                path.display()
            );
        }
    }
}

/// Every file under a folder with its text, apart from the docs of a library that is re-exported.
fn files(folder: PathBuf) -> Vec<(PathBuf, String)> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let contents = |path: PathBuf| match fs::read_to_string(&path) {
        Ok(text) => vec![(path, text)],
        Err(_) => files(path),
    };
    paths
        .filter(|path| !path.ends_with("jiff"))
        .flat_map(contents)
        .collect()
}

fn imported(document: &Path, edition: Edition) -> asm_codegen::spec::Spec {
    let mut options = Options::default();
    options.edition = edition;
    import_with(document, &options).unwrap().spec().clone()
}
