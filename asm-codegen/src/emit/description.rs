//! `api.json`, the description of the API that the command and the simulator are given.
//!
//! Each operation and each property takes one line, so that a change to the spec gives a short diff.

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::value::RawValue;

use super::{Error, File, MARK};
use crate::diagnostics::printable_json;
use crate::ir::Api;

/// Deeper than this, a value stays on one line.
const SPREAD_DEPTH: usize = 4;

#[derive(Serialize)]
struct Marked<'a> {
    #[serde(rename = "$comment")]
    comment: &'static str,
    #[serde(flatten)]
    api: &'a Api,
}

/// The one file.
pub fn files(api: &Api) -> Result<Vec<File>, Error> {
    let compact = without_defaults(&serde_json::to_string(&Marked { comment: MARK, api })?);
    let mut text = String::new();
    lay_out(&compact, 0, &mut text)?;
    Ok(vec![File::new("api.json", printable_json(&text) + "\n")])
}

/// Compact JSON without the members that are null or false, which a reader assumes.
fn without_defaults(json: &str) -> String {
    let (mut kept, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(start) = rest.find('"') {
        let (string, after) = rest[start..].split_at(string_length(&rest[start..]));
        kept += &rest[..start];
        rest = match after.strip_prefix(":null").or(after.strip_prefix(":false")) {
            Some(after) if kept.ends_with(',') => {
                kept.pop();
                after
            }
            Some(after) => after.strip_prefix(',').unwrap_or(after),
            None => {
                kept += string;
                after
            }
        };
    }
    kept + rest
}

/// The length of the JSON string at the start of a text, with its quotes.
fn string_length(json: &str) -> usize {
    let mut length = 1;
    loop {
        match json.as_bytes()[length] {
            b'"' => return length + 1,
            b'\\' => length += 2,
            _ => length += 1,
        }
    }
}

/// Appends compact JSON, with a line for each entry of its outer lists and objects.
fn lay_out(json: &str, depth: usize, text: &mut String) -> serde_json::Result<()> {
    let mut entries: Vec<(Option<String>, &RawValue)> = Vec::new();
    if json.starts_with('{') && depth < SPREAD_DEPTH - 1 {
        let members: IndexMap<String, &RawValue> = serde_json::from_str(json)?;
        entries.extend(members.into_iter().map(|(key, member)| (Some(key), member)));
    } else if json.starts_with('[') && depth < SPREAD_DEPTH {
        let items: Vec<&RawValue> = serde_json::from_str(json)?;
        if items.iter().any(|item| item.get().starts_with('{')) {
            entries.extend(items.into_iter().map(|item| (None, item)));
        }
    }
    if entries.is_empty() {
        text.push_str(json);
        return Ok(());
    }
    let (indent, mut separator) = ("  ".repeat(depth), &json[..1]);
    for (key, entry) in entries {
        text.extend([separator, "\n", &indent, "  "]);
        if let Some(key) = key {
            text.extend([&serde_json::to_string(&key)?, ": "]);
        }
        lay_out(entry.get(), depth + 1, text)?;
        separator = ",";
    }
    text.extend(["\n", &indent, &json[json.len() - 1..]]);
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_members_are_left_out_and_never_text_that_looks_like_one() {
        let json = r#"{"a":null,"b":false,"c":"\":null\\","d":[null,false,{"e":null}],"f":null}"#;
        assert_eq!(
            super::without_defaults(json),
            r#"{"c":"\":null\\","d":[null,false,{}]}"#
        );
    }
}
