//! A body that any release saved must still open, and be written back with nothing lost.
//!
//! The released `asm convert` saves a sample of every model in both formats. The new one rewrites
//! each file. The release must then read the same content from it, whatever the new layout is.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::{Map, Value, json};

use crate::checkout::Checkout;
use crate::json::{items, members, text};
use crate::process::{isolated, stdout};
use crate::{Findings, release};

/// How many levels of nested models a sample has. Each model also has a sample of its own.
const DEPTH: usize = 3;

/// Rewrites a file of a model in a format.
type Convert<'a> = &'a dyn Fn(&Path) -> Result<String>;

pub fn check(released: &Checkout, current: &Checkout) -> Result<Findings> {
    let new = &current.build()?.asm;
    let mut findings = check_release(released, &released.build()?.asm, new)?;
    for earlier in release::earlier(current)? {
        findings.extend(check_release(&earlier, &earlier.build_asm()?, new)?);
    }
    Ok(findings)
}

fn check_release(released: &Checkout, old: &Path, new: &Path) -> Result<Findings> {
    let openapi = fs::read(released.root.join("docs/openapi.json"))?;
    let openapi: Value = serde_json::from_slice(&openapi)?;
    let folder = released.scratch("bodies")?;
    let mut findings = Findings::default();
    let schemas = members(&openapi["components"]["schemas"]);
    for (model, schema) in schemas.filter(|(_, it)| it["type"] == "object") {
        let input = folder.join(format!("{model}.sample"));
        fs::write(&input, sample(schema, &openapi, DEPTH).to_string())?;
        for format in ["json", "xml"] {
            let convert = |asm: &Path, file: &Path| {
                stdout(
                    isolated(asm)
                        .args(["convert", model, "--to", format])
                        .arg(file),
                )
            };
            let saved = folder.join(format!("{model}.{format}"));
            fs::write(&saved, convert(old, &input)?)?;
            findings.record(reopen(&saved, &|it| convert(old, it), &|it| {
                convert(new, it)
            })?);
        }
    }
    Ok(findings)
}

/// Has the new version rewrite a saved file, and says what went wrong.
fn reopen(saved: &Path, old: Convert<'_>, new: Convert<'_>) -> Result<Option<String>> {
    let name = saved.display();
    let rewritten = match new(saved) {
        Ok(text) if text == fs::read_to_string(saved)? => return Ok(None),
        Ok(text) => text,
        Err(why) => return Ok(Some(format!("{name} no longer opens: {why:#}"))),
    };
    let copy = saved.with_extension(format!(
        "new.{}",
        saved.extension().unwrap_or_default().display()
    ));
    fs::write(&copy, rewritten)?;
    let before = old(saved).context("the release cannot read what it saved")?;
    let is_whole = old(&copy).is_ok_and(|after| after == before);
    Ok((!is_whole).then(|| {
        format!(
            "{name} is written back with other content, as {}",
            copy.display()
        )
    }))
}

/// A value for a schema, with every property set, and one more member that the spec lacks.
fn sample(schema: &Value, openapi: &Value, depth: usize) -> Value {
    if let Some(pointer) = schema["$ref"].as_str() {
        let target = openapi.pointer(pointer.trim_start_matches('#'));
        return sample(target.unwrap_or(&Value::Null), openapi, depth);
    }
    if let Some(only) = schema["allOf"].get(0) {
        return sample(only, openapi, depth);
    }
    if let Some((kind, target)) = members(&schema["discriminator"]["mapping"]).last() {
        let mut value = sample(&json!({"$ref": target}), openapi, depth);
        value[text(&schema["discriminator"]["propertyName"])] = json!(kind);
        return value;
    }
    if let Some(value) = items(&schema["x-extensible-enum"]).last() {
        return value.clone();
    }
    match (text(&schema["type"]), text(&schema["format"])) {
        ("string", "date-time") => json!("2016-02-29T12:34:56.789+01:00"),
        ("string", _) => json!("Zoë <&> \"text\""),
        ("integer", _) => json!(9_007_199_254_740_993_i64),
        ("number", _) => json!(1.5),
        ("boolean", _) => json!(true),
        ("array", _) => json!(vec![sample(&schema["items"], openapi, depth); 2]),
        ("object", _) if depth == 0 => json!({}),
        ("object", _) if schema["additionalProperties"].is_object() => {
            json!({"key": sample(&schema["additionalProperties"], openapi, depth - 1)})
        }
        _ => {
            let property =
                |(name, it): (&String, _)| (name.clone(), sample(it, openapi, depth - 1));
            let mut object: Map<_, _> = members(&schema["properties"]).map(property).collect();
            object.insert("notInTheSpec".to_owned(), json!({"kept": ["a", "b"]}));
            object.into()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_layout_passes_and_a_lost_member_or_a_refusal_does_not() {
        let folder = tempfile::tempdir().unwrap();
        let saved = folder.path().join("Pool.json");
        fs::write(&saved, r#"{"a":1,"b":2}"#).unwrap();
        let old = |file: &Path| Ok(fs::read_to_string(file)?.replace(' ', ""));
        let problem = |new: Convert<'_>| reopen(&saved, &old, new).unwrap().unwrap_or_default();
        assert_eq!(problem(&|_| Ok(r#"{"a": 1, "b": 2}"#.into())), "");
        assert!(problem(&|_| Ok(r#"{"a":1}"#.into())).contains("other content"));
        assert!(problem(&|_| anyhow::bail!("refused")).contains("no longer opens: refused"));
    }
}
