//! `api.json`, the description of the API that the command and the simulator are given.
//!
//! Each operation and each property takes one line, so that a change to the spec gives a short diff.

use serde_json::Value;

use super::json::{Json, Object, object};
use super::{Error, File, MARK};
use crate::diagnostics::printable_json;
use crate::ir::Api;

/// Deeper than this, a value stays on one line.
const SPREAD_DEPTH: usize = 4;

/// The one file.
pub fn files(api: &Api) -> Result<Vec<File>, Error> {
    let members: Object = serde_json::from_str(&serde_json::to_string(api)?)?;
    let mut marked = object("$comment", MARK);
    marked.0.extend(members.0);
    let mut description = Json::Object(marked);
    remove_defaults(&mut description);
    let text = printable_json(&layout(&description, 0)?) + "\n";
    Ok(vec![File::new("api.json", text)])
}

/// Leaves out the members that are null or false, which a reader assumes.
fn remove_defaults(json: &mut Json) {
    match json {
        Json::List(items) => items.iter_mut().for_each(remove_defaults),
        Json::Object(Object(members)) => {
            members.retain(|_, member| {
                !matches!(member, Json::Plain(Value::Null | Value::Bool(false)))
            });
            members.values_mut().for_each(remove_defaults);
        }
        Json::Plain(_) => {}
    }
}

fn layout(json: &Json, depth: usize) -> serde_json::Result<String> {
    let inner = |json| layout(json, depth + 1);
    let is_object = |json: &Json| matches!(json, Json::Object(_));
    let (open, lines, close): (_, serde_json::Result<Vec<_>>, _) = match json {
        Json::List(items) if depth < SPREAD_DEPTH && items.iter().any(is_object) => {
            ('[', items.iter().map(inner).collect(), ']')
        }
        Json::Object(Object(members)) if depth < SPREAD_DEPTH - 1 && !members.is_empty() => {
            let line = |(key, member)| {
                Ok(format!(
                    "{}: {}",
                    serde_json::to_string(key)?,
                    inner(member)?
                ))
            };
            ('{', members.iter().map(line).collect(), '}')
        }
        _ => return serde_json::to_string(json),
    };
    let indent = "  ".repeat(depth);
    let lines = lines?.join(&format!(",\n{indent}  "));
    Ok(format!("{open}\n{indent}  {lines}\n{indent}{close}"))
}
