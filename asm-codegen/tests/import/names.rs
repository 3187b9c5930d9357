//! The names of resources, operations and types.

use crate::support::{import, import_schemas};

#[test]
fn an_id_loses_what_the_resource_and_the_route_say() {
    let imported = import(
        "
        paths:
          /1/{id}: {get: {tags: [Pets], operationId: getPetById}}
          /2: {get: {tags: [pets], operationId: findPetsByStatus}}
          /3: {get: {tags: [pets], operationId: pets/list-for-pet}}
          /4: {get: {tags: [pets], operationId: PetsController_count}}
          /5: {get: {tags: [pets], operationId: feedUsingGET_1}}
          /6/{id}: {get: {tags: [pets], operationId: pet_view_by_id}}
          /7/{name}: {get: {tags: [pets], operationId: pet_view}}",
    );
    let expected = [
        "get",
        "find_by_status",
        "list_for_pet",
        "count",
        "feed",
        "view_by_id",
        "view",
    ];
    assert_eq!(imported.names(), expected.map(|it| format!("pets.{it}")));
}

#[test]
fn an_operation_without_an_id_is_named_after_its_route() {
    let imported = import(
        "
        paths:
          /api/v1/pets: {get: {}, post: {}}
          /api/v1/pets/{id}: {get: {}, put: {}, delete: {}}
          /api/v1/pets/{id}/toys: {get: {}}
          /api/v1/pets/{id}:feed: {post: {}}
          /: {get: {}}",
    );
    let expected = [
        "pets.list",
        "pets.create",
        "pets.get",
        "pets.update",
        "pets.delete",
        "pets.list_toys",
        "pets.feed",
        "root.get",
    ];
    assert_eq!(imported.names(), expected);
}

#[test]
fn two_operations_with_one_id_are_told_apart() {
    let imported = import(
        "
        paths:
          /pets/cats: {get: {operationId: fetch}}
          /pets/dogs: {get: {operationId: fetch}}",
    );
    assert_eq!(imported.names(), ["pets.list_cats", "pets.list_dogs"]);
    imported
        .reports(&["api.yaml:4:22: warning: GET /pets/dogs: another operation has the id `fetch`"]);
}

#[test]
fn components_that_would_share_a_rust_name_are_numbered() {
    import_schemas(
        "
        pet: {properties: {a: {type: string}}}
        Pet: {properties: {b: {$ref: '#/components/schemas/Page«Pet»'}}}
        Page«Pet»: {properties: {c: {type: string}}}
        string: {properties: {d: {type: string}}}
        '2fa': {properties: {e: {type: string}}}",
    )
    .has(&[
        "Pet: properties: b: PagePet",
        "Pet2: properties: a:",
        "String: properties: d:",
        "Type2fa: properties: e:",
    ])
    .counts(1, 0, 0);
}

#[test]
fn a_shared_reply_names_its_schema() {
    import(
        "
        paths:
          /a: {get: {responses: {500: {content: {application/json: {schema: {properties: {a: {type: string}}}}}}}}}
          /b: {get: {responses: {503: {$ref: '#/components/responses/service_unavailable'}}}}
        components:
          responses:
            service_unavailable: {content: {application/json: {schema: {properties: {a: {type: string}}}}}}",
    )
    .has(&["error_body: ServiceUnavailable"]);
}

#[test]
fn the_plain_wire_name_gets_the_plain_rust_name() {
    let with = |names: &[&str]| {
        let parameters = names
            .iter()
            .map(|it| format!("{{name: '{it}', in: query}},"));
        import(&format!(
            "\npaths: {{/a: {{get: {{parameters: [{}]}}}}}}",
            String::from_iter(parameters)
        ))
    };
    with(&["created<", "created>", "created"]).has(&[
        "name: created_less}",
        "name: created_greater} created: string",
    ]);
    with(&["created<", "created>"]).has(&["name: created_less}", "name: created_greater}"]);
}
