//! The source of the client: its doc comments, its getters and the index of its models.

use asm_codegen::emit::reference;
use asm_codegen::emit::rust::{self, Surroundings};

use crate::pools;

/// The text of one file of the client, generated from the pools spec with these edits.
fn generated(edits: &[(&str, &str)], path: &str) -> String {
    let files = rust::files(&pools(edits), &Surroundings::default()).unwrap();
    let mut found = files.iter().filter(|it| it.path.ends_with(path));
    let text = found.next().expect(path).text.clone();
    assert!(found.next().is_none(), "two files are called {path}");
    text
}

#[test]
fn each_status_has_a_line_of_its_own() {
    let statuses = "statuses: {guide: [201], successor: [409]}, meanings: {409: It exists.}";
    let text = generated(&[("doc: Adds a pool.", statuses)], "api/pool.rs");
    let expected = ["/// Statuses:", "/// - `201`", "/// - `409` It exists.\n"];
    assert!(text.contains(&expected.join("\n    ")), "{text}");
}

#[test]
fn a_call_ends_with_its_evidence_and_leaves_the_detail_to_the_reference() {
    let cases = [
        ("evidence: guide, tables: [7]", "```"),
        ("evidence: inferred", "Evidence: inferred."),
        (
            "evidence: {path: earlier-guide, method: successor, body: successor, returns: guide}, \
             statuses: {guide: [201], successor: [409]}",
            "Evidence: earlier-guide (path), successor (method, body, some statuses).",
        ),
        (
            "evidence: successor",
            "Evidence: successor. Version 1 is not known to have this call. It is known only from",
        ),
    ];
    for (facts, last_line) in cases {
        let facts =
            format!("doc: Adds a pool., note: Guessed., errata: [{{reason: Torn.}}], {facts}");
        let edits = [("doc: Adds a pool.", facts.as_str())];
        let text = generated(&edits, "api/pool.rs");
        let (_, rest) = text.split_once("/// Adds a pool.").unwrap();
        let comment = Vec::from_iter(
            rest.lines()
                .map(str::trim)
                .skip(1)
                .map_while(|line| line.strip_prefix("///")),
        );
        let (last, earlier) = comment.split_last().unwrap();
        assert!(last.trim().starts_with(last_line), "{comment:#?}");
        assert!(!earlier.concat().contains("Evidence"), "{comment:#?}");

        let pages = reference::files(&pools(&edits)).unwrap();
        let page = pages.iter().find(|page| page.path.ends_with("pool.md"));
        for detail in ["Guessed.", "Torn."] {
            assert!(!text.contains(detail) && page.unwrap().text.contains(detail));
        }
    }
}

#[test]
fn evidence_comes_last_and_only_where_it_is_weak() {
    for (evidence, ending) in [("inferred", " Evidence: inferred."), ("guide", "")] {
        let size =
            format!("size: {{type: integer, doc: Disks., note: Old., evidence: {evidence}}}");
        let text = generated(&[("size: integer", &size)], "models/pool.rs");
        let expected = format!("/// Disks. Sent as `size`. Old.{ending}\n    pub size:");
        assert!(text.contains(&expected), "{text}");
    }
}

#[test]
fn a_getter_is_left_out_where_its_name_is_taken() {
    let more =
        "size: integer\n      withSize: boolean\n      typeId: string\n      mismatches: string";
    let text = generated(&[("size: integer", more)], "models/pool.rs");
    assert!(text.contains("fn size(&self) -> Option<i64>"), "{text}");
    for name in ["with_size", "type_id", "mismatches"] {
        assert!(text.contains(&format!("pub {name}: ")), "{text}");
        assert!(!text.contains(&format!("fn {name}(&self)")), "{text}");
    }
}

#[test]
fn an_index_file_gives_way_to_a_model_of_its_name() {
    let edits = [("  Owner: {", "  Owner: {name: ForAllModels, ")];
    let model = generated(&edits, "models/for_all_models.rs");
    assert!(model.contains("pub struct ForAllModels"), "{model}");
    let index = generated(&edits, "models/for_all_models_2.rs");
    assert!(index.contains("pub const __ALL"), "{index}");
}
