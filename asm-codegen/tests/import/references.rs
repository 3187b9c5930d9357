//! Following `$ref`.

use std::io::ErrorKind;
use std::net::TcpListener;

use crate::support::{folder, import_file, import_schemas};

fn referring_to(target: &str) -> String {
    format!("\n        Pet: {{properties: {{a: {{$ref: '{target}'}}, b: {{type: string}}}}}}")
}

#[test]
fn a_reference_to_nothing_is_a_located_error() {
    import_schemas(&referring_to("#/components/schemas/Gone"))
        .has(&["a: any b: string"])
        .reports(&[
            "api.yaml:4:28: error: Pet: `$ref: #/components/schemas/Gone` points at nothing",
        ])
        .counts(1, 1, 0);
}

#[test]
fn a_reference_to_itself_is_a_located_error() {
    import_schemas("\n        Pet: {$ref: '#/components/schemas/Pet'}")
        .has(&["returns: any"])
        .reports(&["api.yaml:4:11: error: Pet: this `$ref` leads back to itself"])
        .counts(1, 1, 0);
    import_schemas("\n        Pet: {allOf: [{$ref: '#/components/schemas/Pet'}], properties: {a: {type: string}}}")
        .has(&["Pet: properties: a: string"])
        .reports(&["api.yaml:4:10: error: Pet: this schema includes itself"])
        .counts(1, 1, 0);
}

#[test]
fn a_url_is_refused_and_not_fetched() {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    server.set_nonblocking(true).unwrap();
    import_schemas(&referring_to(&format!(
        "http://{}/pet.json",
        server.local_addr().unwrap()
    )))
    .reports(&["api.yaml:4:28: error:", "is a URL, and nothing is fetched"])
    .counts(1, 1, 0);
    assert_eq!(server.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
}

#[test]
fn files_beside_the_document_are_followed() {
    let main = "
openapi: 3.1.0
paths: {/pet: {$ref: 'paths/my%20pet.yaml'}}
components: {schemas: {Owner: {properties: {name: {type: string}}}}}";
    let path =
        "get: {responses: {200: {content: {application/json: {schema: {$ref: ../pet.json}}}}}}";
    let pet = r##"{"properties": {
        "owner": {"$ref": "api.yaml#/components/schemas/Owner"},
        "toy": {"$ref": "#/$defs/a~1toy"},
        "broken": {"$ref": "broken.yaml"},
        "outside": {"$ref": "../outside.yaml"}
    }, "$defs": {"a/toy": {"enum": ["ball"]}}}"##;
    let folder = folder(&[
        ("api/api.yaml", main),
        ("api/paths/my pet.yaml", path),
        ("api/pet.json", pet),
        ("api/broken.yaml", "a: b\nc: [\n"),
        ("outside.yaml", "type: string"),
    ]);
    import_file(&folder.path().join("api/api.yaml"))
        .has(&[
            "returns: Pet",
            "owner: Owner toy: AToy broken: any outside: any",
        ])
        .reports(&[
            "pet.json:4:",
            "names a file with a mistake on line",
            "leads out of the document's folder",
        ])
        .counts(1, 1, 0);
}
