//! Reads what it can of a document that has no model and may be malformed, such as an error.

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::Event;

/// The names and texts of the text-only children of each element that has any, inner elements first.
///
/// It stops at the first syntax error, and keeps the elements that ended before it.
pub(crate) fn text_children(text: &str) -> Vec<Vec<(String, String)>> {
    let mut found = Vec::new();
    let mut reader = Reader::from_str(text);
    let mut open: Vec<(Vec<_>, String)> = Vec::new();
    loop {
        let piece = match reader.read_event() {
            Ok(Event::Start(_)) => {
                open.push(Default::default());
                continue;
            }
            Ok(Event::End(tag)) => {
                let (children, content) = open.pop().unwrap_or_default();
                if !children.is_empty() {
                    found.push(children);
                } else if let Some((parent, _)) = open.last_mut() {
                    let name = tag.local_name().into_inner().to_owned();
                    parent.push((name, content));
                }
                continue;
            }
            Ok(Event::Text(text)) => text.xml10_content().into_owned(),
            Ok(Event::CData(text)) => text.xml10_content().into_owned(),
            Ok(Event::GeneralRef(name)) => {
                let reference = format!("&{};", name.xml10_content());
                unescape(&reference).map_or_else(|_| reference.clone(), Into::into)
            }
            Ok(Event::Eof) | Err(_) => return found,
            Ok(_) => continue,
        };
        if let Some((_, content)) = open.last_mut() {
            content.push_str(&piece);
        }
    }
}
