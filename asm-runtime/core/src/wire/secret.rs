//! The `Secret` type, and the rules that decide which other values are secret.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use secrecy::{ExposeSecret, SecretString};

use super::rejected::Rejected;
use super::value::Node;
use super::{Field, Kind, Record, Value, View, json, property};

/// What is printed in place of a secret.
pub const REDACTED: &str = "[redacted]";

/// A name that contains one of these marks a secret. Case and punctuation are ignored.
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

/// Whether a name suggests a secret. Where the value is at hand, use [`is_secret`].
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

/// Whether a member or parameter with this name and value is a secret.
pub fn is_secret(name: &str, value: &str) -> bool {
    is_secret_name(name) && is_worth_hiding(value)
}

/// Whether a value could be a secret. The `true` in `updatePassword: true` could not.
pub(crate) fn is_worth_hiding(value: &str) -> bool {
    !matches!(value.trim(), "" | "true" | "false" | "null")
}

/// [`is_worth_hiding`] for a value of any type.
pub(super) fn hides(value: &Value) -> bool {
    !value.is_null() && value.scalar_text().is_none_or(is_worth_hiding)
}

/// Whether a member such as `"type": "PASSWORD"` says that the `value` beside it is secret.
pub(crate) fn names_a_secret(member: &str, text: &str) -> bool {
    let member = member.trim_start_matches('@');
    matches!(member, "type" | "id" | "name" | "key") && is_secret_name(text)
}

/// Whether this is the member that holds a setting's value.
pub(crate) fn is_setting_value(member: &str) -> bool {
    matches!(member, "value" | "#text" | "@value")
}

/// Where the passwords are in URLs such as `ftp://ops:password@host/file`.
///
/// People leave `@`, `/` and `#` unescaped in such passwords, so each one runs to the URL's last `@`.
pub(crate) fn url_passwords(text: &str) -> impl Iterator<Item = Range<usize>> {
    url_passwords_or_blanks(text).filter(|place| !place.is_empty())
}

pub(super) fn url_passwords_or_blanks(text: &str) -> impl Iterator<Item = Range<usize>> {
    text.match_indices("://").filter_map(move |(at, mark)| {
        let rest = &text[at + mark.len()..];
        let rest = rest.split_once(mark).map_or(rest, |(this, _)| this);
        let ends_url =
            |&(end, found): &(usize, &str)| found != "\"" || !rest[..end].ends_with('\\');
        let mut ends = rest.match_indices(|it: char| it.is_whitespace() || "<\"".contains(it));
        let url = ends.find(ends_url).map_or(rest, |(end, _)| &rest[..end]);

        let (user, after_user) = url.split_once(':')?;
        let (password, _) = after_user.rsplit_once('@')?;
        let after_digits = password.trim_start_matches(|it: char| it.is_ascii_digit());
        let is_port = after_digits != password && after_digits.starts_with(['/', '?']);
        let start = at + mark.len() + user.len() + 1;
        let is_password = !user.contains(['/', '?', '[']) && !is_port;
        is_password.then(|| start..start + password.len())
    })
}

/// The text with a mark in place of the password of each URL.
pub(crate) fn hide_url_passwords(text: &str) -> Cow<'_, str> {
    let (mut shown, mut copied) = (String::new(), 0);
    for place in url_passwords(text) {
        shown.extend([&text[copied..place.start], REDACTED]);
        copied = place.end;
    }
    match copied {
        0 => text.into(),
        _ => (shown + &text[copied..]).into(),
    }
}

/// Whether the property at a position is secret, by its type or by the model's other values.
pub fn is_secret_property(record: &dyn Record, position: usize) -> bool {
    let details = &record.table().properties[position];
    let Some((condition, word)) = details.secret_when else {
        let kind = record.slot(position).kind().innermost();
        return matches!(kind, Kind::Secret)
            || (matches!(kind, Kind::Any | Kind::OneOf(_)) && is_secret_name(details.name));
    };
    // A setting that a user wrote often has an id but no type.
    let id = property(record, "id").and_then(View::text);
    property(record, condition).is_some_and(|value| value.means(word))
        || id.is_some_and(|id| is_secret_name(&id))
}

/// Every secret in a value, so that it can be hidden if a reply quotes it.
pub fn secrets(field: &dyn Field) -> Vec<Secret> {
    secrets_of(field.view())
}

pub(super) fn secrets_of(view: View<'_>) -> Vec<Secret> {
    let mut found = Vec::new();
    collect(view, false, &mut found);
    found.retain(|secret| !secret.expose().is_empty());
    found
}

fn collect(view: View<'_>, is_secret: bool, found: &mut Vec<Secret>) {
    if let Some(record) = view.record() {
        for position in 0..record.table().properties.len() {
            if let Some(rejected) = Rejected::of(record, position) {
                let is_secret = is_secret || rejected.is_secret(record);
                collect_unknown(&rejected.value(record), is_secret, found);
            } else if let Some(value) = record.slot(position).get() {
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
        View::Tagged(union) => collect(union.held().1, is_secret, found),
        View::List(_) => view
            .items()
            .for_each(|item| collect(item, is_secret, found)),
        View::Map(map) => {
            for (key, value) in map.entries() {
                collect(value, is_secret || is_secret_name(key), found);
            }
        }
        View::Text(_) | View::Integer(_) | View::Formatted(_) if is_secret => {
            found.extend(view.text().map(Secret::new))
        }
        View::Text(text) => collect_from_text(text, found),
        _ => {}
    }
}

fn collect_unknown(value: &Value, is_secret: bool, found: &mut Vec<Secret>) {
    match &value.0 {
        Node::Secret(secret) => found.push(secret.clone()),
        Node::Text(_) | Node::Number(_) if is_secret => {
            found.extend(value.scalar_text().map(Secret::new));
        }
        Node::Text(text) => collect_from_text(text, found),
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

/// The object or list that a text holds as JSON, as some template settings do.
pub(super) fn embedded_json(text: &str) -> Option<Value> {
    let is_json = text.trim_start().starts_with(['{', '[']);
    is_json.then(|| json::parse(text).ok()).flatten()
}

fn collect_from_text(text: &str, found: &mut Vec<Secret>) {
    if let Some(json) = embedded_json(text) {
        return collect_unknown(&json, false, found);
    }
    found.extend(url_passwords(text).map(|place| Secret::new(&text[place])));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_password_of_a_url_is_hidden() {
        for text in [
            "ftp://ops:#@files.example/cat.xml",
            r"smb://LAB\ops:#@files,nfs://:#@other and ops@lab",
            r#"{"a":"ftp://ops@lab:#@files","b":"ops@lab"}"#,
        ] {
            for password in ["x", "12", "p@s:s/w#rd", r#"a\"b"#] {
                let url = text.replace('#', password);
                assert_eq!(hide_url_passwords(&url), text.replace('#', REDACTED));
            }
        }
        for text in [
            "ftp://ops@files.example:21/a:b@c",
            "https://[fd00::7]:8443/ops@lab",
            r#"{"a":"http://host","b":"ops@lab"}"#,
        ] {
            assert_eq!(hide_url_passwords(text), text);
        }
    }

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
