//! The spec as read, and how its names are matched with Rust's.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::LazyLock;

use asm_codegen::spec::{Model, Operation, Property, Resource, Spec};

pub static SPEC: LazyLock<Spec> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../spec");
    asm_codegen::load(&folder).unwrap_or_else(|mistakes| panic!("{mistakes}"))
});

/// Every operation, under a key such as `network.get`.
pub fn operations() -> impl Iterator<Item = (String, &'static Resource, &'static Operation)> {
    SPEC.resources.iter().flat_map(|(name, resource)| {
        let operations = resource.operations.iter();
        operations.map(move |(key, operation)| (format!("{name}.{key}"), resource, operation))
    })
}

/// A model's properties by JSON key, the inherited ones first.
pub fn properties(model: &Model) -> Vec<(String, Property)> {
    let inherited = model
        .bases()
        .iter()
        .flat_map(|it| properties(&SPEC.models[it]));
    let own = model
        .properties
        .iter()
        .map(|(wire, it)| (wire.clone(), it.details()));
    inherited.chain(own).collect()
}

/// A name without case or punctuation: what a wire name and its Rust name have in common.
pub fn plain(name: &str) -> String {
    let letters = name.chars().filter(char::is_ascii_alphanumeric);
    let plain = String::from_iter(letters).to_ascii_lowercase();
    if plain.starts_with(|c: char| c.is_ascii_digit()) {
        format!("n{plain}")
    } else {
        plain
    }
}

/// The plain Rust name of an item: the one that the spec chooses, or else its key.
pub fn rust_name(chosen: &Option<String>, key: &str) -> String {
    plain(chosen.as_deref().unwrap_or(key))
}

#[track_caller]
pub fn assert_covered(
    what: &str,
    in_spec: impl IntoIterator<Item = impl ToString>,
    in_glue: impl IntoIterator<Item = impl ToString>,
) {
    let in_spec = BTreeSet::from_iter(in_spec.into_iter().map(|it| it.to_string()));
    let in_glue = BTreeSet::from_iter(in_glue.into_iter().map(|it| it.to_string()));
    assert!(
        in_spec == in_glue,
        "{what} without a case: {:?}; cases that the spec lacks: {:?}; run `cargo xtask regen`",
        in_spec.difference(&in_glue).collect::<Vec<_>>(),
        in_glue.difference(&in_spec).collect::<Vec<_>>(),
    );
}
