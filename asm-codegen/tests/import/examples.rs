//! What edition 2 imports for the simulator and the command.

use asm_codegen::spec::Edition;
use serde_json::{Value, json};

use crate::support::{Imported, folder, import_in};

fn replying(media: &str) -> Imported {
    let text = format!(
        "openapi: 3.0.3\npaths: {{/a: {{get: {{responses: {{200: {{content: {{application/json: {media}}}}}}}}}}}}}"
    );
    import_in(
        &folder(&[("api.yaml", text)]).path().join("api.yaml"),
        Edition::Two,
    )
}

fn example(media: &str) -> Option<Value> {
    let imported = replying(media);
    let operation = &imported
        .import
        .spec()
        .resources
        .values()
        .next()
        .unwrap()
        .operations[0];
    operation
        .example
        .as_ref()
        .map(|text| serde_json::from_str(text).unwrap())
}

#[test]
fn an_example_is_kept_and_one_is_made_only_for_rules_that_a_spec_lacks() {
    assert_eq!(
        example("{schema: {}, example: {a: [1, '2', null, 007]}}"),
        Some(json!({"a": [1, "2", null, "007"]}))
    );
    assert_eq!(
        example("{schema: {}, examples: {one: {value: true}}}"),
        Some(json!(true))
    );
    assert_eq!(
        example("{schema: {properties: {id: {type: string, format: uuid}}}}"),
        None
    );
    let rules = r"{schema: {properties: {code: {type: string, pattern: '^[A-Z]{2}-\d+$'}, port: {type: integer, minimum: 1024}}}}";
    assert_eq!(example(rules), Some(json!({"code": "AA-1", "port": 1024})));
}

#[test]
fn an_item_with_an_id_has_its_plain_name_recognised() {
    replying("{schema: {properties: {id: {type: integer}, title: {type: string}}}}")
        .has(&["name_property: title"]);
    replying("{schema: {properties: {name: {type: string}}}}").lacks("name_property");
}
