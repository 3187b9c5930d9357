//! The source of the client: its doc comments, its getters and the index of its models.

use asm_codegen::emit::rust::{self, Surroundings};

use crate::pools;

/// The text of one file of the client, generated from the pools spec with these edits.
fn generated(edits: &[(&str, &str)], path: &str) -> String {
    let surroundings = Surroundings {
        runtime_path: None,
        has_ext: false,
        is_workspace_root: false,
    };
    let files = rust::files(&pools(edits), &surroundings).unwrap();
    let mut found = files.iter().filter(|it| it.path.ends_with(path));
    let text = found.next().expect(path).text.clone();
    assert!(found.next().is_none(), "two files are called {path}");
    text
}

#[test]
fn each_status_has_a_line_of_its_own() {
    let statuses = "statuses: {guide: [201], successor: [409]}, meanings: {409: It exists.}";
    let text = generated(&[("doc: Adds a pool.", statuses)], "api/pool.rs");
    let expected = [
        "/// Statuses:",
        "/// - `201`",
        "/// - `409` It exists. Evidence: successor.",
    ];
    assert!(text.contains(&expected.join("\n    ")), "{text}");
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
