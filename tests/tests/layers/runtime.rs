use crate::checker::Rules;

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
    "stream",
    "paging",
    "by_name",
    "change",
    "wait",
    "builder",
    "macros",
    "item_macros",
    "asm",
];

#[test]
fn no_import_of_the_runtime_points_upward() {
    let rules = Rules {
        folder: "asm-runtime/core",
        layers: LAYERS,
        forbidden: &[],
        allowed: &[],
    };
    rules.check();
}
