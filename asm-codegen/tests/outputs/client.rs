//! The settings of the client as a whole, in each output that has to know them.

use asm_codegen::Generator;
use asm_codegen::diff::diff;
use asm_codegen::ir::Api;
use serde_json::{Value, json};

use crate::pools;

const NUMBERED_PAGES: (&str, &str) = (
    "query: {full: boolean}",
    "pages: {by: number, parameter: p}",
);

fn with(settings: &str) -> Api {
    pools(&[("base_path: /v1", &format!("base_path: /v1, {settings}"))])
}

fn file(api: &Api, name: &str) -> String {
    crate::file(
        &Generator::standalone("out").runtime_path("here"),
        api,
        name,
    )
}

#[test]
fn the_manifest_takes_the_runtime_from_where_the_spec_says() {
    let source = "version: 0.1.0, runtime: {git: 'https://git.example/asm', rev: 0123abc}";
    let api = pools(&[("version: 0.1.0", source), NUMBERED_PAGES]);
    let manifest = file(&api, "Cargo.toml");
    let expected = r#"git = "https://git.example/asm", rev = "0123abc", default-features = false, features = ["chained-pages"] }"#;
    assert!(
        manifest.contains(expected) && !manifest.contains("path ="),
        "{manifest}"
    );

    let manifest = file(&pools(&[]), "Cargo.toml");
    assert!(
        manifest.contains(r#"", path = "here", default-features = false }"#),
        "{manifest}"
    );
    let manifest = crate::file(&Generator::standalone("out"), &pools(&[]), "Cargo.toml");
    assert!(
        manifest.contains(r#"", default-features = false }"#) && !manifest.contains("path ="),
        "{manifest}"
    );
}

#[test]
fn openapi_has_the_server_and_each_scheme() {
    let api = with(
        "server: 'https://a.example', format: json, auth: {token: {scheme: bearer}, key: {scheme: key, query: k}}",
    );
    let document: Value = serde_json::from_str(&file(&api, "openapi.json")).unwrap();
    assert_eq!(
        document["servers"],
        json!([{"url": "https://a.example/v1"}])
    );
    assert_eq!(document["security"], json!([{"token": []}, {"key": []}]));
    assert!(!document["paths"].to_string().contains("application/xml"));
    let schemes = json!({
        "token": {"type": "http", "scheme": "bearer"},
        "key": {"type": "apiKey", "in": "query", "name": "k"},
    });
    assert_eq!(document["components"]["securitySchemes"], schemes);
}

#[test]
fn diff_tells_what_breaks() {
    let changes = |old: &Api, new: &Api| {
        Vec::from_iter(
            diff(old, new)
                .iter()
                .map(|it| format!("{:?} {it}", it.class)),
        )
    };
    let plain = pools(&[]);
    assert!(changes(&plain, &with("auth: {login: {scheme: asm}}")).is_empty());
    assert_eq!(
        changes(&plain, &with("auth: {}")),
        ["Breaking api: lost ASM's login"]
    );
    let old = with("auth: {a: {scheme: bearer}, b: {scheme: key, query: k}}");
    let new = with("auth: {b: {scheme: key, header: k}, c: {scheme: basic}}");
    let expected = [
        "Breaking auth a: removed",
        "Wire auth b: sent a key in the query parameter `k`, and now sends a key in the header `k`",
        "Compatible auth c: added",
    ];
    assert_eq!(changes(&old, &new), expected);
    let found = changes(&plain, &pools(&[NUMBERED_PAGES]));
    let expected = "Breaking operation pool.list: the paging changed from `by: offset, parameter: offset, size: limit` to `by: number, parameter: p, first: 1`";
    assert!(found.iter().any(|it| it == expected), "{found:?}");
}
