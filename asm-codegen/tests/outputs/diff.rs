//! Each edit gives exactly the changes listed, with no follow-on noise.

use asm_codegen::diff::diff;
use asm_codegen::ir::Api;

use crate::pools;

fn changes(old: &Api, new: &Api) -> Vec<String> {
    diff(old, new)
        .iter()
        .map(|it| format!("{:?} {it}", it.class))
        .collect()
}

macro_rules! edits {
    ($($name:ident: $($from:literal => $to:literal),+ ; [$($expected:literal),* $(,)?])*) => {$(
        #[test]
        fn $name() {
            let expected: &[&str] = &[$($expected),*];
            assert_eq!(changes(&pools(&[]), &pools(&[$(($from, $to)),+])), expected);
        }
    )*};
}

edits! {
    longhand: "size: integer" => "size: {type: integer, name: size}"; []
    crate_renamed: "name: pools" => "name: ponds";
        ["Breaking api: the crate's name changed from `pools` to `ponds`"]
    base_path: "/v1" => "/v2";
        ["Wire api: the base path changed from `/v1` to `/v2`"]
    kind_added: "/v1" => "/v1, kinds: {cloud: {title: Cloud}}";
        ["Compatible kind cloud: added"]
    resource_renamed: "  user:" => "  account:";
        ["Breaking resource user: removed", "Compatible resource account: added"]

    site_rules: "Owner: {" => "Owner: {site: {assigned: [email]}, ";
        ["Compatible model Owner: its rules for site files changed"]
    prose: "Adds a pool." => "Makes a pool.";
        ["Compatible operation pool.create: its documentation or evidence changed"]
    operation_renamed: "create: {" => "add: {";
        ["Breaking operation pool.create: renamed to `add`; list the old name under `formerly` to keep it"]
    operation_aliased: "create: {" => "add: {formerly: [create], ";
        ["Compatible operation pool.create: renamed to `add`, with the old name kept as a deprecated alias"]
    variant_added: "create: {" => "create_many: {route: POST /pools, variant_of: create, body: list<Pool>}\n      create: {";
        ["Compatible operation pool.create_many: added"]
    method: "POST /pools" => "PUT /pools";
        ["Wire operation pool.create: the route changed from `POST /pools` to `PUT /pools`"]
    placeholder_renamed: "{id}" => "{key}", "{id: string}" => "{key: string}";
        ["Compatible operation pool.get: the route changed from `GET /pools/{id}` to `GET /pools/{key}`"]
    arguments_swapped: "{source}/{target}" => "{target}/{source}"; [
        "Breaking operation pool.move_disk: the arguments changed from `(source: string, target: string, slot: integer)` to `(target: string, source: string, slot: integer)`",
        "Compatible operation pool.move_disk: the route changed from `PUT /moves/{source}/{target}` to `PUT /moves/{target}/{source}`",
    ]
    argument_renamed: "{slot:" => "{bay:";
        ["Wire operation pool.move_disk: the name of an argument on the wire changed from `slot` to `bay`"]
    setter_required: "full: boolean" => "full: {type: boolean, required: true}"; [
        "Breaking operation pool.list: the arguments changed from `()` to `(full: boolean)`",
        "Breaking parameter pool.list.full: removed",
    ]
    setter_respelt: "full: boolean" => "whole: {type: boolean, name: full}";
        ["Wire parameter pool.list.full: the name on the wire changed from `full` to `whole`"]
    setter_added: "full: boolean" => "full: boolean, fast: boolean";
        ["Compatible parameter pool.list.fast: added"]
    reply_added: "body: Pool" => "body: Pool, returns: Pool";
        ["Breaking operation pool.create: the reply changed from nothing to `Pool`"]
    paging_lost: ", paging: guide" => "";
        ["Breaking operation pool.list: is no longer paged, and so has no `all`, `stream` or `page`"]
    sorting_lost: "sort: guide, " => "", ", sort: [label]" => "";
        ["Breaking operation pool.list: lost sorting"]
    marked: "body: Pool" => "body: Pool, format: xml, marks: [repeatable, destructive]"; [
        "Wire operation pool.create: the format changed from nothing to `xml`",
        "Wire operation pool.create: gained the mark `repeatable`",
        "Compatible operation pool.create: gained the mark `destructive`",
    ]
    selects: "body: Pool" => "body: Pool, selects: [label]";
        ["Wire operation pool.create: `selects` changed from nothing to `label`"]
    accept: "body: Pool" => "body: Pool, accept: application/vnd.pool+json";
        ["Wire operation pool.create: `accept` changed from nothing to `application/vnd.pool+json`"]
    nullable_reply: "/me, returns: Owner" => "/me, returns: Owner, returns_null: true";
        ["Breaking operation user.me: gained `returns_null`"]
    operation_deprecated: "body: Pool" => "body: Pool, deprecated: true";
        ["Compatible operation pool.create: gained `deprecated`"]
    setter_deprecated: "full: boolean" => "full: {type: boolean, deprecated: true}";
        ["Compatible parameter pool.list.full: `deprecated` changed from `false` to `true`"]
    column_removed: "[label, size]" => "[label]";
        ["Breaking filter column pool.size: removed"]
    waiter_status: "[READY]" => "[BUSY]";
        ["Wire waiter pool.wait: success changed from `READY` to `BUSY`"]
    waiter_result: "success: [READY]" => "gone: true"; [
        "Breaking waiter pool.wait: the result changed from `Pool` to nothing",
        "Wire waiter pool.wait: success changed from `READY` to nothing",
    ]
    feature_lost: "/me, returns: Owner" => "/me, returns: string"; [
        "Breaking operation user.me: the reply changed from `Owner` to `string`",
        "Breaking model Owner: no call of `user` reaches it now, so a build of that feature alone lacks it",
    ]

    model_renamed: "  Pool:\n" => "  Pool:\n    name: Pond\n";
        ["Breaking model Pool: renamed to `Pond`; list the old name under `formerly` to keep it"]
    model_aliased: "Owner" => "Keeper", "Keeper: {" => "Keeper: {formerly: [Owner], "; [
        "Wire model Owner: the XML root changed from `Owner` to `Keeper`",
        "Compatible model Owner: renamed to `Keeper`, with the old name kept as a deprecated alias",
    ]
    id_property: "new: [label]" => "new: [label]\n    id_property: disk.serial";
        ["Compatible model Pool: the id property changed from nothing to `disk.serial`"]
    inherited_name_property: "BaseDisk: {" => "BaseDisk: {name_property: serial, ";
        ["Compatible model BaseDisk: the name property changed from nothing to `serial`"]
    constructor: "new: [label]" => "new: [label, size]";
        ["Breaking model Pool: the constructor changed from `new(label)` to `new(label, size)`"]
    required: "size: integer" => "size: {type: integer, required: true}";
        ["Compatible property Pool.size: its documentation or evidence changed"]
    property_type: "email: string" => "email: secret";
        ["Breaking property Owner.email: the type changed from `string` to `secret`"]
    property_renamed: "email: string" => "email: {type: string, name: mail}";
        ["Breaking property Owner.email: the Rust name changed from `email` to `mail`"]
    property_respelt: "email: string" => "Email: {type: string, also: [email]}"; [
        "Wire property Owner.email: the name on the wire changed from `email` to `Email`",
        "Compatible property Owner.email: `email` is read too",
    ]
    property_xml: "email: string" => "email: {type: string, xml: {attribute: true}}";
        ["Wire property Owner.email: the XML changed from `<email>` to `email=\"…\"`"]
    second_type_added: "size: integer" => "size: {type: integer, also_type: {type: string}}";
        ["Compatible property Pool.size: the second type changed from nothing to `string`"]
    properties_reordered: "label: string\n      size: integer" => "size: integer\n      label: string";
        ["Wire model Pool: its properties are written in another order"]
    inherited_property: ", serial: string" => "";
        ["Breaking property BaseDisk.serial: removed"]
    property_moved_to_the_base: ", properties: {rpm: integer}" => "", "serial: string" => "serial: string, rpm: integer";
        ["Compatible property BaseDisk.rpm: added"]
    tag: "tag: type" => "tag: serial";
        ["Breaking union Disk: the tag changed from `type` to `serial`"]
    kinds_swapped: "ssd: Ssd, hdd: Hdd" => "ssd: Hdd, hdd: Ssd"; [
        "Breaking kind Disk.ssd: the model changed from `Ssd` to `Hdd`",
        "Breaking kind Disk.hdd: the model changed from `Hdd` to `Ssd`",
    ]
    value_respelt: "BUSY" => "busy";
        ["Wire value State.BUSY: the name on the wire changed from `BUSY` to `busy`"]
    value_replaced: "BUSY" => "FULL";
        ["Breaking value State.BUSY: removed", "Compatible value State.FULL: added"]
}

#[test]
fn dropping_an_alias_breaks() {
    let old = pools(&[("State: {", "State: {formerly: [Phase], ")]);
    assert_eq!(
        changes(&old, &pools(&[])),
        ["Breaking enum State: the deprecated alias `Phase` is gone"]
    );
}

#[test]
fn dropping_a_second_type_changes_what_is_read() {
    let second = "size: {type: integer, also_type: {type: string}}";
    assert_eq!(
        changes(&pools(&[("size: integer", second)]), &pools(&[])),
        ["Wire property Pool.size: the second type changed from `string` to nothing"]
    );
}

#[test]
fn another_media_type_changes_what_is_accepted() {
    let [old, new] = ["text/csv", "text/html"].map(|media_type| {
        let download = format!("bytes, media_type: {media_type}, route: POST");
        pools(&[("{route: POST", &format!("{{returns: {download}"))])
    });
    assert_eq!(
        changes(&old, &new),
        ["Wire operation pool.create: the media type changed from `text/csv` to `text/html`"]
    );
}

#[test]
fn another_result_of_send_and_wait_breaks() {
    let delete = r#"delete: {route: "DELETE /pools/{id}", path: {id: string}}
      create: {"#;
    let [old, new] = ["success: [READY]", "gone: true"].map(|goal| {
        let waiter = format!("{goal}, after: [delete]");
        pools(&[("create: {", delete), ("success: [READY]", &waiter)])
    });
    assert_eq!(
        changes(&old, &new),
        [
            "Breaking operation pool.delete: the result of `send_and_wait` changed",
            "Breaking waiter pool.wait: the result changed from `Pool` to nothing",
            "Wire waiter pool.wait: success changed from `READY` to nothing",
        ]
    );
}

#[test]
fn the_project_does_not_differ_from_itself() {
    let api = crate::project_api();
    assert_eq!(diff(&api, &api), []);
}

#[test]
fn renaming_a_section_breaks_site_files() {
    let with_section = |name: &str| {
        let section = format!("  user:\n    site_section: {name}");
        let operations = "update: {route: PUT /me, body: Owner}\n      get: {";
        pools(&[("  user:", &section), ("me: {", operations)])
    };
    assert_eq!(
        changes(&with_section("me"), &with_section("owner")),
        ["Breaking resource user: the section of a site file changed from `me` to `owner`"]
    );
}

#[test]
fn a_kind_is_removed_or_changed() {
    let old = pools(&[("/v1", "/v1, kinds: {a: {title: A}, b: {title: B}}")]);
    let new = pools(&[(
        "/v1",
        "/v1, kinds: {b: {title: B, spellings: {/pools: /Pools}}}",
    )]);
    assert_eq!(
        changes(&old, &new),
        [
            "Breaking kind a: removed",
            "Wire kind b: the spelling of routes changed"
        ]
    );
}

#[test]
fn in_edition_2_what_is_required_decides_the_rust_api() {
    let with = |size| pools(&[("/v1", "/v1, edition: 2"), ("size: integer", size)]);
    let required = "size: {type: integer, required: true}";
    let relaxed = "size: {type: integer, required: true, relaxed: true}";
    let returned = "size: integer\n      age: {type: integer, required: true, read_only: true}";
    for (old, new, class, words) in [
        (
            "size: integer",
            required,
            "Breaking",
            "the constructor changed",
        ),
        (required, relaxed, "Breaking", "from `T` to `Option<T>`"),
        (
            "size: integer",
            "size: int32",
            "Breaking",
            "from `integer` to `int32`",
        ),
        (
            "size: integer",
            returned,
            "Wire",
            "a reply that lacks it is an error",
        ),
    ] {
        let found = changes(&with(old), &with(new));
        let is_listed = |change: &String| change.starts_with(class) && change.contains(words);
        assert!(found.iter().any(is_listed), "{found:?}");
    }
}

#[test]
fn a_call_takes_other_credentials_or_another_server() {
    let auth = ("/v1", "/v1, auth: {token: {scheme: bearer}}");
    let named = ("body: Pool", "body: Pool, credentials: [bearer]");
    assert_eq!(
        changes(&pools(&[auth]), &pools(&[auth, named])),
        ["Wire operation pool.create: the credentials changed from nothing to `bearer`"]
    );
    let moved = ("body: Pool", "body: Pool, server: /v2");
    assert_eq!(
        changes(&pools(&[auth]), &pools(&[auth, moved])),
        ["Wire operation pool.create: the server changed from nothing to `/v2`"]
    );
}

#[test]
fn in_edition_2_each_documented_error_is_a_variant() {
    let with = |errors: &str| {
        let call = format!("body: Pool, errors: {errors}");
        pools(&[("/v1", "/v1, edition: 2"), ("body: Pool", &call)])
    };
    assert_eq!(
        changes(
            &with("{404: Owner, 409: Owner}"),
            &with("{404: Pool, 422: Owner}")
        ),
        [
            "Breaking operation pool.create: the error 404 changed from `Owner` to `Pool`",
            "Breaking operation pool.create: the error 409 was removed",
            "Compatible operation pool.create: the error 422 was added",
        ]
    );
}
