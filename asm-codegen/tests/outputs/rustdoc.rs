//! The doc comments of the client.

use asm_codegen::emit::rust::{self, Surroundings};

use crate::pools;

#[test]
fn each_status_has_a_line_of_its_own() {
    let statuses = "statuses: {guide: [201], successor: [409]}, meanings: {409: It exists.}";
    let api = pools(&[("doc: Adds a pool.", statuses)]);
    let surroundings = Surroundings {
        runtime_path: String::new(),
        has_ext: false,
    };
    let files = rust::files(&api, &surroundings).unwrap();
    let file = files.iter().find(|it| it.path.ends_with("api/pool.rs"));
    let text = &file.unwrap().text;
    let expected = [
        "/// Statuses:",
        "/// - `201`",
        "/// - `409` It exists. Evidence: successor.",
    ];
    assert!(text.contains(&expected.join("\n    ")), "{text}");
}
