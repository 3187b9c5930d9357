//! The `api` section.

use crate::support::{API, folder, in_file, report};

fn in_api(entry: &str) -> String {
    let package = "package: {name: pools, version: 0.1.0}\n  ";
    let package = if entry.starts_with("package") {
        ""
    } else {
        package
    };
    let text = format!("format: 1\napi:\n  title: Pools\n  version: 1\n  {package}{entry}\n");
    report(folder(&[("api.yaml", text)]).path())
}

mistakes! { in_api;
    base_path_with_a_final_slash: "base_path: /api/",
    malformed_crate_name: "package: {name: Pool Client, version: 0.1.0}",
    reserved_crate_name: "package: {name: std, version: 0.1.0}",
    malformed_crate_version: "package: {name: pools, version: 1.10}",
    conventions_that_clash: "conventions: {offset: at, limit: at}",
    empty_pages: "conventions: {page_size: 0}",
    malformed_auth_header: "auth_headers: {api key: The key.}",
    server_with_a_path: "server: https://pools.example/v1",
    key_without_a_place: "auth: {api_key: {scheme: key}}",
    key_in_two_places: "auth: {api_key: {scheme: key, header: X-Key, query: key}}",
    key_in_a_header_of_the_client: "auth: {api_key: {scheme: key, header: Host}}",
    token_with_a_place: "auth: {token: {scheme: bearer, header: X-Token}}",
    token_url_of_a_key: "auth: {api_key: {scheme: key, header: X-Key, token_url: /token}}",
    auth_named_after_a_setter: "auth: {timeout: {scheme: basic}}",
    auth_in_camel_case: "auth: {apiKey: {scheme: bearer}}",
    asm_login_among_others: "auth: {login: {scheme: asm}, token: {scheme: bearer}}",
    runtime_from_two_sources: "package: {name: pools, version: 0.1.0, runtime: {git: 'https://git.example/a', path: a}}",
    cursor_pages_without_next: "conventions: {pages: {by: cursor, parameter: after}}",
    first_page_known_and_unknown: "conventions: {pages: {by: number, parameter: page, first: 1, first_unknown: true}}",
    link_pages_with_a_first: "conventions: {pages: {by: link, first: 1}}",
    unknown_error_body: "error_body: Fault",
    usual_status_out_of_range: "statuses: {4040: Not found.}",
}

mistakes! { in_file;
    second_api_section: API,
}

mistakes! { |text| report(folder(&[("pool.yaml", text)]).path());
    no_api_section: "format: 1\n",
}
