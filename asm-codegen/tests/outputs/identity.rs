//! Which properties are a model's id and name.

use asm_codegen::ir::Api;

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
