//! What a validator does not check: that the document says what the spec says, in a usable shape.

use asm_codegen::emit::openapi;
use asm_codegen::ir::Api;
use serde_json::{Value, json};

use crate::{pools, project_api};

fn document(api: &Api) -> Value {
    serde_json::from_str(&openapi::files(api).unwrap()[0].text).unwrap()
}

fn members(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().unwrap().iter()
}

#[test]
fn every_operation_is_under_its_route_with_one_type_for_each_outcome() {
    let api = project_api();
    let document = document(&api);
    for resource in &api.resources {
        for call in &resource.operations {
            let method = call.route.method.as_str().to_lowercase();
            let id = format!("{}.{}", resource.name, call.name);
            let mut operation = &document["paths"][call.route.path()][method];
            if call.variant_of.is_some() {
                let mut variants = operation["x-variants"].as_array().unwrap().iter();
                operation = variants.find(|it| it["operationId"] == id).unwrap();
            }
            assert_eq!(operation["operationId"], id);
            assert_eq!(operation["security"] == json!([]), call.unsigned);
            let success = &operation["responses"]["2XX"]["content"];
            assert_eq!(success.is_null(), call.returns.is_none(), "{}", call.route);
            for (status, response) in members(&operation["responses"]) {
                let is_like_success = response["content"] == *success;
                assert_eq!(
                    is_like_success,
                    status.starts_with('2'),
                    "{} {status}",
                    call.route
                );
                assert_ne!(status, "default");
            }
        }
    }
}

#[test]
fn xml_hints_follow_the_spec() {
    let properties = "properties: {email: {type: string, xml: {attribute: true}}, \
                      pools: {type: list<Pool>, xml: {name: Pools, item: pool}}, spares: list<Pool>}";
    let document = document(&pools(&[("properties: {email: string}", properties)]));
    let owner = &document["components"]["schemas"]["Owner"]["properties"];
    assert_eq!(
        owner["email"]["xml"],
        json!({"name": "email", "attribute": true})
    );
    assert_eq!(
        owner["pools"]["xml"],
        json!({"name": "Pools", "wrapped": true})
    );
    assert_eq!(owner["pools"]["items"]["xml"], json!({"name": "pool"}));
    assert_eq!(owner["spares"]["items"]["xml"], json!({"name": "spares"}));
    assert!(members(owner).all(|(_, property)| property["nullable"] == true));
}

#[test]
fn routes_that_differ_only_in_placeholders_share_a_path() {
    let delete = "drop: {route: 'DELETE /pools/{key}', path: {key: string}}\n      owner:";
    let document = document(&pools(&[("owner:", delete)]));
    assert_eq!(
        document["paths"]["/pools/{id}"]["delete"]["parameters"][0]["name"],
        "id"
    );
    assert!(document["paths"]["/pools/{key}"].is_null());
}

#[test]
fn defaults_have_the_type_of_their_parameter() {
    let document = document(&pools(&[(
        "full: boolean",
        "full: {type: boolean, default: false}",
    )]));
    let parameters = document["paths"]["/pools"]["get"]["parameters"]
        .as_array()
        .unwrap();
    let defaults: Value = (parameters.iter())
        .map(|it| {
            (
                it["name"].as_str().unwrap(),
                it["schema"]["default"].clone(),
            )
        })
        .collect();
    assert_eq!(
        defaults,
        json!({"full": false, "filter": null, "sort": null, "offset": 0, "limit": 50})
    );
}
