//! Any spec file gives either mistakes that can be printed, or a crate. It never causes a panic.

#![no_main]

use std::fs;

use asm_codegen::Generator;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("api.yaml"), bytes).unwrap();
    match asm_codegen::load(folder.path()) {
        Err(mistakes) => assert!(!mistakes.to_string().is_empty(), "no mistake is named"),
        Ok(spec) => {
            let api = asm_codegen::lower(&spec);
            Generator::standalone(folder.path())
                .generate_from(&api)
                .expect("a spec that passed the checks cannot be generated");
        }
    }
});
