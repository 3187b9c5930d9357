//! Any file is either refused as a document, or gives a spec that passes `check` and yields a crate.

#![no_main]

use std::fs;

use asm_codegen::Generator;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("openapi.yaml");
    fs::write(&path, bytes).unwrap();
    let mut options = asm_codegen::import::Options::default();
    // The length picks the edition, so that every input is still a plain document.
    if bytes.len().is_multiple_of(2) {
        options.edition = asm_codegen::spec::Edition::Two;
    }
    match asm_codegen::import::import_with(&path, &options) {
        // A refusal points into the document. Any other mistake is in what the importer wrote.
        Err(refusal) => assert!(refusal.to_string().contains("openapi.yaml"), "{refusal}"),
        Ok(import) => {
            let api = asm_codegen::lower(import.spec());
            Generator::standalone(folder.path())
                .generate_from(&api)
                .expect("an imported spec cannot be generated");
        }
    }
});
