//! The JSON Schema for editors.

use serde_json::{Value, json};

fn schema() -> Value {
    serde_json::from_str(&asm_codegen::emit::schema::files()[0].text).unwrap()
}

#[test]
fn it_refuses_what_the_reader_refuses() {
    let schema = schema();
    assert_eq!(schema["properties"]["format"]["const"], 1);
    let operation = &schema["definitions"]["Operation"];
    assert_eq!(operation["required"], json!(["route"]));
    assert_eq!(operation["additionalProperties"], false);
    let levels = &operation["properties"]["statuses"]["propertyNames"]["enum"];
    assert_eq!(levels[0], "guide");
}

#[test]
fn it_allows_unquoted_text_and_empty_values() {
    let definitions = &schema()["definitions"];
    let version = &definitions["Api"]["properties"]["version"];
    assert_eq!(
        version["type"],
        json!(["string", "number", "boolean", "null"])
    );
    let new = &definitions["Model"]["properties"]["new"];
    assert_eq!(new["type"], json!(["array", "null"]));
}

#[test]
fn every_key_has_help() {
    let schema = schema();
    let definitions = schema["definitions"].as_object().unwrap().values();
    let keys: Vec<_> = (definitions.chain([&schema]))
        .filter_map(|it| it["properties"].as_object())
        .flatten()
        .collect();
    assert!(keys.len() > 100);
    for (key, property) in keys {
        assert!(property["description"].is_string(), "{key}");
    }
}
