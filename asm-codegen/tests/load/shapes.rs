//! Keys and values that do not fit the format.

use crate::support::in_sections;

mistakes! { in_sections;
    misspelt_key: "
        models:
          Pool:
            propertise: {id: string}",
    unknown_key: "
        scalars:
          Url: {type: string, colour: red}",
    comma_in_a_flow_map: "
        scalars:
          Url: {type: string, doc: An address, as text}",
    missing_key: "
        enums:
          State: {doc: How it is.}",
    missing_value: "
        models:
          Pool:
            properties:
              id:",
    word_for_a_list: "
        models:
          Pool: {formerly: Tank}",
    list_for_a_map: "
        models:
          Pool:
            properties:
              - id: string",
    list_for_text: "
        models:
          Pool:
            doc: [draft]",
    list_for_a_number: "
        models:
          Pool: {table: [4]}",
    word_for_a_number: "
        models:
          Pool: {table: four}",
    quoted_number: "
        models:
          Pool: {table: '4'}",
    yes_for_true: "
        models:
          Pool: {complete: yes}",
    range_of_one: "
        models:
          Pool: {table_range: [4]}",
    misspelt_word: "
        models:
          Pool: {evidence: giude}",
    misspelt_word_as_key: "
        resources:
          pool:
            operations:
              list: {route: GET /pools, statuses: {captured: [200]}}",
    word_for_a_status: "
        resources:
          pool:
            operations:
              list: {route: GET /pools, meanings: {4xx: Refused.}}",
    malformed_type: "
        models:
          Pool:
            properties: {ids: list<string}",
    type_nested_too_deep: "
        models:
          Pool:
            properties: {ids: list<list<list<list<string>>>>}",
    unknown_method: "
        resources:
          pool:
            operations:
              list: {route: get /pools}",
    unclosed_placeholder: "
        resources:
          pool:
            operations:
              list: {route: 'GET /pools/{id.json'}",
    control_character: r#"
        models:
          Pool: {doc: "Kept in \\host\backup"}"#,
    text_that_changes_direction: r#"
        models:
          Pool: {doc: "A \u202E pool"}"#,
}
