//! How the documents and `diff` show the types and replies that ASM's own spec does not use.

use asm_codegen::Generator;
use asm_codegen::diff::diff;
use asm_codegen::emit::{self, File};
use asm_codegen::ir::Api;
use serde_json::{Value, json};

fn zoo(edits: &[(&str, &str)]) -> Api {
    crate::edited(include_str!("../specs/zoo/zoo.yaml"), edits)
}

fn text(files: Vec<File>, path: &str) -> String {
    let mut files = files.into_iter();
    files.find(|it| it.path.ends_with(path)).unwrap().text
}

#[test]
fn openapi_has_each_type_and_status() {
    let document = text(emit::openapi::files(&zoo(&[])).unwrap(), "openapi.json");
    let document: Value = serde_json::from_str(&document).unwrap();
    let schemas = &document["components"]["schemas"];
    assert_eq!(schemas["Priority"]["x-extensible-enum"], json!([0, 1, -1]));
    assert_eq!(
        schemas["Cat"]["x-extends"],
        json!(["Named", "Dated", "Labelled"])
    );
    assert_eq!(schemas["Pet"]["discriminator"]["propertyName"], "type");
    assert_eq!(schemas["Size"]["anyOf"][0], json!({"type": "string"}));

    let responses = &document["paths"]["/pets"]["post"]["responses"];
    for (status, model) in [
        ("200", "Cat"),
        ("202", "Job"),
        ("404", "Missing"),
        ("4XX", "Problem"),
    ] {
        let schema = &responses[status]["content"]["application/json"]["schema"];
        assert_eq!(schema["$ref"], format!("#/components/schemas/{model}"));
    }
    assert_eq!(responses["204"], json!({"description": "Status 204."}));
    let log = &document["paths"]["/log"]["get"]["responses"]["2XX"]["content"];
    assert_eq!(*log, json!({"text/plain": {"schema": {"type": "string"}}}));
}

#[test]
fn the_documentation_gives_the_type_of_each_status() {
    let api = zoo(&[]);
    let page = text(emit::reference::files(&api).unwrap(), "pet.md");
    for row in ["| reply 202 |", "| error 5XX |", "| error default |"] {
        assert!(page.contains(row), "{page}");
    }
    let source = crate::file(&Generator::standalone("out"), &api, "api/pet.rs");
    for line in ["- `404`: [`Missing`]", "- Any other status: [`Problem`]"] {
        assert!(source.contains(line), "{source}");
    }
}

#[test]
fn diff_reports_each_change_once() {
    for (from, to, expected) in [
        (
            "202: Job",
            "202: Cat",
            "Breaking operation pet.create: the reply 202 changed from `Job` to `Cat`",
        ),
        (
            "204: ~, ",
            "",
            "Breaking operation pet.create: the reply 204 was removed",
        ),
        (
            "204: ~",
            "204: ~, 201: Cat",
            "Compatible operation pet.create: the reply 201 was added",
        ),
        (
            "5XX: list<string>",
            "5XX: any",
            "Wire operation pet.create: the error 5XX changed from `list<string>` to `any`",
        ),
        (
            "flag: boolean",
            "flag: any",
            "Breaking kind Size.flag: the type changed from `boolean` to `any`",
        ),
        (
            "{cat: Cat, dog: Dog}",
            "{dog: Dog, cat: Cat}",
            "Wire union Animal: its kinds are in another order, and the first of two equal fits is chosen",
        ),
        (
            "Stay: {values: [stay]}",
            "Stay: {type: string, values: [stay]}",
            "",
        ),
    ] {
        let changes = diff(&zoo(&[]), &zoo(&[(from, to)]));
        let shown = changes.iter().map(|it| format!("{:?} {it}", it.class));
        assert_eq!(Vec::from_iter(shown).join("; "), expected);
    }
}

#[test]
fn no_file_or_change_shows_a_character_that_turns_the_text_around() {
    let api = zoo(&[("purr:", r#""purr\u202E": {name: Turned}"#)]);
    let generated = Generator::standalone("out").generate_from(&api).unwrap();
    for (path, text) in generated.files() {
        assert!(!text.contains('\u{202e}'), "{}", path.display());
    }
    let changes = diff(&zoo(&[]), &api);
    let report = String::from_iter(changes.iter().map(ToString::to_string));
    assert!(
        report.contains(r"\u{202e}") && !report.contains('\u{202e}'),
        "{report:?}"
    );
}
