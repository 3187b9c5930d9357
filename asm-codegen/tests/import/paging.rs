//! Which lists are taken to come in pages.

use crate::support::{Imported, import};

const LIST: &str = "{type: array, items: {type: string}}";

/// Each parameter is a name and its schema.
fn list(parameters: &[(&str, &str)], reply: &str, headers: &str) -> Imported {
    let parameters = parameters
        .iter()
        .map(|(name, schema)| format!("{{name: {name}, in: query, schema: {{{schema}}}}},"));
    import(&format!(
        "
        paths:
          /a:
            get:
              parameters: [{}]
              responses: {{200: {{headers: {{{headers}}}, content: {{application/json: {{schema: {reply}}}}}}}}}",
        String::from_iter(parameters)
    ))
}

#[test]
fn each_way_of_paging_is_recognised() {
    let size = ("limit", "type: integer");
    list(&[("skip", "type: integer"), size], LIST, "")
        .has(&["listing: {paging: openapi} pages: {by: offset, parameter: skip, size: limit}"])
        .lacks("query:");
    list(&[("page", "type: integer, default: 1"), size], LIST, "")
        .has(&["pages: {by: number, parameter: page, size: limit, first: 1}"]);
    list(&[("page", "type: integer"), size], LIST, "Link: {}")
        .has(&["pages: {by: link, size: limit}"]);
    let reply = format!(
        "{{properties: {{pets: {LIST}, meta: {{properties: {{next_cursor: {{type: string}}}}}}}}}}"
    );
    list(&[("cursor", "type: string")], &reply, "")
        .has(&["pages: {by: cursor, parameter: cursor, next: meta.next_cursor} items: pets"]);
}

#[test]
fn a_doubtful_list_stays_a_plain_call() {
    let size = ("limit", "type: integer");
    let offset = ("offset", "type: integer");
    let with_more = format!("{{properties: {{pets: {LIST}, is_partial: {{type: boolean}}}}}}");
    for (parameters, reply) in [
        (&[("page", "type: integer"), size][..], LIST),
        (
            &[("page", "type: integer, default: 1, minimum: 0"), size],
            LIST,
        ),
        (&[("offset", "type: integer, minimum: 1"), size], LIST),
        (
            &[
                ("offset", "type: integer, description: The page to show"),
                size,
            ],
            LIST,
        ),
        (&[offset, ("page", "type: integer, default: 1"), size], LIST),
        (&[("cursor", "type: string"), size], LIST),
        (&[offset, size], &with_more),
    ] {
        list(parameters, reply, "")
            .lacks("paging")
            .has(&["limit: integer"]);
    }
}

#[test]
fn a_cursor_that_may_be_an_echo_is_not_followed() {
    let with = |members: &[&str]| {
        let members =
            String::from_iter(members.iter().map(|it| format!(", {it}: {{type: string}}")));
        let reply = format!("{{properties: {{pets: {LIST}{members}}}}}");
        list(&[("continuationToken", "type: string")], &reply, "")
    };
    with(&["continuationToken", "nextContinuationToken"]).has(&["next: nextContinuationToken"]);
    with(&["continuationToken"]).has(&["next: continuationToken"]);
    with(&["continuationToken", "next"]).lacks("paging");
    with(&["nextToken", "nextCursor"]).lacks("paging");
}

#[test]
fn a_filter_is_not_taken_for_the_size_of_a_page() {
    let (offset, limit) = (("offset", "type: integer"), ("limit", "type: integer"));
    list(&[offset, ("size", "type: integer"), limit], LIST, "")
        .has(&["size: limit}", "query: size: integer"]);
    list(
        &[offset, ("size", "type: integer, description: Shoe size")],
        LIST,
        "",
    )
    .lacks("paging");
    list(
        &[offset, ("size", "type: integer, description: Page size")],
        LIST,
        "",
    )
    .has(&["size: size}"]);
}

#[test]
fn a_page_is_no_larger_than_the_server_allows() {
    let with = |limit| list(&[("offset", "type: integer"), ("limit", limit)], LIST, "");
    with("type: integer, maximum: 20").has(&["conventions: {page_size: 20}"]);
    with("type: integer, maximum: 20, exclusiveMaximum: true").has(&["page_size: 19"]);
    with("type: integer, exclusiveMaximum: 20").has(&["page_size: 19"]);
    with("type: integer, maximum: 100").lacks("conventions");
}
