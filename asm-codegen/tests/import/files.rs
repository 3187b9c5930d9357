//! Which files are read, and which are refused.

use crate::support::{folder, import, import_file, import_text, refusal};

const JSON: &str = r#"{
	"openapi": "3.0.0",
	"info": {"title": "Café \ud83d\ude42", "version": 2.0},
	"paths": {"\/pets": {"get": {"parameters": [{"name": "é", "in": "query", "schema": {"type": "array"}}]}}}
}"#;

#[test]
fn the_same_document_gives_the_same_bytes_however_it_is_saved() {
    let saved_as =
        |name: &str, content: Vec<u8>| import_file(&folder(&[(name, content)]).path().join(name));
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let windows = format!("\u{feff}{}", JSON.replace('\n', "\r\n"));
    let yaml = "
openapi: 3.0.0
info: {title: Café 🙂, version: 2.0}
paths:
  /pets:
    get: {parameters: [{name: é, in: query, schema: {type: array}}]}";
    let clean = saved_as("a.json", JSON.into());
    clean
        .has(&["title: Café 🙂 version: \"2.0\""])
        .reports(&["a.json:4:76: loosened"]);
    for (name, content) in [
        ("b.txt", windows.clone().into_bytes()),
        ("c.json", utf16(&windows, u16::to_le_bytes)),
        ("d.json", utf16(JSON, u16::to_be_bytes)),
        ("e.json", yaml.into()),
        ("f.json", format!("{JSON}\r\n\u{1a}").into()),
        ("g.yaml", format!("{yaml}\u{1a}").into()),
        ("h.json", JSON.replace("2.0}", "2.0,}").into()),
        (
            "i.yaml",
            yaml.replace("Café 🙂", r#""Café \ud83d\ude42""#).into(),
        ),
    ] {
        assert_eq!(saved_as(name, content).text(), clean.text(), "{name}");
    }
}

#[test]
fn a_comma_after_the_last_item_is_forgiven() {
    import_text(r#"{"openapi": "3.0.0", "paths": {"/a": {"get": {},},},}"#).counts(1, 0, 0);
}

#[test]
fn tags_that_a_tool_left_in_yaml_are_ignored() {
    import("\npaths: !ruby/hash {/a: {get: {operationId: !!python/unicode ping}}}")
        .has(&["ping: route: GET /a"]);
}

#[test]
fn a_key_that_is_given_twice_is_reported() {
    import(
        "
        paths:
          /a: {get: {operationId: first, responses: {}}}
          /a:
            put: {}
            get: {operationId: second, responses: {}}",
    )
    .has(&["second: route: GET /a", "route: PUT /a"])
    .reports(&[
        "api.yaml:6:5: error: an operation is left out: `get` is given twice, first on line 3",
    ])
    .counts(2, 0, 1);
}

#[test]
fn other_files_are_refused_with_the_cause() {
    let deep = "[".repeat(100_000);
    let mut bomb = "openapi: 3.0.0\na0: &a0 [x, x]\n".to_owned();
    bomb.extend((1..40).map(|it| format!("a{it}: &a{it} [*a{0}, *a{0}]\n", it - 1)));
    for (content, cause) in [
        (String::new(), "not an OpenAPI document"),
        (
            r#"{"name": "openapi"}"#.to_owned(),
            "not an OpenAPI document",
        ),
        (
            "<!DOCTYPE html><title>swagger</title>".to_owned(),
            "it holds HTML",
        ),
        (
            "swagger: '1.2'".to_owned(),
            "version `1.2` of OpenAPI cannot be imported",
        ),
        (JSON[..60].to_owned(), "cut short"),
        (format!("// Ours\n{JSON}"), "JSON has no comments"),
        (format!(r#"{{"openapi": {deep}"#), "nest more than 64 deep"),
        (format!("openapi: {deep}"), "nest more than 64 deep"),
        (bomb, "aliases expand this file past"),
        (" ".repeat((64 << 20) + 1), "larger than 64 MiB"),
    ] {
        let refusal = refusal(content);
        assert!(refusal.contains(cause), "no `{cause}` in {refusal}");
    }
    assert!(refusal(b"openapi: caf\xe9").contains("not UTF-8"));
}

#[test]
fn a_finding_never_changes_the_direction_of_a_line() {
    let document = "openapi: 3.0.3\npaths: {/a: {get: {parameters: [{$ref: '#/b\u{202e}'}]}}}\n\
        components: {schemas: {\"C\u{202e}\": {type: array}}}";
    let folder = folder(&[("a\u{202e}.yaml", document)]);
    let imported = import_file(&folder.path().join("a\u{202e}.yaml"));
    let findings = imported.import.findings();
    for quoted in [r"a\u{202e}.yaml:2", r"`$ref: #/b\u{202e}`", r"C\u{202e}: "] {
        assert!(findings.contains(quoted), "{findings}");
    }
    assert!(!findings.contains('\u{202e}'));
    assert!(!imported.text().contains('\u{202e}'));
}
