//! What the generator makes besides code: the documents, and the differences between specs.

mod client;
mod description;
mod diff;
mod generator;
mod identity;
mod openapi;
mod reference;
mod rustdoc;
mod safety;
mod zoo;

use std::path::Path;

use asm_codegen::Generator;
use asm_codegen::ir::Api;

fn project_api() -> Api {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../spec");
    asm_codegen::lower(&asm_codegen::load(&folder).unwrap())
}

fn pools(edits: &[(&str, &str)]) -> Api {
    edited(include_str!("../specs/pools/pools.yaml"), edits)
}

/// A spec of one file, with each piece of text replaced wherever it occurs.
fn edited(text: &str, edits: &[(&str, &str)]) -> Api {
    let mut text = text.to_owned();
    for (from, to) in edits {
        assert!(text.contains(from), "the spec lacks {from:?}");
        text = text.replace(from, to);
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("pools.yaml"), text).unwrap();
    let spec = asm_codegen::load(folder.path()).unwrap_or_else(|mistakes| panic!("{mistakes}"));
    asm_codegen::lower(&spec)
}

/// The text of the generated file whose path ends with `name`.
fn file(generator: &Generator, api: &Api, name: &str) -> String {
    let generated = generator.generate_from(api).unwrap();
    let found = generated.files().find(|(path, _)| path.ends_with(name));
    found.unwrap().1.to_owned()
}
