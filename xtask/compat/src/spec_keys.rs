//! Every key and word of the released spec format must still be allowed.
//!
//! Both sides' JSON Schemas are derived from the types that read a spec, so those are compared.

use std::collections::BTreeSet;
use std::fs;

use anyhow::Result;
use serde_json::Value;

use crate::Findings;
use crate::checkout::Checkout;
use crate::json::{items, members, text};

pub fn check(released: &Checkout, current: &Checkout) -> Result<Findings> {
    let read = |side: &Checkout| -> Result<Value> {
        Ok(serde_json::from_slice(&fs::read(
            side.root.join("spec/schema.json"),
        )?)?)
    };
    Ok(compare(&read(released)?, &read(current)?))
}

fn compare(old: &Value, new: &Value) -> Findings {
    let now = allowed(new, new, "", &[]);
    let mut findings = Findings::default();
    for form in allowed(old, old, "", &[]) {
        findings
            .record((!now.contains(&form)).then(|| format!("a spec can no longer have {form}")));
    }
    findings
}

/// What a schema allows at `path` and below it, such as `/api/format: "json"`.
///
/// `within` has the definitions that lead here, so that one which refers to itself is read once.
fn allowed(schema: &Value, root: &Value, path: &str, within: &[&str]) -> BTreeSet<String> {
    let mut forms = BTreeSet::new();
    if let Some(pointer) = schema["$ref"]
        .as_str()
        .filter(|pointer| !within.contains(pointer))
    {
        let target = root
            .pointer(pointer.trim_start_matches('#'))
            .unwrap_or(&Value::Null);
        forms.extend(allowed(target, root, path, &[within, &[pointer]].concat()));
    }
    let types = items(&schema["type"])
        .iter()
        .chain([&schema["type"]])
        .map(text);
    forms.extend(
        types
            .filter(|name| !name.is_empty())
            .map(|name| format!("{path}: {name}")),
    );
    let words = items(&schema["enum"]).iter().chain(schema.get("const"));
    forms.extend(words.map(|word| format!("{path}: {word}")));

    let mut add =
        |step: &str, inner| forms.extend(allowed(inner, root, &format!("{path}{step}"), within));
    for keyword in ["allOf", "anyOf", "oneOf"] {
        items(&schema[keyword])
            .iter()
            .for_each(|choice| add("", choice));
    }
    for (key, property) in members(&schema["properties"]) {
        add(&format!("/{key}"), property);
    }
    members(&schema["patternProperties"]).for_each(|(_, value)| add("/*", value));
    for (keyword, step) in [
        ("additionalProperties", "/*"),
        ("items", "/-"),
        ("propertyNames", "/(key)"),
    ] {
        schema
            .get(keyword)
            .into_iter()
            .for_each(|inner| add(step, inner));
    }
    forms
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_lost_key_or_word_is_reported_and_a_renamed_definition_is_not() {
        let schema = |name: &str, auth: Value| {
            let reference = json!({"$ref": format!("#/definitions/{name}")});
            json!({"properties": {"auth": {"additionalProperties": reference}}, "definitions": {name: auth}})
        };
        let old = json!({"properties": {"doc": {"type": "string"}, "scheme": {"enum": ["basic", "key"]}}});
        let new = json!({"properties": {"note": {"type": "string"}, "scheme": {"oneOf": [{"const": "key"}]}}});
        assert_eq!(
            compare(&schema("Auth", old), &schema("Login", new)).breaks,
            [
                "a spec can no longer have /auth/*/doc: string",
                "a spec can no longer have /auth/*/scheme: \"basic\"",
            ]
        );
    }
}
