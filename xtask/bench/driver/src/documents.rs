//! Documents and bodies that are made from other people's OpenAPI documents.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Map, Value, json};

use crate::scratch;

const COPIES: usize = 10;

pub fn read(path: &Path) -> anyhow::Result<Value> {
    Ok(serde_json::from_slice(&fs::read(path)?)?)
}

pub fn write(name: &str, document: &Value) -> anyhow::Result<PathBuf> {
    let path = scratch().join(name);
    fs::write(&path, format!("{document:#}"))?;
    Ok(path)
}

/// A copy with no `$ref` to a URL. GitHub's examples have some, which Prism would try to download.
pub fn offline(path: &Path, name: &str) -> anyhow::Result<PathBuf> {
    let text = read(path)?
        .to_string()
        .replace(r#""$ref":"http"#, r#""ref":"http"#);
    write(
        &format!("{name}-offline.json"),
        &serde_json::from_str(&text)?,
    )
}

/// Every path and schema ten times, under other names and tags.
pub fn tenfold(path: &Path) -> anyhow::Result<PathBuf> {
    let mut large = read(path)?;
    let text = large.to_string();
    for copy in 1..COPIES {
        let text = (text.replace(
            "#/components/schemas/",
            &format!("#/components/schemas/V{copy}"),
        ))
        .replace("\"operationId\":\"", &format!("\"operationId\":\"v{copy}_"))
        .replace("\"tags\":[\"", &format!("\"tags\":[\"v{copy}-"));
        let renamed: Value = serde_json::from_str(&text)?;
        for (route, item) in members(&renamed["paths"]) {
            large["paths"][format!("/v{copy}{route}")] = item.clone();
        }
        for (name, schema) in members(&renamed["components"]["schemas"]) {
            large["components"]["schemas"][format!("V{copy}{name}")] = schema.clone();
        }
    }
    write("tenfold.json", &large)
}

/// The first success of a `GET` on each of these paths, with the components that those need.
pub fn excerpt(whole: &Value, routes: &[&str]) -> Value {
    let mut excerpt =
        json!({"openapi": whole["openapi"], "info": {"title": "Excerpt", "version": "1"}});
    for route in routes {
        let mut get = whole["paths"][route]["get"].clone();
        get["responses"] = json!({"200": get["responses"]["200"]});
        excerpt["paths"][route]["get"] = get;
    }
    let mut unread = vec![excerpt.clone()];
    while let Some(value) = unread.pop() {
        if let Some(pointer) = value["$ref"]
            .as_str()
            .and_then(|target| target.strip_prefix('#'))
            && excerpt.pointer(pointer).is_none()
            && let Some(target) = whole.pointer(pointer)
        {
            *pointer
                .split('/')
                .skip(1)
                .fold(&mut excerpt, |owner, key| &mut owner[key]) = target.clone();
            unread.push(target.clone());
        }
        unread.extend(members(&value).map(|(_, member)| member.clone()));
        unread.extend(value.as_array().into_iter().flatten().cloned());
    }
    excerpt
}

/// A value with every property of a schema. It takes the schema's examples where they have the right type.
pub fn sample(document: &Value, schema: &Value, number: usize) -> Value {
    let inner = |schema| sample(document, schema, number);
    if let Some(target) = schema["$ref"]
        .as_str()
        .and_then(|target| document.pointer(&target[1..]))
    {
        return inner(target);
    }
    if let Some(kinds) = ["allOf", "oneOf", "anyOf"]
        .iter()
        .find_map(|key| schema[key].as_array())
    {
        return kinds.last().map_or(Value::Null, inner);
    }
    let example = &schema["example"];
    match (schema["type"].as_str(), schema["format"].as_str()) {
        _ if schema["enum"].is_array() => schema["enum"][0].clone(),
        (Some("array"), _) => json!([inner(&schema["items"]), inner(&schema["items"])]),
        (Some("boolean"), _) => number.is_multiple_of(2).into(),
        (Some("integer" | "number"), _) => (1000 + number).into(),
        (Some("string"), Some("date-time")) => "2020-07-09T00:17:55Z".into(),
        (Some("string"), _) if example.is_string() => example.clone(),
        (Some("string"), Some("uri" | "uri-template")) => {
            format!("https://api.example.com/items/{number}").into()
        }
        (Some("string"), _) => format!("Text number {number}").into(),
        _ => Map::from_iter(
            members(&schema["properties"]).map(|(name, property)| (name.clone(), inner(property))),
        )
        .into(),
    }
}

fn members(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten()
}
