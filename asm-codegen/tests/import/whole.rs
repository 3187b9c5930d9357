//! Whole documents: our own, a sloppy one, and those that others wrote.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use asm_codegen::spec::Spec;

use crate::support::{Imported, import_file};

fn own(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

#[test]
fn a_sloppy_document_gives_this_spec() {
    let imported = import_file(&own("tests/import/documents/sloppy.yaml"));
    let all = format!(
        "{}\n{}\n\n{}",
        imported.findings,
        imported.import.counts(),
        imported.text()
    );
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!("sloppy", all);
    });
}

/// Each operation's name and route, and the wire name of each parameter, property and enum value.
fn wire_names(spec: &Spec) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for (resource, it) in &spec.resources {
        for (name, operation) in &it.operations {
            let route = format!("{}{}", spec.api.base_path, operation.route);
            // OpenAPI has one operation for each route.
            if operation.variant_of.is_some() {
                continue;
            }
            names.insert(format!("{resource}.{name}: {route}"));
            for (location, parameters) in operation.parameters() {
                names.extend(
                    parameters
                        .keys()
                        .map(|wire| format!("{route} {} {wire}", location.as_str())),
                );
            }
            let (listing, shared) = (&operation.listing, &spec.api.conventions);
            let pages = operation.pages_under(shared);
            let listed = [
                listing.filter.map(|_| &*shared.filter),
                listing.sort.map(|_| &*shared.sort),
            ];
            let listed = listed.into_iter().flatten().chain(
                pages
                    .iter()
                    .flat_map(|it| it.parameters())
                    .map(String::as_str),
            );
            names.extend(listed.map(|wire| format!("{route} query {wire}")));
        }
    }
    let api = asm_codegen::lower(spec);
    for model in api.models.values() {
        names.extend(
            model
                .properties
                .iter()
                .map(|it| format!("{}.{}", model.item.name, it.wire)),
        );
    }
    for enumeration in api.enums.values() {
        names.extend(
            enumeration
                .values
                .iter()
                .map(|it| format!("{}::{}", enumeration.item.name, it.wire)),
        );
    }
    names
}

#[test]
fn our_own_document_gives_our_routes_and_wire_names() {
    let imported = import_file(&own("../docs/openapi.json"));
    assert!(imported.import.is_exact(), "{}", imported.findings);
    let ours = wire_names(&asm_codegen::load(&own("../spec")).unwrap());
    let theirs = wire_names(imported.import.spec());
    let different = Vec::from_iter(ours.symmetric_difference(&theirs));
    assert!(ours.len() > 1000 && different.is_empty(), "{different:#?}");
}

/// Nothing may be left out, and at most 2% loosened.
fn shared(name: &str, operations: usize) -> Imported {
    let folder = std::env::var_os("ASM_OPENAPI").expect("ASM_OPENAPI names a folder");
    let imported = import_file(&Path::new(&folder).join(name));
    let counts = imported.import.counts();
    assert_eq!(
        (counts.imported, counts.left_out),
        (operations, 0),
        "{}",
        imported.findings
    );
    assert!(
        counts.loosened * 50 <= operations,
        "{counts}\n{}",
        imported.findings
    );
    imported
}

#[test]
#[cfg_attr(not(openapi), ignore = "ASM_OPENAPI is not set")]
fn the_petstores_and_tic_tac_toe() {
    shared("petstore-2.0.json", 4).has(&["find_by_id: route: GET /pets/{id}"]);
    shared("petstore-3.0.yaml", 19).has(&[
        "get: route: GET /pet/{petId}",
        "api_key: {scheme: key, header: api_key}",
    ]);
    shared("tictactoe-3.1.json", 3).has(&["put_square: route: PUT /board/{row}/{column}"]);
}

#[test]
#[cfg_attr(not(openapi), ignore = "ASM_OPENAPI is not set")]
fn oxide() {
    shared("oxide-3.0.json", 193).has(&[
        "pages: {by: cursor, parameter: page_token, size: limit, next: next_page} items: items",
        "tag: state",
    ]);
}

#[test]
#[cfg_attr(not(openapi), ignore = "ASM_OPENAPI is not set")]
fn github() {
    shared("github-3.0.json", 767).has(&[
        "server: https://api.github.com",
        "pages: {by: link, size: per_page}",
        "503: ServiceUnavailable",
        "body: bytes",
    ]);
}
