//! What schemas become.

use crate::support::{import_schemas, import_text};

#[test]
fn an_enum_of_integers_stays_one() {
    import_schemas("\n        Pet: {type: integer, enum: [0, 1, -1]}")
        .has(&["Pet: type: integer values: [0, 1, -1]"])
        .counts(1, 0, 0);
}

#[test]
fn formats_choose_dates_and_secrets() {
    import_schemas(
        "
        Pet:
          properties:
            born: {type: string, format: date-time}
            pin: {type: string, format: password}
            photo: {type: string, format: binary}
            counts: {additionalProperties: {type: integer}}
            extra: {type: object}",
    )
    .has(&["born: datetime pin: secret photo: string counts: map<integer> extra: any"])
    .counts(1, 0, 0);
}

#[test]
fn an_array_without_items_holds_any_value() {
    import_schemas("\n        Pet: {properties: {name: {type: string}, tags: {type: array}}}")
        .has(&["name: string tags: list<any>"])
        .reports(&["api.yaml:4:52: loosened: Pet: this array has no `items`; `any` is used"])
        .counts(1, 1, 0);
}

#[test]
fn an_object_whose_example_is_a_list_is_read_as_either() {
    import_schemas(
        "
        Pet: {properties: {owner: {$ref: '#/components/schemas/Owner', example: [{id: 1}]}}}
        Owner: {properties: {id: {type: integer}}}",
    )
    .has(&[
        "owner: PetOwnerOneOrMany",
        "kinds: one: Owner many: list<Owner>",
    ])
    .reports(&["its example is a list"])
    .counts(1, 0, 0);
}

#[test]
fn any_key_and_any_value_keeps_its_spelling() {
    let long = format!("{}\r\n{}", "word ".repeat(20), "more ".repeat(20));
    let keys = [
        "User Name",
        " id",
        "id",
        "+1",
        "-1",
        "$ref",
        "@odata.id",
        "",
        "名前",
        "a: b #c",
        "\u{202e}",
    ];
    let properties: String = keys
        .iter()
        .map(|key| format!("{}: {{type: string}}, ", serde_json::json!(key)))
        .collect();
    let imported = import_schemas(&format!(
        "
        Pet: {{properties: {{{properties}}}}}
        Mood: {{enum: [{long:?}, Mb, MB, '<', '', 'null', NO, '1.10']}}"
    ));
    imported
        .counts(1, 0, 0)
        .has(&[r#""+1": {type: string, name: plus_1}"#, "MB: {name: Mb2}"]);
    let spec = imported.import.spec();
    assert_eq!(Vec::from_iter(spec.models["Pet"].properties.keys()), keys);
    let values = spec.enums["Mood"].values.entries();
    assert_eq!(
        Vec::from_iter(values.iter().map(|it| it.0)),
        [&long, "Mb", "MB", "<", "", "null", "NO", "1.10"]
    );
}

#[test]
fn null_changes_no_type() {
    import_schemas(
        "
        Pet:
          properties:
            a: {type: string, nullable: true}
            b: {type: [integer, 'null']}
            c: {anyOf: [{$ref: '#/components/schemas/Pet'}, {type: 'null'}]}
            d: {allOf: [{$ref: '#/components/schemas/Pet'}], nullable: true}
            e: {type: [string, integer]}",
    )
    .has(&[
        "a: {type: string, nullable: true} b: {type: integer, nullable: true}",
        "c: {type: Pet, nullable: true} d: {type: Pet, nullable: true} e: PetE",
        "PetE: kinds: string: string integer: integer",
    ])
    .counts(1, 0, 0);
}

#[test]
fn all_of_extends_its_bases_unless_it_changes_a_property() {
    import_schemas(
        "
        Pet: {allOf: [{$ref: '#/components/schemas/A'}, {$ref: '#/components/schemas/B'}, {properties: {c: {type: number}}}]}
        Odd: {allOf: [{$ref: '#/components/schemas/A'}, {properties: {a: {type: integer}}}]}
        A: {properties: {a: {type: string}, child: {$ref: '#/components/schemas/Pet'}}}
        B: {properties: {b: {type: boolean}}}",
    )
    .has(&["Pet: extends: [A, B] properties: c: number", "Odd: properties: a: integer child: Pet"])
    .counts(1, 0, 0);
}

const CAT_AND_DOG: &str = "
        Cat: {properties: {kind: {type: string}, lives: {type: integer}}}
        Dog: {properties: {kind: {type: string}, tricks: {type: integer}}}";

#[test]
fn one_of_is_a_union_with_or_without_a_discriminator() {
    let one_of = "oneOf: [{$ref: '#/components/schemas/Cat'}, {$ref: '#/components/schemas/Dog'}]";
    import_schemas(&format!("{CAT_AND_DOG}\n        Pet: {{{one_of}}}"))
        .has(&["Pet: kinds: cat: Cat dog: Dog"])
        .counts(1, 0, 0);
    let discriminator =
        "discriminator: {propertyName: kind, mapping: {cat: '#/components/schemas/Cat', CAT: Cat}}";
    import_schemas(&format!("{CAT_AND_DOG}\n        Pet: {{{one_of}, {discriminator}}}"))
        .has(&["Pet: tag: kind kinds: cat: {type: Cat, name: Cat} CAT: {type: Cat, name: Cat2} Dog: {type: Dog, name: Dog}"])
        .counts(1, 0, 0);
}

#[test]
fn a_discriminator_of_numbers_gives_a_union_without_a_tag() {
    import_schemas(
        "
        Pet:
          discriminator: {propertyName: kind}
          oneOf: [{$ref: '#/components/schemas/Cat'}, {properties: {kind: {const: 2}}}]
        Cat: {properties: {kind: {const: 1}}}",
    )
    .has(&["Pet: kinds: cat: Cat object: PetObject"])
    .reports(&["api.yaml:5:22: warning: Pet: this discriminator"])
    .counts(1, 0, 0);
}

#[test]
fn a_property_with_one_value_in_each_kind_is_the_tag() {
    import_schemas(
        "
        Pet:
          oneOf:
            - {properties: {state: {type: string, enum: [asleep]}}}
            - {properties: {state: {const: fed}, meals: {type: integer}}}",
    )
    .has(&[
        "tag: state kinds: asleep: PetAsleep fed: PetFed",
        "PetFed: properties: meals: integer",
    ]);
}

#[test]
fn a_base_with_a_discriminator_stands_for_its_subtypes() {
    import_text(
        "swagger: '2.0'
        paths: {/pet: {get: {responses: {200: {schema: {$ref: '#/definitions/Pet'}}}}}}
        definitions:
          Pet: {discriminator: kind, properties: {kind: {type: string}, friend: {$ref: '#/definitions/Pet'}}}
          Cat: {allOf: [{$ref: '#/definitions/Pet'}]}",
    )
    .has(&["returns: AnyPet", "friend: AnyPet", "AnyPet: tag: kind kinds: Cat: Cat Pet: Pet", "Cat: extends: Pet"])
    .counts(1, 0, 0);
}

#[test]
fn a_base_may_list_the_schemas_that_extend_it() {
    import_schemas(
        "
        Pet:
          properties: {kind: {type: string}}
          discriminator: {propertyName: kind}
          oneOf: [{$ref: '#/components/schemas/Cat'}]
        Cat: {allOf: [{$ref: '#/components/schemas/Pet'}, {properties: {lives: {type: integer}}}]}",
    )
    .has(&[
        "Pet: tag: kind kinds: Cat: Cat",
        "Cat: properties: kind: string lives: integer",
    ])
    .counts(1, 0, 0);
}

#[test]
fn alternatives_that_list_values_are_one_enum() {
    import_schemas("\n        Pet: {oneOf: [{enum: [cat], description: Purrs.}, {type: string, enum: [dog]}, {type: string}]}")
        .has(&["Pet: values: cat: {doc: Purrs.} dog:"]);
}

#[test]
fn identical_inline_schemas_share_a_definition() {
    import_schemas(
        "
        Pet:
          properties:
            size: {type: string, enum: [s, l]}
            toys: {type: array, items: {properties: {name: {type: string}}}}
        Cage: {properties: {size: {type: string, enum: [s, l]}}}",
    )
    .has(&[
        "size: Size toys: list<PetToy>",
        "Cage: properties: size: Size",
    ]);
}

#[test]
fn a_flaw_loosens_only_its_own_place() {
    import_schemas(
        "
        Pet:
          properties:
            a: {type: strnig}
            b: text
            c: {$ref: '#/components/schemas/Tree'}
            d: {type: integer, enum: [x]}
            e: {items: {items: {items: {items: {type: string}}}}}
            f: {type: string}
        Tree: {type: array, items: {$ref: '#/components/schemas/Tree'}}",
    )
    .has(&["a: any b: any c: list<any> d: any e: list<any> f: string"])
    .reports(&[
        "`strnig` is not a type",
        "this is not a schema",
        "holds itself",
        "not of its type",
        "more than 3 deep",
    ])
    .counts(1, 1, 0);
}

#[test]
fn a_schema_that_check_refuses_becomes_any() {
    import_schemas(
        "
        Pet: {oneOf: [{$ref: '#/components/schemas/Other'}, {type: string}]}
        Other: {oneOf: [{$ref: '#/components/schemas/Pet'}, {type: integer}]}",
    )
    .has(&["returns: any"])
    .reports(&["a spec cannot hold this schema (`Pet` is one of its own kinds)"])
    .counts(1, 1, 0);
}

#[test]
fn long_chains_of_schemas_do_not_overflow_the_stack() {
    for link in [
        "{properties: {next: @}}",
        "{oneOf: [{items: @}, {type: string}]}",
        "{allOf: [@]}",
        "@",
    ] {
        let to = |number: usize| {
            link.replace('@', &format!("{{$ref: '#/components/schemas/S{number}'}}"))
        };
        let chain: String = (0..300)
            .map(|it| format!("\n        S{it}: {}", to(it + 1)))
            .collect();
        let imported = import_schemas(&format!(
            "\n        Pet: {}{chain}\n        S300: {{type: string}}",
            to(0)
        ));
        imported.counts(1, usize::from(!link.contains("properties")), 0);
    }
}

#[test]
fn a_null_in_a_list_or_a_map_is_kept() {
    import_schemas(
        "
        Pet:
          properties:
            a: {type: array, items: {type: string, nullable: true}}
            b: {additionalProperties: {type: [string, 'null']}}
            c: {items: {anyOf: [{$ref: '#/components/schemas/Pet'}, {type: 'null'}]}}
            d: {items: {nullable: true}}",
    )
    .has(&[
        "a: list<StringOrNull> b: map<StringOrNull> c: list<PetOrNull> d: list<any>",
        "kinds: string: string",
    ])
    .counts(1, 0, 0);
}

#[test]
fn a_date_says_that_it_has_no_time() {
    import_schemas(
        "
        Pet:
          properties:
            a: {type: string, format: date}
            b: {items: {type: string, format: date}}
            c: {type: string, format: date-time}",
    )
    .has(&["a: {type: datetime, day: true, doc: A date without a time.} b: {type: list<datetime>, day: true, doc: A date without a time.} c: datetime"]);
    crate::support::import("\npaths: {/a: {get: {parameters: [{name: day, in: query, schema: {type: string, format: date}}]}}}")
        .has(&["day: {type: datetime, day: true, doc: A date without a time.}"]);
}
