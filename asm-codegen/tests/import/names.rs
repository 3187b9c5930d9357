//! The names of resources, operations and types.

use std::collections::BTreeMap;

use asm_codegen::import::{Options, import_with};
use asm_codegen::spec::Edition;

use crate::support::{Imported, folder, import, import_schemas};

/// Like `import`, in edition 2. The generator must accept the spec, and nothing may be left out.
fn import_2(sections: &str) -> Imported {
    let text = format!("openapi: 3.0.3{sections}").replace("\n        ", "\n");
    let folder = folder(&[("api.yaml", text)]);
    let mut options = Options::default();
    options.edition = Edition::Two;
    let import = import_with(&folder.path().join("api.yaml"), &options).unwrap();
    asm_codegen::Generator::standalone(folder.path())
        .generate_from(&asm_codegen::lower(import.spec()))
        .unwrap();
    assert_eq!(import.counts().left_out, 0, "{}", import.findings());
    let findings = import.findings().to_owned();
    Imported { import, findings }
}

/// Checks rows of `METHOD PATH | ID | TAG | RESOURCE.NAME`, which make one document of edition 2.
#[track_caller]
fn assert_named(table: &str) {
    let mut paths: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    let mut expected = Vec::new();
    for row in table.trim().lines() {
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        let (method, path) = cells[0].split_once(' ').unwrap();
        let id = Some(cells[1]).filter(|id| !id.is_empty());
        let id = id.map_or(String::new(), |id| format!("operationId: '{id}',"));
        let operation = format!("{}: {{{id} tags: [{}]}}", method.to_lowercase(), cells[2]);
        paths.entry(path).or_default().push(operation);
        expected.push(format!("{} is {}", cells[0], cells[3]));
    }
    let paths = (paths.iter()).map(|(path, item)| format!("\n  '{path}': {{{}}}", item.join(", ")));
    let imported = import_2(&format!("\npaths:{}", String::from_iter(paths)));
    let mut found = Vec::new();
    for (key, resource) in &imported.import.spec().resources {
        for (name, operation) in &resource.operations {
            found.push(format!("{} is {key}.{name}", operation.route));
        }
    }
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}

/// Imports an object for each of these component names, whose one property is `p0`, `p1` and so on.
fn import_components(names: &[&str]) -> Imported {
    let schemas = names.iter().enumerate().map(|(index, name)| {
        format!("\n    '{name}': {{properties: {{p{index}: {{type: string}}}}}}")
    });
    import_2(&format!(
        "\npaths: {{}}\ncomponents:\n  schemas:{}",
        String::from_iter(schemas)
    ))
}

fn returning(schema: &str) -> String {
    format!("responses: {{200: {{content: {{application/json: {{schema: {schema}}}}}}}}}")
}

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

#[test]
fn a_fastapi_id_loses_its_route() {
    assert_named(
        "
        GET /v1/invoices/{invoice_id} | get_invoice_v1_invoices__invoice_id__get | invoices | invoices.get
        GET /v1/invoices/ | read_invoices_v1_invoices__get | invoices | invoices.list
        POST /v1/invoices/{invoice_id}/send-copy | email_invoice_v1_invoices__invoice_id__send_copy_post | invoices | invoices.email
        DELETE /v1/invoices/{invoice_id} | invoices-delete_invoice | invoices | invoices.delete
        GET /health | health_health_get | | health.get",
    );
}

#[test]
fn an_id_that_repeats_the_route_is_named_by_the_route() {
    assert_named(
        "
        GET /v1/customers | GetCustomers | | customers.list
        POST /v1/customers | PostCustomers | | customers.create
        GET /v1/customers/search | GetCustomersSearch | | customers.search
        GET /v1/customers/{customer} | GetCustomersCustomer | | customers.get
        POST /v1/customers/{customer} | PostCustomersCustomer | | customers.update
        POST /v1/customers/{customer}/cards | PostCustomersCustomerCards | | customers.create_card
        POST /v1/charges/{charge}/capture | PostChargesChargeCapture | | charges.capture
        POST /v1/charges/{charge}/dispute/close | PostChargesChargeDisputeClose | | charges.close_dispute
        DELETE /v1/coupons/{id} | v1_coupons_id_delete | | coupons.delete",
    );
}

#[test]
fn the_start_that_all_paths_share_is_in_no_name() {
    assert_named(
        "
        GET /admin/realms/{realm}/users | | | users.list
        GET /admin/realms/{realm}/users/{id} | | | users.get
        PUT /admin/realms/{realm}/users/{id} | | | users.replace
        PATCH /admin/realms/{realm}/users/{id} | | | users.update
        GET /admin/realms/{realm}/keys | | Security | security.list_keys
        GET /admin/realms/{realm}/roles | | Roles | roles.list
        GET /admin/realms/{realm}/clients/{id}/roles | | Roles | roles.list_for_client",
    );
}

#[test]
fn the_only_resource_is_not_a_shared_start() {
    assert_named(
        "
        GET /api/pets | | | pets.list
        GET /api/pets/{id} | | | pets.get
        GET /api/pets/{id}/toys | | | pets.list_toys",
    );
}

#[test]
fn an_acronym_is_one_word() {
    assert_named(
        "
        GET /a | listIPv6URLs | OAuth | oauth.list_ipv6_urls
        GET /b | getETag | Reserved IPv6 | reserved_ipv6.get_etag
        GET /c | runGraphQLQuery | GitHub Apps | github_apps.run_graphql_query
        GET /d | getS3Bucket | HTTPProxies | http_proxies.get_s3_bucket",
    );
}

#[test]
fn what_a_framework_adds_to_an_id_is_dropped() {
    assert_named(
        "
        GET /a | findAllPetsUsingGET_1 | pet-controller | pet.find_all
        GET /b | UsersController_findOne | | users.find_one
        GET /c | VirtualMachines_ListByGroup | | virtual_machines.list_by_group
        GET /d | ml.projects.jobs.get | projects | jobs.get
        GET /e | ml.projects.locations.jobs.get | projects | jobs.get_for_location
        GET /orders | list | v1 | orders.list
        POST /CreateStream | CreateStream | | root.create_stream",
    );
}

#[test]
fn rivals_get_what_sets_them_apart_and_no_number() {
    assert_named(
        "
        GET /v1/pets | | | pets.list_v1
        GET /v2/pets | | | pets.list_v2
        GET /v1/users/{id}/toys | | toys | toys.list_for_user
        GET /v1/shops/{id}/toys | | toys | toys.list_for_shop
        GET /v1/files/{name} | | | files.get
        GET /v1/files/{name}/{revision} | | | files.get_by_revision",
    );
}

#[test]
fn only_the_vendor_chooses_a_long_name() {
    assert_named(
        "
        GET /a/{id}/configuration-templates/{t}/notification-channels/{c}/delivery-attempts | | | a.list_delivery_attempts
        GET /b | listEveryDeliveryAttemptOfEveryNotificationChannel | | b.list_every_delivery_attempt_of_every_notification_channel",
    );
}

#[test]
fn odd_text_still_gives_distinct_names() {
    let long = "x".repeat(300);
    let imported = import_2(&format!(
        "
        paths:
          /: {{get: {{operationId: '', tags: ['']}}, post: {{operationId: 名前, tags: [名前]}}}}
          /{long}/{long}1: {{get: {{operationId: '_._'}}}}
          /{long}/{long}2: {{get: {{operationId: '42'}}}}
          /é/{{ü}}: {{get: {{operationId: _get}}}}"
    ));
    let names = imported.names();
    assert_eq!(names.len(), 5);
    let is_short = |name: &String| name.split_once('.').unwrap().1.len() <= 40;
    assert!(names.iter().all(is_short), "{names:?}");
    import_components(&["", "名前", "...", "Body_", &long])
        .has(&["p0:", "p1:", "p2:", "p3:", "p4:"]);
}

#[test]
fn a_tag_keeps_its_description() {
    import_2(
        "
        tags: [{name: OAuth, description: Tokens.}]
        paths: {/a: {get: {tags: [OAuth]}}}",
    )
    .has(&["oauth: doc: Tokens."]);
}

#[test]
fn a_shared_inline_object_is_named_after_none_of_its_operations() {
    let done = returning("{properties: {done: {properties: {at: {type: string}}}}}");
    let page = returning("{properties: {total: {type: integer}}}");
    let own = returning("{properties: {size: {type: integer}}}");
    import_2(&format!(
        "
        paths:
          /keys: {{post: {{operationId: createKey, {done}}}}}
          /tables: {{delete: {{operationId: dropTable, {done}}}, get: {{{own}}}}}
          /jobs/a: {{get: {{operationId: countForUser, {page}}}}}
          /jobs/b: {{get: {{operationId: countForTeam, {page}}}}}"
    ))
    .has(&[
        "route: POST /keys returns: DoneResponse",
        "route: DELETE /tables returns: DoneResponse",
        "returns: JobsCountResponse",
        "returns: TablesListResponse",
    ])
    .lacks("KeysCreate")
    .lacks("TablesDrop");
}

#[test]
fn a_type_keeps_only_as_much_namespace_as_it_needs() {
    let rows = [
        ("io.k8s.api.core.v1.Pod", "Pod"),
        ("io.k8s.api.core.v1.Event", "CoreV1Event"),
        ("io.k8s.api.events.v1.Event", "EventsV1Event"),
        ("com.shop.Page«com.shop.Pet»", "PagePet"),
        ("com.shop.Result", "ShopResult"),
        ("User", "User"),
        ("app__admin__User", "AdminUser"),
        ("terminal.reader", "TerminalReader"),
        ("AcmeCloudV1Job", "Job"),
        ("AcmeCloudV1Task", "Task"),
        ("AcmeCloudV1Queue", "Queue"),
        ("Page_Item_", "PageItem"),
        ("Item-Input", "ItemInput"),
        ("Item-Output", "Item"),
    ];
    let imported = import_components(&rows.map(|(name, _)| name));
    for (index, (_, key)) in rows.iter().enumerate() {
        let entry = format!("\n  {key}:\n    properties:\n      p{index}:");
        assert!(
            imported.text().contains(&entry),
            "{key}: {}",
            imported.text()
        );
    }
}

#[test]
fn an_inline_schema_follows_the_short_name_of_its_owner() {
    import_2(
        "
        paths:
          /files/: {post: {operationId: upload_file_files__post, requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/Body_upload_file_files__post'}}}}}}
        components:
          schemas:
            Body_upload_file_files__post: {title: Body_upload, properties: {name: {type: string}}}
            io.k8s.v1.Pod: {properties: {ports: {type: array, items: {properties: {name: {type: integer}}}}}}",
    )
    .has(&["body: FilesUploadRequest", "ports: list<PodPort>"]);
}
