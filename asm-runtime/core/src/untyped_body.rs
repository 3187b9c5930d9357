//! A lenient, untyped view of the bodies that have no model: logins and errors.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::Event;

use crate::wire::{Body, Value, parse_json, shorten, type_of};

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
        from_xml(text, &mut found);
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

/// Stops at the first syntax error, and keeps the elements that ended before it.
fn from_xml(text: &str, found: &mut Vec<Record>) {
    let mut reader = Reader::from_str(text);
    let mut open: Vec<(Record, String)> = Vec::new();
    loop {
        let piece = match reader.read_event() {
            Ok(Event::Start(_)) => {
                open.push(Default::default());
                continue;
            }
            Ok(Event::End(tag)) => {
                let (children, content) = open.pop().unwrap_or_default();
                if !children.0.is_empty() {
                    found.push(children);
                } else if let Some((parent, _)) = open.last_mut() {
                    let name = tag.local_name().into_inner().to_owned();
                    parent.0.push((name, content));
                }
                continue;
            }
            Ok(Event::Text(text)) => text.xml10_content().into_owned(),
            Ok(Event::CData(text)) => text.xml10_content().into_owned(),
            Ok(Event::GeneralRef(name)) => {
                let reference = format!("&{};", name.xml10_content());
                unescape(&reference).map_or_else(|_| reference.clone(), Into::into)
            }
            Ok(Event::Eof) | Err(_) => return,
            Ok(_) => continue,
        };
        if let Some((_, content)) = open.last_mut() {
            content.push_str(&piece);
        }
    }
}
