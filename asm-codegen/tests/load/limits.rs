//! Files that would take too much time or memory.

use crate::support::{API, folder, headlines, in_file};

const MAX_BYTES: usize = 8 << 20;

fn nested(depth: usize) -> String {
    let (open, close) = ("[".repeat(depth - 1), "]".repeat(depth - 1));
    format!("format: 1\nmodels: {open}{close}\n")
}

/// Each level holds the one before ten times.
fn bomb(first: &str, levels: usize) -> String {
    let level = |n: usize| {
        format!(
            "a{n}: &a{n} [{}]\n",
            vec![format!("*a{}", n - 1); 10].join(",")
        )
    };
    format!(
        "format: 1\na0: &a0 {first}\n{}",
        (1..=levels).map(level).collect::<String>()
    )
}

mistakes! { in_file;
    file_too_large: "#".repeat(MAX_BYTES + 1),
    nesting_too_deep: nested(65),
    alias_bomb: bomb("[]", 30),
}

#[test]
fn the_limits_themselves_are_allowed() {
    let padding = "#".repeat(MAX_BYTES - API.len());
    let folder = folder(&[("api.yaml", format!("{API}{padding}"))]);
    assert_eq!(asm_codegen::load(folder.path()).unwrap().api.title, "Pools");
    assert_eq!(
        headlines(&in_file(nested(64))),
        ["expected a map, found a list"]
    );
}

#[test]
fn every_way_to_nest_is_bounded() {
    let by_alias = (1..70).map(|n| format!("a{n}: &a{n} [*a{}]\n", n - 1));
    for text in [
        "[".repeat(1_000_000),
        "{a: ".repeat(100_000),
        "- ".repeat(100_000),
        format!("a0: &a0 []\n{}", by_alias.collect::<String>()),
    ] {
        let expected = ["lists and maps nest more than 64 deep"];
        assert_eq!(headlines(&in_file(text)), expected);
    }
}

#[test]
fn aliases_of_long_text_count_too() {
    let report = in_file(bomb(&"x".repeat(100_000), 2));
    assert_eq!(headlines(&report), ["aliases expand this file past 8 MiB"]);
}

#[test]
fn a_flood_of_errors_is_counted_and_cut() {
    let models: String = (0..1500).map(|n| format!("M{n}: 1, ")).collect();
    let report = in_file(format!("format: 1\nmodels: {{{models}}}\n"));
    assert_eq!(headlines(&report).len(), 1000);
    assert!(report.contains("--> spec/pool.yaml:2:14\n"));
    assert!(report.ends_with("The spec has 1500 errors. These are the first 1000."));
}
