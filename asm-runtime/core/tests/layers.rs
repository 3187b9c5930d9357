//! Each top-level module of the runtime uses only those below it, so there is no cycle among them.

use std::fs;
use std::path::Path;

/// From the bottom up, as `docs/architecture.md` draws them.
const LAYERS: &[&str] = &[
    "sort",
    "wire",
    "untyped_body",
    "redact",
    "message",
    "error",
    "nearest",
    "output_file",
    "model_file",
    "model",
    "task",
    "blocking",
    "transport",
    "auth",
    "call",
    "paging",
    "by_name",
    "change",
    "wait",
    "builder",
    "macros",
    "item_macros",
    "asm",
    "lib",
];

/// The first segment of each `crate::` path in the code. A `$crate::` path belongs to the crate that expands it.
fn imports(source: &str) -> Vec<&str> {
    let code = source
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    let paths = code.flat_map(|line| {
        let starts = line
            .match_indices("crate::")
            .filter(|(at, _)| !line[..*at].ends_with('$'));
        starts.map(|(at, start)| &line[at + start.len()..])
    });
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
    let names = paths.filter_map(|path| path.split(|c| !is_in_name(c)).next());
    // Exported macros live at the root, wherever they are defined.
    names.filter(|name| !name.starts_with("__")).collect()
}

/// An import through the root, such as `crate::Error`, hides its layer and so counts as upward.
fn upward_imports<'a>(layer: &str, source: &'a str) -> Vec<&'a str> {
    let height = LAYERS.iter().position(|it| *it == layer);
    let allowed = &LAYERS[..=height.unwrap_or_else(|| panic!("add `{layer}` to LAYERS"))];
    imports(source)
        .into_iter()
        .filter(|name| !allowed.contains(name))
        .collect()
}

fn check(layer: &str, path: &Path, mistakes: &mut Vec<String>) {
    match fs::read_dir(path) {
        Ok(entries) => entries.for_each(|entry| check(layer, &entry.unwrap().path(), mistakes)),
        Err(_) => {
            let source = fs::read_to_string(path).unwrap();
            let upward = upward_imports(layer, &source).into_iter();
            mistakes.extend(upward.map(|name| format!("{} uses crate::{name}", path.display())));
        }
    }
}

#[test]
fn no_import_points_upward() {
    let mut mistakes = Vec::new();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src")).unwrap() {
        let path = entry.unwrap().path();
        let layer = path.file_stem().unwrap().to_str().unwrap();
        if layer != "lib" {
            check(layer, &path, &mut mistakes);
        }
    }
    assert!(mistakes.is_empty(), "{mistakes:#?}");
}

#[test]
fn an_upward_import_is_found() {
    let source =
        "use crate::wire::Body;\nuse crate::call::Call;\nuse crate::{Error};\n// crate::wait";
    assert_eq!(upward_imports("auth", source), ["call", ""]);
}
