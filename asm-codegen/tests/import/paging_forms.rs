//! The forms of paging that edition 2 recognises, and what the import says of the rest.

use asm_codegen::spec::Edition;

use crate::support::{Imported, folder, import_in};

const LIST: &str = "{type: array, items: {properties: {id: {type: string}}}}";

/// `query` has names, each with its type or schema after a colon. `members` are the reply's, beside its list `data`.
fn operation(
    edition: Edition,
    route: &str,
    query: &[&str],
    members: &str,
    more_keys: &str,
) -> Imported {
    let parameters = String::from_iter(query.iter().map(|entry| {
        let (name, schema) = entry.split_once(": ").unwrap_or((entry, "integer"));
        format!("{{name: {name}, in: query, schema: {{type: {schema}}}}},")
    }));
    let (method, path) = route.split_once(' ').unwrap();
    let reply = format!(
        "{{content: {{application/json: {{schema: {{properties: {{data: {LIST}, {members}}}}}}}}}}}"
    );
    let text = format!(
        "openapi: 3.0.3\npaths:\n  {path}:\n    {method}: {{parameters: [{parameters}], responses: {{200: {reply}}}, {more_keys}}}"
    );
    import_in(
        &folder(&[("api.yaml", text)]).path().join("api.yaml"),
        edition,
    )
}

fn list(query: &[&str], members: &str) -> Imported {
    operation(Edition::Two, "get /pets", query, members, "")
}

#[test]
fn offsets_have_many_names() {
    list(&["offset", "limit"], "total_entries: {type: integer}")
        .has(&["{by: offset, parameter: offset, size: limit, total: total_entries}"]);
    list(&["first", "max"], "").has(&["{by: offset, parameter: first, size: max}"]);
    list(&["startAt", "maxResults"], "")
        .has(&["{by: offset, parameter: startAt, size: maxResults}"]);
}

#[test]
fn the_first_number_comes_from_prose_or_from_the_server() {
    list(&["page: integer, description: The page (1-based)"], "")
        .has(&["{by: number, parameter: page, first: 1}"]);
    list(&["page: integer, description: Starts at zero."], "").has(&["first: 0}"]);
    list(&["page"], "").has(&["{by: number, parameter: page, first_unknown: true}"]);
}

#[test]
fn the_last_id_is_a_cursor() {
    for name in ["after", "starting_after"] {
        list(&[&format!("{name}: string")], "has_more: {type: boolean}").has(&[&format!(
            "{{by: cursor, parameter: {name}, next: data.id, more: has_more}}"
        )]);
    }
    // This `after` may be a time.
    list(&["after: string"], "").lacks("paging");
}

#[test]
fn a_url_in_the_body_is_a_link() {
    for name in ["nextLink", "next", "next_page_uri"] {
        list(&[], &format!("{name}: {{type: string}}"))
            .has(&[&format!("{{by: link, next: {name}}}")]);
    }
    let azure = "x-ms-pageable: {nextLinkName: rest, itemName: data}";
    operation(
        Edition::Two,
        "get /pets",
        &[],
        "rest: {type: string}",
        azure,
    )
    .has(&["{by: link, next: rest}"]);
}

#[test]
fn a_post_is_paged_only_if_it_is_a_search() {
    let body = "requestBody: {content: {application/json: {schema: {properties: {offset: {type: integer}, limit: {type: integer}}}}}}";
    let pages = "pages: {by: offset, parameter: offset, size: limit, in_body: true}";
    operation(Edition::Two, "post /pets/filter", &[], "", body).has(&[pages]);
    operation(Edition::Two, "post /pets/feed", &[], "", body)
        .lacks("paging")
        .reports(&["may do more than read", pages]);
}

#[test]
fn a_list_that_stays_unpaged_is_reported_with_the_lines_that_would_page_it() {
    let lines = "`listing: {paging: openapi}` and `pages: {by: number, parameter: page, first_unknown: true}` and `items: data`, \
                 and remove `page` from its `query`";
    list(&["page"], "facets: {type: string}")
        .lacks("paging")
        .reports(&["also holds `facets`", lines]);
    operation(Edition::One, "get /pets", &["page"], "", "")
        .lacks("paging")
        .reports(&["edition 1 does not recognise", lines]);
    list(&["cursor: string"], "")
        .lacks("paging")
        .reports(&["next: PROPERTY"]);
    list(&["page", "offset", "limit"], "")
        .lacks("paging")
        .reports(&["both `page` and `offset`"]);
}
