//! The tests are under `tests/` and the examples under `examples/`. This library runs the code in the docs.

use std::path::Path;

/// The `api.json` of a spec in `tests/other_command/`.
pub fn description(spec: &str) -> &'static str {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/other_command")
        .join(spec);
    let api = asm_codegen::lower(&asm_codegen::load(&folder).expect("the spec is valid"));
    asm_codegen::emit::description::files(&api)
        .expect("it can be written")
        .remove(0)
        .text
        .leak()
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/testing.md")]
struct Testing;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/workflows.md")]
struct Workflows;

#[cfg(doctest)]
#[doc = include_str!("../../docs/reliability.md")]
struct Reliability;

#[cfg(doctest)]
#[doc = include_str!("../../docs/wire-formats.md")]
struct WireFormats;

#[cfg(doctest)]
#[doc = include_str!("../../docs/changing-items.md")]
struct ChangingItems;
