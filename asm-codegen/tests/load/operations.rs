//! Resources, their operations and their parameters.

use crate::support::{API, folder, in_file, in_sections, report};

mistakes! { in_sections;
    resources_with_one_module: "
        resources:
          diskPool: {operations: {list: {route: GET /a}}}
          disk_pool: {operations: {list: {route: GET /b}}}",
    resources_with_one_feature: "
        resources:
          default: {operations: {list: {route: GET /a}}}
          default_api: {operations: {list: {route: GET /b}}}",
    unknown_selector: "
        resources:
          pool: {operations: {clear: {route: DELETE /a, query: {userId: string}, selects: [userID]}}}",
    media_type_without_a_download: "
        resources:
          pool: {operations: {get: {route: GET /a, returns: integer, media_type: text/csv}}}",
    pages_without_paging: "
        resources:
          pool: {operations: {list: {route: GET /a, returns: list<string>, pages: {by: link}}}}",
    unknown_cursor_property: "
        models:
          Names: {properties: {names: list<string>, nextPage: string}}
        resources:
          pool:
            operations:
              list:
                route: GET /a
                listing: {paging: guide}
                pages: {by: cursor, parameter: after, next: next_page}
                returns: Names
                items: names",
    page_parameter_declared_again: "
        resources:
          pool:
            operations:
              list:
                route: GET /a
                query: {page: integer, offset: integer}
                listing: {paging: guide}
                pages: {by: number, parameter: page}
                returns: list<string>",
    resource_without_operations: "
        resources:
          pool: {operations: {}}",
    operations_with_one_method: "
        resources:
          pool:
            operations:
              getAll: {route: GET /a}
              get_all: {route: GET /b}",
    operations_with_one_struct: "
        resources:
          pool:
            operations:
              get_2: {route: GET /a}
              get2: {route: GET /b}",
    former_operation_in_use: "
        resources:
          pool:
            operations:
              all: {route: GET /a}
              list: {route: GET /b, formerly: [all]}",
    route_twice: "
        resources:
          pool:
            operations:
              get: {route: 'GET /pools/{id}', path: {id: string}}
          disk:
            operations:
              find: {route: 'GET /pools/{name}', path: {name: string}}",
}

fn in_operation(entries: &str) -> String {
    let entries = entries.replace("; ", "\n        ");
    in_file(format!(
        "format: 1\nmodels: {{Pool: {{properties: {{id: string, parts: list<Pool>}}}}}}\n\
         resources:\n  pool:\n    operations:\n      call:\n        {entries}\n"
    ))
}

mistakes! { in_operation;
    placeholder_without_parameter: "route: GET /pools/{id}",
    parameter_without_placeholder: "route: GET /pools; path: {id: string}",
    misspelt_placeholder: "route: GET /pools/{poolId}; path: {poolID: string}",
    placeholder_twice: "route: GET /{id}/{id}; path: {id: string}",
    parameters_with_one_argument: "route: GET /{id}; path: {id: string}; query: {id: string}",
    reserved_parameter_name: "route: GET /a; query: {go: {type: string, name: send}}",
    parameter_of_the_listing: "route: GET /a; listing: {sort: guide}; query: {sort: string}",
    secret_in_a_path: "route: GET /{key}; path: {key: secret}",
    id_of_an_unknown_resource: "route: GET /{id}; path: {id: {type: string, id_of: pol}}",
    id_of_outside_the_path: "route: GET /a; query: {id: {type: string, id_of: pool}}",
    malformed_header: "route: GET /a; header: {If Match: string}",
    header_of_the_client: "route: GET /a; header: {Host: string}",
    file_in_a_query: "route: GET /a; query: {like: bytes}",
    repeated_path_parameter: "route: GET /{id}; path: {id: {type: list<string>, style: repeat}}",
    body_and_form: "route: PUT /a; body: Pool; form: {name: string}",
    model_as_text: "route: PUT /a; body: Pool; body_media_type: text/csv",
    media_type_of_no_body: "route: PUT /a; body_media_type: text/csv",
    file_in_a_urlencoded_form:
        "route: PUT /a; form: {file: bytes}; body_media_type: application/x-www-form-urlencoded",
    default_of_a_required_parameter:
        "route: GET /a; query: {n: {type: integer, required: true, default: 1}}",
    default_of_another_type: "route: GET /a; query: {full: {type: boolean, default: no}}",
    body_on_a_get: "route: GET /a; body: Pool",
    secret_as_a_body: "route: PUT /a; body: secret",
    evidence_for_no_body: "route: PUT /a; evidence: {body: guide}",
    list_of_downloads: "route: GET /a; returns: list<bytes>",
    bare_secret_as_a_reply: "route: GET /a; returns: secret",
    paging_without_a_list: "route: GET /a; listing: {paging: guide}; returns: Pool",
    items_without_paging: "route: GET /a; returns: Pool; items: parts",
    items_of_a_bare_list: "route: GET /a; listing: {paging: guide}; returns: list<Pool>; items: parts",
    items_that_are_no_list: "route: GET /a; listing: {paging: guide}; returns: Pool; items: id",
    contradictory_marks: "route: DELETE /a; marks: [read-only, destructive]",
    read_only_delete: "route: DELETE /a; marks: [read-only, repeatable]",
    status_out_of_range: "route: GET /a; statuses: {guide: [20]}",
    status_twice: "route: GET /a; statuses: {guide: [200], capture: [200]}",
    meaning_of_no_status: "route: GET /a; statuses: {guide: [200]}; meanings: {404: Gone.}",
}

/// The second route only starts with the same letters as the base path.
fn under_a_base_path(route: &str) -> String {
    let api = API.replace("version: 1,", "version: 1, base_path: /api/v1,");
    let text = format!(
        "{api}resources:\n  pool:\n    operations:\n      list: {{route: {route}}}\n      \
         other: {{route: GET /api/v10/pools}}\n"
    );
    report(folder(&[("api.yaml", text)]).path())
}

mistakes! { under_a_base_path;
    route_with_the_base_path: "GET /api/v1/pools",
}

fn in_columns(entries: &str) -> String {
    in_sections(&format!(
        "
        models: {{Pool: {{properties: {{label: string}}}}}}
        resources:
          pool:
            columns: {{{entries}}}
            operations:
              list: {{route: GET /pools, listing: {{filter: guide}}, returns: list<Pool>}}"
    ))
}

mistakes! { in_columns;
    columns_that_nothing_takes: "sort: [name]",
    columns_with_one_variant: "filter: [poolId, pool_id]",
    column_with_a_comma: "filter: ['a,b']",
    property_of_an_unknown_column: "filter: [name], properties: {nam: label}",
    column_of_an_unknown_property: "filter: [name], properties: {name: lable}",
}

fn beside_create(variant: &str) -> String {
    in_sections(&format!(
        "
        resources:
          pool:
            operations:
              create: {{route: POST /pools, marks: [destructive]}}
              create_many: {{{variant}}}"
    ))
}

mistakes! { beside_create;
    variant_of_an_unknown_operation: "route: POST /pools, variant_of: creat",
    variant_of_itself: "route: POST /pools, variant_of: create_many",
    variant_with_another_route: "route: PUT /pools, variant_of: create, marks: [destructive]",
    variant_with_other_marks: "route: POST /pools, variant_of: create, marks: [repeatable]",
}
