//! A lenient, untyped view of the bodies that have no model: logins and errors.

use std::borrow::Cow;

use crate::wire::{Body, Value, parse_json, shorten, type_of, xml_text_children};

/// Each item of a list gets a copy of the list's name, so its length needs a bound.
const LONGEST_NAME: usize = 100;

/// The scalar members of one JSON object, or the text-only children of one XML element.
#[derive(Default)]
pub(crate) struct Record(pub Vec<(String, String)>);

impl Record {
    /// The first of these members that is there and not blank.
    pub fn get(&self, names: &[&str]) -> Option<&str> {
        names.iter().find_map(|name| {
            let fits = |(key, text): &&(String, String)| {
                key.eq_ignore_ascii_case(name) && !text.trim().is_empty()
            };
            self.0.iter().find(fits).map(|(_, text)| text.as_str())
        })
    }
}

/// Decodes bytes in the encoding that they declare. Invalid bytes are replaced.
pub(crate) fn lossy_text(bytes: &[u8]) -> Cow<'_, str> {
    let text = Body::new(bytes).text();
    text.unwrap_or_else(|_| String::from_utf8_lossy(bytes))
}

/// Every record of a JSON or XML document, inner ones first. Anything else has none.
pub(crate) fn records(text: &str) -> Vec<Record> {
    let mut found = Vec::new();
    if text.trim_start().starts_with('<') {
        found.extend(xml_text_children(text).into_iter().map(Record));
    } else if let Ok(value) = parse_json(text) {
        from_json("", &value, &mut Record::default(), &mut found);
    }
    found
}

fn from_json(name: &str, value: &Value, parent: &mut Record, found: &mut Vec<Record>) {
    match type_of(value) {
        "null" => {}
        "list" => {
            for item in value.as_list().unwrap_or_default() {
                from_json(name, item, parent, found);
            }
        }
        "object" => {
            let mut record = Record::default();
            for (name, member) in value.members() {
                from_json(&shorten(name, LONGEST_NAME), member, &mut record, found);
            }
            found.push(record);
        }
        _ => {
            let text = value.as_str().map_or_else(|| value.to_json(), Into::into);
            parent.0.push((name.to_owned(), text));
        }
    }
}
