//! Nothing of a document is dropped in silence.

use asm_codegen::import::{Options, import_with};
use asm_codegen::spec::Edition;

use crate::support::{Imported, import, import_schemas, import_text, refusal};

/// Imports a `POST /pets` with these keys.
fn operation(keys: &str) -> Imported {
    import(&format!(
        "\npaths: {{/pets: {{post: {{{keys}, responses: {{204: {{description: ok}}}}}}}}}}"
    ))
}

#[test]
fn a_misspelt_key_is_a_loss() {
    let body = "{content: {application/json: {schema: {type: string}}}}";
    (operation(&format!("requestbody: {body}")).counts(1, 1, 0))
        .reports(&["api.yaml:2:24: loosened: POST /pets: `requestbody` is not read"]);
    (operation("parameter: [{name: a, in: query}]").counts(1, 1, 0))
        .reports(&["`parameter` is not read"]);
    for (schema, key) in [
        ("{type: object, Properties: {a: {}}}", "Properties"),
        (
            "{properties: {a: {ref: '#/components/schemas/Pet'}}}",
            "ref",
        ),
        (
            "{properties: {a: {type: string}}, if: {required: [a]}, then: {properties: {b: {}}}}",
            "then",
        ),
        (
            "{properties: {a: {type: string}}, patternProperties: {b: {type: integer}}}",
            "patternProperties",
        ),
    ] {
        let imported = import_schemas(&format!("\nPet: {schema}"));
        imported.reports(&[&format!("`{key}` is not read")]);
        assert!(!imported.import.is_exact());
    }
    let misplaced = import("\npaths: {/pets: {parameter: [], get: {responses: {204: {}}}}}");
    assert!(
        !misplaced
            .reports(&["`parameter` is not a method"])
            .import
            .is_exact()
    );
}

#[test]
fn a_reference_without_quotes_is_a_loss() {
    import_schemas("\nPet:\n properties:\n  mother:\n   $ref: #/components/schemas/Pet")
        .counts(1, 1, 0)
        .reports(&["api.yaml:7:8: loosened: Pet: `$ref` has no value; put it in quotes"]);
}

#[test]
fn the_booleans_of_yaml_1_1_are_read_and_other_words_are_a_loss() {
    let list = "name: a, in: query, schema: {type: array, items: {type: string}}";
    operation(&format!(
        "parameters: [{{{list}, required: yes, explode: no}}]"
    ))
    .counts(1, 0, 0)
    .has(&["required: true, style: comma"]);
    (operation(&format!("parameters: [{{{list}, required: always}}]")).counts(1, 1, 0))
        .reports(&["`required` is not read"]);
}

#[test]
fn notes_limits_and_extensions_are_listed_and_lose_nothing() {
    import_schemas(
        "\nPet:\n x-table: {name: pets}\n example: {odd: 1}\n properties:\n  a: {type: string, minLength: 1}\n  b: {type: string, minLength: 2}\n  x-ray: {type: string}",
    )
    .counts(1, 0, 0)
    .reports(&["limits are not imported: `example` (1), `minLength` (2)", "not read: `x-table` (1)"]);
}

#[test]
fn what_the_client_cannot_write_is_a_loss() {
    let list = "schema: {type: array, items: {type: string}}";
    let text = "requestBody: {content: {'text/plain; charset=iso-8859-1': {}}}";
    for (keys, message) in [
        (
            "parameters: [{name: a, in: query, allowReserved: true}]",
            "`allowReserved`",
        ),
        (
            &format!("parameters: [{{name: a, in: query, content: {{text/csv: {{{list}}}}}}}]"),
            "`text/csv`",
        ),
        (
            &format!("parameters: [{{name: a, in: cookie, {list}}}]"),
            "joined with commas",
        ),
        (text, "sent as UTF-8"),
    ] {
        operation(keys).counts(1, 1, 0).reports(&[message]);
    }
    import_text(
        "swagger: '2.0'
        paths: {/a: {get: {responses: {204: {}}, parameters: [
          {name: a, in: query, type: array, items: {type: array, collectionFormat: pipes, items: {type: string}}}]}}}",
    )
    .counts(1, 1, 0)
    .reports(&["`collectionFormat` is not read"]);
}

#[test]
fn version_3_2_is_read_and_what_it_adds_is_reported() {
    let imported = import_text(
        "openapi: 3.2.0
        tags: [{name: a, kind: nav}]
        paths: {/a: {get: {responses: {200: {content: {application/json: {itemSchema: {type: string}}}}}}}}",
    );
    imported
        .counts(1, 1, 0)
        .reports(&["`itemSchema` is not read"]);
    assert!(
        !imported.findings.contains("version"),
        "{}",
        imported.findings
    );
}

#[test]
fn yaml_is_read_as_libyaml_reads_it() {
    let text = "openapi: 3.0.3
info:
  title: &title !!str 'Two
  lines'
  version: *title
paths: {
  /a: {get: {responses: {204: {}}}}
}
";
    import_text(text)
        .counts(1, 0, 0)
        .has(&["title: Two lines", "version: Two lines"]);
    import_text(&format!("{text}x-last: |\n  No line break")).counts(1, 0, 0);
    assert!(refusal(format!("{text}tags: [!a, b]\n")).contains("api.json:"));
    let said = refusal(format!("{text}tags: [a, b\nservers: []\n"));
    assert!(said.contains("api.json:10:"), "{said}");
}

#[test]
fn null_is_found_wherever_a_schema_allows_it() {
    for schema in [
        "{enum: [a, null]}",
        "{oneOf: [{type: string}, {const: null}]}",
        "{allOf: [{type: string}, {nullable: true}]}",
        "{anyOf: [{type: string, nullable: true}, {type: integer}]}",
    ] {
        import_schemas(&format!("\nPet: {{properties: {{a: {schema}}}}}"))
            .counts(1, 0, 0)
            .has(&["nullable: true"]);
    }
    import_schemas("\nPet: {properties: {a: {type: array, items: {enum: [a, null]}}}}")
        .counts(1, 1, 0)
        .reports(&["a null among these items"]);
    import_schemas("\nPet: {nullable: true, properties: {a: {}}}")
        .counts(1, 1, 0)
        .reports(&["may be null"]);
}

#[test]
fn an_object_in_a_urlencoded_form_is_json_under_its_own_name() {
    let range = "{properties: {lo: {type: integer}}}";
    let form = format!("{{schema: {{properties: {{from: {range}, to: {range}}}}}}}");
    let imported = operation(&format!(
        "requestBody: {{content: {{application/x-www-form-urlencoded: {form}}}}}"
    ));
    assert_eq!(
        imported
            .counts(1, 0, 0)
            .text()
            .matches("style: json")
            .count(),
        2
    );
}

#[test]
fn xml_names_are_followed_through_references() {
    import(
        "
        paths: {/a: {get: {responses: {200: {content: {application/xml: {schema: {$ref: '#/$defs/Pet'}}}}}}}}
        $defs:
          Pet:
            properties:
              id: {$ref: '#/$defs/Id'}
              tags: {$ref: '#/$defs/Tags'}
              toys: {type: array, items: {$ref: '#/$defs/Toy'}}
              mother: {$ref: '#/$defs/Parent'}
              father: {$ref: '#/$defs/Parent'}
          Id: {type: integer, xml: {name: ID, attribute: true}}
          Tags: {type: array, xml: {name: Labels, wrapped: true}, items: {type: string, xml: {name: Label}}}
          Toy: {type: string, xml: {name: Toy}}
          Parent: {type: string, xml: {name: Parent}}",
    )
    .counts(1, 0, 0)
    .has(&["{name: ID, attribute: true}", "{name: Labels, item: Label}", "xml: {name: Toy}", "mother: string"]);
}

#[test]
fn a_server_variable_may_be_used_twice() {
    import("\nservers: [{url: 'https://{r}.pets.org/{r}', variables: {r: {default: eu}}}]")
        .has(&["server: https://eu.pets.org", "base_path: /eu"]);
}

#[test]
fn a_map_of_names_is_not_taken_for_one_of_keywords() {
    let text = "openapi: 3.1.0
components: {securitySchemes: {token: {type: http, scheme: bearer}}}
paths:
  /a:
    get:
      security: [{token: [read]}]
      parameters: [{name: a, in: query, schema: {type: object, default: {size: 1}}}]
      responses: {204: {}}
";
    let folder = crate::support::folder(&[("api.yaml", text)]);
    for edition in [Edition::One, Edition::Two] {
        let mut options = Options::default();
        options.edition = edition;
        let import = import_with(&folder.path().join("api.yaml"), &options).unwrap();
        assert!(import.is_exact(), "{}", import.findings());
    }
}
