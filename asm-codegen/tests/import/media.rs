//! Files, the parameters of media types, and XML.

use crate::support::{Imported, import, import_text};

/// A Swagger 2.0 document whose only operation has these keys.
fn swagger(keys: &str) -> Imported {
    import_text(&format!(
        "swagger: 2.0
        paths: {{/a: {{post: {{{keys}}}}}}}
        definitions:
          Pet: {{properties: {{toy: {{$ref: '#/definitions/Toy'}}}}}}
          Toy: {{xml: {{namespace: 'urn:toys', prefix: t}}, properties: {{a: {{type: string}}}}}}"
    ))
}

fn exchange(consumes: &str, produces: &str) -> Imported {
    let pet = "schema: {$ref: '#/definitions/Pet'}";
    swagger(&format!(
        "consumes: ['{consumes}'], produces: ['{produces}'], parameters: [{{in: body, {pet}}}], responses: {{200: {{{pet}}}}}"
    ))
}

#[test]
fn a_string_of_any_media_type_is_a_file() {
    for name in ["*/*", "application/*", "application/zip"] {
        import(&format!(
            "\npaths: {{/a: {{post: {{requestBody: {{content: {{'{name}': {{schema: {{type: string}}}}}}}}}}}}}}"
        ))
        .has(&["body: bytes"])
        .counts(1, 0, 0);
    }
    exchange("*/*", "*/*").has(&["body: Pet"]);
}

#[test]
fn a_file_needs_no_schema() {
    let with = |names: &str, status: u16| {
        swagger(&format!(
            "produces: [{names}], responses: {{{status}: {{description: Done}}}}"
        ))
    };
    with("application/pdf", 200).has(&["returns: bytes media_type: application/pdf"]);
    with("application/octet-stream, application/json", 200).has(&["returns: bytes"]);
    with("application/pdf", 204).lacks("returns");
    with("application/json, application/xml, '*/*'", 200).lacks("returns");
}

#[test]
fn each_way_to_write_a_file_in_a_form_is_an_upload() {
    import_text(
        "openapi: 3.1.0
        paths:
          /a:
            post:
              requestBody:
                content:
                  multipart/form-data:
                    encoding: {e: {contentType: image/gif}, f: {contentType: application/xml}, g: {contentType: text/html}}
                    schema:
                      properties:
                        a: {type: string, contentMediaType: image/png}
                        b: {anyOf: [{type: string, format: binary}, {type: 'null'}]}
                        c: {type: array, items: {}}
                        d: {type: string, contentMediaType: image/png, contentEncoding: base64}
                        e: {type: string, format: binary}
                        f: {properties: {x: {type: string}}}
                        g: {type: string}",
    )
    .has(&["a: {type: bytes, doc: \"The server expects `image/png`", "b: bytes c: list<bytes> d: string"])
    .has(&["e: {type: bytes, doc: \"The server expects `image/gif`"])
    .reports(&[
        "loosened: POST /a: the part `f` is sent as JSON, and not as `application/xml`",
        "warning: POST /a: the part `g` is not labelled as `text/html`",
    ]);
}

#[test]
fn a_version_in_a_media_type_is_sent_and_asked_for() {
    exchange(
        "application/json; charset=utf-8; version=2",
        "application/json;version=3",
    )
    .has(&["body_media_type: application/json;version=2"])
    .has(&["accept: application/json;version=3"])
    .counts(1, 0, 0);
}

#[test]
fn a_body_and_its_reply_may_differ_in_format() {
    exchange("application/json", "application/xml").has(&[
        "body_media_type: application/json",
        "returns: Pet format: xml",
    ]);
    exchange("application/xml", "application/json").has(&[
        "body_media_type: application/xml",
        "returns: Pet format: json",
    ]);
}

#[test]
fn a_namespace_is_reported_where_xml_is_sent() {
    exchange("application/xml", "application/xml")
        .reports(&["api.yaml:5:14: loosened: POST /a: a spec has no XML namespaces"])
        .counts(1, 1, 0);
    exchange("application/json", "application/xml").counts(1, 0, 0);
}
