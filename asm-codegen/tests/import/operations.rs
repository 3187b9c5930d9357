//! What routes, parameters, bodies, replies and security schemes become.

use crate::support::{import, import_text};

#[test]
fn paths_are_kept_as_written() {
    import(
        "
        paths:
          /reports/{id}.json: {get: {parameters: [{name: id, in: path, schema: {type: integer}}]}}
          /v1/{name}:start: {post: {parameters: [{name: name, in: path}]}}
          /items/: {head: {}}
          /iam?Action=ListUsers: {get: {parameters: [{name: Action, in: query, required: true}]}}",
    )
    .has(&[
        "route: GET /reports/{id}.json",
        "path: id: integer",
        "route: POST /v1/{name}:start",
        "route: HEAD /items/",
    ])
    .has(&["list_users: route: GET /iam?Action=ListUsers"])
    .lacks("query:")
    .counts(4, 0, 0);
}

#[test]
fn doubtful_paths_are_imported_with_a_warning() {
    import(
        "
        paths:
          /pets/{id}: {get: {tags: [a]}}
          /pets/{name}: {get: {tags: [b]}}
          /Pets/{id}: {get: {tags: [a]}}
          /a b: {get: {}}",
    )
    .has(&["route: GET /pets/{id} variant_of:", "id: {type: string, name: name}", "route: GET /Pets/{id}", "route: GET /a b", "path: id: string"])
    .reports(&[
        "api.yaml:3:21: warning: GET /pets/{id}: the placeholder `{id}` has no parameter",
        "api.yaml:4:17: warning: GET /pets/{name}: a server may not tell this path from `/pets/{id}`",
        "api.yaml:5:15: warning: GET /Pets/{id}: a server may not tell",
        "api.yaml:6:3: warning: GET /a b: this path holds a blank",
    ])
    .counts(4, 0, 0);
}

#[test]
fn the_syntax_of_frameworks_is_taken_out_of_paths() {
    import(
        "
        paths:
          'files/{id:[0-9]{4}}/{rest+}#part': {get: {}}
          /search?q={term}&v=2: {get: {parameters: [{name: term, in: path, required: true, schema: {type: integer}}]}}",
    )
    .has(&["route: GET /files/{id}/{rest}", "rest: {type: string, style: segments}"])
    .has(&["route: GET /search?v=2", "query: q: {type: integer, required: true}"]);
}

#[test]
fn only_get_and_head_get_marks() {
    let imported =
        import("\npaths: {/a: {get: {}, head: {}, put: {}, delete: {}, post: {}, options: {}}}");
    for operation in imported.import.spec().resources["a"].operations.values() {
        let is_safe = ["GET", "HEAD"].contains(&operation.route.method.as_str());
        assert_eq!(
            format!("{:?}", operation.marks),
            if is_safe {
                "[ReadOnly, Repeatable]"
            } else {
                "[]"
            }
        );
    }
}

#[test]
fn parameters_keep_their_styles() {
    import(
        "
        paths:
          /a/{id}:
            parameters: [{name: id, in: path, schema: {type: string}}, {name: n, in: query, schema: {type: string}}]
            get:
              parameters:
                - {name: n, in: query, schema: {type: integer, default: 5}}
                - {name: id, in: query, schema: {type: boolean, default: maybe}}
                - {name: a, in: query, schema: {items: {type: string}}}
                - {name: b, in: query, explode: false, schema: {items: {type: string}}}
                - {name: c, in: query, style: deepObject, schema: {additionalProperties: {type: string}}}
                - {name: d, in: query, content: {application/json: {schema: {items: {type: integer}}}}}
                - {name: X-Pin, in: header, required: true, schema: {type: string, format: password}}
                - {name: User-Agent, in: header}
                - {name: session, in: cookie}",
    )
    .has(&[
        "\"n\": {type: integer, default: 5} id: {type: boolean, name: id_2} a: list<string>
         b: {type: list<string>, style: comma} c: {type: map<string>, style: deep} d: {type: list<integer>, style: json}
         header: X-Pin: {type: secret, required: true} cookie: session: string",
    ])
    .reports(&["the client sets `User-Agent` itself"])
    .counts(1, 0, 0);
}

#[test]
fn swagger_has_its_own_way_to_say_each_thing() {
    import_text(
        "swagger: 2.0
        host: api.zoo.io
        basePath: /v2/
        securityDefinitions: {basic: {type: basic}}
        paths:
          /a:
            get:
              produces: [text/plain]
              parameters:
                - {name: a, in: query, type: array, items: {type: string}}
                - {name: b, in: query, type: array, items: {type: string}, collectionFormat: multi}
              responses: {200: {schema: {type: string}}}
            put: {parameters: [{name: x, in: body, required: true, schema: {type: array, items: {type: integer}}}]}
            post: {parameters: [{name: photo, in: formData, type: file}], responses: {200: {schema: {type: file}}}}",
    )
    .has(&["server: https://api.zoo.io base_path: /v2", "basic_auth: {scheme: basic}"])
    .has(&["a: {type: list<string>, style: comma} b: list<string> returns: string media_type: text/plain"])
    .has(&["body: list<integer>", "form: photo: bytes body_media_type: multipart/form-data returns: bytes"])
    .counts(3, 0, 0);
}

#[test]
fn bodies_are_values_forms_text_or_files() {
    import(
        "
        paths:
          /a:
            patch: {requestBody: {content: {application/merge-patch+json: {schema: {properties: {a: {type: string}}}}}}}
            put: {requestBody: {required: true, content: {image/png: {}}}}
            post:
              requestBody:
                content:
                  multipart/form-data:
                    schema:
                      required: [files]
                      properties:
                        files: {items: {type: string, format: binary}}
                        meta: {properties: {b: {type: string}}}
            delete: {requestBody: {required: true, content: {text/plain; charset=utf-8: {schema: {type: string}}}}}",
    )
    .has(&["body: APatchRequest body_media_type: application/merge-patch+json body_optional: true"])
    .has(&["body: bytes body_media_type: image/png", "body: string body_media_type: text/plain"])
    .has(&["form: files: {type: list<bytes>, required: true} meta: {type: ACreateMeta, style: json}"])
    .counts(4, 0, 0);
}

#[test]
fn a_reply_may_depend_on_the_status_or_be_text() {
    import(
        "
        paths:
          /a:
            post:
              responses:
                200: {content: {application/json: {schema: {$ref: '#/components/schemas/Pet'}}}}
                202: {content: {application/json: {schema: {type: integer}}}}
                204: {description: Nothing changed}
                404: {content: {application/json: {schema: {$ref: '#/components/schemas/Problem'}}}}
                default: {content: {application/json: {schema: {$ref: '#/components/schemas/Pet'}}}}
            get:
              responses:
                200: {content: {text/plain: {}, application/json: {schema: {$ref: '#/components/schemas/Pet'}}}}
                4XX: {content: {application/json: {schema: {$ref: '#/components/schemas/Problem'}}}}
        components:
          schemas:
            Pet: {properties: {a: {type: string}}}
            Problem: {properties: {b: {type: string}}}",
    )
    .has(&["replies: {200: Pet, 202: integer, 204: ~} errors: {404: Problem, default: Pet}", "error_body: Problem"])
    .has(&["returns: AGetResponseOrText", "kinds: json: Pet text: string"])
    .counts(2, 0, 0);
}

#[test]
fn xml_is_used_only_where_there_is_no_json() {
    import(
        "
        paths: {/a: {get: {responses: {200: {content: {application/xml: {schema: {$ref: '#/components/schemas/Pet'}}}}}}}}
        components:
          schemas:
            Pet:
              xml: {name: pet}
              properties:
                id: {type: integer, xml: {attribute: true}}
                tags: {type: array, xml: {wrapped: true}, items: {type: string, xml: {name: tag}}}",
    )
    .has(&["returns: Pet format: xml", "xml_root: pet", "xml: {attribute: true}", "xml: {item: tag}"])
    .lacks("format: json");
}

#[test]
fn security_schemes_become_ways_to_authenticate() {
    import(
        "
        components:
          securitySchemes:
            jwt: {type: http, scheme: Bearer}
            oauth: {type: oauth2, flows: {password: {tokenUrl: /token}}}
            key: {type: apiKey, in: query, name: key}
            digest: {type: http, scheme: digest}
        paths:
          /a: {post: {security: [], parameters: [{name: key, in: query}]}}",
    )
    .has(&[
        "auth: bearer_token: {scheme: bearer} api_key: {scheme: key, query: key}",
        "oauth: {scheme: oauth2, token_url: /token}",
        "marks: [unsigned]",
    ])
    .reports(&[
        "digest: this security scheme is not imported",
        "`key` is a credential",
    ]);
    import("\npaths: {/a: {get: {}}}")
        .has(&["auth: {}"])
        .reports(&["no security scheme"]);
}

#[test]
fn a_placeholder_for_a_host_is_not_the_default_host() {
    let with = |server: &str| {
        import(&format!(
            "\nservers: [{server}]\npaths: {{/a: {{get: {{}}}}}}"
        ))
    };
    with("{url: 'https://{r}.zoo.io/v1', variables: {r: {default: eu}}}")
        .has(&["server: https://eu.zoo.io base_path: /v1"]);
    for url in [
        "/v1",
        "v1",
        "https://{host}/v1",
        "https://api.example.com/v1/",
        "http://localhost:80/v1",
        "//10.0.0.1/v1",
    ] {
        with(&format!("{{url: '{url}'}}"))
            .has(&["base_path: /v1"])
            .lacks(" server:");
    }
    import("\nservers: [{url: /a}]\npaths: {/a/b: {get: {}}}")
        .has(&["GET /a/a/b"])
        .reports(&["some paths repeat it"]);
}

#[test]
fn nothing_is_dropped_silently() {
    import(
        "
        webhooks: {born: {post: {}}}
        paths:
          /a:
            post: {callbacks: {done: {}}}
            get: {servers: [{url: 'https://{tenant}.zoo.io'}]}
            put: {parameters: [{name: id, in: path}, {in: query}]}
            link: {responses: {}}
            patch: 7
          /b/{: {get: {}}",
    )
    .reports(&[
        "born: a webhook",
        "callbacks are requests",
        "served at `https://{tenant}.zoo.io`",
        "no placeholder for `id`",
        "no usable name",
        "a spec has no method `link`",
        "PATCH /a: an operation is left out",
        "GET /b/{: an operation is left out",
    ])
    .counts(3, 2, 3);
}

#[test]
fn the_pattern_of_a_placeholder_is_in_its_doc() {
    import(
        "
        paths:
          /v1/{name=projects/*/disks/*}: {get: {}}
          /v1/{name=projects/*/backups/*}: {get: {}}",
    )
    .has(&[
        "It matches `projects/*/disks/*`.",
        "It matches `projects/*/backups/*`.",
    ]);
}
