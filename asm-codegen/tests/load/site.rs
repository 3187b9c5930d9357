//! The keys that describe site files.

use crate::support::in_sections;

mistakes! { in_sections;
    section_called_format: "
        resources:
          pool:
            site_section: format
            operations:
              get: {route: 'GET /pools/{id}', path: {id: string}, returns: Pool}
              list: {route: GET /pools, returns: list<Pool>}
              update: {route: 'PUT /pools/{id}', path: {id: string}, body: Pool}
              create: {route: POST /pools, body: Pool}
        models:
          Pool: {id_property: id, name_property: name, properties: {id: string, name: string}}",
    section_without_create: "
        resources:
          pool:
            site_section: pools
            operations:
              get: {route: 'GET /pools/{id}', path: {id: string}, returns: Pool}
              list: {route: GET /pools, returns: list<Pool>}
              update: {route: 'PUT /pools/{id}', path: {id: string}, body: Pool}
        models:
          Pool: {id_property: id, name_property: name, properties: {id: string, name: string}}",
    section_without_names: "
        resources:
          pool:
            site_section: pools
            operations:
              get: {route: 'GET /pools/{id}', path: {id: string}, returns: Pool}
              list: {route: GET /pools, returns: list<Pool>}
              update: {route: 'PUT /pools/{id}', path: {id: string}, body: Pool}
              create: {route: POST /pools, body: Pool}
        models:
          Pool: {properties: {id: string, name: string}}",
    misspelt_assigned_property: "
        models:
          Tank: {site: {assigned: [creatd]}, properties: {created: string}}",
    matched_by_an_assigned_property: "
        models:
          Tank: {site: {assigned: [id], match_by: [id]}, properties: {id: string}}",
    sorted_by_nothing: "
        models:
          Tank: {site: {sorted: true}, properties: {id: string}}",
    read_only_by_a_list: "
        models:
          Tank: {site: {read_only: {tags: x}}, properties: {tags: list<string>}}",
    password_that_is_no_secret: "
        models:
          Tank: {site: {passwords: {word: user}}, properties: {word: string, user: string}}",
    reference_to_an_unknown_resource: "
        resources:
          pool:
            site_section: pools
            operations:
              get: {route: 'GET /pools/{id}', path: {id: string}, returns: Pool}
              list: {route: GET /pools, returns: list<Pool>}
              update: {route: 'PUT /pools/{id}', path: {id: string}, body: Pool}
              create: {route: POST /pools, body: Pool}
        models:
          Pool: {id_property: id, name_property: name, properties: {id: string, name: string}}
          Tank: {site: {references: {pool: pol}}, properties: {pool: Pool}}",
    reference_in_a_boolean: "
        resources:
          pool:
            site_section: pools
            operations:
              get: {route: 'GET /pools/{id}', path: {id: string}, returns: Pool}
              list: {route: GET /pools, returns: list<Pool>}
              update: {route: 'PUT /pools/{id}', path: {id: string}, body: Pool}
              create: {route: POST /pools, body: Pool}
        models:
          Pool: {id_property: id, name_property: name, properties: {id: string, name: string}}
          Tank: {site: {references: {pool: pool}}, properties: {pool: boolean}}",
    reference_without_an_id: "
        resources:
          pool:
            site_section: pools
            operations:
              get: {route: 'GET /pools/{id}', path: {id: string}, returns: Pool}
              list: {route: GET /pools, returns: list<Pool>}
              update: {route: 'PUT /pools/{id}', path: {id: string}, body: Pool}
              create: {route: POST /pools, body: Pool}
        models:
          Pool: {id_property: id, name_property: name, properties: {id: string, name: string}}
          Tank: {site: {references: {other: pool}}, properties: {other: Tank}}",
}
