//! Which properties are a model's id and name.

use asm_codegen::ir::{Api, Location};

use crate::pools;

fn id_and_name<'a>(api: &'a Api, model: &str) -> [Option<&'a str>; 2] {
    let model = &api.models[model];
    [model.id_property.as_deref(), model.name_property.as_deref()]
}

#[test]
fn the_keys_are_inherited_and_can_be_overridden() {
    let api = pools(&[
        (
            "BaseDisk: {",
            "BaseDisk: {id_property: serial, name_property: type, ",
        ),
        ("Hdd: {", "Hdd: {name_property: rpm, "),
        ("rpm: integer", "rpm: integer, id: string"),
    ]);
    assert_eq!(id_and_name(&api, "Ssd"), [Some("serial"), Some("type")]);
    assert_eq!(id_and_name(&api, "Hdd"), [Some("serial"), Some("rpm")]);
}

#[test]
fn without_the_keys_only_the_id_is_found_by_convention() {
    for (properties, id) in [
        ("ownerSeqId: integer, refId: string, id: string", Some("id")),
        ("ownerSeqId: integer, refId: string", Some("refId")),
        (
            "ownerSeqId: integer, groupSeqId: integer",
            Some("ownerSeqId"),
        ),
        ("id: secret, name: string", None),
    ] {
        let api = pools(&[("email: string", properties)]);
        assert_eq!(id_and_name(&api, "Owner"), [id, None], "{properties}");
    }
}

/// The pools, with names and with a list that may be used for a lookup.
const NAMED: [(&str, &str); 2] = [
    (
        "new: [label]",
        "id_property: size\n    name_property: label",
    ),
    (
        "route: GET /pools\n",
        "route: GET /pools\n        marks: [read-only]\n",
    ),
];

#[test]
fn find_by_name_gives_way_to_an_operation_and_its_loss_is_a_break() {
    let named = pools(&NAMED);
    let items = named.resources[0].findable_items().unwrap();
    assert_eq!(items.name_column.as_deref(), Some("label"));
    assert_eq!(
        [items.list, items.get, items.create, items.update],
        [Some(0), Some(1), Some(2), None]
    );
    for edit in [
        ("owner: {route", "find_by_name: {route"),
        ("wait: {poll", "find_by_name_blocking: {poll"),
        ("{full: boolean}", "{full: {type: boolean, required: true}}"),
        ("returns: list<Pool>", "returns: list<Owner>"),
    ] {
        let changed = pools(&[NAMED[0], NAMED[1], edit]);
        assert!(changed.resources[0].findable_items().is_none(), "{edit:?}");
        let changes = asm_codegen::diff::diff(&named, &changed);
        assert!(
            changes
                .iter()
                .any(|it| it.to_string().contains("`find_by_name` is gone"))
        );
    }
}

/// A name that is resolved against the wrong resource would act on the wrong item. So whoever adds
/// a route with a placeholder sees here what was made of it.
#[test]
fn only_these_placeholders_are_not_an_id_of_their_own_resource() {
    let mut others = Vec::new();
    for resource in &crate::project_api().resources {
        for operation in &resource.operations {
            let ids = operation.inputs_in(Location::Path);
            for id in ids.filter(|it| it.id_of.as_ref() != Some(&resource.key)) {
                let owner = id.id_of.as_deref().unwrap_or("none");
                others.push(format!("{}: {} is of {owner}", operation.route, id.wire));
            }
        }
    }
    insta::assert_snapshot!(others.join("\n"));
}
