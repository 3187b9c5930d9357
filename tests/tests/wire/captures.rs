//! Bodies recorded from appliances, in the folder that `ASM_CAPTURES` names.

use std::path::Path;
use std::{env, fs};

use asm_generated::Model;
use asm_generated::models::{Deployment, ServiceTemplate, ServiceTemplateSetting};
use serde_json::Value;

use crate::support::meaning;

fn check<M: Model>(file: &str, is_typed: impl Fn(&M) -> bool) {
    let folder = env::var_os("ASM_CAPTURES").unwrap();
    let path = Path::new(&folder).join(file);
    let original = meaning(&fs::read_to_string(&path).unwrap());
    let model = M::load(&path).unwrap();
    assert!(is_typed(&model), "the body was not read into fields");
    assert!(
        meaning(&model.to_json().unwrap()) == original,
        "JSON changed"
    );

    let xml = model.to_xml().unwrap();
    let from_xml = M::from_xml(&xml).unwrap();
    assert!(from_xml.to_xml().unwrap() == xml, "XML changed");
    let (kept, expected) = (
        leaves(&meaning(&from_xml.to_json().unwrap())),
        leaves(&original),
    );
    let mut kept = kept.iter();
    for leaf in &expected {
        assert!(
            kept.any(|it| it == leaf),
            "{leaf:?} was lost on the way through XML"
        );
    }
}

/// The sorted text of every scalar that is not empty.
///
/// Only this can be compared, as XML loses the types and list shapes of members that the spec lacks.
fn leaves(value: &Value) -> Vec<String> {
    let mut found: Vec<_> = match value {
        Value::Object(members) => members.values().flat_map(leaves).collect(),
        Value::Array(items) => items.iter().flat_map(leaves).collect(),
        Value::String(text) => vec![text.clone()],
        Value::Null => vec![],
        other => vec![other.to_string()],
    };
    found.retain(|it| !it.is_empty());
    found.sort();
    found
}

fn has_interfaces(setting: &ServiceTemplateSetting) -> bool {
    setting
        .network_configuration
        .as_ref()
        .is_some_and(|it| it.interfaces().len() + it.fabrics().len() > 0)
}

#[test]
#[cfg_attr(not(captures), ignore = "needs ASM_CAPTURES")]
fn a_deployment_loses_nothing() {
    check("powerflex-deployment.json", |it: &Deployment| {
        it.service_template
            .as_ref()
            .is_some_and(|it| it.components().len() > 1)
    });
}

#[test]
#[cfg_attr(not(captures), ignore = "needs ASM_CAPTURES")]
fn a_template_loses_nothing() {
    check("powerflex-template-small.json", |it: &ServiceTemplate| {
        it.template_name.is_some()
    });
}

#[test]
#[cfg_attr(not(captures), ignore = "needs ASM_CAPTURES")]
fn network_configurations_lose_nothing() {
    // Each file is an object with the key `networkConfiguration`, so it reads as a setting.
    check("asm-network-configuration-2014.json", has_interfaces);
    check("asm-network-configuration-2015.json", has_interfaces);
}
