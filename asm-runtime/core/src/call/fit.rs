//! Whether a body is of the type that the call returns.
//!
//! Every field of a model is optional, so any object at all would decode, as an empty model.

use crate::wire::{
    Body, Field, Format, Kind, Record, Value, View, WireError, decode, has_property,
};

/// The JSON inside `{"Network": {…}}`, or inside each item of a list of those.
///
/// Some Java servers wrap a model in its root name, as they do in XML.
pub(super) fn unwrapped(body: Body<'_>, start: &str, due: Kind) -> Option<String> {
    let (Kind::Model(new) | Kind::List(&Kind::Model(new))) = due else {
        return None;
    };
    let sample = new();
    let is_root = |name: &str| sample.table().has_root(name) && !has_property(&*sample, name);
    let first_key = start.trim_start_matches(|c: char| c.is_whitespace() || "[{".contains(c));
    if !is_root(first_key.strip_prefix('"')?.split('"').next()?) {
        return None;
    }
    let inner = |wrapper: &Value| match Vec::from_iter(wrapper.members())[..] {
        [(name, inner)] if is_root(name) => Some(inner.clone()),
        _ => None,
    };
    let document: Value = decode(body.format(Format::Json)).ok()?;
    let content = match document.as_list() {
        Some(items) => items.iter().map(inner).collect::<Option<Value>>()?,
        None => inner(&document)?,
    };
    Some(content.to_json())
}

/// Fails if nothing in `body` belongs to the model, or the list of models, that it was decoded into.
pub(super) fn check(decoded: &dyn Field, body: Body<'_>, is_read: bool) -> Result<(), WireError> {
    let view = decoded.view();
    let models = || view.items().chain([view]).filter_map(View::record);
    let Some(model) = models().next().filter(|_| !models().any(has_known_value)) else {
        return Ok(());
    };
    // A null leaves no trace in a model, so look at the names in the body itself.
    let document: Value = decode(body)?;
    let object = document
        .as_list()
        .and_then(<[_]>::first)
        .unwrap_or(&document);
    let mut names = object.members().map(|(name, _)| name);
    let is_known = |name: &str| has_property(model, name) || PAGING_MEMBERS.contains(&name);
    let name = model.table().name;
    let is_one_item = view.record().is_some() && model.table().id_property().is_some();
    let reason = match names.next() {
        Some(first) if !is_known(first) && !names.any(is_known) => {
            format!(
                "none of its members, such as `{}`, belongs to {name}",
                first.escape_debug()
            )
        }
        None if object.as_str().is_some_and(|text| !text.trim().is_empty()) => {
            format!("it holds only text, though the call returns {name}")
        }
        // Settings can be empty, and so can the reply to a write. An item that is read has an id.
        _ if is_read && is_one_item && object.members().all(|(_, it)| it.is_null()) => {
            format!("it is empty, though the call returns {name}")
        }
        _ => return Ok(()),
    };
    Err(WireError::read(reason))
}

/// What an empty page may hold in place of its items.
const PAGING_MEMBERS: [&str; 3] = ["paging", "totalCount", "totalRecords"];

fn has_known_value(model: &dyn Record) -> bool {
    let count = model.table().properties.len();
    count == 0 || (0..count).any(|position| model.slot(position).get().is_some())
}
