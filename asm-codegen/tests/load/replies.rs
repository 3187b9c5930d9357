//! The types that an operation gives by status.

use crate::support::in_sections;

fn in_operation(entries: &str) -> String {
    in_sections(&format!(
        "
        models: {{Pool: {{}}}}
        resources:
          pool:
            operations:
              get: {{route: GET /a, {entries}}}"
    ))
}

mistakes! { in_operation;
    returns_beside_replies: "returns: Pool, replies: {202: Pool}",
    stream_without_a_type: "stream: events",
    example_that_is_no_json: "returns: Pool, example: 'name: web'",
    end_of_lines: "stream: lines, returns: Pool, stream_end: DONE",
    pages_in_no_body: "listing: {paging: guide}, returns: list<Pool>, pages: {by: offset, parameter: skip, size: take, in_body: true}",
    reply_that_is_no_success: "replies: {200: Pool, 404: Pool}",
    download_among_replies: "replies: {200: bytes, 204: ~}",
    paging_of_replies: "listing: {paging: guide}, replies: {200: list<Pool>}",
    error_that_is_a_success: "errors: {2XX: Pool}",
    unknown_error_type: "errors: {default: Pol}",
    not_modified_with_a_body: "replies: {200: Pool, 304: Pool}",
    null_from_a_call_without_a_value: "returns_null: true",
    accept_that_is_no_media_type: "accept: json",
    credential_that_the_api_lacks: "credentials: [bearer]",
    own_server_that_is_no_address: "server: files",
    own_server_beside_a_login: "server: /v2",
}
