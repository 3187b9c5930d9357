//! Text that is never printed, and the rules for what else counts as such.

use std::fmt;

use secrecy::{ExposeSecret, SecretString};

use super::value::Node;
use super::{Field, Kind, Record, Value, View, property};

/// What is printed in place of a secret.
pub const REDACTED: &str = "[redacted]";

/// A name that holds one of these, in any case and with any punctuation, is a secret's.
const SECRET_WORDS: [&str; 10] = [
    "authorization",
    "community",
    "cookie",
    "passphrase",
    "passwd",
    "password",
    "privatekey",
    "pwd",
    "secret",
    "token",
];

/// A password, key or token. `Debug` hides it, there is no `Display`, and it is wiped when dropped.
///
/// It is written in full to a body, to a saved file and by serde.
#[derive(Clone)]
pub struct Secret(SecretString);

impl Secret {
    /// Wraps the text.
    pub fn new(text: impl Into<String>) -> Self {
        Self(text.into().into())
    }

    /// The text itself.
    pub fn expose(&self) -> &str {
        self.0.expose_secret()
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(REDACTED)
    }
}

/// The comparison does not run in constant time.
impl PartialEq for Secret {
    fn eq(&self, other: &Self) -> bool {
        self.expose() == other.expose()
    }
}

impl Eq for Secret {}

impl From<&str> for Secret {
    fn from(text: &str) -> Self {
        Self::new(text)
    }
}

impl From<String> for Secret {
    fn from(text: String) -> Self {
        Self::new(text)
    }
}

impl From<&String> for Secret {
    fn from(text: &String) -> Self {
        Self::new(text)
    }
}

/// Whether a member, key or parameter of this name is taken to hold a secret.
pub fn is_secret_name(name: &str) -> bool {
    let letters: String = name
        .chars()
        .filter(char::is_ascii_alphabetic)
        .map(|letter| letter.to_ascii_lowercase())
        .collect();
    // `apiKey` is a secret, but `key` alone names a map's entry.
    (letters.ends_with("key") && letters != "key")
        || (letters.ends_with("pass") && !letters.ends_with("bypass"))
        || SECRET_WORDS.iter().any(|word| letters.contains(word))
}

/// Whether a member such as `"type": "PASSWORD"` says that the `value` beside it is secret.
pub(super) fn names_a_secret(member: &str, text: &str) -> bool {
    let member = member.trim_start_matches('@');
    matches!(member, "type" | "id" | "name" | "key") && is_secret_name(text)
}

/// Whether a value under a secret's name has anything to hide. `updatePassword: true` has not.
pub(super) fn hides(value: &Value) -> bool {
    !matches!(value.0, Node::Null | Node::Boolean(_))
}

/// Whether the property at a position is secret, by its type or by the model's other values.
pub fn is_secret_property(record: &dyn Record, position: usize) -> bool {
    let details = &record.table().properties[position];
    let Some((condition, word)) = details.secret_when else {
        let mut kind = record.slot(position).kind();
        while let Kind::List(inner) | Kind::Map(inner) = kind {
            kind = *inner;
        }
        return matches!(kind, Kind::Secret)
            || (matches!(kind, Kind::Any) && is_secret_name(details.name));
    };
    // A setting that is made by hand often has an id and no type.
    let id = property(record, "id").and_then(View::text);
    property(record, condition).is_some_and(|value| value.means(word))
        || id.is_some_and(|id| is_secret_name(&id))
}

/// Every secret in a value, so that it can be struck from a reply that quotes it.
pub fn secrets(field: &dyn Field) -> Vec<Secret> {
    let mut found = Vec::new();
    collect(field.view(), false, &mut found);
    found.retain(|secret| !secret.expose().is_empty());
    found
}

fn collect(view: View<'_>, is_secret: bool, found: &mut Vec<Secret>) {
    if let Some(record) = view.record() {
        for position in 0..record.table().properties.len() {
            if let Some(value) = record.slot(position).get() {
                collect(
                    value,
                    is_secret || is_secret_property(record, position),
                    found,
                );
            }
        }
        return collect_unknown(&Value::object(record.extras().members()), is_secret, found);
    }
    match view {
        View::Secret(secret) => found.push(secret.clone()),
        View::Any(value) => collect_unknown(value, is_secret, found),
        View::List(_) => view
            .items()
            .for_each(|item| collect(item, is_secret, found)),
        View::Map(map) => {
            for (key, value) in map.entries() {
                collect(value, is_secret || is_secret_name(key), found);
            }
        }
        View::Text(_) | View::Integer(_) if is_secret => found.extend(view.text().map(Secret::new)),
        _ => {}
    }
}

fn collect_unknown(value: &Value, is_secret: bool, found: &mut Vec<Secret>) {
    match &value.0 {
        Node::Secret(secret) => found.push(secret.clone()),
        Node::Text(_) | Node::Number(_) if is_secret => {
            found.extend(value.scalar_text().map(Secret::new));
        }
        Node::List(items) => {
            for item in items {
                collect_unknown(item, is_secret, found);
            }
        }
        _ => {
            for (_, member, is_marked) in value.marked_members() {
                collect_unknown(member, is_secret || is_marked, found);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn secret_names_are_told_from_others() {
        let secret = "encPassword apiKey access_token snmpCommunityString sshPrivateKeyData \
                      admin-pass @PWD x-dell-auth-key clientSecret";
        for name in secret.split(' ') {
            assert!(is_secret_name(name), "{name}");
        }
        for name in "key userName keyboardLayout bypass credentialId passed".split(' ') {
            assert!(!is_secret_name(name), "{name}");
        }
    }
}
