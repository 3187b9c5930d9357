//! Removes the secrets that a server withheld, so that no stand-in is stored as the secret itself.
//!
//! A server withholds a secret by sending it blank, or by sending a mask such as `********`.

use super::member::unknown_members;
use super::secret::{embedded_json, url_passwords_or_blanks};
use super::value::Node;
use super::{
    Field, Kind, Place, Record, Value, View, is_secret_property, member, remove_member, set_member,
};

const MASK_CHARACTERS: [char; 6] = ['*', '•', '●', '∙', '∗', '＊'];

/// Whether this text stands in for a secret. A lone `*` does not count, as it is often a wildcard.
pub fn is_mask(text: &str) -> bool {
    // In a URL it may be percent-encoded.
    let text = text.trim().replace("%2A", "*").replace("%2a", "*");
    text != "*" && !text.is_empty() && text.chars().all(|mark| MASK_CHARACTERS.contains(&mark))
}

/// Removes each masked secret, and returns their paths. A URL loses only its password.
pub fn remove_masks(item: &mut dyn Field) -> Vec<String> {
    let mut paths = Vec::new();
    each_record(item.place(), "", &mut |record, path| {
        for (name, value) in plain_members(record) {
            let unmasked = without_masks(&value);
            if unmasked.as_ref() == Some(&value) {
                continue;
            }
            // If the rest cannot be stored, the whole member must go.
            if unmasked.is_none_or(|rest| set_member(record, &name, &rest).is_err()) {
                remove_member(record, &name);
            }
            paths.push(join(path, &name));
        }
    });
    paths
}

/// Removes each secret that is blank or masked, and returns the paths of the masked ones.
pub fn remove_withheld(item: &mut dyn Field) -> Vec<String> {
    each_record(item.place(), "", &mut |record, _| {
        for (position, property) in record.table().properties.iter().enumerate() {
            let text = record.slot(position).get().and_then(View::text);
            let is_blank = text.is_some_and(|text| matches!(&*text, "" | "*"));
            if is_blank && is_secret_property(record, position) {
                remove_member(record, property.name);
            }
        }
    });
    remove_masks(item)
}

/// Whether this part of a [`copy`](super::copy) is a secret that is blank or masked.
pub(crate) fn is_withheld(value: &Value) -> bool {
    matches!(&value.0, Node::Secret(secret) if secret.expose().is_empty() || is_mask(secret.expose()))
}

/// Calls `visit` with each model in a value, and with the path to that model.
pub(crate) fn each_record(
    place: Place<'_>,
    path: &str,
    visit: &mut dyn FnMut(&mut dyn Record, &str),
) {
    let record = match place {
        Place::Record(record) => record,
        Place::Union(union) => union.variant_mut(),
        Place::List(list) => {
            for position in 0..list.length() {
                let path = format!("{path}[{position}]");
                each_record(list.item_mut(position), &path, visit);
            }
            return;
        }
        _ => return,
    };
    visit(record, path);
    for (position, property) in record.table().properties.iter().enumerate() {
        if holds_records(record, position) {
            let path = join(path, property.name);
            each_record(record.slot_mut(position).fill(), &path, visit);
        }
    }
}

/// The path of a member, as in `credential.password`.
pub(crate) fn join(path: &str, member: &str) -> String {
    let dot = if path.is_empty() { "" } else { "." };
    [path, dot, member].concat()
}

fn holds_records(record: &dyn Record, position: usize) -> bool {
    let slot = record.slot(position);
    let mut kind = slot.kind();
    while let Kind::List(item) = kind {
        kind = *item;
    }
    matches!(kind, Kind::Model(_) | Kind::Union(..)) && slot.get().is_some()
}

/// Copies of the members that [`each_record`] does not enter, with their secrets marked.
fn plain_members(record: &dyn Record) -> Vec<(String, Value)> {
    let properties = record.table().properties.iter().enumerate();
    properties
        .filter(|(position, _)| !holds_records(record, *position))
        .filter_map(|(_, property)| Some((property.name.into(), member(record, property.name)?)))
        .chain(unknown_members(record))
        .collect()
}

/// Returns `None` if the whole value is a mask.
fn without_masks(value: &Value) -> Option<Value> {
    Some(match &value.0 {
        Node::Secret(secret) if is_mask(secret.expose()) => return None,
        Node::Text(text) => match embedded_json(text).map(|json| (without_masks(&json), json)) {
            Some((Some(unmasked), json)) if unmasked != json => unmasked.to_json().into(),
            _ => without_masked_url_passwords(text).into(),
        },
        Node::List(items) => items.iter().filter_map(without_masks).collect(),
        Node::Object(_) => (value.marked_members())
            .filter(|(_, member, is_secret)| !(*is_secret && member.as_str().is_some_and(is_mask)))
            .filter_map(|(name, member, _)| Some((name, without_masks(member)?)))
            .collect(),
        _ => value.clone(),
    })
}

/// Turns `ftp://ops:****@host` and `ftp://ops:@host` into `ftp://ops@host`.
fn without_masked_url_passwords(text: &str) -> String {
    let (mut kept, mut copied) = (String::new(), 0);
    let is_withheld = |password: &str| matches!(password, "" | "*") || is_mask(password);
    for password in url_passwords_or_blanks(text).filter(|place| is_withheld(&text[place.clone()]))
    {
        kept += &text[copied..password.start - ":".len()];
        copied = password.end;
    }
    kept + &text[copied..]
}
